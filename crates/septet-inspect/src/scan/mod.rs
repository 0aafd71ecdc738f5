//! Finds PDUs in lines of text.

mod run;

use septet::Severity;

use crate::report::Notice;
use crate::words::w;
use crate::{Options, Record};
use run::Run;

/// What the scanner finds.
pub(crate) enum Found {
    Pdu(Record),
    Notice(Notice),
}

pub(crate) struct Scanner {
    run: Run,
    pub found: Vec<Found>,
}

impl Scanner {
    pub fn new(options: Options) -> Self {
        Self { run: Run::new(options), found: Vec::new() }
    }

    pub fn line(&mut self, line: &str, number: u32) {
        match line.chars().find(|&c| !c.is_ascii_hexdigit() && !c.is_whitespace()) {
            None => self.run.push(line, number, &mut self.found),
            Some(stray) => {
                self.finish();
                let phrase = w("Line {0}: {1}.", "第 {0} 行：{1}。").with(number).about(septet::Error::NotHex(stray));
                self.found.push(Found::Notice(Notice::new("not-hex", Severity::Error, phrase).on_line(number)));
            }
        }
    }

    pub fn finish(&mut self) {
        self.run.finish(&mut self.found);
    }
}
