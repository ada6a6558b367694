//! PLACEHOLDER
use clap::Args;
use ecgrid_coordinator::JobBuilder;
use ecgrid_proto::v1;

use super::Job;
use crate::failure::{Failure, Result};

#[derive(Args)]
pub struct CmPairJob {}

impl Job for CmPairJob {
    fn spec(&self) -> Result<v1::JobSpec> {
        Err(Failure::usage("PLACEHOLDER"))
    }

    fn fill(&self, _builder: &mut JobBuilder) -> Result<v1::Origin> {
        Err(Failure::usage("PLACEHOLDER"))
    }
}
