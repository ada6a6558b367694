//! `cm-index`: its items are curves, or the orders whose curves a family supplies.

mod print;

use std::fmt;

use ecgrid_proto::v1::{self, CurveFamily, job_spec};
use prost::Message;

use super::sheet::Style;
use super::{Field, Kind, Printer, Subject};
use crate::Unreadable;
use crate::output::Format;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CmIndexOptions {
    pub field: Option<Field>,
    /// If it is specified, the items are orders.
    pub family: CurveFamily,
    pub twist: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Curve(Subject),
    /// A discriminant.
    Order(i64),
}

impl CmIndexOptions {
    pub fn to_spec(&self) -> v1::JobSpec {
        let spec = v1::CmIndexSpec {
            field: Field::pack(self.field.as_ref()),
            family: self.family.into(),
            twist: self.twist,
        };
        v1::JobSpec {
            kind: Some(job_spec::Kind::CmIndex(spec)),
        }
    }

    pub fn from_spec(spec: &v1::CmIndexSpec) -> Result<Self, Unreadable> {
        Ok(Self {
            field: Field::unpack(&spec.field)?,
            family: (spec.family.try_into()).map_err(|_| Unreadable("the job's family"))?,
            twist: spec.twist,
        })
    }

    /// The inverse of [`Item::encode`].
    pub fn item(&self, bytes: &[u8]) -> Result<Item, Unreadable> {
        if self.family == CurveFamily::Unspecified {
            return Subject::decode(self.field.as_ref(), bytes).map(Item::Curve);
        }
        let order = v1::CmIndexOrder::decode(bytes).map_err(|_| Unreadable("an order"))?;
        Ok(Item::Order(order.discriminant))
    }
}

impl Item {
    pub fn encode(&self) -> Vec<u8> {
        match *self {
            Self::Curve(ref subject) => subject.encode(),
            Self::Order(discriminant) => v1::CmIndexOrder { discriminant }.encode_to_vec(),
        }
    }
}

impl fmt::Display for CmIndexOptions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let family = match self.family {
            CurveFamily::Unspecified => "",
            CurveFamily::Sage => " --family sage",
            CurveFamily::Pari => " --family pari",
            CurveFamily::Magma => " --family magma",
        };
        let twist = if self.twist { " --twist" } else { "" };
        write!(
            f,
            "cm-index{}{family}{twist}",
            Field::flag(self.field.as_ref())
        )
    }
}

impl Kind for CmIndexOptions {
    fn item_name(&self, item: &[u8]) -> Option<String> {
        Some(match self.item(item).ok()? {
            Item::Curve(subject) => subject.to_string(),
            Item::Order(discriminant) => format!("discriminant {discriminant}"),
        })
    }

    fn printer(&self, format: Format) -> Result<Box<dyn Printer>, String> {
        let style = Style::new(format, "cm-index")?;
        Ok(Box::new(print::IndexPrinter::new(self.clone(), style)))
    }
}

pub(super) fn kind(spec: &v1::CmIndexSpec) -> Result<Box<dyn Kind>, Unreadable> {
    Ok(Box::new(CmIndexOptions::from_spec(spec)?))
}
