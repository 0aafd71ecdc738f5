//! Findings, from the codec or about the input.

use std::borrow::Cow;

use septet::{Severity, Span};
use septet_words::{self as words, Lang, Phrase, label};
use serde::Serialize;

use crate::Record;

/// A finding whose language is still to be chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    pub code: Cow<'static, str>,
    pub severity: Severity,
    pub phrase: Phrase,
    pub clause: &'static str,
    pub bits: Vec<Span>,
    pub line: Option<u32>,
    /// The PDU as it was probably meant.
    pub repair: Option<Record>,
}

impl Notice {
    pub(crate) fn new(code: &'static str, severity: Severity, phrase: impl Into<Phrase>) -> Self {
        Self {
            code: code.into(),
            severity,
            phrase: phrase.into(),
            clause: "",
            bits: Vec::new(),
            line: None,
            repair: None,
        }
    }

    pub(crate) fn on_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn report(&self, lang: Lang) -> FindingReport {
        FindingReport {
            code: self.code.to_string(),
            severity: self.severity,
            message: self.phrase.text(lang),
            clause: self.clause,
            bits: self.bits.clone(),
            line: self.line,
            repair: self.repair.as_ref().map(RepairReport::new),
        }
    }
}

impl From<&septet::Finding> for Notice {
    fn from(finding: &septet::Finding) -> Self {
        Self {
            code: finding.code.to_string().into(),
            clause: label(finding.field).clause,
            bits: [finding.bits].into_iter().filter(|span| span.len > 0).collect(),
            ..Self::new("", finding.code.severity(), words::finding(finding))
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
        let (text, _) = super::text_and_data(crate::legacy::content([pdu.body()]));
        Self { hex: record.hex(), command: record.command(), address: pdu.address(), text }
    }
}
