//! Follows the AT commands and replies, which say what the next hex is and what became of it.

use septet::{Body, Direction, Layout, Severity, broadcast, hex};
use septet_modem::at::{Charset, Line, TextMessage, Values};
use septet_words::modem_error;

use super::run::{Hint, Run, is_nearly_hex};
use super::{Found, Text, Wrapping, is_hex};
use crate::record::Context;
use crate::{Notice, Options, Record};

/// More lines than this are no message's text: the log has lost its `OK`.
const MAX_TEXT_LINES: usize = 40;

/// A text-mode message whose lines are being gathered.
struct Gathering {
    message: TextMessage,
    lines: Vec<String>,
    number: u32,
    wrapping: Wrapping,
    /// The last word of an unknown prefix, which the lines of the text then have too.
    tag: Option<String>,
    /// An unsolicited one has no `OK` after it, and ends at an empty line.
    is_unsolicited: bool,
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
    /// What holds if the modem refuses the new one.
    charset_before: Option<Charset>,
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

/// Where a command or a reply starts, after a prefix that no wrapper knows.
fn dialogue_start(line: &str) -> Option<usize> {
    const NAMES: &[&str] = &["AT+C", "at+c", "AT^H", "+CM", "+CDS", "+CBM", "+CUSD", "+CSCS", "^HC"];
    if line.starts_with(['+', '^']) {
        return Some(0);
    }
    line.bytes()
        .any(|byte| byte == b'+' || byte == b'^')
        .then(|| NAMES.iter().filter_map(|name| line.find(name)).min())?
}

/// Splits a line that holds several of the dialogue's: their ends are spelt out, or have become spaces as
/// smstools logs them, or were lost in copying.
pub(super) fn split_reply(line: &str) -> Vec<&str> {
    // Too short to hold a PDU beside a header.
    if line.len() < 16 && line.starts_with('+') && !line.contains(['K', '<', '\\']) {
        return Vec::new();
    }
    let start = dialogue_start(line).or(line.starts_with(['A', 'a', '>']).then_some(0));
    if start.is_some_and(|start| line[start..].starts_with("+CUSD"))
        || (line.contains('\\') && line.matches("\\x").count() > 1)
    {
        return Vec::new();
    }
    if line.contains(['<', '\\']) {
        let ends = ["<CR>", "<LF>", "<cr>", "<lf>", "<ENTER>", "<Enter>", "\\r", "\\n"];
        if let Some(end) = ends.into_iter().find(|end| line.contains(end)) {
            return line.split(end).collect();
        }
    }
    let Some(start) = start else { return Vec::new() };
    if line[..start].rsplit(|c: char| !c.is_ascii_hexdigit()).take(2).any(|digits| digits.len() >= 24) {
        return vec![&line[..start], &line[start..]];
    }
    if line.contains('"') && line.contains('/') {
        // In text mode the text follows the quoted time stamp.
        let Some(at) = line
            .find('/')
            .and_then(|slash| Some(slash + line[slash..].find('"')? + 1))
            .filter(|&at| line[at..].starts_with(' '))
        else {
            return Vec::new();
        };
        let (text, after) = line[at + 1..].split_at(
            line[at + 1..]
                .find(" +CMGL:")
                .or(line[at + 1..].strip_suffix(" OK").map(str::len))
                .unwrap_or(line.len() - at - 1),
        );
        return vec![&line[..at], text, after.trim()];
    }
    let (mut pieces, mut from, mut at, mut previous) = (Vec::new(), 0, start, "");
    for word in line[start..].split(' ') {
        let is_pdu = word.len() >= 24
            && is_hex(word.trim_end_matches('\x1A'))
            && previous.ends_with(|c: char| c.is_ascii_digit())
            && !is_hex(previous);
        let is_result = word == "OK" || word == ">" || (word == "ERROR" && !previous.starts_with('+'));
        if at > start && (is_pdu || is_result || word.starts_with("+C") || word.starts_with("^H")) {
            pieces.push(line[from..at].trim());
            from = at;
        }
        (at, previous) = (at + word.len() + 1, word);
    }
    if from > 0 {
        pieces.push(&line[from..]);
    }
    pieces
}

impl Dialogue {
    /// Whether a text is being gathered whose header had no wrapping.
    pub fn gathers_unwrapped(&self) -> bool {
        self.gathering.as_ref().is_some_and(|gathering| gathering.wrapping == Wrapping::None)
    }

    /// Takes the line if it is the text of a message.
    pub fn take_text(&mut self, text: Text, run: &mut Run) -> bool {
        if let Some((so_far, number)) = self.ussd.take() {
            self.ussd(&format!("{so_far}\n{}", text.original), number, run);
            return true;
        }
        let Some(gathering) = self.gathering.as_mut().filter(|gathering| gathering.goes_on_in(text)) else {
            return false;
        };
        let untagged =
            |line| gathering.tag.as_ref().map_or(Some(line), |tag| Some(str::split_once(line, tag)?.1.trim_start()));
        let (Some(plain), Some(original)) = (untagged(text.plain), untagged(text.original)) else { return false };
        let text = Text { plain, original, ..text };
        let is_outgoing = gathering.message.direction() == Direction::Mo && self.open_send.is_some();
        // After Ctrl-Z there can only be the echo.
        let line =
            text.original.split(['\x1A']).next().and_then(|line| line.split("^Z").next()).filter(|_| is_outgoing);
        let is_last = line.is_some_and(|line| line.len() < text.original.len() || without_ctrl_z(line).is_some())
            || (gathering.is_unsolicited && plain.is_empty());
        let line = line.map_or(text.original, |line| without_prompt(line.trim_start()));
        let is_text = match Line::parse(text.plain) {
            // A PDU of its own ends an unsolicited text.
            Line::Other(other) => {
                gathering.lines.is_empty()
                    || !gathering.is_unsolicited
                    || other.len() < 24
                    || !is_hex(other)
                    || is_hex(&gathering.lines[0])
            }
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
        if lines.is_empty() && message.direction() == Direction::Mo {
            return;
        }
        let is_wrapped_hex =
            lines.first().is_some_and(|first| first.len() >= 32) && lines.iter().all(|line| is_hex(line));
        let options = Options::new(Some(message.layout()), Some(message.direction()));
        let send = self.open_send.as_ref().map(|_| self.sends);
        for octets in
            message.pdus(lines.join(if is_wrapped_hex { "" } else { "\n" }).trim_end_matches('\n'), self.charset)
        {
            let context = Context { rebuilt: true, send, ..Context::default() };
            run.found.push(Found::Pdu(Record::new(octets, options).at(number, context)));
        }
    }

    /// Takes the line if it is a command or a reply, even after an unknown prefix.
    pub fn take_line(&mut self, text: Text, run: &mut Run) -> bool {
        let line = text.plain.trim();
        let line = &line[dialogue_start(line).unwrap_or(0)..];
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
                self.charset = self.charset_before.take().filter(|_| result.is_err()).unwrap_or(self.charset);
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
        let digits = &first[..first.bytes().take_while(u8::is_ascii_digit).count()];
        match name {
            "+CSCS" if !first.starts_with('?') => {
                self.charset_before = Some(self.charset);
                self.set_charset(first);
            }
            "+CUSD" if values.iter().count() > 1 => self.ussd(line, text.number, run),
            _ if is_send && (values.0.starts_with(['"', '+']) || digits.len() > 4) => {
                self.gather(TextMessage::to(first), text, false)
            }
            _ if is_send => {
                let is_received = name.ends_with('W') && values.number(1).is_some_and(|status| status < 2);
                let direction = Some(if is_received { Direction::Mt } else { Direction::Mo });
                run.expect(Hint {
                    is_announced: true,
                    direction,
                    layout: None,
                    length: digits.parse().ok(),
                    send: Some(self.sends),
                });
            }
            _ => {}
        }
    }

    fn set_charset(&mut self, name: &str) {
        self.charset = match name.to_ascii_uppercase().as_str() {
            "UCS2" => Charset::Ucs2,
            "HEX" => Charset::Hex,
            _ => Charset::Plain,
        };
    }

    fn gather(&mut self, message: TextMessage, text: Text, is_unsolicited: bool) {
        let prefix = &text.plain[..dialogue_start(text.plain).unwrap_or(0)];
        let tag = prefix
            .split_whitespace()
            .next_back()
            .filter(|tag| tag.ends_with([':', ']']) && prefix.contains(|c: char| c.is_ascii_digit()))
            .map(str::to_owned);
        self.gathering = Some(Gathering {
            message,
            lines: Vec::new(),
            number: text.number,
            wrapping: text.wrapping,
            tag,
            is_unsolicited,
        });
    }

    /// Returns whether it knows the reply.
    fn reply(&mut self, name: &str, values: Values, text: Text, run: &mut Run) -> bool {
        let last = values.iter().last().and_then(|length| length.parse().ok());
        let announced = Hint { is_announced: true, length: last, ..Hint::default() };
        // A message's header in text mode has a time stamp or a status in quotes.
        match (name, (name == "+CBM" || values.0.contains('"')).then(|| TextMessage::parse(name, values)).flatten()) {
            (_, Some(message)) => {
                run.expect(Hint::default());
                let has_body = message.has_body();
                self.open_send = self.open_send.take().filter(|_| matches!(name, "+CMT" | "+CDS" | "+CBM"));
                self.gather(message, text, matches!(name, "+CMT" | "+CBM"));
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
    let dcs = after.trim_start_matches([',', ' ']).trim().parse().unwrap_or(broadcast::DCS_GSM7);
    let octets = hex::decode(string).ok().filter(|octets| octets.len() * 2 == string.len() && octets.len() >= 3);
    let as_text = |text: &str| {
        let body = Body::from_text(text);
        let dcs = if body.encoding == septet::Encoding::Gsm7 { broadcast::DCS_GSM7 } else { broadcast::DCS_UCS2 };
        [&[dcs], &broadcast::ussd_octets(&body)[..]].concat()
    };
    let is_ucs2 = |octets: &[u8]| {
        octets.len().is_multiple_of(2) && (charset == Charset::Ucs2 || septet_find::writing::reads_as_ucs2(octets))
    };
    Some(match octets {
        Some(octets) if broadcast::encoding(dcs) != septet::Encoding::Gsm7 => [&[dcs], &octets[..]].concat(),
        Some(octets) if is_ucs2(&octets) => [&[broadcast::DCS_UCS2], &octets[..]].concat(),
        Some(octets) if string.bytes().any(|digit| digit.is_ascii_alphabetic()) => [&[dcs], &octets[..]].concat(),
        _ => as_text(string),
    })
}
