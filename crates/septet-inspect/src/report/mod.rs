//! What is said about an input: the shapes of the JSON, which docs/command.md describes.

mod alert;
mod capture;
mod finding;
mod json;
mod message;
mod pdu;
mod smpp;

use septet_words::Lang;

pub use alert::{AlertReport, AreaReport, TriggerReport};
pub use capture::CaptureReport;
pub use finding::{FindingReport, RepairReport};
pub use json::{Hex, Json, indented};
pub use message::MessageReport;
pub use pdu::{ConcatReport, FieldReport, PduReport, PortsReport};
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

/// A content's `text` and `data` keys.
fn text_and_data(content: Option<septet::Content>) -> (Option<String>, Option<String>) {
    match content {
        Some(septet::Content::Text(text)) => (Some(text), None),
        other => (None, other.as_ref().and_then(septet::Content::data).map(septet::hex::encode)),
    }
}
