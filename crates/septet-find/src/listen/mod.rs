//! Listen: from wire text to claims.
//!
//! It follows the dialogue with the driver's own grammar: what a command or a reply says of the octets after it,
//! which command an error answers, and the messages that stand there as text.

mod body;
mod chatter;
mod coded;
mod flattened;
mod heard;

use std::collections::VecDeque;

pub(crate) use heard::Heard;
pub use heard::{Claim, Doubt, Rebuilt, Said};
use septet::{Direction, Layout};
use septet_modem::at::{self, Carrier, Charset, Line, TextMessage, Values};

use crate::anchor::{before_ctrl_z, without_prompt};
use crate::text::{has_long_hex, is_hex};
use crate::trace::Traced;
use crate::unwrap::{Fit, Wire};
use body::{Body, Step};
use chatter::Chatter;

/// A quote that stays open for more lines than this will not be closed.
const MAX_OPEN_LINES: usize = 40;
/// No PDU's length has more digits, and no phone number fewer.
const LENGTH_DIGITS: usize = 3;
const REMEMBERED_INDEXES: usize = 64;

#[derive(Default)]
pub(crate) struct Listener {
    charset: Charset,
    /// What holds if the modem refuses the new one.
    charset_before: Option<Charset>,
    state: State,
    /// The command that has not been answered yet.
    command: Option<String>,
    /// The latest send, until it is answered.
    send: Option<Send>,
    sends: u32,
    /// Where the log has shown messages to be stored.
    stored: VecDeque<u16>,
    chatter: Chatter,
    has_heard_dialogue: bool,
}

#[derive(Default)]
enum State {
    #[default]
    Idle,
    /// A line whose values go on, and how many lines it has so far.
    Unfinished(Wire, usize),
    Text(Box<Body>),
    /// After Ctrl-Z there can only be the echo, until the answer.
    Echo,
}

struct Send {
    number: u32,
    command: String,
    /// Its PDU or text has been seen, so the same command again is a new send and no echo.
    payload: Option<Fit>,
    fit: Fit,
}

impl Listener {
    pub fn push(&mut self, wire: Wire, out: &mut Vec<Heard>) {
        match std::mem::take(&mut self.state) {
            State::Idle => self.line(wire, out),
            State::Echo
                if matches!(Line::parse(wire.text()), Line::Other(_)) || before_ctrl_z(wire.text()).is_some() =>
            {
                self.state = State::Echo;
                out.extend(
                    (has_long_hex(wire.text()) && !is_hex(without_prompt(wire.text())))
                        .then(|| Heard::Other(wire.into_payload())),
                );
            }
            State::Echo => self.line(wire, out),
            State::Unfinished(start, count) => self.go_on(start, count, wire, out),
            State::Text(mut body) => match body.offer(wire) {
                Step::Taken => self.state = State::Text(body),
                Step::Last => self.end_text(*body, None, out),
                Step::Refused(wire) => {
                    self.end_text(*body, Some(wire.text().trim()), out);
                    self.push(wire, out);
                }
            },
        }
    }

    pub fn finish(&mut self, out: &mut Vec<Heard>) {
        loop {
            match std::mem::take(&mut self.state) {
                State::Idle | State::Echo => return,
                State::Unfinished(start, _) => self.give_up(start, out),
                State::Text(body) => self.end_text(*body, None, out),
            }
        }
    }

    fn line(&mut self, wire: Wire, out: &mut Vec<Heard>) {
        let pieces = if is_hex(wire.text()) { Vec::new() } else { flattened::split(wire.text()) };
        if pieces.is_empty() {
            return self.single(wire, out);
        }
        let (fit, line) = (wire.fit, wire.into_payload());
        for piece in pieces {
            let wire = Wire::new(line.slice(piece), fit);
            match (&self.state, Line::parse(wire.text())) {
                (State::Idle, Line::Other(_)) => out.push(Heard::Other(wire.into_payload())),
                (State::Idle, _) => self.single(wire, out),
                _ => self.push(wire, out),
            }
        }
    }

    fn single(&mut self, wire: Wire, out: &mut Vec<Heard>) {
        let (text, line) = (wire.text().trim(), wire.line.trace().line());
        match Line::parse(text) {
            Line::Command(name, values) => return self.hear_command(name, values, &wire, out),
            Line::Reply(name, values) => match Carrier::of_reply(name) {
                Some(_) if values.0.trim_start().starts_with('(') => return,
                Some(carrier) => return self.hear_header(name, carrier, values, &wire, out),
                None if self.hear_reply(name, values, &wire, out) => return,
                // An unsolicited line may land between a header and its PDU, and a maker's own may hold one.
                None => {}
            },
            Line::Final(result) if !matches!(wire.fit, Fit::Alike | Fit::Aside) => {
                return self.hear_result(result, line, out);
            }
            Line::Banner => {}
            _ if text.is_empty() => return,
            _ if is_basic_command(text) => return self.hear_command("", Values(""), &wire, out),
            _ => self.note_other(&wire),
        }
        out.push(Heard::Other(wire.into_payload()));
    }

    fn note_other(&mut self, wire: &Wire) {
        let text = without_prompt(wire.text()).trim();
        if has_long_hex(text) {
            self.send.iter_mut().for_each(|send| send.payload = Some(wire.fit));
        } else if self.has_heard_dialogue
            && self.command.is_none()
            && !text.is_empty()
            && !is_hex(text)
            && text != "RING"
        {
            if !matches!(wire.fit, Fit::Alike | Fit::Aside) {
                self.chatter.note(text, wire.fit);
            }
        }
    }

    fn hear_command(&mut self, name: &str, values: Values, wire: &Wire, out: &mut Vec<Heard>) {
        let (text, line) = (wire.text().trim(), wire.line.trace().line());
        let is_echo = |send: &Send| send.command == text && (send.payload.is_none() || !send.fit.is_same(wire.fit));
        if self.send.as_ref().is_some_and(is_echo) {
            return;
        }
        let is_repeated = self.command.as_deref() == Some(text);
        (self.command, self.has_heard_dialogue) = (Some(text.to_owned()), true);
        let first = values.text(0).unwrap_or_default();
        let carrier = Carrier::of_command(name).filter(|_| !first.starts_with('?'));
        let mut claim = Claim {
            line,
            carrier: Carrier::Acknowledge,
            layout: Layout::Tpdu,
            direction: Direction::Mo,
            length: values.number(1),
            send: None,
            names_stored: false,
        };
        match carrier {
            Some(Carrier::Acknowledge) if is_repeated => {}
            Some(Carrier::Acknowledge) => {
                out.push(Heard::Turn(claim.length.filter(|&length| length > 0).map(|_| claim)))
            }
            Some(carrier) => {
                self.sends += 1;
                self.send = Some(Send { number: self.sends, command: text.to_owned(), payload: None, fit: wire.fit });
                let length = first.parse().ok().filter(|_| first.len() <= LENGTH_DIGITS && !values.0.starts_with('"'));
                if length.is_none() && (values.0.starts_with(['"', '+']) || first.parse::<u64>().is_ok()) {
                    out.push(Heard::Turn(None));
                    self.state = State::Text(Box::new(Body::new(
                        TextMessage::to(first),
                        carrier,
                        wire.clone(),
                        Some(self.sends),
                    )));
                    return;
                }
                let is_received = carrier == Carrier::Write && values.number(1).is_some_and(|status| status < 2);
                claim.direction = if is_received { Direction::Mt } else { Direction::Mo };
                claim.names_stored = length.is_some_and(|length| self.stored.contains(&length));
                out.push(Heard::Turn(Some(Claim {
                    carrier,
                    layout: layout_of(name),
                    length,
                    send: Some(self.sends),
                    ..claim
                })));
            }
            None => {
                out.push(Heard::Turn(None));
                if !is_repeated {
                    self.hear_setting(&name.to_ascii_uppercase(), first, wire, out);
                }
            }
        }
    }

    fn hear_setting(&mut self, name: &str, first: &str, wire: &Wire, out: &mut Vec<Heard>) {
        match name {
            "+CSCS" if !first.starts_with('?') => {
                self.charset_before = Some(std::mem::replace(&mut self.charset, Charset::named(first)))
            }
            "+CUSD" => out.extend(coded::ussd(&wire.clone().into_payload(), Direction::Mo, self.charset).map(message)),
            _ => {}
        }
    }

    fn hear_header(&mut self, name: &str, carrier: Carrier, values: Values, wire: &Wire, out: &mut Vec<Heard>) {
        let line = wire.line.trace().line();
        self.has_heard_dialogue = true;
        if carrier == Carrier::List {
            values.number(0).into_iter().for_each(|index| self.note_stored(index));
        }
        let is_open = values.0.matches('"').count() % 2 == 1;
        if let Some(header) = TextMessage::parse(name, values).filter(|_| !is_open) {
            out.push(Heard::Turn(None));
            let body = Body::new(header, carrier, wire.clone(), None);
            return if body.message.has_body() {
                self.state = State::Text(Box::new(body))
            } else {
                self.rebuild(&body, &Traced::default(), None, out)
            };
        }
        let length = values.iter().filter(|value| !value.is_empty()).last().and_then(|length| length.parse().ok());
        if is_open || (length.is_none() && values.0.contains('"')) {
            out.push(Heard::Turn(None));
            self.state = State::Unfinished(wire.clone(), 1);
            return;
        }
        let status = values
            .number(usize::from(carrier == Carrier::List))
            .filter(|_| !carrier.is_unsolicited() && values.iter().count() > 1);
        let direction = if matches!(status, Some(2 | 3)) { Direction::Mo } else { Direction::Mt };
        let layout = if carrier == Carrier::Broadcast { Layout::Cbs } else { layout_of(name) };
        out.push(Heard::Turn(Some(Claim {
            line,
            carrier,
            layout,
            direction,
            length,
            send: None,
            names_stored: false,
        })));
    }

    /// Returns whether that is all there is to the reply.
    fn hear_reply(&mut self, name: &str, values: Values, wire: &Wire, out: &mut Vec<Heard>) -> bool {
        match (name, Carrier::of_command(name)) {
            ("+CUSD", _) if values.0.matches('"').count() == 1 => self.state = State::Unfinished(wire.clone(), 1),
            ("+CUSD", _) => {
                out.extend(coded::ussd(&wire.clone().into_payload(), Direction::Mt, self.charset).map(message))
            }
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

    fn hear_result(&mut self, result: Result<(), at::Error>, line: u32, out: &mut Vec<Heard>) {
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

    /// A USSD string has lines of its own, while a header has been wrapped by a terminal or split by a read.
    fn go_on(&mut self, start: Wire, count: usize, next: Wire, out: &mut Vec<Heard>) {
        let is_ussd = start.text().contains("USD");
        let is_logged = !next.fit.is_same(start.fit) && (next.fit != Fit::Bare || chatter::looks_logged(next.text()));
        if is_logged && start.fit != Fit::Bare && count < MAX_OPEN_LINES && !next.fit.is_from_host() {
            self.state = State::Unfinished(start, count + 1);
            return out.push(Heard::Other(next.into_payload()));
        }
        let moves_on = match Line::parse(next.text()) {
            Line::Command(name, _) | Line::Reply(name, _) => name.starts_with("+C"),
            Line::Final(_) => !is_ussd,
            _ => false,
        };
        if moves_on || count >= if is_ussd { MAX_OPEN_LINES } else { 4 } {
            self.give_up(start, out);
            return self.push(next, out);
        }
        let (fit, mut line) = (start.fit, start.into_payload());
        line.push_str(if is_ussd { "\n" } else { "" });
        line.append(&next.line, next.payload.clone());
        self.single(Wire::new(line, fit), out);
        if let State::Unfinished(_, lines) = &mut self.state {
            *lines = count + 1;
        }
    }

    fn give_up(&mut self, start: Wire, out: &mut Vec<Heard>) {
        let line = start.into_payload();
        let ussd = line.contains("USD").then(|| coded::ussd(&line, Direction::Mt, self.charset)).flatten();
        out.push(ussd.map_or(Heard::Said(Said::UnreadableHeader { line: line.trace().line() }), message));
    }

    fn end_text(&mut self, mut body: Body, next: Option<&str>, out: &mut Vec<Heard>) {
        let verdict = body.verdict(next, &self.chatter);
        let is_empty = body.message.length() == Some(0);
        match verdict.text.or(is_empty.then(Traced::default)) {
            Some(text) => self.rebuild(&body, &text, verdict.doubt, out),
            // The refusal says all there is to say of a send that got no prompt.
            None if body.send.is_some() && next.is_some_and(|next| next.contains("ERROR")) => {}
            None => out.push(Heard::Said(Said::NoText { line: body.header.trace().line(), carrier: body.carrier })),
        }
        verdict.others.into_iter().for_each(|wire| self.single(wire, out));
        if let Some(send) = self.send.as_mut().filter(|send| Some(send.number) == body.send) {
            send.payload = Some(send.fit);
            if next.is_none() {
                self.state = State::Echo;
            }
        }
    }

    fn rebuild(&self, body: &Body, text: &Traced, doubt: Option<Doubt>, out: &mut Vec<Heard>) {
        let mut whole = body.header.clone();
        whole.append_all(text);
        let (header, trace) = (&body.message, whole.into_trace());
        // A sender's number in UCS-2 shows the character set as well as `AT+CSCS` does.
        let charset =
            if body.header.contains("\"002B00") { Charset::Ucs2 } else { coded::charset_of(text, self.charset) };
        let (pdus, doubt) = (header.pdus(text, charset), doubt.max(header.lacks_address().then_some(Doubt::Address)));
        out.extend(pdus.is_empty().then_some(Heard::Said(Said::UnreadableHeader { line: trace.line() })));
        let (layout, direction, send) = (header.layout(), header.direction(), body.send);
        out.extend(pdus.into_iter().map(|octets| {
            message(Rebuilt { octets, layout, direction, trace: trace.clone(), send, is_from_text: true, doubt })
        }));
    }
}

impl Send {
    fn answered(self, result: Result<u16, at::Error>, line: u32) -> Heard {
        Heard::Said(Said::Answer { line, send: self.number, command: self.command, result })
    }
}

fn message(rebuilt: Rebuilt) -> Heard {
    Heard::Said(Said::Message(rebuilt))
}

/// Huawei's and Qualcomm's own commands are for CDMA.
fn layout_of(name: &str) -> Layout {
    if name.starts_with("^H") || name.starts_with("$QC") { Layout::Cdma } else { Layout::Modem }
}

/// Such as `ATD5550100;` or `AT&F`.
fn is_basic_command(line: &str) -> bool {
    matches!(line.as_bytes(), [b'A', b'T', b'D' | b'S', b'0'..=b'9' | b'+' | b'*', ..] | [b'A', b'T', b'&', ..])
        && !line.contains(' ')
}
