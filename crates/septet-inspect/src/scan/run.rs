//! Cuts a run of hex lines into PDUs. A line may hold one PDU, a piece of one, or several.

use septet::{Severity, hex};

use super::Found;
use crate::detect::{CONVINCING, Reading, detect};
use crate::report::Notice;
use crate::words::w;
use crate::{Options, Record};

/// No PDU of any layout has more digits than this.
const MAX_DIGITS: usize = 1200;

/// A place where white space stood.
#[derive(Clone, Copy)]
struct Gap {
    /// How many digits come before it.
    at: usize,
    line: u32,
    ends_line: bool,
}

pub(super) struct Run {
    options: Options,
    digits: String,
    gaps: Vec<Gap>,
}

impl Run {
    pub fn new(options: Options) -> Self {
        Self { options, digits: String::new(), gaps: Vec::new() }
    }

    pub fn push(&mut self, line: &str, number: u32, found: &mut Vec<Found>) {
        let mut words = line.split_whitespace().peekable();
        while let Some(word) = words.next() {
            self.digits.push_str(word);
            self.gaps.push(Gap { at: self.digits.len(), line: number, ends_line: words.peek().is_none() });
            while self.digits.len() > 2 * MAX_DIGITS && self.options.layout.is_none() {
                self.cut(found);
            }
        }
        while self.digits.len() > 2 * MAX_DIGITS {
            self.cut(found);
        }
    }

    pub fn finish(&mut self, found: &mut Vec<Found>) {
        while !self.digits.is_empty() {
            self.cut(found);
        }
    }

    /// Takes the first PDU off the run.
    fn cut(&mut self, found: &mut Vec<Found>) {
        let end = self.first_end();
        let line = self.gaps[0].line;
        if end % 2 == 1 {
            let words = w(
                "Line {0} has {1} hex digits. An octet takes two, so one was lost or added.",
                "第 {0} 行有 {1} 个十六进制数字。每个字节占两个，因此少了或多了一个。",
            );
            found.push(Found::Notice(
                Notice::new("odd-digits", Severity::Error, words.with(line).with(end)).on_line(line),
            ));
        }
        let (octets, reading) = self.read(0, end);
        if end.is_multiple_of(2) || self.options.layout.is_some() {
            found.push(Found::Pdu(Record::read_as(octets.into(), reading, line)));
        }
        self.digits.drain(..end);
        self.gaps.retain(|gap| gap.at > end);
        self.gaps.iter_mut().for_each(|gap| gap.at -= end);
    }

    fn read(&self, start: usize, end: usize) -> (Vec<u8>, Reading) {
        let octets = hex::decode(&self.digits[start..end - (end - start) % 2]).unwrap_or_default();
        let reading = detect(&octets, self.options);
        (octets, reading)
    }

    fn is_sound(&self, start: usize, end: usize) -> bool {
        (end - start).is_multiple_of(2) && self.read(start, end).1.is_sound()
    }

    fn starts_pdu(&self, start: usize) -> bool {
        // The TPDU after an SMSC field is convincing too, but belongs to it.
        let smsc_digits =
            usize::from_str_radix(self.digits.get(..2).unwrap_or("0"), 16).map_or(0, |length| 2 + length * 2);
        start != smsc_digits && self.read(start, self.digits.len().min(start + MAX_DIGITS)).1.weight >= CONVINCING
    }

    fn first_end(&self) -> usize {
        let near = || self.gaps.iter().enumerate().take_while(|(index, gap)| *index == 0 || gap.at <= MAX_DIGITS);
        let line_ends = || near().filter(|(_, gap)| gap.ends_line).map(|(_, gap)| gap.at);
        let Some(first_line) = self
            .gaps
            .iter()
            .find(|gap| gap.ends_line)
            .map(|gap| gap.at)
            .filter(|&end| end <= MAX_DIGITS || self.options.layout.is_some())
        else {
            return self.word_end(MAX_DIGITS).unwrap_or(near().last().map_or(self.digits.len(), |(_, gap)| gap.at));
        };
        if let Some(end) = line_ends().find(|&end| self.is_sound(0, end)) {
            return end;
        }
        let last = line_ends().last().unwrap_or(first_line);
        let end = line_ends().find(|&end| end < last && self.starts_pdu(end)).unwrap_or(last);
        if let Some(end) = self.word_end(end).filter(|_| self.options.layout.is_none()) {
            return end;
        }
        // Lines that make nothing together stand for themselves.
        let (alone, together) = (self.read(0, first_line).1, self.read(0, end).1);
        if together.weight < CONVINCING && !together.whole && (alone.whole || self.options.layout.is_some()) {
            first_line
        } else {
            end
        }
    }

    /// The end of a sound PDU that another follows on the same line.
    fn word_end(&self, before: usize) -> Option<usize> {
        let mut ends = self.gaps.iter().map(|gap| gap.at).take_while(|&end| end < before);
        ends.find(|&end| self.is_sound(0, end) && self.starts_pdu(end))
    }
}
