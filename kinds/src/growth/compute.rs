//! Turns the item of a growth job into its value.

use ecgrid_input::number_field::{number_field, subject_curve};
use ecgrid_input::{AnyCurve, Curve, Field};
use ecgrid_math as math;
use math::growth::{Degrees, Details, Fields, GrowthField, Solver};
use math::{KnownPrimes, relative_growth};
use rug::Integer;

use super::job::GrowthJob;
use super::options::{FieldForm, GrowthOptions};
use super::patterns::PatternValues;
use super::value::{GrowthValue, with_conductor};
use crate::curves::item;
use crate::{ComputeError, Computer};

pub(super) fn computer(job: GrowthJob) -> Result<Computer, ComputeError> {
    settings(job.growth)?;
    let mut solvers = None;
    Ok(Box::new(move |item| {
        let solvers = match &mut solvers {
            Some(solvers) => solvers,
            none => none.insert(Solvers::new(job.clone(), false)?),
        };
        solvers.encoded_value(item)
    }))
}

/// The solver's arguments for a job, or why this version cannot do it.
fn settings(options: GrowthOptions) -> Result<(Degrees, Fields), ComputeError> {
    let fields = match options.fields {
        FieldForm::Canonical => Fields::Canonical,
        FieldForm::Reduced => Fields::Reduced,
        FieldForm::None => Fields::None,
    };
    Ok((options.checked_degrees()?, fields))
}

pub(super) struct Solvers {
    job: GrowthJob,
    details: Details,
    known: KnownPrimes,
    over_q: Option<Solver>,
    patterns: PatternValues,
    /// Files keep the curves over one field together, so the last field's solver is kept.
    over_a_field: Option<relative_growth::Solver>,
}

impl Solvers {
    pub fn new(job: GrowthJob, inclusions: bool) -> Result<Self, ComputeError> {
        Ok(Self {
            details: Details {
                generators: job.generators,
                inclusions,
                invariants: job.invariants,
            },
            known: KnownPrimes::new(job.known_primes.clone())?,
            job,
            over_q: None,
            patterns: PatternValues::default(),
            over_a_field: None,
        })
    }

    fn encoded_value(&mut self, item: &[u8]) -> Result<Vec<u8>, ComputeError> {
        if !self.job.has_only_patterns() {
            return Ok(self.value(item)?.encode());
        }
        let (curve, conductor) = self.checked(item::decode_rational(item)?)?;
        let pattern = self.solver()?.pattern(&curve)?;
        Ok(with_conductor(self.patterns.of(pattern), conductor))
    }

    pub fn value(&mut self, item: &[u8]) -> Result<GrowthValue, ComputeError> {
        let curve = self.job.item(item)?.curve;
        match &curve.base {
            Some(base) => self.over_a_field(&curve, base),
            None => self.over_q(
                curve
                    .into_rational()
                    .map_err(|_| "the curve has no field")?,
            ),
        }
    }

    fn solver(&mut self) -> Result<&mut Solver, ComputeError> {
        let (degrees, fields) = settings(self.job.growth)?;
        let new = || Solver::new(degrees, fields).with_details(self.details);
        Ok(self.over_q.get_or_insert_with(new))
    }

    /// The library's curve, and the conductor that its value is to hold.
    fn checked(&self, given: Curve) -> Result<(math::Curve, Option<Integer>), ComputeError> {
        let curve = math::Curve::new(given.ainvs)?.with_known_primes(&self.known);
        let is_wanted = given.conductor.is_none() && !self.job.census;
        let conductor = is_wanted.then(|| curve.conductor_if_easy()).flatten();
        Ok((curve, conductor))
    }

    fn over_q(&mut self, given: Curve) -> Result<GrowthValue, ComputeError> {
        let (curve, conductor) = self.checked(given)?;
        let value = GrowthValue {
            conductor,
            ..self.solver()?.growth(&curve)?.into()
        };
        let is_amiss = |field: &GrowthField| {
            (field.polynomial.as_ref()).is_some_and(|f| f.len() != field.degree as usize + 1)
        };
        if value.growth.fields.iter().any(is_amiss) {
            return Err("a polynomial does not have the degree of its field".into());
        }
        Ok(value)
    }

    fn over_a_field(
        &mut self,
        given: &AnyCurve,
        base: &Field,
    ) -> Result<GrowthValue, ComputeError> {
        let solver = match self.over_a_field.take() {
            Some(solver) if solver.field().polynomial() == base.0 => solver,
            _ => {
                let (degrees, fields) = settings(self.job.over(given.base_degree()))?;
                relative_growth::Solver::new(&number_field(base)?, degrees, fields)?
                    .with_known_primes(&self.known)
                    .with_details(self.details)
            }
        };
        let solver = self.over_a_field.insert(solver);
        let curve = subject_curve(solver.field(), &given.subject)?;
        let growth = solver.growth(&curve)?;
        Ok(GrowthValue {
            base_degree: Some(given.base_degree()),
            ..growth.into()
        })
    }
}
