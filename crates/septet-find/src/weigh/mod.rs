//! Weigh: from candidates and claims to finds.
//!
//! Every reading is put on one scale of evidence, on which a claim counts heavily. What was announced is always
//! reported, even if it cannot be read.

mod alphabet;
mod bare;
mod evidence;
mod find;
mod framer;
mod inside;
mod lead;
mod reading;
mod run;

use std::collections::VecDeque;

pub use alphabet::{SMPP_ALPHABETS, is_same_in_gsm};
pub use evidence::{CONVINCING, is_whole, weigh};
pub use find::{Find, Found, Reason};
pub use lead::Lead;
pub(crate) use lead::Step;
pub use reading::{Reading, detect, detect_alone, runner_up, stated_length};
pub use run::{LAST_CDMA_TYPE, MAX_DIGITS};
use septet::Layout;

use crate::gather::{Digits, Standing, octets};
use crate::listen::Claim;
use crate::options::Options;
use crate::text::SHORTEST_EMBEDDED;
use evidence::{MAY_START_PDU, SMALL_BROADCAST};
use framer::{Framer, Piece};
use run::{Run, Scale, Waiting, is_long_column, most_digits};

/// Among other text, damaged hex must look this much more like a PDU, since a log has many hashes.
const AMONG_TEXT: i32 = 4;
/// Fewer digits after a header are more likely a counter than its PDU.
const SHORTEST_CLAIMED: usize = 8;
/// Up to here, what stands before a sound TPDU may be its own SMSC field, damaged.
const LONGEST_SMSC: usize = 12;
/// The digits of an ICCID.
const LONGEST_IDENTIFIER: usize = 20;
/// How many readings of long columns may come to nothing, before such columns are taken for the numbers they are.
const COLUMN_TRIES: usize = 1000;

/// If SMPP is the chosen layout, a lone line is one PDU, so the first is not cut up until more follows.
enum FirstLine {
    Awaited,
    Held(Digits),
    Passed,
}

pub struct Weigher {
    scale: Scale,
    framer: Framer,
    first_line: FirstLine,
    /// What the framer has handed on.
    pieces: Vec<Piece>,
    waiting: VecDeque<Waiting>,
    waiting_digits: usize,
    column_tries_left: usize,
    /// The input is more than hex, so a line of digits may be anything.
    has_other_text: bool,
    has_weighed: bool,
    /// The PDU of the latest send, whose echo is not a second one.
    sent: Vec<u8>,
}

impl Weigher {
    pub fn new(options: Options) -> Self {
        let scale = Scale { options, claim: None };
        Self {
            scale,
            framer: Framer::default(),
            first_line: if options.layout == Some(Layout::Smpp) { FirstLine::Awaited } else { FirstLine::Passed },
            pieces: Vec::new(),
            waiting: VecDeque::new(),
            waiting_digits: 0,
            column_tries_left: COLUMN_TRIES,
            has_other_text: false,
            has_weighed: false,
            sent: Vec::new(),
        }
    }

    /// Adds the finds that this lead completes.
    pub fn take(&mut self, lead: Lead, out: &mut Vec<Find>) {
        match lead.0 {
            Step::Candidate(digits) => self.push(digits, out),
            Step::Turn(claim) => self.turn(claim, out),
            Step::Said(said) => {
                self.interrupt(out);
                out.push(Find::Said(*said));
            }
            Step::OtherText => self.has_other_text = true,
            Step::Pause => self.interrupt(out),
            Step::EndOfText => std::mem::replace(self, Self::new(self.scale.options)).finish(out),
            Step::Certain(find) => out.push(*find),
        }
    }

    fn interrupt(&mut self, out: &mut Vec<Find>) {
        self.has_other_text = true;
        self.settle(out);
    }

    /// Settles what waits, and takes what the dialogue says of the next octets.
    fn turn(&mut self, claim: Option<Claim>, out: &mut Vec<Find>) {
        self.interrupt(out);
        out.extend(std::mem::replace(&mut self.scale.claim, claim).map(Find::Missing));
        self.sent.clear();
    }

    fn push(&mut self, line: Digits, out: &mut Vec<Find>) {
        match (self.scale.options.layout, &self.first_line) {
            _ if line.len() == 0 => {}
            (_, FirstLine::Awaited) => self.first_line = FirstLine::Held(line),
            (None | Some(Layout::Smpp), _) => self.frame(Some(line), out),
            _ => self.push_unframed(line, out),
        }
    }

    /// Passes a line through the framer, or with none takes all that it holds.
    fn frame(&mut self, line: Option<Digits>, out: &mut Vec<Find>) {
        let mut pieces = std::mem::take(&mut self.pieces);
        if let FirstLine::Held(first) = std::mem::replace(&mut self.first_line, FirstLine::Passed) {
            self.framer.push(first, &mut pieces);
        }
        match line {
            Some(line) => self.framer.push(line, &mut pieces),
            None => self.framer.flush(&mut pieces),
        }
        for piece in pieces.drain(..) {
            match piece {
                Piece::Other(line) => self.push_unframed(line, out),
                Piece::Smpp(digits) => {
                    self.settle_waiting(out);
                    let octets = octets(&digits.hex);
                    let reading = detect(&octets, Options { layout: Some(Layout::Smpp), ..self.scale.options });
                    self.accept(digits, octets, reading, out);
                }
            }
        }
        self.pieces = pieces;
    }

    fn push_unframed(&mut self, line: Digits, out: &mut Vec<Find>) {
        if line.standing == Standing::Tail && self.waiting.is_empty() {
            return;
        }
        let octets = octets(&line.hex);
        let is_worth_trying = line.len().is_multiple_of(2)
            && line.len() <= most_digits(&line.hex)
            && (self.waiting.is_empty() || line.len() >= SHORTEST_EMBEDDED);
        let sound = is_worth_trying.then(|| self.scale.read(&octets)).filter(|reading| reading.is_sound());
        // The common case, a line that is one sound PDU. A CDMA one may yet go on.
        if let Some(reading) = sound.filter(|reading| self.waiting.is_empty() && !reading.layout.is_cdma()) {
            return self.accept(line, octets, reading, out);
        }
        self.waiting_digits += line.len();
        self.waiting.push_back((line, sound.is_some()));
        while self.waiting.front().is_some_and(|first| self.waiting_digits > 2 * most_digits(&first.0.hex)) {
            self.settle_first(false, out);
        }
    }

    fn settle(&mut self, out: &mut Vec<Find>) {
        self.frame(None, out);
        self.settle_waiting(out);
    }

    fn settle_waiting(&mut self, out: &mut Vec<Find>) {
        while !self.waiting.is_empty() {
            self.settle_first(false, out);
        }
    }

    fn finish(mut self, out: &mut Vec<Find>) {
        match std::mem::replace(&mut self.first_line, FirstLine::Passed) {
            FirstLine::Held(lone) if !self.has_other_text => self.push_unframed(lone, out),
            other => self.first_line = other,
        }
        self.frame(None, out);
        if !self.waiting.is_empty() {
            self.settle_first(!self.has_other_text && !self.has_weighed, out);
        }
        self.settle(out);
        out.extend(self.scale.claim.take().map(Find::Missing));
    }

    fn settle_first(&mut self, may_be_all: bool, out: &mut Vec<Find>) {
        let is_stray_tail = self.waiting[0].0.standing == Standing::Tail;
        let is_column = is_long_column(&self.waiting);
        if is_stray_tail || (is_column && self.column_tries_left == 0) {
            self.waiting_digits -= self.waiting.pop_front().map_or(0, |line| line.0.len());
            return;
        }
        let run = Run::new(&self.waiting, self.scale);
        let (count, tries) = (run.lines_of_first(), if is_column { run.tries() } else { 0 });
        let joined = self.waiting.drain(..count).map(|line| line.0).reduce(|mut all, line| {
            all.append(&line);
            all
        });
        let Some(mut digits) = joined else { return };
        self.waiting_digits -= digits.len();
        let mut is_whole_input = may_be_all && self.waiting.is_empty();
        loop {
            let octets = octets(&digits.hex[..digits.len().min(2 * most_digits(&digits.hex))]);
            let reading = self.scale.read(&octets);
            if reading.is_sound() && octets.len() * 2 == digits.len() {
                return self.accept(digits, octets, reading, out);
            }
            self.column_tries_left = self.column_tries_left.saturating_sub(tries);
            let Some(end) = self.scale.options.layout.is_none().then(|| self.scale.first_end(&digits)).flatten() else {
                return self.judge(digits, is_whole_input, out);
            };
            self.judge(digits.slice(0..end), false, out);
            (digits, is_whole_input) = (digits.slice(end..digits.len()), false);
        }
    }

    /// Decides on digits that hold at most one PDU, unless they are a block with some inside.
    fn judge(&mut self, digits: Digits, is_whole_input: bool, out: &mut Vec<Find>) {
        self.has_weighed = true;
        let (octets, options) = (octets(&digits.hex), self.scale.options);
        let is_exact = octets.len() * 2 == digits.len();
        let reading = if is_whole_input && is_exact && digits.standing == Standing::Alone {
            detect_alone(&octets, options)
        } else {
            self.scale.read(&octets)
        };
        if is_exact && (reading.is_sound() || reading.layout == Layout::UserData) {
            return self.accept(digits, octets, reading, out);
        }
        let inside = self.search(&digits, &octets);
        let is_meant = self.is_meant(&digits, &octets, reading);
        let is_block = inside.first().is_some_and(|(first, is_confirmed)| {
            let is_far_in = first.offset_in_block > Some(LONGEST_SMSC) || digits.standing < Standing::Alone;
            let is_claimed = self.scale.is_as_long_as_claimed(&digits.hex);
            first.offset_in_block > Some(0)
                && !is_claimed
                && (*is_confirmed || (is_far_in && reading.weight < CONVINCING))
        });
        let inside = inside.into_iter().map(|inside| inside.0);
        if is_block || digits.standing == Standing::Guessed {
            out.extend(inside.map(Find::Pdu));
        } else if is_meant {
            self.accept(digits, octets, reading, out);
        } else if digits.standing == Standing::Alone && (is_whole_input || digits.len() >= SHORTEST_EMBEDDED) {
            out.push(Find::Doubtful {
                inside: inside.collect(),
                found: found(digits, octets, reading),
                is_whole_input,
            });
        } else if digits.len() >= SHORTEST_EMBEDDED {
            let reason =
                if self.scale.promise(&digits.hex) >= CONVINCING { Reason::OnlyStarts } else { Reason::NoLayout };
            out.push(Find::PassedOver { reason: reason(digits.len()), trace: digits.hex.into_trace() });
        }
    }

    /// The PDUs inside, each with whether the block gives its length.
    fn search(&self, digits: &Digits, octets: &[u8]) -> Vec<(Found, bool)> {
        let options = self.scale.options;
        let found = |inside: inside::Inside| {
            let own = digits.slice(inside.octets.start * 2..inside.octets.end * 2);
            let found = found(own, octets[inside.octets.clone()].to_vec(), inside.reading);
            (Found { offset_in_block: Some(inside.octets.start), ..found }, inside.is_confirmed)
        };
        if options.layout.is_some() {
            Vec::new()
        } else {
            inside::search(octets, options).into_iter().map(found).collect()
        }
    }

    /// Whether digits that are no sound PDU are still meant as one.
    fn is_meant(&self, digits: &Digits, octets: &[u8], reading: Reading) -> bool {
        let (scale, is_alone) = (self.scale, digits.standing == Standing::Alone);
        let is_forced = scale.options.layout.is_some() && is_alone && (!self.has_other_text || reading.whole);
        let is_claimed = scale.claim.is_some()
            && ((is_alone && digits.len() >= SHORTEST_CLAIMED)
                || scale.is_as_long_as_claimed(&digits.hex)
                || scale.promise(&digits.hex) >= MAY_START_PDU);
        let margin = if self.has_other_text && !reading.whole { AMONG_TEXT } else { 0 };
        let is_convincing = reading.weight >= CONVINCING + margin && !is_identifier(&digits.hex);
        let is_cut_short = || {
            is_alone
                && !is_identifier(&digits.hex)
                && scale.promise(&digits.hex) >= CONVINCING + margin
                && scale.is_cut_short(&digits.hex)
        };
        // An acknowledgement is too small to weigh much.
        let is_small = || {
            let is_faultless = octets.len() * 2 == digits.len() && reading.decode(octets).findings.is_empty();
            !self.has_other_text
                && reading.whole
                && reading.weight >= if reading.layout == Layout::Cbs { SMALL_BROADCAST } else { 0 }
                && is_faultless
        };
        is_forced || is_claimed || is_convincing || is_cut_short() || is_small()
    }

    fn accept(&mut self, digits: Digits, octets: Vec<u8>, reading: Reading, out: &mut Vec<Find>) {
        self.has_weighed = true;
        if !self.sent.is_empty() && self.sent == octets {
            return out.push(Find::PassedOver { trace: digits.hex.into_trace(), reason: Reason::Echo });
        }
        let claim = self.scale.claim.take();
        if claim.is_some_and(|claim| claim.send.is_some()) {
            self.sent.clone_from(&octets);
        }
        out.push(Find::Pdu(Found { claim, ..found(digits, octets, reading) }));
    }
}

fn found(digits: Digits, octets: Vec<u8>, reading: Reading) -> Found {
    let misspelt = (digits.len() % 2 == 1 || !digits.hex.is_hex()).then(|| digits.hex.to_string());
    Found { octets, reading, trace: digits.hex.into_trace(), claim: None, misspelt, offset_in_block: None }
}

/// As long as an IMEI, an IMSI or an ICCID, and as decimal.
fn is_identifier(digits: &str) -> bool {
    digits.len() <= LONGEST_IDENTIFIER && digits.bytes().all(|byte| byte.is_ascii_digit())
}
