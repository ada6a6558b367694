//! Turns a curve into its torsion subgroup.

use ecgrid_math::field::Point;
use ecgrid_math::torsion::{self, Reduction};
use ecgrid_math::{Curve, TorsionGroup};
use ecgrid_proto::v1;
use ecgrid_shared::kinds::Subject;
use ecgrid_shared::kinds::torsion::{TorsionOptions, bad_prime};
use prost::Message;

use super::{Computer, Failure, group};
use crate::algebraic;

pub(super) fn computer(spec: &v1::TorsionSpec) -> Result<Computer, Failure> {
    let options = TorsionOptions::from_spec(spec)?;
    let mut field = algebraic::LazyField::new(options.field.clone());
    Ok(Box::new(move |item| {
        let value = match Subject::decode(options.field.as_ref(), item)? {
            Subject::Rational(curve) => over_q(&Curve::new(curve.ainvs)?, &options)?,
            subject => {
                let found = field.curve(&subject)?.torsion()?;
                let coordinates = found.generators.iter().flat_map(|point| match point {
                    Point::Affine(x, y) => vec![x, y],
                    Point::Zero => Vec::new(),
                });
                value(found.group, coordinates)?
            }
        };
        Ok(value.encode_to_vec())
    }))
}

fn over_q(curve: &Curve, options: &TorsionOptions) -> Result<v1::TorsionValue, Failure> {
    let found = match options.nagell_lutz {
        true => torsion::by_nagell_lutz(curve)?,
        false => torsion::by_lifting(curve),
    };
    let mut value = value(found.group, found.generators.iter().flatten())?;
    if options.explain {
        let explanation = torsion::explain(curve)?;
        let bad_primes = explanation.bad_primes.iter().map(|(p, reduction)| {
            let reduction = match reduction {
                Reduction::Additive => v1::Reduction::Additive,
                Reduction::Split => v1::Reduction::Split,
                Reduction::NonSplit => v1::Reduction::NonSplit,
            };
            bad_prime(p, reduction)
        });
        value.explanation = Some(v1::TorsionExplanation {
            counts: (explanation.counts.iter())
                .flat_map(|&(p, count)| [p, count])
                .collect(),
            bad_primes: bad_primes.collect(),
            complete: explanation.complete,
        });
    }
    Ok(value)
}

fn value(
    torsion: TorsionGroup,
    coordinates: impl Iterator<Item = impl ToString>,
) -> Result<v1::TorsionValue, Failure> {
    Ok(v1::TorsionValue {
        torsion: group(torsion)?.pair().to_vec(),
        generators: coordinates.map(|c| c.to_string()).collect(),
        explanation: None,
    })
}
