//! End-to-end tests: the real binary, with real compute processes, stores and gRPC on loopback.
//! They are one test program because each one takes long to link.

mod cluster;
mod cm;
mod cm_index;
mod dist;
mod export;
mod failures;
mod growth;
mod input;
mod launch;
mod manual;
mod report;
mod resume;
mod self_isogenies;
mod steer;
mod store_format;
mod support;
mod survive;
mod torsion;
mod usage;
mod verify;
