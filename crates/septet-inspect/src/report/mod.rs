//! What is said about an input: the shapes of the JSON, which docs/command.md describes.

mod alert;
mod finding;
mod message;
mod pdu;
mod smpp;

use septet_words::Lang;
use serde::{Serialize, Serializer};

pub use alert::{AlertReport, AreaReport, TriggerReport};
pub use finding::{FindingReport, RepairReport};
pub use message::MessageReport;
pub use pdu::{CaptureReport, ConcatReport, FieldReport, PduReport, PortsReport};
pub use smpp::{ReceiptReport, SmppReport};

/// How to word a report.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    pub lang: Lang,
    /// Include each PDU's field tree.
    pub fields: bool,
    /// Give a password as its field's value. The PDU's octets have it either way.
    pub show_passwords: bool,
}

impl Style {
    pub fn new(lang: Lang, fields: bool) -> Self {
        Self { lang, fields, show_passwords: false }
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
