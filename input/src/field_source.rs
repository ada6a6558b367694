//! The arguments that name curves over Q or over number fields.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::PathBuf;

use clap::Args;
use ecgrid_proto::v1;

use crate::any_curve::AnyCurve;
use crate::error::{InputError, Result, quoted};
use crate::field::context::{Base, Fields};
use crate::file::CurveFile;
use crate::note::note;
use crate::source::{CurveSource, Reading};
use crate::subject::Field;
use crate::tidy::tidy;

/// The arguments that name curves over Q or over a number field.
#[derive(Args)]
pub struct FieldCurves {
    #[command(flatten)]
    source: CurveSource,
    /// Work over this field: an irreducible polynomial, whose variable the coefficients may use; a
    /// name such as Qsqrt5, Qzeta7 or Qi; a label such as 2.2.5.1; or a tower of polynomials
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    field: Option<String>,
    #[arg(skip)]
    base: OnceCell<Base>,
    #[arg(skip)]
    has_own_fields: OnceCell<bool>,
    /// The pipes that have been looked into, and cannot be opened again.
    #[arg(skip)]
    opened: RefCell<HashMap<PathBuf, CurveFile>>,
}

impl FieldCurves {
    fn base(&self) -> Result<Base> {
        let Some(text) = &self.field else {
            return Ok(None);
        };
        if let Some(base) = self.base.get() {
            return Ok(base.clone());
        }
        let base = Fields::choose(&tidy(text))
            .or_else(|cause| refuse!("--field {}: {cause}", quoted(text)))?;
        Ok(self.base.get_or_init(|| base).clone())
    }

    /// Whether there is no `--field`, and curves come with fields of their own. This looks into
    /// the files, and loses nothing of a pipe.
    pub fn has_own_fields(&self) -> Result<bool> {
        if let Some(&known) = self.has_own_fields.get() {
            return Ok(known);
        }
        let found = self.base()?.is_none() && self.look_for_fields()?;
        Ok(*self.has_own_fields.get_or_init(|| found))
    }

    fn look_for_fields(&self) -> Result<bool> {
        let (arguments, files) = self.source.split_arguments(&None)?;
        if arguments.iter().any(|name| name.field.is_some()) {
            return Ok(true);
        }
        for path in files {
            if self.opened.borrow().contains_key(path) {
                continue;
            }
            let (mut file, is_pipe) = (
                CurveFile::open(path)?,
                path.as_os_str() == "-" || !path.is_file(),
            );
            let found = file.has_own_fields(is_pipe)?;
            if is_pipe {
                self.opened.borrow_mut().insert(path.into(), file);
            }
            if found {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The primitive polynomial of `--field`, checked.
    pub fn field(&self) -> Result<Option<Field>> {
        Ok((self.base()?).map(|base| Field(base.field.polynomial().to_vec())))
    }

    /// Whether there is no file and no range.
    pub fn are_only_arguments(&self) -> bool {
        self.source.input.is_empty() && self.source.conductors.is_none()
    }

    /// Passes every curve to `visit`, checked, in the order: arguments, files, range.
    pub fn for_each_curve<E: From<InputError>>(
        &self,
        visit: impl FnMut(AnyCurve) -> Result<(), E>,
    ) -> Result<v1::Origin, E> {
        let reading = Reading {
            base: self.base()?,
            takes_own_fields: self.has_own_fields()?,
        };
        reading
            .base
            .iter()
            .flat_map(|base| &base.remark)
            .for_each(note);
        self.source.read(&reading, self.opened.take(), visit)
    }
}
