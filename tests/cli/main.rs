//! End-to-end tests: the real binary, with real compute processes, stores and gRPC on loopback.
//! They are one test program because each one takes long to link.

mod cluster;
mod failures;
mod growth;
mod report;
mod resume;
mod store_format;
mod support;
mod usage;
