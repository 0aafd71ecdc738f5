//! Cuts a run of hex lines into PDUs. A line may hold one PDU, a piece of one, or several.

use septet::{Code, Direction, Layout, Severity, hex};
use septet_find::weigh::{CONVINCING, Reading, detect};
use septet_words::w;

use super::{Found, is_hex};
use crate::record::Context;
use crate::{Notice, Options, Record, repair};

/// No PDU of any layout has more digits than this.
const MAX_DIGITS: usize = 1200;
/// Searching for a repair of hex that reads as nothing is slow, so one input gets only so many searches.
const SEARCHES: usize = 50;

/// After this many lines of hex that were no PDU, the input is taken for noisy, and gets quicker checks.
const NOISY: usize = 200;

/// What the line before says of the hex.
#[derive(Clone, Copy, Default)]
pub(super) struct Hint {
    /// A PDU must follow, however broken.
    pub is_announced: bool,
    pub layout: Option<Layout>,
    pub direction: Option<Direction>,
    pub length: Option<u16>,
    /// Counts the sends of the input.
    pub send: Option<u32>,
}

/// How likely hex is to be meant as a PDU, by where it stands.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Trust {
    /// It is what a word would be if it were base64.
    Guessed,
    /// Other text shares its line.
    Embedded,
    Bare,
}

/// A place where white space stood.
#[derive(Clone, Copy)]
struct Gap {
    /// How many digits come before it.
    at: usize,
    line: u32,
    ends_line: bool,
}

pub(super) struct Run {
    pub found: Vec<Found>,
    pub first_refusal: Option<Notice>,
    options: Options,
    hint: Hint,
    trust: Trust,
    digits: String,
    gaps: Vec<Gap>,
    /// The input is more than hex, so a line of digits may be anything.
    has_other_text: bool,
    searches_left: usize,
    refusals: usize,
    /// The PDU of the latest send, whose echo is not a second one.
    sent: Vec<u8>,
}

/// The digit that a scanner or a typist has mistaken this letter for, or that an X hides.
fn meant(character: char) -> char {
    match character {
        'O' | 'o' | 'X' | 'x' => '0',
        'l' | 'I' => '1',
        other => other,
    }
}

/// Hex, perhaps with spaces, look-alike letters and masked digits. A word such as "Idle" is not.
pub(super) fn is_nearly_hex(text: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_hexdigit() || character.is_whitespace();
    text.chars().all(|character| is_digit(meant(character)))
        && (text.chars().all(is_digit) || text.bytes().filter(u8::is_ascii_digit).count() * 4 > text.len())
}

impl Run {
    pub fn new(options: Options) -> Self {
        Self {
            found: Vec::new(),
            first_refusal: None,
            options,
            hint: Hint::default(),
            trust: Trust::Bare,
            digits: String::new(),
            gaps: Vec::new(),
            has_other_text: false,
            searches_left: SEARCHES,
            refusals: 0,
            sent: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.digits.is_empty()
    }

    pub fn note_other_text(&mut self) {
        self.has_other_text = true;
    }

    /// Ends the run, and says what the next one is.
    pub fn expect(&mut self, hint: Hint) {
        self.finish();
        (self.hint, self.has_other_text) = (hint, true);
        self.sent.clear();
    }

    pub fn push(&mut self, line: &str, number: u32, trust: Trust) {
        if (trust == Trust::Guessed) != (self.trust == Trust::Guessed) {
            self.finish();
        }
        self.trust = if self.is_empty() || trust > self.trust { trust } else { self.trust };
        // The common case, a line that is one sound PDU, is decided here.
        if let Some((octets, reading)) =
            self.is_empty().then(|| hex::decode(line).ok()).flatten().map(|octets| self.read(octets))
            && reading.is_sound()
        {
            return self.accept(octets, reading, number, false);
        }
        if self.is_empty() && self.push_columns(line, number, trust) {
            return;
        }
        let mut words = line.split_whitespace().peekable();
        while let Some(word) = words.next() {
            self.digits.push_str(word);
            self.gaps.push(Gap { at: self.digits.len(), line: number, ends_line: words.peek().is_none() });
            while self.digits.len() > 2 * MAX_DIGITS && (self.options.layout.is_none() || words.peek().is_none()) {
                self.cut();
            }
        }
    }

    /// In a table, the numbers beside a PDU are no part of it.
    fn push_columns(&mut self, line: &str, number: u32, trust: Trust) -> bool {
        let is_pdu = |word: &&str| {
            let reading =
                hex::decode(word).ok().filter(|octets| octets.len() >= 10).map(|octets| detect(&octets, self.options));
            reading.is_some_and(|reading| {
                reading.is_sound()
                    && (reading.layout != Layout::Tpdu || line.contains('\t') || line.len() < word.len() + 8)
            })
        };
        let (pdus, others): (Vec<&str>, Vec<&str>) =
            if line.contains([' ', '\t']) { line.split_whitespace().partition(is_pdu) } else { return false };
        let is_table = self.options.layout.is_none()
            && !pdus.is_empty()
            && !others.is_empty()
            && others.iter().all(|word| word.len() <= 20 && word.bytes().all(|byte| byte.is_ascii_digit()));
        pdus.iter().filter(|_| is_table).for_each(|pdu| self.push(pdu, number, trust));
        is_table
    }

    pub fn finish(&mut self) {
        while !self.is_empty() {
            self.cut();
        }
    }

    fn take(&mut self, end: usize) -> String {
        self.gaps.retain(|gap| gap.at > end);
        self.gaps.iter_mut().for_each(|gap| gap.at -= end);
        self.digits.drain(..end).collect()
    }

    /// Whether the start of the run looks like no PDU, however it goes on.
    fn is_hopeless(&self) -> bool {
        const HEAD_DIGITS: usize = 176;
        let is_wanted = self.hint.is_announced || self.options.layout.is_some();
        self.refusals > NOISY
            && !is_wanted
            && self.read_digits(0, self.digits.len().min(HEAD_DIGITS)).1.weight < CONVINCING / 2
    }

    /// Takes the first PDU off the run.
    fn cut(&mut self) {
        if self.is_hopeless() {
            return drop(self.take(self.gaps.iter().find(|gap| gap.ends_line).map_or(self.digits.len(), |gap| gap.at)));
        }
        let (end, line) = (self.first_end(), self.gaps[0].line);
        let (octets, reading) = self.read_digits(0, end);
        let digits = self.take(end);
        self.refusals += usize::from(reading.weight < CONVINCING);

        let is_forced =
            self.options.layout.is_some() && self.trust == Trust::Bare && (!self.has_other_text || reading.whole);
        // Among other text, damaged hex must look more like a PDU, since a log has many hashes.
        let is_meant = is_forced
            || (self.hint.is_announced && self.trust == Trust::Bare && end >= 8)
            || reading.weight >= CONVINCING + if self.has_other_text && !reading.whole { 4 } else { 0 };
        let may_search = self.trust == Trust::Bare && (20..=MAX_DIGITS).contains(&end) && self.searches_left > 0;
        if self.trust == Trust::Guessed {
            return if reading.is_sound() {
                self.accept(octets, reading, line, false)
            };
        }
        if digits.contains(['O', 'o', 'l', 'I']) {
            let record = Record::read_as(octets.into(), reading, line);
            return self
                .found
                .extend(is_meant.then(|| Found::Notice(repair::look_alike_letters(&digits, &record).on_line(line))));
        }
        if end % 2 == 1 {
            self.searches_left -= usize::from(may_search);
            let notices = repair::odd_digits(&digits.chars().map(meant).collect::<String>(), self.hinted(), may_search);
            if is_meant || notices.iter().any(|notice| notice.repair.is_some()) {
                self.found.extend(notices.into_iter().map(|notice| Found::Notice(notice.on_line(line))));
                self.hint.is_announced = false;
                return if is_forced {
                    self.accept(octets, reading, line, false)
                };
            }
        } else {
            let is_small_pdu = reading.whole
                && reading.weight >= 0
                && reading.layout != Layout::Cbs
                && !self.has_other_text
                && septet::decode(&octets, reading.layout, reading.direction).findings.is_empty();
            // Early damage hides the layout, which the repair then reveals.
            let repairs = || repair::repairs(&Record::read_as(octets.clone().into(), reading, line));
            let repaired = (may_search && reading.weight < CONVINCING && !is_small_pdu)
                .then(repairs)
                .and_then(|repairs| repairs.into_iter().next()?.repair);
            if is_meant || is_small_pdu || repaired.is_some() {
                let revealed = repaired.filter(|_| !is_forced).map(|repaired| Reading {
                    layout: repaired.layout,
                    direction: repaired.direction,
                    ..reading
                });
                return self.accept(octets, revealed.unwrap_or(reading), line, !is_hex(&digits));
            }
            self.searches_left -= usize::from(may_search);
        }
        if self.first_refusal.is_none() && self.trust == Trust::Bare && !self.has_other_text {
            let words = w(
                "These {0} hex digits make no PDU in any layout, and no repair fits: several may be lost. Choose a layout to see how far they can be read.",
                "这 {0} 个十六进制数字在任何格式下都不是 PDU，也没有合适的修复方案：可能丢失了多个数字。指定一种格式可查看能解析到哪里。",
            );
            self.first_refusal = Some(Notice::new("no-pdu", Severity::Warning, words.with(end)).on_line(line));
        }
    }

    fn accept(&mut self, octets: Vec<u8>, reading: Reading, line: u32, masked: bool) {
        if !self.sent.is_empty() && self.sent == octets {
            return;
        }
        let hint = std::mem::take(&mut self.hint);
        if hint.send.is_some() {
            self.sent.clone_from(&octets);
        }
        let record = Record::read_as(octets.into(), reading, line);
        let stated_length = hint.length.filter(|&length| usize::from(length) != record.stated_length());
        let wrong_way = hint.direction == Some(Direction::Mo) && record.direction == Direction::Mt;
        self.found.push(Found::Pdu(
            record.at(line, Context { wrong_way, stated_length, send: hint.send, masked, ..Context::default() }),
        ));
    }

    fn hinted(&self) -> Options {
        Options::new(self.options.layout.or(self.hint.layout), self.options.direction.or(self.hint.direction))
    }

    fn read(&self, octets: Vec<u8>) -> (Vec<u8>, Reading) {
        let reading = detect(&octets, self.hinted());
        // A sound PDU that goes the other way is a mistake worth naming.
        let unhinted = (!reading.is_sound() && self.hint.direction.is_some()).then(|| detect(&octets, self.options));
        (octets, unhinted.filter(|reading| reading.is_sound()).unwrap_or(reading))
    }

    fn octets(&self, start: usize, end: usize) -> Vec<u8> {
        let digits = &self.digits[start..end - (end - start) % 2];
        hex::decode(digits).or_else(|_| hex::decode(&digits.chars().map(meant).collect::<String>())).unwrap_or_default()
    }

    fn read_digits(&self, start: usize, end: usize) -> (Vec<u8>, Reading) {
        self.read(self.octets(start, end))
    }

    fn is_sound(&self, end: usize) -> bool {
        end.is_multiple_of(2) && self.read_digits(0, end).1.is_sound()
    }

    fn starts_pdu(&self, start: usize) -> bool {
        // The TPDU after an SMSC field is convincing too, but belongs to it.
        let smsc_digits =
            usize::from_str_radix(self.digits.get(..2).unwrap_or("0"), 16).map_or(0, |length| 2 + length * 2);
        let next_line =
            self.gaps.iter().find(|gap| gap.ends_line && gap.at > start).map_or(self.digits.len(), |gap| gap.at);
        let is_convincing = |end: usize| {
            detect(&self.octets(start, end.min(start + MAX_DIGITS)), self.options).weight >= CONVINCING + 4
        };
        start != smsc_digits
            && start < self.digits.len()
            && (is_convincing(next_line) || is_convincing(self.digits.len()) || self.is_repairable(start, next_line))
    }

    /// Whether a line is a PDU whose early damage hides that.
    fn is_repairable(&self, start: usize, end: usize) -> bool {
        if !(28..=MAX_DIGITS).contains(&(end - start)) || self.refusals > NOISY {
            return false;
        }
        match hex::decode(&self.digits[start..end]) {
            Ok(octets) => !repair::repairs(&Record::new(octets, self.options)).is_empty(),
            Err(_) => hex::decode(&format!("0{}", &self.digits[start..end]))
                .is_ok_and(|octets| detect(&octets, self.options).is_sound()),
        }
    }

    fn first_end(&self) -> usize {
        let near = || {
            self.gaps
                .iter()
                .enumerate()
                .take_while(|(index, gap)| *index == 0 || gap.at <= MAX_DIGITS)
                .map(|(_, gap)| gap)
        };
        let line_ends = || near().filter(|gap| gap.ends_line).map(|gap| gap.at);
        let whole_line =
            self.gaps.iter().find(|gap| gap.ends_line).map(|gap| gap.at).filter(|_| self.options.layout.is_some());
        let Some(first_line) = line_ends().next().or(whole_line) else {
            return self.word_end(MAX_DIGITS).unwrap_or(near().last().map_or(self.digits.len(), |gap| gap.at));
        };
        let last = line_ends().last().unwrap_or(first_line);
        let end = line_ends().find(|&end| end < self.digits.len() && self.starts_pdu(end)).unwrap_or(last);
        // A CDMA PDU can be sound before its last parameters, so the longest sound reading counts.
        let sound = line_ends()
            .filter(|&at| at <= end)
            .filter(|&at| self.is_sound(at))
            .last()
            .or_else(|| line_ends().find(|&at| at > end && self.is_sound(at)));
        let only_padding_follows =
            |at: usize| at < end && self.digits[at..end].bytes().all(|digit| digit.eq_ignore_ascii_case(&b'F'));
        if let Some(at) = sound
            .filter(|&at| !only_padding_follows(at))
            .or_else(|| self.word_end(end).filter(|_| self.options.layout.is_none()))
        {
            return at;
        }
        if let Some(at) = self.glued_end(end).filter(|_| self.options.layout.is_none()) {
            return at;
        }
        // Lines belong together only if they are wrapped, which makes all but the last equally long.
        let is_wrapped = line_ends()
            .take_while(|&at| at < end)
            .zip(1..)
            .all(|(at, lines)| at.abs_diff(first_line * lines) <= lines * 2);
        let (alone, together) = (self.read_digits(0, first_line).1, self.read_digits(0, end).1);
        let belongs = together.weight >= CONVINCING
            || together.whole
            || self.hint.is_announced
            || (!alone.whole && is_wrapped && first_line >= 16);
        if belongs && (self.trust == Trust::Bare || together.weight > alone.weight) { end } else { first_line }
    }

    /// The end of a PDU that another follows with nothing between them.
    fn glued_end(&self, end: usize) -> Option<usize> {
        let (octets, reading) = self.read_digits(0, end);
        let findings = septet::decode(&octets, reading.layout, reading.direction).findings;
        let at = findings.iter().find(|finding| finding.code == Code::TrailingOctets)?.bits.start / 4;
        (at > 0 && self.is_sound(at) && self.starts_pdu(at)).then_some(at)
    }

    /// The end of a sound PDU that another follows on the same line.
    fn word_end(&self, before: usize) -> Option<usize> {
        let mut ends = self.gaps.iter().map(|gap| gap.at).take_while(|&end| end < before);
        ends.find(|&end| self.is_sound(end) && self.starts_pdu(end))
    }
}
