//! The arguments that name curves, and the one loop that reads them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::any_curve::AnyCurve;
use crate::curve::Curve;
use crate::database;
use crate::error::{InputError, Result, quoted};
use crate::field::context::Base;
use crate::file::CurveFile;
use crate::name::CurveName;
use crate::narrowing::Narrowing;
use crate::notation::pasted;
use crate::note::note;
use crate::range::ConductorRange;
use crate::tidy::tidy;
use clap::{ArgGroup, Args};
use ecgrid_math::field::NumberField;
use ecgrid_proto::v1;

const EXTENSIONS: [&str; 11] = [
    "txt", "csv", "tsv", "json", "jsonl", "gz", "bz2", "gp", "sage", "m", "dat",
];

/// The arguments that name curves.
#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).multiple(true))]
pub(crate) struct CurveSource {
    /// A label (11a1, 11.a2), an isogeny class (11a), [a1,a2,a3,a4,a6], [a4,a6], an equation or j=VALUE
    #[arg(value_name = "CURVE", group = "source")]
    pub curves: Vec<String>,
    /// Files of curves, compressed or not: lists, tables, ecdata, elldata, LMFDB downloads or ecgrid's
    /// output; - is standard input
    #[arg(long, value_name = "FILE", num_args = 1.., group = "source")]
    pub input: Vec<PathBuf>,
    /// Every curve in Cremona's database with conductor from A to B
    #[arg(long, value_name = "A-B", group = "source")]
    pub conductors: Option<ConductorRange>,
    #[command(flatten)]
    narrowing: Narrowing,
    /// The directory of pari-elldata, if it is not in a usual place
    #[arg(long, value_name = "DIR")]
    pub elldata: Option<PathBuf>,
}

/// The fields that a command's curves may be over.
#[derive(Default)]
pub(crate) struct Reading {
    pub base: Base,
    /// Without a base, a curve may still name a field.
    pub takes_own_fields: bool,
}

impl Reading {
    fn field(&self) -> Option<&NumberField> {
        self.base.as_ref().map(|base| &base.field)
    }

    fn resolve(&self, name: CurveName) -> Result<Vec<AnyCurve>> {
        if name.field.is_some() && self.base.is_none() && !self.takes_own_fields {
            refuse!(
                "this curve is over a number field, and the job is one over Q; give such curves \
                 first, or in a job of their own"
            );
        }
        AnyCurve::resolve(name, self.field())
    }
}

impl CurveSource {
    /// `opened` has the files that are open already.
    pub(crate) fn read<E: From<InputError>>(
        &self,
        reading: &Reading,
        mut opened: HashMap<PathBuf, CurveFile>,
        mut visit: impl FnMut(AnyCurve) -> Result<(), E>,
    ) -> Result<v1::Origin, E> {
        database::choose(self.elldata.as_deref());
        let (field, mut labelled) = (reading.field(), true);
        let mut add = |curve: AnyCurve| {
            labelled &= curve.base.is_none() && curve.label().is_some();
            visit(curve)
        };
        let (arguments, files) = self.split_arguments(&reading.base)?;
        let (mut sources, mut named) = (Vec::new(), Vec::new());

        for mut name in arguments {
            let remark = name.remark.take();
            named.extend(reading.resolve(name)?);
            remark.into_iter().for_each(note);
        }
        let names = Vec::from_iter(named.iter().map(|curve| &curve.subject));
        sources.extend(first_and_count(&names));
        named.into_iter().try_for_each(&mut add)?;

        let mut names = Vec::new();
        for path in files {
            let file = match opened.remove(path) {
                Some(file) => file,
                None => CurveFile::open(path)?.over(reading.base.clone()),
            };
            names.push(file.name().to_owned());
            read_file(file, reading, &mut add)?;
        }
        sources.extend(first_and_count(&names));

        if let Some(range) = self.conductors {
            let mut empty = true;
            for curves in database::with(|database| database.range(range))? {
                let curves = self.narrowing.apply(curves?);
                empty &= curves.is_empty();
                for curve in curves {
                    add(AnyCurve::base_change(curve, field)?)?;
                }
            }
            if empty {
                return Err(InputError(format!(
                    "no curve has its conductor in {range}{}; widen the range",
                    self.narrowing
                ))
                .into());
            }
            sources.push(format!("conductors {range}{}", self.narrowing));
        }

        let is_whole_range =
            sources.len() == 1 && field.is_none() && self.narrowing == Narrowing::default();
        Ok(v1::Origin {
            description: sources.join(", "),
            labelled,
            conductors: self.conductors.filter(|_| is_whole_range).map(Into::into),
            ..Default::default()
        })
    }

    /// `--input` takes every word after it, but in `--input list 11a1` the last is a curve.
    pub(crate) fn split_arguments(&self, base: &Base) -> Result<(Vec<CurveName>, Vec<&Path>)> {
        let parse = |text: &str| pasted::argument(&tidy(text), base);
        let arguments = self
            .curves
            .iter()
            .map(|text| parse(text).map_err(|error| misplaced(text).unwrap_or(error)));
        let (mut arguments, mut files) = (arguments.collect::<Result<Vec<_>>>()?, Vec::new());
        for path in &self.input {
            let text = path
                .to_str()
                .filter(|_| !files.is_empty() && !path.exists());
            match text.and_then(|text| parse(text).ok()) {
                Some(name) => arguments.push(name),
                None => files.push(path.as_path()),
            }
        }
        Ok((arguments, files))
    }
}

/// The error for an argument that belongs after a flag.
fn misplaced(text: &str) -> Option<InputError> {
    let extension = Path::new(text)
        .extension()
        .and_then(|extension| extension.to_str());
    let is_file = text == "-"
        || Path::new(text).exists()
        || extension.is_some_and(|extension| EXTENSIONS.contains(&extension));
    let advice = match text.parse::<ConductorRange>() {
        _ if is_file => format!("to read a file, write --input {}", quoted(text)),
        Ok(range) if range.first == range.last => format!(
            "for the curves of that conductor, write --conductors {}",
            range.first
        ),
        Ok(range) => format!("for a range of conductors, write --conductors {range}"),
        Err(_) => return None,
    };
    Some(InputError(format!(
        "{} is not a curve; {advice}",
        quoted(text)
    )))
}

/// Passes every curve of `file` to `visit`, checked, and prints the remarks on the file.
pub fn for_each_in<E: From<InputError>>(
    file: CurveFile,
    mut visit: impl FnMut(Curve) -> Result<(), E>,
) -> Result<(), E> {
    read_file(file, &Reading::default(), |curve| {
        visit(curve.into_rational()?)
    })
}

fn read_file<E: From<InputError>>(
    mut file: CurveFile,
    reading: &Reading,
    mut visit: impl FnMut(AnyCurve) -> Result<(), E>,
) -> Result<(), E> {
    let (mut empty, mut on_trust) = (true, 0);
    while let Some(name) = file.next_curve()? {
        for curve in reading.resolve(name).map_err(|error| file.error(error))? {
            on_trust += u64::from(curve.rational().is_some_and(database::is_on_trust));
            visit(curve)?;
        }
        while let Some(curve) = file.next_small_curve()? {
            database::check_nonsingular(&curve).map_err(|error| file.error(error))?;
            visit(curve.into())?;
        }
        empty = false;
    }
    if empty {
        return Err(InputError(format!("{} holds no curve", file.name())).into());
    }
    if on_trust > 0 {
        note(format!(
            "{}: labels beyond the installed database are checked only by their conductor \
             ({on_trust} here)",
            file.name()
        ));
    }
    file.into_remarks().into_iter().for_each(note);
    Ok(())
}

/// The first of `all`, and how many more there are.
pub fn first_and_count(all: &[impl ToString]) -> Option<String> {
    let (first, others) = all.split_first()?;
    Some(match others.len() {
        0 => first.to_string(),
        count => format!("{} and {count} more", first.to_string()),
    })
}
