//! What the modem's replies announce and answer.

use septet::{Direction, Layout};
use septet_modem::at::{self, Carrier, Charset, TextMessage, Values};

use super::{Dialogue, layout_of};
use crate::listen::body::Body;
use crate::listen::heard::{Heard, Said};
use crate::listen::state::State;
use crate::trace::Traced;
use crate::unwrap::Wire;

const REMEMBERED_INDEXES: usize = 64;

impl Dialogue {
    /// A reply that a message follows.
    pub fn hear_header(
        &mut self,
        name: &str,
        carrier: Carrier,
        values: Values,
        wire: &Wire,
        out: &mut Vec<Heard>,
    ) -> Option<State> {
        if announces_nothing(values) {
            return None;
        }
        if carrier == Carrier::List {
            values.number(0).into_iter().for_each(|index| self.note_stored(index));
        }
        let quotes = values.0.bytes().filter(|&byte| byte == b'"').count();
        let is_open = quotes % 2 == 1;
        if let Some(header) = TextMessage::parse(name, values).filter(|_| !is_open) {
            out.push(Heard::Turn(None));
            let body = Body::new(header, carrier, wire.clone(), None);
            if body.message.has_body() {
                return Some(State::Text(Box::new(body)));
            }
            self.rebuild(&body, &Traced::default(), None, out);
            return None;
        }
        let length = values.iter().filter(|value| !value.is_empty()).last().and_then(|length| length.parse().ok());
        if is_open || (length.is_none() && quotes > 0) {
            out.push(Heard::Turn(None));
            return Some(State::Unfinished(wire.clone(), 1));
        }
        let direction = if is_outgoing(carrier, values) { Direction::Mo } else { Direction::Mt };
        let layout = if carrier == Carrier::Broadcast { Layout::Cbs } else { layout_of(name) };
        out.push(Heard::Turn(Some(self.claim(wire.line.trace().line(), carrier, layout, direction, length))));
        None
    }

    /// Returns whether that is all there is to the reply.
    pub fn hear_reply(&mut self, name: &str, values: Values, wire: &Wire, out: &mut Vec<Heard>) -> bool {
        match (name, Carrier::of_command(name)) {
            ("+CUSD", _) => out.extend(self.ussd(&wire.clone().into_payload(), Direction::Mt)),
            ("+CSCS", _) if !values.0.contains('(') => {
                self.charset = Charset::named(values.text(0).unwrap_or_default())
            }
            ("+CMTI", _) => values.number(1).into_iter().for_each(|index| self.note_stored(index)),
            (_, Some(carrier @ (Carrier::Send | Carrier::Write))) => {
                out.push(Heard::Turn(None));
                match (self.send.take(), values.number(0)) {
                    (_, Some(index)) if carrier == Carrier::Write => self.note_stored(index),
                    (Some(send), Some(reference)) => out.push(send.answered(Ok(reference), wire.line.trace().line())),
                    _ => {}
                }
            }
            _ => return false,
        }
        true
    }

    pub fn hear_result(&mut self, result: Result<(), at::Error>, line: u32, out: &mut Vec<Heard>) {
        out.push(Heard::Turn(None));
        self.charset = self.charset_before.take().filter(|_| result.is_err()).unwrap_or(self.charset);
        let command = self.command.take();
        let send = self.send.take_if(|send| command.as_ref() == Some(&send.command));
        match (send, result) {
            (_, Ok(())) => {}
            (Some(send), Err(error)) => out.push(send.answered(Err(error), line)),
            (None, Err(at::Error::Plain)) if command.is_none() => {}
            (None, Err(error)) => out.push(Heard::Said(Said::Refusal {
                line,
                command: command.map(|command| at::conceal(&command)),
                error,
            })),
        }
    }

    fn note_stored(&mut self, index: u16) {
        self.stored.truncate(REMEMBERED_INDEXES - 1);
        self.stored.push_front(index);
    }
}

/// The name alone is prose, and brackets are a test command's reply.
fn announces_nothing(values: Values) -> bool {
    !values.0.contains(|c: char| c.is_ascii_digit() || c == '"') || values.0.trim_start().starts_with('(')
}

/// The statuses 2 and 3 are those of stored messages that are to be sent, or have been (TS 27.005 3.1).
fn is_outgoing(carrier: Carrier, values: Values) -> bool {
    let has_status = !carrier.is_unsolicited() && values.iter().nth(1).is_some();
    has_status && matches!(values.number(usize::from(carrier == Carrier::List)), Some(2 | 3))
}
