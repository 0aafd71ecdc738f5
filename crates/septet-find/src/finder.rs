//! The stages, one after the other.

use crate::gather::{Digits, Gatherer};
use crate::listen::{Heard, Listener};
use crate::open::Lines;
use crate::options::Options;
use crate::trace::{Place, Traced};
use crate::unwrap::{Unwrapper, Wire};
use crate::weigh::{Find, Weigher};

/// Reads an input piece by piece. How it is cut into pieces makes no difference.
pub struct Finder {
    lines: Lines,
    stages: Stages,
}

/// Each stage, and what it has passed on that the next has not taken yet.
struct Stages {
    lone_line: LoneLine,
    unwrapper: Unwrapper,
    wires: Vec<Wire>,
    listener: Listener,
    heard: Vec<Heard>,
    gatherer: Gatherer,
    candidates: Vec<Digits>,
    weigher: Weigher,
    finds: Vec<Find>,
}

/// Under a chosen layout, a single line of bare hex is one PDU whatever else it might spell.
enum LoneLine {
    Awaited,
    Held(Traced),
    RuledOut,
}

impl Finder {
    pub fn new(options: Options) -> Self {
        let stages = Stages {
            lone_line: if options.layout.is_some() { LoneLine::Awaited } else { LoneLine::RuledOut },
            unwrapper: Unwrapper::default(),
            wires: Vec::new(),
            listener: Listener::default(),
            heard: Vec::new(),
            gatherer: Gatherer::default(),
            candidates: Vec::new(),
            weigher: Weigher::new(options),
            finds: Vec::new(),
        };
        Self { lines: Lines::default(), stages }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.lines.push(bytes, &mut |text, place| self.stages.line(text, place));
    }

    pub fn finish(&mut self) {
        self.lines.finish(&mut |text, place| self.stages.line(text, place));
        self.stages.finish();
    }

    /// Where it has got to, for reading the lines around here again later.
    pub fn position(&self) -> Lines {
        self.lines.clone()
    }

    /// Takes what has been found so far, in the order of the input.
    pub fn finds(&mut self) -> impl Iterator<Item = Find> {
        self.stages.finds.drain(..)
    }
}

impl Stages {
    fn line(&mut self, text: &str, place: Place) {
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
            self.weigh();
        }
        self.wires = wires;
    }

    fn weigh(&mut self) {
        for heard in self.heard.drain(..) {
            match heard {
                Heard::Turn(claim) => self.weigher.turn(claim, &mut self.finds),
                Heard::Other(line) => {
                    if self.gatherer.push(line, &mut self.candidates) {
                        self.weigher.note_other_text();
                    }
                    self.candidates.drain(..).for_each(|digits| self.weigher.push(digits, &mut self.finds));
                }
                Heard::Said(said) => {
                    self.weigher.note_other_text();
                    self.weigher.settle(&mut self.finds);
                    self.finds.push(Find::Said(said));
                }
            }
        }
    }

    fn finish(&mut self) {
        if let LoneLine::Held(line) = std::mem::replace(&mut self.lone_line, LoneLine::RuledOut) {
            let mut digits = Digits::default();
            line.split_whitespace().for_each(|word| digits.push_word(&line, line.range_of(word)));
            self.weigher.push(digits, &mut self.finds);
        }
        self.unwrapper.finish(&mut self.wires);
        self.listen();
        self.listener.finish(&mut self.heard);
        self.weigh();
        self.weigher.finish(&mut self.finds);
    }
}
