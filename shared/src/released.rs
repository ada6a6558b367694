//! The names that this crate has been released with, and whose code lives in `ecgrid-input` and
//! `ecgrid-kinds`.

pub use ecgrid_input::CURVE_TEXT_BYTES;
pub use ecgrid_kinds::FAILURE_CHARS;
pub use ecgrid_kinds::registry::{describe, item_name};
pub use ecgrid_kinds::sharder::{SHARD_BYTES, SHARD_ITEMS};

pub mod root {
    use ecgrid_kinds::growth::CurveCosts;
    use ecgrid_proto::v1;

    pub use ecgrid_input::{
        ConductorRange, Curve, Group, GrowthField, Label, LabelPattern, Unreadable,
    };
    pub use ecgrid_kinds::Tally;
    pub use ecgrid_kinds::growth::{
        ConductorIndex, FieldForm, Generators, Growth, GrowthOptions, Outcome, Point, Row,
    };

    /// Cuts a stream of curves into the shards of a growth job.
    pub struct Sharder(CurveCosts, ecgrid_kinds::sharder::Sharder);

    impl Sharder {
        /// For a job with these options.
        pub fn new(options: GrowthOptions) -> Self {
            Self(CurveCosts::new(options, false), Default::default())
        }

        /// Adds the next curve. Returns the shard that ends just before it, if one does.
        pub fn push(&mut self, curve: Curve) -> Option<v1::Shard> {
            let (item, cost, tie) = self.0.item(curve);
            self.1.push(item, cost, tie)
        }

        /// The last shard, unless there was no curve.
        pub fn finish(mut self) -> Option<v1::Shard> {
            self.1.close()
        }
    }

    /// Number fields, and curves over them, as users write them.
    pub mod algebraic {
        pub use ecgrid_input::algebraic::{
            FieldText, MAX_DEGREE, MAX_DIGITS, MAX_FIELD_DEGREE, MAX_NESTING, Quotient, element,
        };
    }

    /// Reads curves and results from arguments, files and the curve database.
    pub mod input {
        pub use ecgrid_input::{
            Claims, CurveFile, CurveName, Elldata, Extent, InputError, Lines,
            ParsedCurve as Written, abridged, tidy,
        };
    }

    /// The formats of a growth job.
    pub mod output {
        use std::io::{self, Write};

        pub use ecgrid_kinds::Format;
        use ecgrid_kinds::growth::output::FormatWriter;
        pub use ecgrid_kinds::growth::output::{Details, EcdataTree, curve_json};

        use super::{Row, Tally};

        /// Writes the rows of a growth job.
        pub struct Writer<W>(FormatWriter, W);

        impl<W: Write> Writer<W> {
            /// Writes what comes before the first row.
            pub fn begin(format: Format, mut out: W) -> io::Result<Self> {
                let writer = FormatWriter::new(format);
                writer.begin(&mut out).map(|()| Self(writer, out))
            }

            /// Writes one row. A row with a missing outcome writes nothing.
            pub fn write(&mut self, row: &Row, details: &Details) -> io::Result<()> {
                self.0.write(&mut self.1, row, details)
            }

            /// Writes what comes after the rows that `tally` counts, and flushes.
            pub fn end(mut self, tally: Tally) -> io::Result<()> {
                self.0.end(&mut self.1, tally)?;
                self.1.flush()
            }
        }
    }

    /// The kinds of job: their options, items and values, and how they are printed.
    pub mod kinds {
        use std::rc::Rc;

        pub use ecgrid_input::{Field, Subject};
        pub use ecgrid_kinds::Printer;
        use ecgrid_kinds::{Format, InProcess, PrintRequest};

        use super::{Unreadable, v1};

        /// A job's options. They display as the command that was typed.
        pub trait Kind: std::fmt::Display {
            /// A short name for an item, for messages.
            fn item_name(&self, item: &[u8]) -> Option<String>;

            /// What prints the job's results in `format`, or why that format does not suit it.
            fn printer(&self, format: Format) -> Result<Box<dyn Printer>, String>;
        }

        macro_rules! kind {
    ($($options:ty $(=> $inner:ident)?),*) => {$(
        impl Kind for $options {
            fn item_name(&self, item: &[u8]) -> Option<String> {
                ecgrid_kinds::Kind::item_name(self$(.$inner())?, item)
            }

            fn printer(&self, format: Format) -> Result<Box<dyn Printer>, String> {
                let request = PrintRequest::new(format, Rc::new(InProcess::default()));
                let printer = ecgrid_kinds::Kind::printer(self$(.$inner())?, &request);
                printer.map_err(|failure| failure.to_string())
            }
        }
    )*};
}
        kind!(Box<dyn ecgrid_kinds::Kind> => as_ref, cm::CmOptions, cm_index::CmIndexOptions, torsion::TorsionOptions);

        /// The kind of job that `spec` describes.
        pub fn of(spec: Option<&v1::JobSpec>) -> Result<Box<dyn Kind>, Unreadable> {
            Ok(Box::new(ecgrid_kinds::registry::kind_of(spec)?))
        }

        /// `cm-torsion` and `cm-pair`.
        pub mod cm {
            pub use ecgrid_kinds::cm::{
                CmCurve, CmOptions, DegreeList, Item, Occurrence, Pair, Task, Value, Witness,
                WitnessMatcher as Roll,
            };
        }

        /// `cm-index`.
        pub mod cm_index {
            pub use ecgrid_kinds::cm_index::{CmIndexOptions, Item};
        }

        /// `self-isogenies`.
        pub mod self_isogenies {
            pub use ecgrid_kinds::self_isogenies::{decode_item, encode_item};
        }

        /// `torsion`.
        pub mod torsion {
            pub use ecgrid_kinds::torsion::{TorsionOptions, bad_prime};
        }

        /// `verify`.
        pub mod verify {
            pub use ecgrid_kinds::verify::{Claim, REJECTED, Verdicts};
        }
    }
}
