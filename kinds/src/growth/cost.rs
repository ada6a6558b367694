//! Checks each curve of a growth job as it is planned, and weighs it against the others.

use ecgrid_input::{AnyCurve, Label};

use super::hard_factors::HardFactors;
use super::job::GrowthJob;
use super::options::FieldForm;
use crate::Result;
use crate::curves::{CurveTask, source};

/// No isogeny class over Q is larger (Kenku).
const LARGEST_CLASS: u64 = 8;
/// Microseconds for a typical curve up to degree 23: to find its groups, to name its fields, and to
/// find its generators.
const SEARCH: u64 = 7;
const NAMING: u64 = 300;
const GENERATORS: u64 = 400;
/// Nanoseconds for a curve by height that is counted, and for one that is printed.
const COUNTED: u64 = 30;
const PRINTED: u64 = 1_000;

pub(super) struct GrowthTask {
    /// It learns from the curves whether any is over a number field.
    pub job: GrowthJob,
    hard: HardFactors,
    previous: Option<Label>,
    place_in_class: u64,
}

impl GrowthTask {
    pub fn new(job: GrowthJob) -> Result<Self> {
        Ok(Self {
            hard: HardFactors::new(job.growth, source::prove(job.known_primes.clone())?),
            job,
            previous: None,
            place_in_class: 0,
        })
    }

    /// The kth curve of a class costs k - 1/2 typical curves, so a curve's cost is proportional to
    /// its class's size.
    fn over_q(&mut self, label: Option<&Label>) -> u64 {
        let (options, generators) = (self.job.growth, self.job.generators);
        // Fields of degree 24 and above are far dearer to name, and hardly dearer to find.
        let naming = if options.degree < 24 {
            NAMING
        } else {
            12 * NAMING
        };
        let to_degree_23 = u64::from(options.fields != FieldForm::None) * naming
            + u64::from(generators) * GENERATORS;
        let typical = SEARCH + to_degree_23 * u64::from(options.degree).pow(2) / (23 * 23);
        self.place_in_class = match self.previous.as_ref().zip(label) {
            Some((a, b)) if a.class() == b.class() => (self.place_in_class + 1).min(LARGEST_CLASS),
            _ => 1,
        };
        self.previous = label.cloned();
        typical * (2 * self.place_in_class - 1) / 2
    }

    fn over_a_field(&mut self, curve: &AnyCurve) -> Result<u64> {
        let job = &mut self.job;
        let own = job.checked_over(curve.base_degree(), curve)?;
        job.over_fields = true;
        job.growth.degree = job.growth.degree.min(own.degree);
        // Microseconds, for each square of the largest degree over Q.
        let search = if own.fields == FieldForm::None { 5 } else { 30 };
        let typical = search + u64::from(job.generators) * 30;
        Ok(200 + typical * u64::from(own.degree * curve.base_degree()).pow(2))
    }
}

impl CurveTask for GrowthTask {
    fn cost(&mut self, curve: &AnyCurve) -> Result<u64> {
        let Some(curve) = curve.rational() else {
            return self.over_a_field(curve);
        };
        self.hard.look_at(curve);
        Ok(self.over_q(curve.label.as_ref()))
    }

    fn nanos_by_height(&self) -> Option<u64> {
        let nanos = if self.job.census { COUNTED } else { PRINTED };
        self.job.has_only_patterns().then_some(nanos)
    }

    fn twist_degrees(&self) -> (u32, bool) {
        (self.job.growth.degree, self.job.growth.divisors_only)
    }
}
