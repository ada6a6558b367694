//! Reads and checks all of a job's input, before anything is computed, printed or stored.

use ecgrid_coordinator::{JobBuilder, PreparedJob};
use ecgrid_proto::v1;
use ecgrid_shared::input::{CurveFile, CurveName, Elldata};
use ecgrid_shared::{Curve, Sharder};

use crate::cli::{Computation, GrowthJob};
use crate::failure::{Failure, Result};

/// The job, and where its items came from.
pub fn prepare(computation: &Computation) -> Result<(PreparedJob, v1::Origin)> {
    match computation {
        Computation::Growth(job) => growth(job),
    }
}

/// The curves come in the order: arguments, file, range.
fn growth(job: &GrowthJob) -> Result<(PreparedJob, v1::Origin)> {
    let mut builder = JobBuilder::new(job.options().to_spec(), std::env::temp_dir())?;
    let mut sharder = Sharder::new(job.options());
    let mut labelled = true;
    let mut add = |curve: Curve| -> Result<()> {
        labelled &= curve.label.is_some();
        Ok(sharder
            .push(curve)
            .map_or(Ok(()), |shard| builder.push(shard))?)
    };
    let mut database = Elldata::new(job.elldata.clone());
    let mut sources = Vec::new();

    for text in &job.curves {
        let curve =
            nonsingular(CurveName::parse(text)?.resolve(&mut database)?).map_err(Failure::Usage)?;
        if sources.is_empty() {
            let others = job.curves.len() - 1;
            sources.push(if others == 0 {
                curve.to_string()
            } else {
                format!("{curve} and {others} more")
            });
        }
        add(curve)?;
    }
    if let Some(path) = &job.input {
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
    if let Some(range) = job.conductors {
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

    sharder
        .finish()
        .map_or(Ok(()), |shard| builder.push(shard))?;
    let conductors = job
        .conductors
        .filter(|_| sources.len() == 1)
        .map(Into::into);
    let origin = v1::Origin {
        description: sources.join(", "),
        labelled,
        conductors,
    };
    Ok((builder.finish(origin.clone())?, origin))
}

fn nonsingular(curve: Curve) -> Result<Curve, String> {
    match ecgrid_math::Curve::new(curve.ainvs.clone()) {
        Ok(_) => Ok(curve),
        Err(_) => Err(format!(
            "{curve} is singular (its discriminant is 0); check the coefficients"
        )),
    }
}
