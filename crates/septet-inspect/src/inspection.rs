//! Reading an input from start to end.

use septet::{Body, Code, Joiner, Severity};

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
        Self { scanner: Scanner::new(options), lines: 0, inspection: Inspection::default() }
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
}

impl Inspection {
    fn add(&mut self, record: Record) {
        let pdu = record.decode().pdu;
        self.owners.push(pdu.kind().map(|_| self.joiner.add(self.records.len(), &pdu) as u32));
        self.records.push(record);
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
        let bodies: Vec<_> = decoded.iter().map(|part| part.as_ref()?.pdu.body()).collect();
        let content = bodies.iter().any(Option::is_some).then(|| Body::join(bodies));
        let mut report = present().next().map(|first| MessageReport::new(&first.pdu, content)).unwrap_or_default();
        report.missing = parts.missing();
        report.complete = report.missing.is_empty() && !cut_short;
        report.parts = parts.indexes().collect();
        report
    }
}
