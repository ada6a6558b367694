//! PLACEHOLDER
use ecgrid_proto::v1;

use super::{Computer, Failure};

pub(super) fn computer(_spec: &v1::VerifySpec) -> Result<Computer, Failure> {
    Err("this kind of job is unknown".into())
}
