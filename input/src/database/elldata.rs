//! Cremona's database: its curves by conductor.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::curve::Curve;
use crate::curve::label::Label;
use crate::database::conductor::ConductorCurves;
use crate::database::directory::Directory;
use crate::database::file::{CONDUCTORS_PER_FILE, ElldataFile};
use crate::database::stored::StoredCurve;
use crate::error::InputError;
use crate::source::range::ConductorRange;

/// So many parsed curves are remembered, while their files are, so that a small job reads each
/// conductor once.
const REMEMBERED_CURVES: usize = 40_000;
/// A file opened this often stays in memory: the look-ups are in no order.
const OPENINGS_TO_STAY: u32 = 4;

/// The database. Nothing is opened until a curve is asked for, and while conductors are asked for
/// in order, one file at a time is in memory.
#[derive(Default)]
pub struct Elldata {
    pub(crate) chosen: Option<PathBuf>,
    directory: OnceLock<Directory>,
    files: HashMap<u64, ElldataFile>,
    openings: HashMap<u64, u32>,
    conductors: HashMap<u64, (Arc<ConductorCurves>, Reading)>,
    remembered: usize,
}

/// How much of a file a look-up reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reading {
    /// As far as the conductor: enough to confirm coefficients that are known.
    Partial,
    /// To the checksum at its end.
    Whole,
}

impl Elldata {
    /// The database in `directory`, or else in `$GP_DATA_DIR/elldata`, beside the program, or in
    /// one of the usual places.
    pub fn new(directory: Option<PathBuf>) -> Self {
        Self {
            chosen: directory,
            ..Self::default()
        }
    }

    /// Whether the database is installed, and has the file for the conductor of `label`.
    pub fn covers(&self, label: &Label) -> bool {
        self.has(conductor_of(label))
    }

    pub(crate) fn has(&self, conductor: u64) -> bool {
        self.directory().has(conductor / CONDUCTORS_PER_FILE)
    }

    /// The LMFDB's label of a labelled curve, unless the database lacks it.
    pub fn lmfdb_label(&mut self, curve: &Curve) -> Result<Option<Label>, InputError> {
        match &curve.label {
            Some(label) if label.is_lmfdb() => Ok(Some(label.clone())),
            Some(label) if self.covers(label) => {
                let known = self.curves_of(conductor_of(label), Reading::Partial)?;
                let found = known.position(label);
                found
                    .filter(|&index| known.curves()[index].is_isomorphic(curve))
                    .map(|index| known.lmfdb_label(index))
                    .transpose()
            }
            _ => Ok(None),
        }
    }

    /// The Cremona label of the curve of which `curve` is a model, if its conductor is known and the
    /// database has it.
    pub fn label_of(&mut self, curve: &Curve) -> Result<Option<Label>, InputError> {
        let conductor = curve.conductor.as_ref().and_then(|n| n.to_u64());
        let Some(conductor) = conductor.filter(|&n| self.has(n)) else {
            return Ok(None);
        };
        let all = self.curves_of(conductor, Reading::Partial)?;
        let found = (all.curves().iter().find(|known| known.is_written_as(curve)))
            .or_else(|| all.curves().iter().find(|known| known.is_isomorphic(curve)));
        Ok(found.map(|known| known.label.clone()))
    }

    /// The curves in `range`, a conductor at a time. Fails at once if any of the files is
    /// absent.
    pub fn range(
        &self,
        range: ConductorRange,
    ) -> Result<impl Iterator<Item = Result<Vec<Curve>, InputError>> + use<>, InputError> {
        let files = (range.first / CONDUCTORS_PER_FILE..=range.last / CONDUCTORS_PER_FILE)
            .map(|index| Ok((self.directory().file(index)?, index)))
            .collect::<Result<Vec<_>, InputError>>()
            .map_err(|error| InputError(format!("cannot list the conductors {range}: {error}")))?;
        let (mut files, mut conductors) = (files.into_iter(), Vec::new().into_iter());
        Ok(std::iter::from_fn(move || {
            loop {
                let is_wanted =
                    |(n, _): &(u64, Vec<StoredCurve>)| (range.first..=range.last).contains(n);
                if let Some((_, curves)) = conductors.find(is_wanted) {
                    return Some(Ok(curves.iter().map(StoredCurve::curve).collect()));
                }
                let (path, index) = files.next()?;
                match ElldataFile::open(path).and_then(|file| file.curves(index)) {
                    Ok(all) => conductors = all.into_iter(),
                    Err(error) => return Some(Err(error)),
                }
            }
        }))
    }

    pub(crate) fn curves_of(
        &mut self,
        conductor: u64,
        reading: Reading,
    ) -> Result<Arc<ConductorCurves>, InputError> {
        if let Some((known, _)) = self
            .conductors
            .get(&conductor)
            .filter(|(_, was)| *was >= reading)
        {
            return Ok(known.clone());
        }
        let (index, path) = (conductor / CONDUCTORS_PER_FILE, self.path(conductor)?);
        if !self.files.contains_key(&index) {
            self.files
                .retain(|other, _| self.openings[other] >= OPENINGS_TO_STAY);
            self.conductors
                .retain(|other, _| self.files.contains_key(&(other / CONDUCTORS_PER_FILE)));
            let kept = self.conductors.values();
            self.remembered = kept.map(|(known, _)| known.curves().len()).sum();
            *self.openings.entry(index).or_default() += 1;
        }
        let file = match self.files.entry(index) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(ElldataFile::open(path)?),
        };
        if reading == Reading::Whole {
            file.read_to_end()?;
        }
        let known = Arc::new(ConductorCurves::new(file.conductor(conductor)?));
        if self.remembered > REMEMBERED_CURVES {
            self.conductors.clear();
            self.remembered = 0;
        }
        self.remembered += known.curves().len();
        self.conductors.insert(conductor, (known.clone(), reading));
        Ok(known)
    }

    /// The file that holds `conductor`, or why there is none.
    pub(crate) fn path(&self, conductor: u64) -> Result<PathBuf, InputError> {
        self.directory().file(conductor / CONDUCTORS_PER_FILE)
    }

    fn directory(&self) -> &Directory {
        self.directory
            .get_or_init(|| Directory::find(self.chosen.clone()))
    }
}

fn conductor_of(label: &Label) -> u64 {
    label.conductor().parse().unwrap_or(u64::MAX)
}
