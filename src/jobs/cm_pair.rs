//! `cm-pair`: its arguments, and its one item.

use clap::{Args, ValueEnum};
use ecgrid_coordinator::JobBuilder;
use ecgrid_math::cm::{self, Discriminant, Method};
use ecgrid_proto::v1;
use ecgrid_shared::kinds::cm::{CmOptions, Item, Pair, Task};

use super::Job;
use crate::failure::{Failure, Result};

/// Find every closed point of X1(N) with CM by D, as a Kubert curve E(b, c)
#[derive(Args)]
#[command(after_help = "\
Examples:
  ecgrid cm-pair --order 7 --discriminant -3
  ecgrid cm-pair --order 57 --discriminant -3 --max-degree 12 --format jsonl")]
pub struct CmPairJob {
    /// The order of the point, from 4 to 1000
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    order: u32,
    /// The discriminant of the CM order: negative, and 0 or 1 modulo 4
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    discriminant: i64,
    /// Only the points of degree up to this
    #[arg(long, value_name = "DEGREE", value_parser = clap::value_parser!(u32).range(1..))]
    max_degree: Option<u32>,
    /// How the curves are found
    #[arg(long, value_enum, default_value_t = MethodName::Orbits)]
    method: MethodName,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum MethodName {
    /// From Galois orbits and the Weierstrass function
    Orbits,
    /// By the resultants of Clark, Corn, Rice and Stankewicz; far slower
    Resultant,
}

impl Job for CmPairJob {
    fn spec(&self) -> Result<v1::JobSpec> {
        Ok(CmOptions::new(Task::Points, self.method == MethodName::Resultant).to_spec())
    }

    fn fill(&self, builder: &mut JobBuilder) -> Result<v1::Origin> {
        let method = match self.method {
            MethodName::Orbits => Method::Orbits,
            MethodName::Resultant => Method::Resultant,
        };
        Discriminant::new(self.discriminant)
            .and_then(|discriminant| cm::Pair::new(self.order, discriminant))
            .and_then(|pair| pair.check_size(self.max_degree, method))
            .map_err(Failure::usage)?;
        let mut pair = Pair::new(self.order, self.discriminant);
        pair.max_degree = self.max_degree;
        let item = Item::Pair(pair);
        builder.push(shard(&item, 1_000_000))?;
        let narrowed = self.max_degree.map(|degree| format!(" to degree {degree}"));
        Ok(v1::Origin {
            description: item.to_string() + &narrowed.unwrap_or_default(),
            ..Default::default()
        })
    }
}

/// A shard of one item, which is expected to take `cost` microseconds.
pub(super) fn shard(item: &Item, cost: u64) -> v1::Shard {
    let items = vec![item.encode().into()];
    v1::Shard {
        items: Some(v1::Items { items }),
        cost,
    }
}
