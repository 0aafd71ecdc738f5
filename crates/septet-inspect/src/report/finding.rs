//! One finding.

use septet::{Severity, Span};
use septet_words::Lang;
use serde::Serialize;

use crate::{Notice, Record};

impl Notice {
    pub fn report(&self, lang: Lang) -> FindingReport {
        FindingReport {
            code: self.code.to_string(),
            severity: self.severity,
            message: self.phrase.text(lang),
            clause: self.clause,
            bits: self.bits.clone(),
            line: self.line,
            file: self.file.as_deref().map(str::to_owned),
            frame: self.frame,
            repair: self.repair.as_ref().map(RepairReport::new),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FindingReport {
    pub code: String,
    #[serde(serialize_with = "super::severity")]
    pub severity: Severity,
    pub message: String,
    #[serde(skip_serializing_if = "str::is_empty")]
    pub clause: &'static str,
    #[serde(serialize_with = "super::spans", skip_serializing_if = "Vec::is_empty")]
    pub bits: Vec<Span>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repair: Option<RepairReport>,
}

/// A repaired PDU, and a preview of what it says.
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RepairReport {
    pub hex: String,
    /// The AT command that goes with it.
    pub command: Option<String>,
    pub address: Option<String>,
    pub text: Option<String>,
}

impl RepairReport {
    pub fn new(record: &Record) -> Self {
        let pdu = record.decode().pdu;
        let (text, _) = super::text_and_data(septet_find::charset::content([pdu.body()]));
        Self { hex: record.hex(), command: record.command(), address: pdu.address(), text }
    }
}
