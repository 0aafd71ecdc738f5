//! What is said about an input: the shapes of the JSON, which docs/command.md describes.

mod finding;
mod message;
mod pdu;

use serde::ser::{Serialize, SerializeStruct, Serializer};

pub use finding::{FindingReport, Notice};
pub use message::MessageReport;
pub use pdu::{ConcatReport, FieldReport, PduReport, PortsReport};

use crate::{Inspection, Lang};

/// How to word a report.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    pub lang: Lang,
    /// Include each PDU's field tree.
    pub fields: bool,
}

impl Style {
    pub fn new(lang: Lang, fields: bool) -> Self {
        Self { lang, fields }
    }
}

/// The whole report. It is worked out entry by entry while it is serialised, so it needs no memory of its own.
pub struct Report<'a> {
    inspection: &'a Inspection,
    style: Style,
}

impl Inspection {
    pub fn report(&self, style: Style) -> Report<'_> {
        Report { inspection: self, style }
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { inspection, style } = *self;
        let mut report = serializer.serialize_struct("Report", 3)?;
        report
            .serialize_field("pdus", &Lazy(inspection.records().iter().map(|record| PduReport::new(record, style))))?;
        report.serialize_field(
            "messages",
            &Lazy((0..inspection.message_count()).map(|index| inspection.message(index))),
        )?;
        report
            .serialize_field("findings", &Lazy(inspection.notices().iter().map(|notice| notice.report(style.lang))))?;
        report.end()
    }
}

struct Lazy<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Lazy<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// The codec has no serde, so its enums are written by name here.
macro_rules! by_name {
    ($($function:ident: $type:ty => $name:expr;)*) => {$(
        fn $function<S: Serializer>(value: &$type, serializer: S) -> Result<S::Ok, S::Error> {
            $name(*value).serialize(serializer)
        }
    )*};
}

by_name! {
    layout: septet::Layout => septet::Layout::name;
    direction: septet::Direction => septet::Direction::name;
    severity: septet::Severity => septet::Severity::name;
    kind: Option<septet::Kind> => |kind: Option<_>| kind.map(septet::Kind::name);
    encoding: Option<septet::Encoding> => |encoding: Option<_>| encoding.map(septet::Encoding::name);
}

fn spans<S: Serializer>(spans: &[septet::Span], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(spans.iter().map(|span| [span.start, span.len]))
}

/// A content's `text` and `data` keys.
fn text_and_data(content: Option<septet::Content>) -> (Option<String>, Option<String>) {
    match content {
        Some(septet::Content::Text(text)) => (Some(text), None),
        other => (None, other.as_ref().and_then(septet::Content::data).map(septet::hex::encode)),
    }
}
