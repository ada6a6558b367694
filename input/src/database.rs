//! The one copy of Cremona's database in this process, so that what was read for the input serves
//! again for the output's labels.

use std::cell::RefCell;
use std::path::Path;

use crate::any_curve::AnyCurve;
use crate::curve::Curve;
use crate::elldata::Elldata;
use crate::error::InputError;
use crate::label::Label;
use crate::name::CurveName;

thread_local! {
    static DATABASE: RefCell<Elldata> = RefCell::default();
}

/// Follows `--elldata`. If that is as it was, what has been read is kept.
pub fn choose(directory: Option<&Path>) {
    if with(|database| database.chosen.as_deref() != directory) {
        DATABASE.set(Elldata::new(directory.map(Into::into)));
    }
}

/// Runs `action` on this thread's database.
pub fn with<T>(action: impl FnOnce(&mut Elldata) -> T) -> T {
    DATABASE.with_borrow_mut(action)
}

/// The LMFDB's label of a curve, if that is over Q.
pub fn lmfdb_label(curve: &AnyCurve) -> Result<Option<Label>, InputError> {
    let look_up = |curve| with(|database| database.lmfdb_label(curve));
    curve.rational().map_or(Ok(None), look_up)
}

/// The curves that `name` stands for, each nonsingular and true to its label.
pub fn resolve(name: CurveName) -> Result<Vec<Curve>, String> {
    let curves = with(|database| name.resolve_all(database)).map_err(|error| error.to_string())?;
    for curve in &curves {
        check_nonsingular(curve)?;
        let conductor = || curve.checked()?.conductor_if_easy();
        let computed = is_on_trust(curve).then(conductor).flatten();
        if let Some(conductor) =
            computed.filter(|computed| Some(computed) != curve.conductor.as_ref())
        {
            return Err(format!(
                "the label {curve} contradicts the coefficients, whose conductor is {conductor}; \
                 correct or remove one of them"
            ));
        }
    }
    Ok(curves)
}

pub(crate) fn check_nonsingular(curve: &Curve) -> Result<(), String> {
    match ecgrid_math::Curve::is_singular(&curve.ainvs) {
        true => Err(format!(
            "{curve} is singular (its discriminant is 0); check the coefficients"
        )),
        false => Ok(()),
    }
}

/// Whether `curve` has a label that the database cannot confirm.
pub fn is_on_trust(curve: &Curve) -> bool {
    curve
        .label
        .as_ref()
        .is_some_and(|label| !with(|database| database.covers(label)))
}
