//! Follows the AT commands and replies, which say what the next hex is and what became of it.

use septet::{Body, Direction, Layout, Severity, broadcast, hex};
use septet_modem::at::{Charset, Line, TextMessage, Values};

use super::run::{Hint, Run, is_nearly_hex};
use super::{Found, Text, Wrapping, is_hex};
use crate::record::Context;
use crate::report::Notice;
use crate::words::modem_error;
use crate::{Options, Record};

/// More lines than this are no message's text: the log has lost its `OK`.
const MAX_TEXT_LINES: usize = 40;

/// A text-mode message whose lines are being gathered.
struct Gathering {
    message: TextMessage,
    lines: Vec<String>,
    number: u32,
    wrapping: Wrapping,
    /// An unsolicited one has no `OK` after it.
    one_line: bool,
}

impl Gathering {
    /// A terminal stamps the first line of each burst only.
    fn goes_on_in(&self, text: Text) -> bool {
        matches!(
            (self.wrapping, text.wrapping),
            (Wrapping::None, _) | (Wrapping::Marker | Wrapping::TimeStamp, Wrapping::None)
        ) || self.wrapping == text.wrapping
    }
}

#[derive(Default)]
pub(super) struct Dialogue {
    charset: Charset,
    gathering: Option<Gathering>,
    /// The command that has not been answered yet, so that its echo is not taken for a second send.
    open_send: Option<String>,
    sends: u32,
    /// A `+CUSD` whose quoted text runs over several lines.
    ussd: Option<(String, u32)>,
}

/// Drops the prompt before a payload, and the Ctrl-Z after it in any of the ways that it is written.
pub(super) fn without_prompt(line: &str) -> &str {
    let line = line.strip_prefix('>').map_or(line, |rest| rest.strip_prefix(' ').unwrap_or(rest));
    without_ctrl_z(line).unwrap_or(line)
}

fn without_ctrl_z(line: &str) -> Option<&str> {
    let endings = [
        "\x1A", "^Z", "<Ctrl-Z>", "<Ctrl+Z>", "<CTRL-Z>", "<CTRL+Z>", "<ctrl-z>", "<ctrl+z>", "(Ctrl+Z)", "<SUB>",
        "\\x1a", "\\x1A", "\\032", "→", "␚",
    ];
    endings.iter().find_map(|ending| line.trim_end().strip_suffix(ending))
}

/// Splits a reply whose line breaks have become spaces, as smstools logs it.
pub(super) fn split_reply(line: &str) -> Vec<&str> {
    if !line.starts_with(['+', '^', 'A', 'a', '>'])
        || line.contains('"') && line.contains('/')
        || line.starts_with("+CUSD")
    {
        return Vec::new();
    }
    let (mut pieces, mut start, mut at) = (Vec::new(), 0, 0);
    let mut previous = "";
    for word in line.split(' ') {
        let is_pdu = word.len() >= 24
            && is_hex(word.trim_end_matches('\x1A'))
            && (previous.ends_with(|c: char| c.is_ascii_digit()) && !is_hex(previous));
        let is_result = word == "OK" || word == ">" || (word == "ERROR" && !previous.starts_with('+'));
        if at > start && (is_pdu || is_result || word.starts_with("+C") || word.starts_with("^H")) {
            pieces.push(line[start..at].trim());
            start = at;
        }
        (at, previous) = (at + word.len() + 1, word);
    }
    pieces.push(&line[start..]);
    pieces
}

impl Dialogue {
    /// Takes the line if it is the text of a message.
    pub fn take_text(&mut self, text: Text, run: &mut Run) -> bool {
        if let Some((so_far, number)) = self.ussd.take() {
            self.ussd(&format!("{so_far}\n{}", text.original), number, run);
            return true;
        }
        let Some(gathering) = self.gathering.as_mut().filter(|gathering| gathering.goes_on_in(text)) else {
            return false;
        };
        let is_outgoing = self.open_send.is_some();
        let line = if is_outgoing { without_prompt(text.original.trim_start()) } else { text.original };
        let is_last = (is_outgoing && without_ctrl_z(text.plain).is_some()) || gathering.one_line;
        let is_text = match Line::parse(text.plain) {
            Line::Other(_) => true,
            Line::Reply(name, _) => !name.starts_with("+C") && !name.starts_with('^'),
            // A received text may well read "OK", but a listing has no header without a line after it.
            Line::Final(_) => gathering.lines.is_empty() && !is_outgoing,
            Line::Command(..) if self.open_send.as_deref() == Some(text.plain.trim()) => return true,
            Line::Command(name, _) => !name.starts_with('+') && gathering.lines.is_empty(),
            _ => gathering.lines.is_empty(),
        };
        if is_text && !(line.trim().is_empty() && gathering.lines.is_empty()) {
            gathering.lines.push(line.to_owned());
        }
        if !is_text || (is_last && !gathering.lines.is_empty()) || gathering.lines.len() > MAX_TEXT_LINES {
            self.end_text(run);
        }
        is_text
    }

    pub fn end_text(&mut self, run: &mut Run) {
        let Some(Gathering { message, lines, number, .. }) = self.gathering.take() else { return };
        if lines.is_empty() && message.has_body() {
            return;
        }
        let options = Options::new(Some(Layout::Modem), Some(message.direction()));
        let send = self.open_send.as_ref().map(|_| self.sends);
        for octets in message.pdus(lines.join("\n").trim_end_matches('\n'), self.charset) {
            let context = Context { rebuilt: true, send, ..Context::default() };
            run.found.push(Found::Pdu(Record::new(octets, options).at(number, context)));
        }
    }

    /// Takes the line if it is a command or a reply, even after an unknown prefix.
    pub fn take_line(&mut self, text: Text, run: &mut Run) -> bool {
        const NAMES: &[&str] = &["AT+C", "at+c", "AT^H", "+CM", "+CDS", "+CBM", "+CUSD", "+CSCS", "^HC"];
        let line = text.plain.trim();
        let start =
            if line.starts_with(['+', '^']) { None } else { NAMES.iter().filter_map(|name| line.find(name)).min() };
        let line = &line[start.unwrap_or(0)..];
        match Line::parse(line) {
            Line::Command(name, values) => {
                // Tutorials put comments after commands.
                let values = Values(
                    values.0.split("//").next().unwrap_or_default().trim_end_matches(['\\', 'r', 'n', ' ', ';']),
                );
                self.command(&name.to_ascii_uppercase(), values, line, text, run);
            }
            Line::Reply("+CUSD", _) => {
                run.expect(Hint::default());
                let original = text.original.find("+CUSD:").map_or(line, |at| &text.original[at..]);
                self.ussd(original, text.number, run);
            }
            // Other unsolicited lines may land between a header and its PDU.
            Line::Reply(name, values) => return self.reply(name, values, text, run) || line.len() < 24,
            Line::Final(result) => {
                run.expect(Hint::default());
                match (self.open_send.take(), result) {
                    (Some(_), Err(error)) => run.found.push(Found::Answer(Err(error))),
                    (None, Err(error)) if error != septet_modem::at::Error::Plain => {
                        run.found.push(Found::Notice(
                            Notice::new("modem-error", Severity::Note, modem_error(&error)).on_line(text.number),
                        ));
                    }
                    _ => {}
                }
            }
            _ => return false,
        }
        true
    }

    fn command(&mut self, name: &str, values: Values, line: &str, text: Text, run: &mut Run) {
        let is_send = matches!(name, "+CMGS" | "+CMGC" | "+CMGW" | "^HCMGS" | "^HCMGW") && !values.0.starts_with('?');
        if is_send && self.open_send.as_deref() == Some(line) && (run.is_empty() || text.wrapping != Wrapping::None) {
            return;
        }
        run.expect(Hint::default());
        self.open_send = is_send.then(|| line.to_owned());
        self.sends += u32::from(is_send);
        let first = values.text(0).unwrap_or_default();
        match name {
            "+CSCS" if !first.starts_with('?') => self.set_charset(first),
            "+CUSD" if values.iter().count() > 1 => self.ussd(line, text.number, run),
            _ if is_send && (values.0.starts_with('"') || first.len() > 4) && !first.starts_with('*') => {
                self.gather(TextMessage::to(first), text, false)
            }
            _ if is_send => {
                let is_received = name.ends_with('W') && values.number(1).is_some_and(|status| status < 2);
                let direction = Some(if is_received { Direction::Mt } else { Direction::Mo });
                run.expect(Hint {
                    is_announced: true,
                    direction,
                    layout: None,
                    length: values.number(0),
                    send: Some(self.sends),
                });
            }
            _ => {}
        }
    }

    fn set_charset(&mut self, name: &str) {
        self.charset = if name.eq_ignore_ascii_case("UCS2") { Charset::Ucs2 } else { Charset::Plain };
    }

    fn gather(&mut self, message: TextMessage, text: Text, one_line: bool) {
        self.gathering =
            Some(Gathering { message, lines: Vec::new(), number: text.number, wrapping: text.wrapping, one_line });
    }

    /// Returns whether it knows the reply.
    fn reply(&mut self, name: &str, values: Values, text: Text, run: &mut Run) -> bool {
        let last = values.iter().last().and_then(|length| length.parse().ok());
        let announced = Hint { is_announced: true, length: last, ..Hint::default() };
        match (name, TextMessage::parse(name, values)) {
            (_, Some(message)) => {
                run.expect(Hint::default());
                let has_body = message.has_body();
                self.open_send = self.open_send.take().filter(|_| matches!(name, "+CMT" | "+CDS"));
                self.gather(message, text, name == "+CMT");
                if !has_body {
                    self.end_text(run);
                }
            }
            ("+CMT" | "+CDS" | "^HCMT" | "^HCDS", _) => {
                run.expect(Hint { direction: Some(Direction::Mt), ..announced })
            }
            ("+CMGR" | "+CMGL" | "^HCMGR" | "^HCMGL", _) => run.expect(announced),
            ("+CBM", _) if values.iter().count() == 1 => run.expect(Hint { layout: Some(Layout::Cbs), ..announced }),
            ("+CMGS" | "+CMGC" | "^HCMGS" | "^HCMGSS", _) => {
                run.expect(Hint::default());
                run.found
                    .extend(self.open_send.take().and(values.number(0)).map(|reference| Found::Answer(Ok(reference))));
            }
            ("+CSCS", _) if !values.0.contains('(') => self.set_charset(values.text(0).unwrap_or_default()),
            _ => return false,
        }
        true
    }

    fn ussd(&mut self, line: &str, number: u32, run: &mut Run) {
        if line.matches('"').count() == 1 && line.lines().count() < MAX_TEXT_LINES {
            self.ussd = Some((line.to_owned(), number));
            return;
        }
        let direction = if line.starts_with('+') { Direction::Mt } else { Direction::Mo };
        if let Some(octets) = ussd_pdu(line, self.charset) {
            let context =
                Context { rebuilt: !is_nearly_hex(line.split('"').nth(1).unwrap_or_default()), ..Context::default() };
            run.found.push(Found::Pdu(
                Record::new(octets, Options::new(Some(Layout::Ussd), Some(direction))).at(number, context),
            ));
        }
    }
}

/// The string of a `+CUSD` line in the layout `ussd`. Modems print it as packed septets in hex, as UCS-2 in hex
/// or as text, and do not say which.
fn ussd_pdu(line: &str, charset: Charset) -> Option<Vec<u8>> {
    let (string, after) = line.split_once('"')?.1.rsplit_once('"')?;
    let dcs = after.trim_start_matches([',', ' ']).trim().parse().unwrap_or(15);
    let octets = hex::decode(string).ok().filter(|octets| octets.len() * 2 == string.len() && octets.len() >= 3);
    let as_text = |text: &str| {
        let body = Body::from_text(text);
        [&[if body.encoding == septet::Encoding::Gsm7 { 0x0F } else { 0x48 }], &broadcast::ussd_octets(&body)[..]]
            .concat()
    };
    let is_ucs2 = |octets: &[u8]| {
        octets.len().is_multiple_of(2) && (charset == Charset::Ucs2 || octets.iter().step_by(2).all(|&high| high == 0))
    };
    Some(match octets {
        Some(octets) if broadcast::encoding(dcs) != septet::Encoding::Gsm7 => [&[dcs], &octets[..]].concat(),
        Some(octets) if is_ucs2(&octets) => [&[0x48], &octets[..]].concat(),
        Some(octets) if string.bytes().any(|digit| digit.is_ascii_alphabetic()) => [&[dcs], &octets[..]].concat(),
        _ => as_text(string),
    })
}
