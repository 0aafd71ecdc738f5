//! The stages from the lines of one text to its leads.

use crate::gather::{Digits, Gatherer};
use crate::listen::{Heard, Listener};
use crate::options::Options;
use crate::trace::{Place, Traced};
use crate::unwrap::{Unwrapper, Wire};
use crate::weigh::{Lead, Step};

/// Each stage, and what it has passed on that the next has not taken yet.
pub(crate) struct Stages {
    lone_line: LoneLine,
    unwrapper: Unwrapper,
    wires: Vec<Wire>,
    listener: Listener,
    heard: Vec<Heard>,
    gatherer: Gatherer,
    candidates: Vec<Digits>,
    pub leads: Vec<Lead>,
}

/// Under a chosen layout, a single line of bare hex is one PDU whatever else it might spell.
enum LoneLine {
    Awaited,
    Held(Traced),
    RuledOut,
}

/// How a live input stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lull {
    /// More keeps coming, so the last message may go on.
    Busy,
    /// Nothing has come for a while, so what has begun is whole.
    Quiet,
}

impl Stages {
    pub fn new(options: Options) -> Self {
        Self {
            lone_line: if options.layout.is_some() { LoneLine::Awaited } else { LoneLine::RuledOut },
            unwrapper: Unwrapper::default(),
            wires: Vec::new(),
            listener: Listener::default(),
            heard: Vec::new(),
            gatherer: Gatherer::default(),
            candidates: Vec::new(),
            leads: Vec::new(),
        }
    }

    pub fn line(&mut self, text: &str, place: Place) {
        let line = Traced::new(text, place);
        if !matches!(self.lone_line, LoneLine::RuledOut) {
            if text.trim().is_empty() {
                return;
            }
            match std::mem::replace(&mut self.lone_line, LoneLine::RuledOut) {
                LoneLine::Held(first) => self.unwrapper.push(first, &mut self.wires),
                _ if text.split_whitespace().all(|word| septet::hex::decode(word).is_ok()) => {
                    return self.lone_line = LoneLine::Held(line);
                }
                _ => {}
            }
        }
        self.unwrapper.push(line, &mut self.wires);
        self.listen();
    }

    fn listen(&mut self) {
        if self.wires.is_empty() {
            return;
        }
        let mut wires = std::mem::take(&mut self.wires);
        self.listener.preview(&wires);
        for wire in wires.drain(..) {
            self.listener.push(wire, &mut self.heard);
        }
        self.gather();
        self.wires = wires;
    }

    fn gather(&mut self) {
        for heard in self.heard.drain(..) {
            match heard {
                Heard::Turn(claim) => self.leads.push(Lead(Step::Turn(claim))),
                Heard::Other(line) => {
                    if self.gatherer.push(line, &mut self.candidates) {
                        self.leads.push(Lead(Step::OtherText));
                    }
                    self.leads.extend(self.candidates.drain(..).map(Step::Candidate).map(Lead));
                }
                Heard::Said(said) => self.leads.push(Lead(Step::Said(Box::new(said)))),
            }
        }
    }

    pub fn catch_up(&mut self, lull: Lull) {
        self.lone_line_is_one_of_several();
        self.unwrapper.unwrap_window(&mut self.wires);
        if lull == Lull::Quiet {
            self.unwrapper.finish(&mut self.wires);
        }
        self.listen();
        if lull == Lull::Quiet {
            self.listener.pause(&mut self.heard);
            self.gather();
            self.leads.push(Lead(Step::Pause));
        }
    }

    fn lone_line_is_one_of_several(&mut self) {
        if let LoneLine::Held(line) = std::mem::replace(&mut self.lone_line, LoneLine::RuledOut) {
            self.unwrapper.push(line, &mut self.wires);
        }
    }

    pub fn finish(&mut self) {
        if let LoneLine::Held(line) = std::mem::replace(&mut self.lone_line, LoneLine::RuledOut) {
            let mut digits = Digits::default();
            line.split_whitespace().for_each(|word| digits.push_word(&line, line.range_of(word)));
            self.leads.push(Lead(Step::Candidate(digits)));
        }
        self.unwrapper.finish(&mut self.wires);
        self.listen();
        self.listener.finish(&mut self.heard);
        self.gather();
        self.leads.push(Lead(Step::EndOfText));
    }
}
