//! One command at a time: cuts bytes into lines, and tells a reply from its echo and from unsolicited lines.

use std::collections::VecDeque;
use std::time::Duration;

use crate::at::{self, CTRL_Z, ESC, Line, TextMessage};
use crate::{Event, Failure, Way};

/// Far longer than any reply, so that a port that never ends a line cannot fill the memory.
const MAX_LINE: usize = 4096;
/// A USSD string has at most 182 characters, of up to three bytes.
const MAX_USSD: usize = 600;
/// Some modems print the prompt only once the radio is awake.
const PROMPT_TIMEOUT: Duration = Duration::from_secs(10);

/// What to do about the `>` prompt.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Payload {
    None,
    AfterPrompt(String),
    /// For modems that print no prompt.
    AtOnce(String),
    /// End the exchange at the prompt, for the user to type the rest.
    StopAtPrompt,
}

pub(crate) struct Exchange {
    command: String,
    name: String,
    payload: Payload,
    timeout: Duration,
    deadline: Duration,
    /// From here on, the message may have gone out.
    pub payload_written: bool,
    pub prompted: bool,
    pub lines: Vec<String>,
    pub result: Option<Result<(), Failure>>,
}

/// A line that answers no command.
pub(crate) struct Unsolicited {
    pub line: String,
    /// The second line, for those that take two.
    pub body: String,
}

#[derive(Default)]
pub(crate) struct Channel {
    pub with_line_feed: bool,
    pub exchange: Option<Exchange>,
    pub unsolicited: VecDeque<Unsolicited>,
    pub transmit: Vec<u8>,
    pub events: VecDeque<Event>,
    pub bytes_received: usize,
    /// A reply may still be on its way, or a prompt open.
    pub out_of_step: bool,
    /// A final result has come that answers no command.
    pub has_stray_result: bool,
    partial: Vec<u8>,
    after_cr: bool,
    /// The next line is a text-mode message, whatever it says.
    expects_text: bool,
    awaiting_body: Option<String>,
    /// A `+CUSD` line whose quoted text has not ended yet.
    open_ussd: Option<String>,
}

impl Channel {
    pub fn write(&mut self, text: &str, end: &[u8]) {
        let bytes = [text.as_bytes(), end].concat();
        self.log(Way::ToModem, &bytes);
        self.transmit.extend(bytes);
    }

    fn log(&mut self, way: Way, bytes: &[u8]) {
        self.events.push_back(Event::Traffic(way, at::conceal(&String::from_utf8_lossy(bytes))));
    }

    /// Starts a command. An empty one writes nothing, and waits for the answer to a payload.
    pub fn begin(&mut self, now: Duration, command: &str, payload: Payload, timeout: Duration) {
        if !command.is_empty() {
            self.write(command, if self.with_line_feed { b"\r\n" } else { b"\r" });
        }
        if let Payload::AtOnce(text) = &payload {
            self.write(text, &[CTRL_Z]);
        }
        self.exchange = Some(Exchange {
            command: command.to_owned(),
            name: if let Line::Command(name, _) = Line::parse(command) {
                name.to_ascii_uppercase()
            } else {
                String::new()
            },
            deadline: now + if matches!(payload, Payload::AfterPrompt(_)) { PROMPT_TIMEOUT } else { timeout },
            payload_written: matches!(payload, Payload::AtOnce(_)),
            payload,
            timeout,
            prompted: false,
            lines: Vec::new(),
            result: None,
        });
    }

    fn open_exchange(&mut self) -> Option<&mut Exchange> {
        self.exchange.as_mut().filter(|exchange| exchange.result.is_none())
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.exchange.as_ref().filter(|exchange| exchange.result.is_none()).map(|exchange| exchange.deadline)
    }

    pub fn abort(&mut self, failure: Failure) {
        (self.out_of_step, self.open_ussd, self.expects_text) = (true, None, false);
        if let Some(exchange) = self.open_exchange() {
            exchange.result = Some(Err(failure));
            if matches!(exchange.payload, Payload::AfterPrompt(_)) && !exchange.payload_written {
                self.write("", &[ESC]);
            }
        }
    }

    /// Shows and drops a line that was never ended, such as noise at the wrong baud rate.
    pub fn flush(&mut self) {
        let partial = std::mem::take(&mut self.partial);
        if !partial.is_empty() {
            self.log(Way::FromModem, &partial);
        }
    }

    pub fn receive(&mut self, now: Duration, bytes: &[u8]) {
        self.bytes_received += bytes.len();
        for (index, &byte) in bytes.iter().enumerate() {
            self.partial.push(byte);
            if matches!(byte, b'\r' | b'\n') || self.partial.len() >= MAX_LINE {
                let line = String::from_utf8_lossy(&self.partial).into_owned();
                self.flush();
                if !(std::mem::replace(&mut self.after_cr, byte == b'\r') && line == "\n") {
                    self.take_line(line.trim_matches(|c: char| c.is_whitespace() || c.is_control()));
                }
            } else if self.partial.trim_ascii() == b">" && bytes.get(index + 1) != Some(&b' ') {
                self.take_prompt(now);
            }
        }
    }

    fn take_prompt(&mut self, now: Duration) {
        let is_text = self.expects_text;
        let Some(exchange) = self.open_exchange().filter(|exchange| !exchange.prompted && !is_text) else { return };
        let payload = match &exchange.payload {
            Payload::AfterPrompt(text) => Some(text.clone()),
            Payload::StopAtPrompt => None,
            _ => return,
        };
        (exchange.prompted, exchange.payload_written) = (true, payload.is_some());
        exchange.deadline = now + exchange.timeout;
        exchange.result = payload.is_none().then_some(Ok(()));
        self.flush();
        if let Some(payload) = payload {
            self.write(&payload, &[CTRL_Z]);
        }
    }

    fn take_line(&mut self, text: &str) {
        if self.expects_text && !text.starts_with('^') {
            self.expects_text = false;
            return match self.awaiting_body.take() {
                Some(line) => self.unsolicited.push_back(Unsolicited { line, body: text.into() }),
                None => self.open_exchange().into_iter().for_each(|exchange| exchange.lines.push(text.into())),
            };
        }
        if text.is_empty() {
            return;
        }
        if self.open_ussd.is_some() || (text.starts_with("+CUSD:") && text.contains('"')) {
            let line = self.open_ussd.take().map_or(text.to_owned(), |before| format!("{before}\n{text}"));
            match line.matches('"').count() == 1 && line.len() < MAX_USSD {
                true => self.open_ussd = Some(line),
                false => self.unsolicited.push_back(Unsolicited { line, body: String::new() }),
            }
            return;
        }
        // Some modems drop the line break between a PDU and the next header.
        if let Some(at) = text.find("+CMGL:").filter(|&at| at > 0 && text[..at].bytes().all(|b| b.is_ascii_hexdigit()))
        {
            self.take_line(&text[..at]);
            return self.take_line(&text[at..]);
        }
        let line = Line::parse(text);
        if let Line::Reply(name, values) = line {
            self.expects_text |= TextMessage::parse(name, values).is_some_and(|message| message.has_body());
        }
        if let Some(header) = self.awaiting_body.take_if(|_| !text.starts_with('^')) {
            let is_body = matches!(line, Line::Other(_));
            self.unsolicited
                .push_back(Unsolicited { line: header, body: if is_body { text.into() } else { String::new() } });
            if is_body {
                return;
            }
        }
        let exchange = self.open_exchange();
        match (line, exchange) {
            (_, Some(exchange)) if exchange.is_echo(text) => {}
            (Line::Final(result), Some(exchange)) => exchange.result = Some(result.map_err(Failure::Refused)),
            (Line::Reply(name, _), Some(exchange)) if name.starts_with(&exchange.name) && exchange.name.len() > 1 => {
                exchange.lines.push(text.into())
            }
            (Line::Final(_), None) => self.has_stray_result = true,
            (Line::Other(_), Some(exchange)) => exchange.lines.push(text.into()),
            (Line::Reply(name, values), _)
                if TWO_LINES.contains(&name) && TextMessage::parse(name, values).is_none_or(|text| text.has_body()) =>
            {
                self.awaiting_body = Some(text.into());
            }
            (Line::Reply(..) | Line::Banner, _) => {
                self.unsolicited.push_back(Unsolicited { line: text.into(), body: String::new() })
            }
            _ => {}
        }
    }
}

const TWO_LINES: &[&str] = &["+CMT", "+CDS", "+CBM", "^HCMT", "^HCDS"];

impl Exchange {
    fn is_echo(&self, text: &str) -> bool {
        // The echo of a text that reads "OK" comes before any reply; the real one comes after `+CMGS`.
        let is_payload =
            matches!(&self.payload, Payload::AfterPrompt(payload) | Payload::AtOnce(payload) if payload.trim() == text);
        text == self.command || (is_payload && self.payload_written && self.lines.is_empty())
    }
}
