//! The one copy of Cremona's database on this thread, so that what was read for the input serves
//! again for the output's labels.

pub(crate) mod conductor;
pub(crate) mod directory;
pub(crate) mod elldata;
pub(crate) mod file;
pub(crate) mod stored;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use crate::curve::Curve;
use crate::curve::any::AnyCurve;
use crate::curve::label::Label;
use crate::curve::name::CurveName;
use crate::database::elldata::Elldata;
use crate::error::{InputError, abridged};

thread_local! {
    static DATABASE: RefCell<Elldata> = RefCell::default();
}

/// Follows `--elldata`. If that is as it was, what has been read is kept.
pub fn choose(directory: Option<&Path>) {
    if with(|database| database.chosen.as_deref() != directory) {
        DATABASE.set(Elldata::new(directory.map(Into::into)));
    }
}

/// What was last given to [`choose`] on this thread.
pub fn chosen() -> Option<PathBuf> {
    with(|database| database.chosen.clone())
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
    let mut curves =
        with(|database| name.resolve_all(database)).map_err(|error| error.to_string())?;
    for curve in &mut curves {
        check_nonsingular(curve)?;
        if is_on_trust(curve) {
            check_conductor(curve)?;
        }
    }
    Ok(curves)
}

/// Fails if the conductor in a label is not the curve's, and forgets it if that cannot be decided.
fn check_conductor(curve: &mut Curve) -> Result<(), String> {
    let (Some(checked), Some(claimed)) = (curve.checked(), &curve.conductor) else {
        return Ok(());
    };
    match checked.has_conductor(claimed) {
        Some(true) => {}
        None => curve.conductor = None,
        Some(false) => {
            let conductor = checked
                .conductor_if_easy()
                .map_or("another".into(), |n| abridged(&n.to_string()));
            return Err(format!(
                "the label {} contradicts the coefficients, whose conductor is {conductor}; correct or \
                 remove one of them",
                abridged(&curve.to_string())
            ));
        }
    }
    Ok(())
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
