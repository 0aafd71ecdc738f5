//! One command at a time: cuts bytes into lines, and tells a reply from its echo and from unsolicited lines.

use std::collections::VecDeque;
use std::time::Duration;

use crate::at::{CTRL_Z, Carrier, ESC, Line, TextMessage};
use crate::delivery::{Delivery, Taken, Unsolicited};
use crate::event::Failure;
use crate::outbox::Outbox;
use crate::transcript::Way;

/// Far longer than any reply, so that a port that never ends a line cannot fill the memory.
const MAX_LINE: usize = 4096;
/// A USSD string has at most 182 characters, of up to three bytes.
const MAX_USSD: usize = 600;
/// Some modems print the prompt only once the radio is awake.
const PROMPT_TIMEOUT: Duration = Duration::from_secs(10);

/// Some modems answer `AT+CPIN?` with no `OK`, which is not awaited for longer than this.
const OK_AFTER_CPIN: Duration = Duration::from_secs(1);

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

#[derive(Default)]
pub(crate) struct Channel {
    pub with_line_feed: bool,
    pub exchange: Option<Exchange>,
    pub unsolicited: VecDeque<Unsolicited>,
    pub transmit: Vec<u8>,
    pub outbox: Outbox,
    pub last_write: Duration,
    /// The last command came back as an echo.
    pub has_echoed: bool,
    /// The modem has obeyed `ATE0`, so an echo shows that it has been reset.
    pub is_echo_off: bool,
    pub has_been_reset: bool,
    pub bytes_received: usize,
    /// A reply may still be on its way, or a prompt open.
    pub out_of_step: bool,
    /// A final result has come that answers no command.
    pub has_stray_result: bool,
    partial: Vec<u8>,
    after_cr: bool,
    /// The next line of the reply is a text-mode message, whatever it says.
    expects_text: bool,
    delivery: Option<Delivery>,
    /// A `+CUSD` line whose quoted text has not ended yet.
    open_ussd: Option<String>,
}

impl Channel {
    pub fn write(&mut self, text: &str, end: &[u8]) {
        let bytes = [text.as_bytes(), end].concat();
        self.outbox.log(Way::ToModem, &bytes);
        self.transmit.extend(bytes);
    }

    pub fn line_end(&self) -> &'static str {
        if self.with_line_feed { "\r\n" } else { "\r" }
    }

    /// Starts a command. An empty one writes nothing, and waits for the answer to a payload.
    pub fn begin(&mut self, now: Duration, command: &str, payload: Payload, timeout: Duration) {
        (self.last_write, self.has_echoed) = (now, false);
        match &payload {
            Payload::AtOnce(text) if command.is_empty() => self.write(text, &[CTRL_Z]),
            // The command and its PDU are one line to such a modem, so only its end has the LF.
            Payload::AtOnce(text) => {
                self.write(command, b"\r");
                self.write(text, if self.with_line_feed { b"\x1A\r\n" } else { &[CTRL_Z] });
            }
            _ if command.is_empty() => {}
            _ => self.write(command, self.line_end().as_bytes()),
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
        let exchange = self.exchange.as_ref().filter(|exchange| exchange.result.is_none());
        exchange
            .map(|exchange| exchange.deadline)
            .into_iter()
            .chain(self.delivery.as_ref().map(Delivery::deadline))
            .min()
    }

    pub fn handle_timeout(&mut self, now: Duration) {
        if self.delivery.as_ref().is_some_and(|delivery| delivery.deadline() <= now) {
            self.end_line(now);
            self.end_delivery();
        }
        match self.open_exchange().filter(|exchange| exchange.deadline <= now) {
            Some(exchange) if exchange.needs_no_result() => exchange.result = Some(Ok(())),
            Some(_) => self.abort(Failure::TimedOut),
            None => {}
        }
    }

    fn end_delivery(&mut self) {
        self.unsolicited.extend(self.delivery.take().map(Delivery::finish));
    }

    pub fn abort(&mut self, failure: Failure) {
        (self.out_of_step, self.open_ussd, self.expects_text) = (true, None, false);
        self.end_delivery();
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
            self.outbox.log(Way::FromModem, &partial);
        }
    }

    pub fn receive(&mut self, now: Duration, bytes: &[u8]) {
        self.bytes_received += bytes.len();
        self.delivery.iter_mut().filter(|_| !bytes.is_empty()).for_each(|delivery| delivery.hear(now));
        for (index, &byte) in bytes.iter().enumerate() {
            self.partial.push(byte);
            if matches!(byte, b'\r' | b'\n') || self.partial.len() >= MAX_LINE {
                self.end_line(now);
            } else if self.partial.trim_ascii() == b">" && bytes.get(index + 1) != Some(&b' ') {
                self.take_prompt(now);
            }
        }
    }

    fn end_line(&mut self, now: Duration) {
        let line = String::from_utf8_lossy(&self.partial).into_owned();
        self.flush();
        let ends_cr_lf = std::mem::replace(&mut self.after_cr, line.ends_with('\r')) && line == "\n";
        if !ends_cr_lf && !line.is_empty() {
            self.take_line(now, line.trim_matches(|c: char| c.is_whitespace() || c.is_control()));
        }
    }

    fn take_prompt(&mut self, now: Duration) {
        // A prompt has an empty line before it, and a text that starts with the same sign has not.
        let is_text = self.expects_text || self.delivery.as_ref().is_some_and(Delivery::is_at_text);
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

    /// Returns whether the line belongs to a message that is being delivered.
    fn continue_delivery(&mut self, text: &str) -> bool {
        let is_asking = self.open_exchange().is_some();
        let Some(taken) = self.delivery.as_mut().map(|delivery| delivery.take(text, is_asking)) else { return false };
        if matches!(taken, Taken::Last | Taken::No) {
            self.end_delivery();
        }
        matches!(taken, Taken::More | Taken::Last)
    }

    fn take_line(&mut self, now: Duration, text: &str) {
        if self.continue_delivery(text) {
            return;
        }
        if self.expects_text && !text.starts_with('^') {
            self.expects_text = false;
            return self.open_exchange().into_iter().for_each(|exchange| exchange.lines.push(text.into()));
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
            self.take_line(now, &text[..at]);
            return self.take_line(now, &text[at..]);
        }
        if let Some(delivery) = Delivery::begin(now, text) {
            self.outbox.speak();
            self.delivery = Some(delivery);
            return;
        }
        self.classify(now, text);
    }

    fn classify(&mut self, now: Duration, text: &str) {
        let open = self.exchange.as_mut().filter(|exchange| exchange.result.is_none());
        match (Line::parse(text), open) {
            (_, Some(exchange)) if exchange.is_echo(text) => {
                self.has_echoed = true;
                // In the mode that it is in now, a PDU might be sent as a text, to the number that is its length.
                if text == exchange.command && std::mem::take(&mut self.is_echo_off) {
                    self.abort(Failure::Reset);
                    self.has_been_reset = true;
                }
            }
            (Line::Final(result), Some(exchange)) => exchange.result = Some(result.map_err(Failure::Refused)),
            (Line::Reply(name, values), Some(exchange)) if exchange.is_answered_by(name) => {
                self.expects_text = TextMessage::parse(name, values).is_some_and(|message| message.has_body());
                exchange.lines.push(text.into());
                if exchange.needs_no_result() {
                    exchange.deadline = now + OK_AFTER_CPIN;
                }
            }
            (Line::Final(_), None) => self.has_stray_result = true,
            (Line::Other(_), Some(exchange)) => exchange.lines.push(text.into()),
            (Line::Reply(..) | Line::Banner, _) => {
                self.unsolicited.push_back(Unsolicited { line: text.into(), body: String::new() })
            }
            _ => {}
        }
    }
}

impl Exchange {
    /// `AT+CICCID` is answered with `+ICCID`, and `AT^HCMGS` with `^HCMGSS`.
    fn is_answered_by(&self, name: &str) -> bool {
        let is_kin = name.ends_with("CCID") && self.name.ends_with("CCID")
            || Carrier::of_reply(name).is_some_and(|carrier| Carrier::of_reply(&self.name) == Some(carrier));
        self.name.len() > 1 && (name.starts_with(&self.name) || is_kin)
    }

    fn needs_no_result(&self) -> bool {
        self.command.eq_ignore_ascii_case("AT+CPIN?") && self.lines.iter().any(|line| line.starts_with("+CPIN"))
    }

    fn is_echo(&self, text: &str) -> bool {
        // The echo of a text that reads "OK" comes before any reply; the real one comes after `+CMGS`.
        let is_payload =
            matches!(&self.payload, Payload::AfterPrompt(payload) | Payload::AtOnce(payload) if payload.trim() == text);
        text == self.command || (is_payload && self.payload_written && self.lines.is_empty())
    }
}
