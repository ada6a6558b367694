//! The arguments that name curves over Q, and the reading of those curves.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use ecgrid_proto::v1;
use ecgrid_shared::input::{CurveFile, CurveName, Elldata};
use ecgrid_shared::{ConductorRange, Curve};

use crate::failure::{Failure, Result};

#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).multiple(true))]
pub struct CurveSource {
    /// A Cremona label, or two or five coefficients in square brackets
    #[arg(value_name = "CURVE", group = "source")]
    pub curves: Vec<String>,
    /// A file of curves, one a line, such as ecdata's allcurves; - is standard input
    #[arg(long, value_name = "FILE", group = "source")]
    pub input: Option<PathBuf>,
    /// Every curve in Cremona's database with conductor from A to B
    #[arg(long, value_name = "A-B", group = "source")]
    pub conductors: Option<ConductorRange>,
    /// The directory of pari-elldata, if it is not in a usual place
    #[arg(long, value_name = "DIR")]
    pub elldata: Option<PathBuf>,
}

impl CurveSource {
    /// Passes every curve to `visit`, checked, in the order: arguments, file, range.
    pub fn for_each(&self, mut visit: impl FnMut(Curve) -> Result<()>) -> Result<v1::Origin> {
        let mut labelled = true;
        let mut add = |curve: Curve| {
            labelled &= curve.label.is_some();
            visit(curve)
        };
        let mut database = Elldata::new(self.elldata.clone());
        let mut sources = Vec::new();

        for text in &self.curves {
            let curve = nonsingular(CurveName::parse(text)?.resolve(&mut database)?)
                .map_err(Failure::Usage)?;
            if sources.is_empty() {
                let others = self.curves.len() - 1;
                sources.push(if others == 0 {
                    curve.to_string()
                } else {
                    format!("{curve} and {others} more")
                });
            }
            add(curve)?;
        }
        if let Some(path) = &self.input {
            let (mut file, mut empty) = (CurveFile::open(path)?, true);
            while let Some(name) = file.next_curve()? {
                let curve = name
                    .resolve(&mut database)
                    .map_err(|error| file.error(error))?;
                add(nonsingular(curve).map_err(|error| file.error(error))?)?;
                empty = false;
            }
            if empty {
                return Err(Failure::usage(format!("{} holds no curve", file.name())));
            }
            sources.push(file.name().into());
        }
        if let Some(range) = self.conductors {
            let mut empty = true;
            for curves in database.range(range)? {
                let curves = curves?;
                empty &= curves.is_empty();
                curves.into_iter().try_for_each(&mut add)?;
            }
            if empty {
                return Err(Failure::usage(format!(
                    "no curve has its conductor in {range}; widen the range"
                )));
            }
            sources.push(format!("conductors {range}"));
        }

        let conductors = self
            .conductors
            .filter(|_| sources.len() == 1)
            .map(Into::into);
        Ok(v1::Origin {
            description: sources.join(", "),
            labelled,
            conductors,
        })
    }
}

fn nonsingular(curve: Curve) -> Result<Curve, String> {
    match ecgrid_math::Curve::new(curve.ainvs.clone()) {
        Ok(_) => Ok(curve),
        Err(_) => Err(format!(
            "{curve} is singular (its discriminant is 0); check the coefficients"
        )),
    }
}
