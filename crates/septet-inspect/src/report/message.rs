//! A message after joining.

use std::collections::BTreeMap;

use septet::{Content, Kind, Pdu};
use serde::Serialize;
use serde_with::skip_serializing_none;

#[skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MessageReport {
    #[serde(rename = "type", serialize_with = "super::kind")]
    pub kind: Option<Kind>,
    pub address: Option<String>,
    pub timestamp: Option<String>,
    pub text: Option<String>,
    pub data: Option<String>,
    pub status: Option<u8>,
    /// What it carries for an application: `type`, and its main fields by id.
    pub payload: Option<BTreeMap<String, String>>,
    /// Every part is there, and none is cut short.
    pub complete: bool,
    pub missing: Vec<u8>,
    /// Indexes into the PDUs, in the order of the message.
    pub parts: Vec<usize>,
    /// For a submit, the messages that are its status reports.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reports: Vec<usize>,
    /// For a status report, the message that it is about.
    pub reports_on: Option<usize>,
}

impl MessageReport {
    /// What these parts say, where `None` stands for a missing one.
    pub fn of_parts(parts: &[Option<Pdu>]) -> Self {
        let content = septet_find::charset::content(parts.iter().map(|part| part.as_ref()?.body()));
        parts.iter().flatten().next().map(|first| Self::new(first, content)).unwrap_or_default()
    }

    pub(crate) fn new(first: &Pdu, content: Option<Content>) -> Self {
        // An SMPP receipt's text is its fields, which nobody wrote.
        let is_receipt = first.smpp().is_some() && first.kind() == Some(Kind::StatusReport);
        let (text, data) = super::text_and_data(content.filter(|_| !is_receipt));
        Self {
            kind: first.kind(),
            address: first.address(),
            timestamp: first.timestamp().map(|time| time.to_string()),
            text,
            data,
            status: first.status(),
            ..Self::default()
        }
    }
}
