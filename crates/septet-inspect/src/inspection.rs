//! Reading an input from start to end, and asking about what was found.

use std::collections::BTreeMap;

use septet::header::Concat;
use septet::{Body, Code, Decoded, Joiner, Kind, Layout, Severity};
use septet_find::open::Lines;
use septet_words::{Phrase, w};

use crate::number::same_number;
use crate::payload::Payload;
use crate::report::MessageReport;
use crate::scan::{Found, Scanner};
use crate::{Notice, Options, Record};

const MAX_BYTES: u64 = 256 << 20;
const MAX_PDUS: usize = 1_000_000;
/// Findings about the input beyond these are counted, and not kept.
const MAX_NOTICES: usize = 1000;
/// How many earlier sends with the same reference a status report is compared with.
const SENDS_PER_REFERENCE: usize = 32;

/// Inspects a text that is already in memory. One that is over the limits gets a finding that says so.
pub fn inspect(text: &str, options: Options) -> Inspection {
    let mut inspector = Inspector::new(options);
    inspector.push(text.as_bytes()).and_then(|()| inspector.finish()).unwrap_or_else(Inspection::refused)
}

/// The PDU or the USSD string that one line of a transcript holds, if it does.
pub fn pdu_in_line(line: &str) -> Option<Record> {
    let inspection = inspect(line.trim_matches(|c: char| c.is_control() || c == ' '), Options::default());
    inspection.records().first().filter(|record| record.layout == Layout::Ussd || record.octets.len() >= 8).cloned()
}

/// Refuses an input of this size, if it is over the limit.
pub fn check_size(bytes: u64) -> Result<(), Phrase> {
    let words =
        w("The input is larger than {0} MiB. Split it, and read each piece.", "输入超过 {0} MiB。请拆分后分别读取。");
    if bytes > MAX_BYTES { Err(words.with(MAX_BYTES >> 20)) } else { Ok(()) }
}

/// Inspects an input piece by piece, in any of the encodings that people save logs in.
pub struct Inspector {
    lines: Lines,
    scanner: Scanner,
    bytes: u64,
    inspection: Inspection,
}

impl Inspector {
    pub fn new(options: Options) -> Self {
        Self {
            lines: Lines::default(),
            scanner: Scanner::new(options),
            bytes: 0,
            inspection: Inspection::of([], options),
        }
    }

    /// Reads on. The pieces may be cut anywhere. It fails only once the input is over a limit.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Phrase> {
        self.bytes += bytes.len() as u64;
        check_size(self.bytes)?;
        bytes.chunks(1 << 16).try_for_each(|piece| {
            self.lines.push(piece, &mut |line, number| self.scanner.line(line, number));
            self.collect()
        })
    }

    /// Where it has got to, for reading the lines around here again later.
    pub fn position(&self) -> Lines {
        self.lines.clone()
    }

    pub fn finish(mut self) -> Result<Inspection, Phrase> {
        self.lines.finish(&mut |line, number| self.scanner.line(line, number));
        self.scanner.finish();
        self.collect()?;
        let inspection = &mut self.inspection;
        if inspection.records.is_empty() && inspection.notices.iter().all(|notice| notice.severity == Severity::Note) {
            let nothing = || {
                Notice::new("no-pdu", Severity::Warning, w("No PDU was found in the input.", "输入中没有找到 PDU。"))
            };
            inspection.notices.push(self.scanner.first_refusal().unwrap_or_else(nothing));
        }
        if let Some((count, severity)) = inspection.left_out {
            let words = w("{0} more findings about the input are not listed.", "另有 {0} 条关于输入的问题未列出。");
            inspection.notices.push(Notice::new("more-findings", severity, words.with(count)));
        }
        Ok(self.inspection)
    }

    fn collect(&mut self) -> Result<(), Phrase> {
        for found in self.scanner.found() {
            match found {
                Found::Pdu(record) => self.inspection.add(record),
                Found::Notice(notice) => self.inspection.note(notice),
                Found::Answer(answer) => self.inspection.answer(answer),
            }
        }
        let words = w(
            "The input has more than {0} PDUs. Split it, and read each piece.",
            "输入中的 PDU 超过 {0} 个。请拆分后分别读取。",
        );
        if self.inspection.records.len() > MAX_PDUS { Err(words.with("1,000,000")) } else { Ok(()) }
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
    left_out: Option<(usize, Severity)>,
    join_numbered: bool,
    has_numbered: bool,
    /// The PDU of the send that the modem has not answered yet.
    unanswered: Option<usize>,
    /// The latest submits under each reference.
    sends: BTreeMap<u16, Vec<usize>>,
    /// From a submit to its latest status report, and from each report to its submit.
    reports: BTreeMap<usize, usize>,
}

impl Inspection {
    /// For PDUs that need not be searched for.
    pub fn of(records: impl IntoIterator<Item = Record>, options: Options) -> Self {
        let mut inspection = Self { join_numbered: options.join_numbered, ..Self::default() };
        records.into_iter().for_each(|record| inspection.add(record));
        inspection
    }

    /// An inspection that holds nothing but the reason why.
    pub fn refused(reason: Phrase) -> Self {
        Self { notices: vec![Notice::new("too-large", Severity::Error, reason)], ..Self::default() }
    }

    fn add(&mut self, record: Record) {
        let (index, decoded) = (self.records.len(), record.decode());
        let numbered = numbering(&decoded).map(|(place, _)| place);
        self.has_numbered |= numbered.is_some();
        let (pdu, place) = (&decoded.pdu, numbered.filter(|_| self.join_numbered).or(decoded.pdu.concat()));
        let send = record.context.as_ref().and_then(|context| context.send);
        // Two sends of one text are two messages, but a part that is sent again is still that part.
        let occasion =
            if pdu.kind() == Some(Kind::Ussd) { Some(record.line) } else { send.filter(|_| place.is_none()) };
        self.owners
            .push(pdu.kind().map(|_| self.joiner.add_part(index, pdu, place, occasion.unwrap_or(0).into()) as u32));

        if send.is_some() {
            self.unanswered = Some(index);
        } else if pdu.kind() == Some(Kind::Submit) {
            let own = pdu.tpdu().and_then(|tpdu| tpdu.reference()).map(u16::from).or_else(|| pdu.cdma()?.message_id);
            own.into_iter().for_each(|reference| self.note_send(reference, index));
        }
        if let (Some(reference), Some(address)) =
            (pdu.reported_reference(), pdu.reported_reference().and_then(|_| pdu.address()))
        {
            let is_to_them = |&&submit: &&usize| {
                self.records[submit].decode().pdu.address().is_some_and(|to| same_number(&to, &address))
            };
            if let Some(&submit) = self.sends.get(&reference).and_then(|sends| sends.iter().rfind(is_to_them)) {
                self.reports.extend([(submit, index), (index, submit)]);
            }
        }
        drop(decoded);
        self.records.push(record);
    }

    fn note_send(&mut self, reference: u16, index: usize) {
        let sends = self.sends.entry(reference).or_default();
        if sends.len() == SENDS_PER_REFERENCE {
            sends.remove(0);
        }
        sends.push(index);
    }

    fn answer(&mut self, answer: Result<u16, septet_modem::at::Error>) {
        match (self.unanswered.take(), answer) {
            (Some(index), answer) => {
                answer.iter().for_each(|&reference| self.note_send(reference, index));
                self.records[index].context.get_or_insert_default().answer = Some(answer);
            }
            (None, Err(error)) => {
                self.note(Notice::new("modem-error", Severity::Warning, septet_words::modem_error(&error)))
            }
            (None, Ok(_)) => {}
        }
    }

    fn note(&mut self, notice: Notice) {
        if self.notices.len() < MAX_NOTICES {
            return self.notices.push(notice);
        }
        let (count, worst) = self.left_out.get_or_insert((0, Severity::Note));
        (*count, *worst) = (*count + 1, notice.severity.max(*worst));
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

    /// For a submit, the PDU of its status report; for a status report, that of its submit.
    pub fn counterpart(&self, pdu: usize) -> Option<usize> {
        self.reports.get(&pdu).copied()
    }

    pub fn payload(&self, message: &MessageReport) -> Option<Payload> {
        let first = self.records().get(*message.parts.first()?)?;
        match first.layout {
            Layout::Payload => Some(Payload::new(first.clone())),
            _ => Payload::of(message, first.decode().pdu.ports().map(|ports| ports.destination)),
        }
    }

    pub fn message_count(&self) -> usize {
        self.joiner.messages().len()
    }

    /// The message at `index`, which must be below [`message_count`](Self::message_count).
    pub fn message(&self, index: usize) -> MessageReport {
        let parts = &self.joiner.messages()[index];
        let decoded: Vec<_> = parts.slots().map(|slot| slot.map(|index| self.records[index].decode())).collect();
        let present = || decoded.iter().flatten();
        let is_cut = |finding: &septet::Finding| matches!(finding.code, Code::Truncated | Code::TruncatedBits);
        let body =
            |part| numbering(part).filter(|_| self.join_numbered).map(|(_, rest)| rest).or_else(|| part.pdu.body());
        let content = septet_find::charset::content(decoded.iter().map(|part| body(part.as_ref()?)));
        let mut report = present().next().map(|first| MessageReport::new(&first.pdu, content)).unwrap_or_default();
        report.missing = parts.missing();
        report.complete = report.missing.is_empty() && !present().flat_map(|part| &part.findings).any(is_cut);
        report.parts = parts.indexes().collect();
        report.payload =
            Payload::of(&report, present().find_map(|part| part.pdu.ports()).map(|ports| ports.destination))
                .map(Payload::into_map);
        let mut counterparts = report.parts.iter().filter_map(|&part| self.message_of(self.counterpart(part)?));
        match report.kind {
            Some(Kind::Submit) => report.reports = counterparts.collect(),
            _ => report.reports_on = counterparts.next_back(),
        }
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
