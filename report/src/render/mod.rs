//! The forms made for reading. `tables` lays a report out as plain strings, and each form escapes
//! every one of them.

pub mod html;
pub mod latex;
mod plot;
mod tables;
pub mod text;
