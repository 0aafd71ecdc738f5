//! Reading an input from start to end, within the limits.

use septet::Layout;
use septet_find::open::Lines;
use septet_find::{Finder, Lull, Options};
use septet_words::Phrase;

use crate::inspection::Inspection;
use crate::intake::{Filer, Intake};
use crate::record::Record;
use crate::trouble::over_limit;

/// Leads are taken after every so many bytes, which may unpack to a thousand times as many.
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
pub struct Inspector<F = Intake> {
    finder: Finder,
    filer: F,
}

impl Inspector {
    pub fn new(options: Options) -> Self {
        Self::with_filer(options, Intake::new(options))
    }

    /// For an input with no capture or archive in it: see [`is_container`](crate::is_container).
    pub fn without_containers(options: Options) -> Self {
        Self { finder: Finder::without_containers(options), filer: Intake::new(options) }
    }

    /// For a live input: all that has been found so far.
    pub fn catch_up(&mut self, lull: Lull) -> Result<&Inspection, Phrase> {
        self.finder.catch_up(lull).map_err(over_limit)?;
        self.filer.file(self.finder.leads())?;
        Ok(&self.filer.inspection)
    }
}

impl<F: Filer> Inspector<F> {
    pub fn with_filer(options: Options, filer: F) -> Self {
        Self { finder: Finder::new(options), filer }
    }

    /// Starts a file. The name is for telling several apart. With its size, one that is too large is refused at once.
    pub fn begin(&mut self, name: Option<&str>, size: Option<u64>) -> Result<(), Phrase> {
        self.finder.begin(name, size).map_err(over_limit)?;
        self.filer.file(self.finder.leads())
    }

    /// Reads on. The pieces may be cut anywhere. It fails only once the input is over a limit.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Phrase> {
        bytes.chunks(PIECE).try_for_each(|piece| {
            self.finder.push(piece).map_err(over_limit)?;
            self.filer.file(self.finder.leads())
        })
    }

    /// Where it has got to, for reading the lines around here again later.
    pub fn position(&self) -> Lines {
        self.finder.position()
    }

    pub fn finish(mut self) -> Result<Inspection, Phrase> {
        self.finder.finish().map_err(over_limit)?;
        self.filer.file(self.finder.leads())?;
        self.filer.finish()
    }
}
