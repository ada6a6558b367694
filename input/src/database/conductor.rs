//! The curves of one conductor, and their LMFDB labels.
//!
//! The LMFDB orders the isogeny classes of a conductor by (a₂, a₃, a₅, …), over all primes, good
//! and bad, and letters them a, …, z, ba, bb, …. It orders the curves of a class by the
//! coefficients of their reduced minimal models, which are the models of Cremona's database.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::curve::label::{Label, LabelPattern};
use crate::database::stored::StoredCurve;
use crate::error::InputError;

/// No two classes of the database agree nearly this far; those of a damaged copy might.
const PRIME_BOUND: u32 = 2000;

pub(crate) struct ConductorCurves {
    curves: Vec<StoredCurve>,
    /// For each curve, the rank of its class and its number in the LMFDB.
    lmfdb_places: OnceLock<Option<Vec<[usize; 2]>>>,
    /// Where the last search ended. The next is usually for the curve after.
    last_found: AtomicUsize,
}

impl ConductorCurves {
    /// `curves` are all those of a conductor, class by class.
    pub fn new(curves: Vec<StoredCurve>) -> Self {
        Self {
            curves,
            lmfdb_places: OnceLock::new(),
            last_found: AtomicUsize::new(0),
        }
    }

    pub fn curves(&self) -> &[StoredCurve] {
        &self.curves
    }

    /// The index of the curve with this Cremona label.
    pub fn position(&self, label: &Label) -> Option<usize> {
        let start = self.last_found.load(Relaxed);
        let mut indices = (start..self.curves.len()).chain(0..start);
        let found = indices.find(|&index| self.curves[index].label == *label)?;
        self.last_found.store(found, Relaxed);
        Some(found)
    }

    /// The curves that `pattern` names, in its numbering.
    pub fn matching(&self, pattern: &LabelPattern) -> Result<Vec<&StoredCurve>, InputError> {
        Ok(if pattern.is_lmfdb() {
            let mut found = Vec::new();
            for (index, curve) in self.curves.iter().enumerate() {
                let label = self.lmfdb_label(index)?;
                found.extend(pattern.matches(&label).then_some((label, curve)));
            }
            found.sort_by(|(a, _), (b, _)| a.as_str().cmp(b.as_str()));
            found.into_iter().map(|(_, curve)| curve).collect()
        } else if let Some(label) = pattern.curve() {
            Vec::from_iter(self.position(&label).map(|index| &self.curves[index]))
        } else {
            let is_in = |curve: &&StoredCurve| pattern.matches(&curve.label);
            self.curves.iter().filter(is_in).collect()
        })
    }

    /// That of the curve at this index.
    pub fn lmfdb_label(&self, index: usize) -> Result<Label, InputError> {
        let label = &self.curves[index].label;
        match self.lmfdb_places.get_or_init(|| lmfdb_places(&self.curves)) {
            Some(places) => Ok(label.in_lmfdb(places[index])),
            None => Err(InputError(format!(
                "the database has two isogenous classes in the conductor of {}; install \
                 pari-elldata again",
                self.curves[0].label.as_str()
            ))),
        }
    }
}

fn lmfdb_places(curves: &[StoredCurve]) -> Option<Vec<[usize; 2]>> {
    let mut indices: Vec<usize> = (0..curves.len()).collect();
    let mut classes: Vec<_> = indices
        .chunk_by_mut(|&a, &b| curves[a].label.class() == curves[b].label.class())
        .map(|class| (0, class))
        .collect();
    sort_by_traces(curves, &mut classes, 2)?;

    let mut places = vec![[0; 2]; curves.len()];
    for (rank, (_, class)) in classes.into_iter().enumerate() {
        class.sort_by_key(|&index| &curves[index].ainvs);
        for (number, &index) in (1..).zip(&*class) {
            places[index] = [rank, number];
        }
    }
    Some(places)
}

/// Sorts classes that agree at the primes below `from`. Each comes with room for a trace.
fn sort_by_traces(
    curves: &[StoredCurve],
    classes: &mut [(i32, &mut [usize])],
    from: u32,
) -> Option<()> {
    if classes.len() < 2 {
        return Some(());
    }
    let p = ecgrid_math::small::primes_from_2().find(|p| (from..PRIME_BOUND).contains(p))?;
    let mut square_roots = vec![0; p as usize];
    (0..p).for_each(|y| square_roots[(y * y % p) as usize] += 1);
    for (trace, class) in classes.iter_mut() {
        *trace = p as i32 - affine_points(&curves[class[0]], p, &square_roots);
    }
    classes.sort_by_key(|(trace, _)| *trace);
    classes
        .chunk_by_mut(|a, b| a.0 == b.0)
        .try_for_each(|tied| sort_by_traces(curves, tied, p + 1))
}

/// This is p - a_p for a minimal model, also where it is singular.
fn affine_points(curve: &StoredCurve, p: u32, square_roots: &[i32]) -> i32 {
    let [a1, a2, a3, a4, a6] = curve.ainvs.map(|a| a.rem_euclid(p.into()) as u64);
    let above = |x: u64| {
        let (linear, cubic) = (a1 * x + a3, ((x + a2) * x + a4) * x + a6);
        match p {
            2 => i32::from(cubic % 2 == 0) + i32::from((1 + linear + cubic) % 2 == 0),
            _ => square_roots[((linear * linear + 4 * cubic) % u64::from(p)) as usize],
        }
    };
    (0..u64::from(p)).map(above).sum()
}
