//! Reading an input from start to end, within the limits.

use septet::Layout;
use septet_find::open::Lines;
use septet_find::{Finder, Options};
use septet_words::{Phrase, w};

use crate::inspection::Inspection;
use crate::intake::Intake;
use crate::record::Record;

const MAX_BYTES: u64 = 256 << 20;
const MAX_PDUS: usize = 1_000_000;

/// Inspects a text that is already in memory. One that is over the limits gets a finding that says so.
pub fn inspect(text: &str, options: Options) -> Inspection {
    let mut inspector = Inspector::new(options);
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

/// Refuses an input of this size, if it is over the limit.
pub fn check_size(bytes: u64) -> Result<(), Phrase> {
    let words =
        w("The input is larger than {0} MiB. Split it, and read each piece.", "输入超过 {0} MiB。请拆分后分别读取。");
    if bytes > MAX_BYTES { Err(words.with(MAX_BYTES >> 20)) } else { Ok(()) }
}

/// Inspects an input piece by piece, in any of the encodings that people save logs in.
pub struct Inspector {
    finder: Finder,
    intake: Intake,
    bytes: u64,
}

impl Inspector {
    pub fn new(options: Options) -> Self {
        Self { finder: Finder::new(options), intake: Intake::new(options), bytes: 0 }
    }

    /// Reads on. The pieces may be cut anywhere. It fails only once the input is over a limit.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Phrase> {
        self.bytes += bytes.len() as u64;
        check_size(self.bytes)?;
        bytes.chunks(1 << 16).try_for_each(|piece| {
            self.finder.push(piece);
            self.collect()
        })
    }

    /// Where it has got to, for reading the lines around here again later.
    pub fn position(&self) -> Lines {
        self.finder.position()
    }

    pub fn finish(mut self) -> Result<Inspection, Phrase> {
        self.finder.finish();
        self.collect()?;
        Ok(self.intake.finish())
    }

    fn collect(&mut self) -> Result<(), Phrase> {
        self.finder.finds().for_each(|find| self.intake.take(find));
        let words = w(
            "The input has more than {0} PDUs. Split it, and read each piece.",
            "输入中的 PDU 超过 {0} 个。请拆分后分别读取。",
        );
        if self.intake.inspection.records().len() > MAX_PDUS { Err(words.with("1,000,000")) } else { Ok(()) }
    }
}
