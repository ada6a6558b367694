//! The curves over Q that a name stands for, checked against Cremona's database.

use crate::curve::Curve;
use crate::curve::label::LabelPattern;
use crate::curve::name::{CurveName, Number};
use crate::database::conductor::ConductorCurves;
use crate::database::elldata::{Elldata, Reading};
use crate::database::stored::StoredCurve;
use crate::error::{InputError, Result, abridged};
use crate::field::context::Fields;
use crate::notation::pasted;
use crate::text::tidy::tidy;

impl CurveName {
    /// Reads what may stand on a line of a plain list: `11a1`, `11.a2`, `11a`, `[a1,a2,a3,a4,a6]`,
    /// `[a4,a6]`, an equation, or a line of ecdata's `allcurves`.
    pub fn parse(text: &str) -> Result<Self> {
        pasted::parse(&tidy(text), &Fields::default(), &None)
    }

    /// The one curve that this names. A curve of `database` gets its Cremona label.
    pub fn resolve(self, database: &mut Elldata) -> Result<Curve> {
        match <[Curve; 1]>::try_from(self.resolve_all(database)?) {
            Ok([curve]) => Ok(curve),
            Err(class) => refuse!(
                "this is an isogeny class of {} curves; name one, such as {}",
                class.len(),
                class[0]
            ),
        }
    }

    /// The curve that this names, or those of the class.
    pub fn resolve_all(self, database: &mut Elldata) -> Result<Vec<Curve>> {
        if self.field.is_some() || self.label_over_field.is_some() {
            refuse!("the curve is over a number field, and only curves over Q are taken here");
        }
        let given = self.ainvs.map(rational).transpose()?;
        let Some(first) = self.labels.first() else {
            return Ok(given.into_iter().collect());
        };
        let digits = first.conductor_digits();
        if let Some(other) = self
            .labels
            .iter()
            .find(|other| other.conductor_digits() != digits)
        {
            return Err(different(first, other));
        }
        if let Some(conductor) = self.conductor.filter(|n| n.to_string() != digits) {
            let conductor = abridged(&conductor.to_string());
            refuse!(
                "the label {} contradicts the conductor {conductor}; correct one of them",
                abridged(&first.to_string())
            );
        }
        match (database.has(first.conductor()), given) {
            (false, Some(given)) => Ok(vec![on_trust(&self.labels, given)?]),
            (covered, None) => {
                if let Some(Err(why)) = (!covered).then(|| database.path(first.conductor())) {
                    refuse!("unknown label {}: {why}", abridged(&first.to_string()));
                }
                let all_curves = database.curves_of(first.conductor(), Reading::Whole)?;
                let found = matching(&all_curves, &self.labels)?;
                Ok(found.into_iter().map(StoredCurve::curve).collect())
            }
            (true, Some(given)) => {
                let all_curves = database.curves_of(first.conductor(), Reading::Partial)?;
                Ok(vec![confirmed(&all_curves, &self.labels, given)?])
            }
        }
    }
}

pub(crate) fn rational(ainvs: [Number; 5]) -> Result<Curve> {
    use Number::Rational as Q;
    match ainvs {
        [Q(a1), Q(a2), Q(a3), Q(a4), Q(a6)] => Ok(Curve::unlabelled([a1, a2, a3, a4, a6])),
        _ => refuse!(
            "the label is that of a curve over Q, and the coefficients are not rational; correct or remove one of them"
        ),
    }
}

/// The curves that have every one of `labels`, in the numbering of the first.
fn matching<'a>(
    known: &'a ConductorCurves,
    labels: &[LabelPattern],
) -> Result<Vec<&'a StoredCurve>> {
    let mut common: Option<Vec<&StoredCurve>> = None;
    for pattern in labels {
        let found = known.matching(pattern)?;
        if found.is_empty() {
            refuse!(
                "unknown label {pattern}: Cremona's database has no such curve; check it, or give \
                 the coefficients alone"
            );
        }
        let common = common.get_or_insert_with(|| found.clone());
        common.retain(|&curve| found.iter().any(|&other| std::ptr::eq(curve, other)));
        if common.is_empty() {
            return Err(different(&labels[0], pattern));
        }
    }
    Ok(common.unwrap_or_default())
}

/// `given` with its label, if it is a model of a curve that `labels` name.
fn confirmed(all_curves: &ConductorCurves, labels: &[LabelPattern], given: Curve) -> Result<Curve> {
    let named = matching(all_curves, labels)?;
    if let Some(known) = named.iter().find(|known| known.is_isomorphic(&given)) {
        return Ok(Curve::labelled(known.label.clone(), given.ainvs));
    }
    let (label, mut hint) = (&labels[0], String::new());
    if let Some(other) = all_curves
        .curves()
        .iter()
        .find(|known| known.is_isomorphic(&given))
    {
        hint = format!(", which are those of {}", other.curve());
    } else if let [known] = named[..] {
        hint = format!(": it is {}", known.curve().coefficients());
    }
    refuse!(
        "the label {label} contradicts the coefficients {given}{hint}; correct or remove one of \
         them"
    )
}

/// `given` with a label that the database cannot confirm, Cremona's if there are both.
fn on_trust(labels: &[LabelPattern], given: Curve) -> Result<Curve> {
    let mut of_curves: Vec<_> = labels.iter().filter_map(LabelPattern::curve).collect();
    of_curves.sort_by_key(|label| label.is_lmfdb());
    for label in &of_curves {
        let rival =
            |other: &&LabelPattern| other.is_lmfdb() == label.is_lmfdb() && !other.matches(label);
        if let Some(other) = labels.iter().find(rival) {
            return Err(different(&label.clone().into(), other));
        }
    }
    Ok(match of_curves.into_iter().next() {
        Some(label) => Curve::labelled(label, given.ainvs),
        None => given,
    })
}

fn different(one: &LabelPattern, other: &LabelPattern) -> InputError {
    InputError(format!(
        "{one} and {other} are different curves; write one curve a line, or correct one of them"
    ))
}
