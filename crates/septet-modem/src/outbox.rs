//! Events on their way to the caller. The traffic of a routine poll is held back, and shown only if the poll turns
//! something up.

use std::collections::VecDeque;

use crate::at;
use crate::event::Event;
use crate::transcript::Way;

#[derive(Default)]
pub(crate) struct Outbox {
    events: VecDeque<Event>,
    held: Option<Vec<Event>>,
    /// What was dropped ended in a CR, whose LF is still to come.
    owes_line_feed: bool,
}

/// Where a quiet stretch began, if it lies within another.
#[must_use]
pub(crate) struct Hush(Option<usize>);

impl Outbox {
    pub fn emit(&mut self, event: Event) {
        self.events.push_back(event);
    }

    pub fn pop(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    pub fn log(&mut self, way: Way, bytes: &[u8]) {
        if way == Way::FromModem && std::mem::take(&mut self.owes_line_feed) && bytes == b"\n" {
            return;
        }
        let traffic = Event::Traffic(way, at::conceal(&String::from_utf8_lossy(bytes)));
        match &mut self.held {
            Some(held) => held.push(traffic),
            None => self.events.push_back(traffic),
        }
    }

    pub fn hush(&mut self) -> Hush {
        let outer = self.held.as_ref().map(Vec::len);
        self.held.get_or_insert_default();
        Hush(outer)
    }

    /// Ends a quiet stretch, and drops what is still held of it.
    pub fn forget(&mut self, hush: Hush) {
        let last = self.held.as_ref().and_then(|held| held.last());
        self.owes_line_feed = matches!(last, Some(Event::Traffic(Way::FromModem, text)) if text.ends_with('\r'));
        match (hush.0, &mut self.held) {
            (Some(length), Some(held)) => held.truncate(length),
            _ => self.held = None,
        }
    }

    /// Shows what is held, and all that follows.
    pub fn speak(&mut self) {
        self.events.extend(self.held.take().into_iter().flatten());
    }
}
