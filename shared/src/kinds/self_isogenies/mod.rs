//! `self-isogenies`: an item is one n, or a part of the list for a large n.

mod print;

use std::fmt;

use ecgrid_proto::v1::{self, KernelChoice, SelfIsogeniesDetail as Detail};
use prost::Message;

use super::sheet::Style;
use super::{Kind, Printer};
use crate::Unreadable;
use crate::output::Format;

struct Options(v1::SelfIsogeniesSpec);

/// The bytes of an item.
pub fn encode_item(item: &v1::SelfIsogeniesItem) -> Vec<u8> {
    item.encode_to_vec()
}

pub fn decode_item(bytes: &[u8]) -> Result<v1::SelfIsogeniesItem, Unreadable> {
    let item = v1::SelfIsogeniesItem::decode(bytes).ok();
    (item.filter(|item| item.part < item.parts)).ok_or(Unreadable("an item of self-isogenies"))
}

impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let kernels = match self.0.kernels() {
            KernelChoice::All | KernelChoice::Unspecified => "",
            KernelChoice::Cyclic => " --cyclic",
            KernelChoice::Noncyclic => " --noncyclic",
            KernelChoice::Fricke => " --fricke",
        };
        let detail = match self.0.detail() {
            Detail::Classes | Detail::Unspecified => "",
            Detail::BareCount | Detail::Counts => " --count",
            Detail::Endomorphisms => " --endomorphisms",
        };
        write!(f, "self-isogenies{kernels}{detail}")
    }
}

impl Kind for Options {
    fn item_name(&self, item: &[u8]) -> Option<String> {
        let v1::SelfIsogeniesItem { n, part, parts } = decode_item(item).ok()?;
        Some(match parts {
            1 => format!("n = {n}"),
            _ => format!("n = {n}, part {} of {parts}", part + 1),
        })
    }

    fn printer(&self, format: Format) -> Result<Box<dyn Printer>, String> {
        let style = Style::new(format, "self-isogenies")?;
        Ok(Box::new(print::ClassPrinter::new(self.0.detail(), style)))
    }
}

pub(super) fn kind(spec: &v1::SelfIsogeniesSpec) -> Result<Box<dyn Kind>, Unreadable> {
    if spec.kernels() == KernelChoice::Unspecified || spec.detail() == Detail::Unspecified {
        return Err(Unreadable("the options of a self-isogenies job"));
    }
    Ok(Box::new(Options(*spec)))
}
