//! What else the log says between the modem's lines, by which the same is known inside a message's text.

use std::collections::VecDeque;

use crate::text::run_of;
use crate::unwrap::Fit;

const REMEMBERED: usize = 32;

#[derive(Default)]
pub(super) struct Chatter(VecDeque<(Fit, String)>);

impl Chatter {
    pub fn note(&mut self, line: &str, fit: Fit) {
        if !self.has(line, fit) {
            self.0.truncate(REMEMBERED - 1);
            self.0.push_front((fit, shape(line).collect()));
        }
    }

    /// Whether such a line has been seen, but for its numbers.
    pub fn has(&self, line: &str, fit: Fit) -> bool {
        self.0.iter().any(|known| known.0.is_same(fit) && known.1.chars().eq(shape(line)))
    }

    pub fn is_in(&self, fit: Fit) -> bool {
        self.0.iter().any(|known| known.0.is_same(fit))
    }
}

fn shape(line: &str) -> impl Iterator<Item = char> {
    line.chars().filter(|c| !c.is_ascii_digit() && !c.is_whitespace()).take(24)
}

/// Whether a line starts as a log's do and a message's hardly: with a time to the second, or a tag in brackets.
pub(super) fn looks_logged(line: &str) -> bool {
    let stamp = &line[..run_of(line, |c| c.is_ascii_digit() || " -/:.,T[(".contains(c))];
    let has_time = stamp.matches(':').count() >= 2
        || stamp.split('.').nth(1).is_some_and(|fraction| run_of(fraction, |c| c.is_ascii_digit()) >= 3);
    let has_level = matches!(
        line.as_bytes(),
        [b'D' | b'I' | b'W' | b'E' | b'V', b'/', ..] | [b'D' | b'I' | b'W' | b'E' | b'V', b' ', b'(', ..]
    );
    has_time || has_level || (line.starts_with(['[', '<']) && line.contains([']', '>']))
}
