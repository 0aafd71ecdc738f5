//! Reading an input from start to end, within the limits.

use septet::Layout;
use septet_find::open::Lines;
use septet_find::{Finder, Lull, Options};
use septet_words::{Phrase, w};

use crate::inspection::Inspection;
use crate::intake::Intake;
use crate::record::Record;
use crate::trouble::over_limit;

const MAX_PDUS: usize = 1_000_000;
/// A capture has an answer to each message too.
const MAX_WITH_CAPTURES: usize = 2_500_000;
/// Finds are taken after every so many bytes, which may unpack to a thousand times as many.
const PIECE: usize = 1 << 13;

/// Inspects a text that is already in memory. One that is over the limits gets a finding that says so.
pub fn inspect(text: &str, options: Options) -> Inspection {
    let mut inspector = Inspector::without_containers(options);
    inspector.push(text.as_bytes()).and_then(|()| inspector.finish()).unwrap_or_else(Inspection::refused)
}

/// The PDU or the USSD string that one line of a transcript holds, if it does.
pub fn pdu_in_line(line: &str) -> Option<Record> {
    let inspection = inspect(line.trim_matches(|c: char| c.is_control() || c == ' '), Options::default());
    inspection
        .records()
        .first()
        .filter(|record| {
            record.layout == Layout::Ussd || (record.layout != Layout::UserData && record.octets.len() >= 8)
        })
        .cloned()
}

/// Inspects an input piece by piece, whether it is text, captures, archives or raw octets.
pub struct Inspector {
    finder: Finder,
    intake: Intake,
}

impl Inspector {
    pub fn new(options: Options) -> Self {
        Self { finder: Finder::new(options), intake: Intake::new(options) }
    }

    /// For an input with no capture or archive in it: see [`is_container`](crate::is_container).
    pub fn without_containers(options: Options) -> Self {
        Self { finder: Finder::without_containers(options), intake: Intake::new(options) }
    }

    /// Starts a file. The name is for telling several apart. With its size, one that is too large is refused at once.
    pub fn begin(&mut self, name: Option<&str>, size: Option<u64>) -> Result<(), Phrase> {
        self.finder.begin(name, size).map_err(over_limit)?;
        self.collect()
    }

    /// Reads on. The pieces may be cut anywhere. It fails only once the input is over a limit.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Phrase> {
        bytes.chunks(PIECE).try_for_each(|piece| {
            self.finder.push(piece).map_err(over_limit)?;
            self.collect()
        })
    }

    /// Where it has got to, for reading the lines around here again later.
    pub fn position(&self) -> Lines {
        self.finder.position()
    }

    /// For a live input: all that has been found so far.
    pub fn catch_up(&mut self, lull: Lull) -> Result<&Inspection, Phrase> {
        self.finder.catch_up(lull).map_err(over_limit)?;
        self.collect()?;
        Ok(&self.intake.inspection)
    }

    pub fn finish(mut self) -> Result<Inspection, Phrase> {
        self.finder.finish().map_err(over_limit)?;
        self.collect()?;
        Ok(self.intake.finish())
    }

    fn collect(&mut self) -> Result<(), Phrase> {
        self.finder.finds().for_each(|find| self.intake.take(find));
        let words = w(
            "The input has more than {0} PDUs. Split it, and read each piece.",
            "输入中的 PDU 超过 {0} 个。请拆分后分别读取。",
        );
        let (most, spelt) =
            if self.intake.has_packets { (MAX_WITH_CAPTURES, "2,500,000") } else { (MAX_PDUS, "1,000,000") };
        if self.intake.inspection.records().len() > most { Err(words.with(spelt)) } else { Ok(()) }
    }
}
