//! All the options of a growth job, over Q or over number fields.

use std::fmt;

use ecgrid_input::{AnyCurve, Field, Subject};
use ecgrid_math::growth::MAX_DEGREE;
use ecgrid_proto::v1;
use ecgrid_shared::{Answer, Unreadable};
use rug::Integer;

use super::entry::Entry;
use super::options::{DEFAULT_DEGREE, FieldForm, GrowthOptions};
use crate::curves::item::{self, CurveItem};
use crate::curves::packed;
use crate::job::spec::{self, flag};
use crate::{Failure, Result};

pub(crate) const NAME: &str = "growth";

/// Unless a degree is given, no field has a larger one over Q.
const DEFAULT_ABSOLUTE_DEGREE: u32 = 24;

/// What a growth job finds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GrowthJob {
    /// Its degrees are over each curve's field, and are covered for every curve.
    pub growth: GrowthOptions,
    pub generators: bool,
    pub invariants: bool,
    /// Only patterns are found, and counted.
    pub census: bool,
    /// Some curve is over a number field.
    pub over_fields: bool,
    /// The field of all the curves, unless each names its own.
    pub field: Option<Field>,
    /// Each curve is searched to the default degree for its field, which may be above `growth`'s.
    pub default_degrees: bool,
    /// In rising order, and not yet proved prime.
    pub known_primes: Vec<Integer>,
}

impl GrowthJob {
    /// The job over Q with nothing but these options.
    pub fn over_q(growth: GrowthOptions) -> Self {
        Self {
            growth,
            generators: false,
            invariants: false,
            census: false,
            over_fields: false,
            field: None,
            default_degrees: false,
            known_primes: Vec::new(),
        }
    }

    /// The curve of an item. Among curves over number fields, Q is the field of the polynomial a.
    pub fn item(&self, bytes: &[u8]) -> Result<CurveItem, Unreadable> {
        let CurveItem { curve, origin } = CurveItem::decode(bytes)?;
        let curve = match curve.subject {
            Subject::Rational(curve) if self.over_fields => {
                AnyCurve::over(curve, Some(Field(vec![0.into(), 1.into()])))
            }
            _ => curve,
        };
        Ok(CurveItem { curve, origin })
    }

    /// The same with its answer.
    pub fn entry(&self, item: &[u8], answer: Option<Answer>) -> Result<Entry, Unreadable> {
        Entry::new(self.item(item)?, answer)
    }

    /// The options for the curves over a field of this degree.
    pub fn over(&self, base_degree: u32) -> GrowthOptions {
        let degree = match base_degree {
            _ if !self.default_degrees => self.growth.degree,
            1 => DEFAULT_DEGREE,
            _ => (DEFAULT_ABSOLUTE_DEGREE / base_degree).max(1),
        };
        GrowthOptions {
            degree,
            ..self.growth
        }
    }

    /// The same, unless the fields would be too large. `name` says what is over that field.
    pub fn checked_over(&self, base_degree: u32, name: impl fmt::Display) -> Result<GrowthOptions> {
        let options = self.over(base_degree);
        let (degree, largest) = (options.degree, MAX_DEGREE / base_degree);
        if degree <= largest {
            return Ok(options);
        }
        let advice = match largest {
            0 => "`ecgrid torsion` takes such a field".into(),
            _ => format!("choose a degree of at most {largest}"),
        };
        Err(Failure::usage(format!(
            "{name}: degree {degree} over a field of degree {base_degree} is degree {} over Q, and \
             the limit is {MAX_DEGREE}; {advice}",
            degree * base_degree
        )))
    }

    pub fn to_spec(&self) -> v1::JobSpec {
        let fields = match self.growth.fields {
            FieldForm::Canonical => v1::FieldForm::Canonical,
            FieldForm::Reduced => v1::FieldForm::Reduced,
            FieldForm::None => v1::FieldForm::None,
        };
        let options = v1::GrowthSpec {
            degree: self.growth.degree,
            divisors_only: self.growth.divisors_only,
            fields: fields.into(),
            generators: self.generators,
            invariants: self.invariants,
            over_fields: self.over_fields,
            field: item::pack_field(self.field.as_ref()),
            default_degrees: self.default_degrees,
            known_primes: packed::pack(&self.known_primes),
        };
        v1::JobSpec {
            census: self.census,
            ..spec::encode(NAME, &options)
        }
    }

    /// The options of `spec`, if it is a growth job.
    pub fn from_spec(spec: &v1::JobSpec) -> Result<Self, Unreadable> {
        if spec.kind != NAME {
            return Err(Unreadable("this kind of job"));
        }
        let options: v1::GrowthSpec = spec::options(spec)?;
        let fields = match options.fields() {
            v1::FieldForm::Canonical => FieldForm::Canonical,
            v1::FieldForm::Reduced => FieldForm::Reduced,
            v1::FieldForm::None => FieldForm::None,
            v1::FieldForm::Unspecified => return Err(Unreadable("the job's choice of fields")),
        };
        Ok(Self {
            growth: GrowthOptions {
                degree: options.degree,
                divisors_only: options.divisors_only,
                fields,
            },
            generators: options.generators,
            invariants: options.invariants,
            census: spec.census,
            over_fields: options.over_fields,
            field: item::unpack_field(&options.field)?,
            default_degrees: options.default_degrees,
            known_primes: packed::unpack(&options.known_primes)
                .ok_or(Unreadable("known primes"))?,
        })
    }

    /// Whether the values are no more than patterns over Q, which many curves share.
    pub fn has_only_patterns(&self) -> bool {
        self.growth.fields == FieldForm::None && !self.over_fields
    }
}

/// The options as they are typed.
impl fmt::Display for GrowthJob {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.default_degrees {
            true => write!(f, "growth --fields {}", self.growth.fields.name())?,
            false => self.growth.fmt(f)?,
        }
        f.write_str(flag(self.generators, " --generators"))?;
        f.write_str(flag(self.invariants, " --invariants"))?;
        f.write_str(flag(!self.known_primes.is_empty(), " --known-primes"))?;
        f.write_str(&Field::flag(self.field.as_ref()))
    }
}
