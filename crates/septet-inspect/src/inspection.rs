//! Reading an input from start to end.

use septet::header::Concat;
use septet::{Body, Code, Decoded, Joiner, Severity};

use crate::report::{MessageReport, Notice};
use crate::scan::{Found, Scanner};
use crate::words::w;
use crate::{Options, Record};

/// Inspects a text that is already in memory.
pub fn inspect(text: &str, options: Options) -> Inspection {
    let mut inspector = Inspector::new(options);
    text.trim_start_matches('\u{FEFF}').lines().for_each(|line| inspector.line(line));
    inspector.finish()
}

/// Inspects an input piece by piece.
pub struct Inspector {
    scanner: Scanner,
    lines: u32,
    inspection: Inspection,
}

impl Inspector {
    pub fn new(options: Options) -> Self {
        Self {
            scanner: Scanner::new(options),
            lines: 0,
            inspection: Inspection { join_numbered: options.join_numbered, ..Inspection::default() },
        }
    }

    pub fn line(&mut self, line: &str) {
        self.lines += 1;
        self.scanner.line(line, self.lines);
        self.collect();
    }

    pub fn finish(mut self) -> Inspection {
        self.scanner.finish();
        self.collect();
        if self.inspection.records.is_empty() && self.inspection.notices.is_empty() {
            let words = w("No PDU was found in the input.", "输入中没有找到 PDU。");
            self.inspection.notices.push(Notice::new("no-pdu", Severity::Warning, words));
        }
        self.inspection
    }

    fn collect(&mut self) {
        for found in self.scanner.found.drain(..) {
            match found {
                Found::Pdu(record) => self.inspection.add(record),
                Found::Notice(notice) => self.inspection.notices.push(notice),
            }
        }
    }
}

/// All that was found in an input.
#[derive(Debug, Default)]
pub struct Inspection {
    records: Vec<Record>,
    joiner: Joiner,
    /// For each PDU, the message that it belongs to or repeats.
    owners: Vec<Option<u32>>,
    notices: Vec<Notice>,
    join_numbered: bool,
    has_numbered: bool,
}

impl Inspection {
    fn add(&mut self, record: Record) {
        let decoded = record.decode();
        let numbered = numbering(&decoded).map(|(place, _)| place);
        self.has_numbered |= numbered.is_some();
        let (pdu, place) = (&decoded.pdu, numbered.filter(|_| self.join_numbered).or(decoded.pdu.concat()));
        self.owners.push(pdu.kind().map(|_| self.joiner.add_part(self.records.len(), pdu, place, 0) as u32));
        drop(decoded);
        self.records.push(record);
    }

    /// Whether [`Options::join_numbered`] would find parts to join, and is not set.
    pub fn could_join_numbered(&self) -> bool {
        self.has_numbered && !self.join_numbered
    }

    /// The PDUs, in the order of the input.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// Findings about the input itself.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The message that a PDU belongs to.
    pub fn message_of(&self, pdu: usize) -> Option<usize> {
        self.owners.get(pdu).copied().flatten().map(|index| index as usize)
    }

    pub fn message_count(&self) -> usize {
        self.joiner.messages().len()
    }

    /// The message at `index`, which must be below [`message_count`](Self::message_count).
    pub fn message(&self, index: usize) -> MessageReport {
        let parts = &self.joiner.messages()[index];
        let decoded: Vec<_> = parts.slots().map(|slot| slot.map(|index| self.records[index].decode())).collect();
        let present = || decoded.iter().flatten();
        let cut_short = present()
            .flat_map(|part| &part.findings)
            .any(|finding| matches!(finding.code, Code::Truncated | Code::TruncatedBits));
        let body =
            |part| numbering(part).filter(|_| self.join_numbered).map(|(_, rest)| rest).or_else(|| part.pdu.body());
        let bodies: Vec<_> = decoded.iter().map(|part| body(part.as_ref()?)).collect();
        let content = crate::legacy::content(bodies);
        let mut report = present().next().map(|first| MessageReport::new(&first.pdu, content)).unwrap_or_default();
        report.missing = parts.missing();
        report.complete = report.missing.is_empty() && !cut_short;
        report.parts = parts.indexes().collect();
        report
    }
}

/// If a module has put "1/2" in place of the header: the place that this names, and the text after it.
fn numbering(decoded: &Decoded) -> Option<(Concat, Body<'static>)> {
    decoded.findings.iter().find(|finding| finding.code == Code::HeaderStripped)?;
    let content = decoded.pdu.body()?.content();
    let (sequence, rest) = content.text()?.split_once('/')?;
    let sequence: u8 = sequence.parse().ok()?;
    // The text itself may start with a digit, so the total takes as few as it can.
    let (digits, total) = (1..=2)
        .filter_map(|digits| Some((digits, rest.get(..digits)?.parse().ok()?)))
        .find(|total| total.1 >= sequence.max(2))?;
    Some((Concat { reference: 0, wide: false, total, sequence }, Body::ucs2(&rest[digits..])))
}
