//! Small defining polynomials for towers.

use rug::Integer;

use crate::tower::{Field, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Canonical,
    Small,
}

pub(crate) struct Reducer {
    goal: Goal,
    primes: Vec<Integer>,
}

impl Reducer {
    pub fn new(goal: Goal, primes: Vec<Integer>) -> Self {
        Self { goal, primes }
    }

    pub fn polynomial(&mut self, field: &Field) -> Result<Vec<Integer>> {
        match self.goal {
            Goal::Canonical => field.absolute()?.polredabs(&self.primes),
            Goal::Small => field.absolute()?.polredbest(&self.primes),
        }
    }
}
