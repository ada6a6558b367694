//! PLACEHOLDER
use ecgrid_proto::v1;

use super::Kind;
use crate::Unreadable;

pub(super) fn kind(_spec: &v1::TorsionSpec) -> Result<Box<dyn Kind>, Unreadable> {
    Err(Unreadable("this kind of job"))
}
