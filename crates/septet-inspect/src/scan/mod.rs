//! Finds PDUs in the lines of any log.
//!
//! `lines` makes text of bytes, `wrappers` takes off a logger's prefixes, `dialogue` follows the AT commands,
//! `shapes` turns dumps and arrays into hex, and `run` cuts hex into PDUs.

mod dialogue;
mod run;
mod shapes;
mod wrappers;

use std::borrow::Cow;

use septet_modem::at;

use crate::{Notice, Options, Record};
use dialogue::Dialogue;
use run::{Run, Trust};
use wrappers::{Unwrapped, Wrappers};

/// No PDU inside a line of other text is shorter than this, in digits.
const SHORTEST_EMBEDDED: usize = 20;
const MAX_STREAMS: usize = 8;
const MAX_STREAM_LINE: usize = 8192;

pub(crate) enum Found {
    Pdu(Record),
    Notice(Notice),
    /// The modem's answer to the latest send.
    Answer(Result<u16, at::Error>),
}

/// The unfinished line of a stream that is logged read by read.
struct Stream {
    name: String,
    text: String,
    line: u32,
}

pub(crate) struct Scanner {
    wrappers: Wrappers,
    dialogue: Dialogue,
    run: Run,
    streams: Vec<Stream>,
    next_dump_offset: Option<usize>,
    in_array: bool,
    /// The hex being read is the codes of AT text.
    in_coded_text: bool,
    /// The line before was base64 that may go on.
    in_base64: bool,
    /// Where hex began in the line before, if other text shared that line.
    hex_column: Option<usize>,
}

/// One of the dialogue's lines.
#[derive(Clone, Copy)]
struct Text<'a> {
    /// With full-width characters and unusual spaces made plain.
    plain: &'a str,
    /// As it was, which matters for a message's text.
    original: &'a str,
    number: u32,
    wrapping: Wrapping,
}

/// How a line was wrapped, which tells a message's next line from a line of the logger's own.
#[derive(Clone, Copy, PartialEq)]
enum Wrapping {
    None,
    TimeStamp,
    Marker,
    Stream,
}

/// Character for character, so that positions carry over.
fn plain(line: &str) -> Cow<'_, str> {
    let plain = |character: char| match character {
        '！'..='～' => char::from_u32(u32::from(character) - 0xFEE0).unwrap_or(character),
        '“' | '”' => '"',
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' | '\0' => ' ',
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    };
    if line.contains('\x1B') && line.contains("\x1B[") {
        // A terminal's colour codes become spaces.
        let blank = |in_code: &mut bool, character: char| {
            let is_code = *in_code || character == '\x1B';
            *in_code = is_code && !character.is_ascii_alphabetic();
            Some(if is_code { ' ' } else { plain(character) })
        };
        return line.chars().scan(false, blank).collect::<String>().into();
    }
    if line.is_ascii() && !line.contains('\0') {
        line.into()
    } else {
        line.chars().map(plain).collect::<String>().into()
    }
}

impl Scanner {
    pub fn new(options: Options) -> Self {
        Self {
            wrappers: Wrappers::default(),
            dialogue: Dialogue::default(),
            run: Run::new(options),
            streams: Vec::new(),
            next_dump_offset: None,
            in_array: false,
            in_coded_text: false,
            in_base64: false,
            hex_column: None,
        }
    }

    pub fn found(&mut self) -> impl Iterator<Item = Found> {
        self.run.found.drain(..)
    }

    pub fn line(&mut self, original: &str, number: u32) {
        // Most lines of a long log are bare hex, which needs no unwrapping.
        if original.len() >= SHORTEST_EMBEDDED && is_hex(original) {
            return self.take(Text { plain: original, original, number, wrapping: Wrapping::None });
        }
        let line = plain(original);
        let is_unchanged = matches!(line, Cow::Borrowed(_));
        let line = line.trim_end();
        // A message's own text may look like a wrapping.
        if self.dialogue.gathers_unwrapped()
            && self.dialogue.take_text(Text { plain: line, original, number, wrapping: Wrapping::None }, &mut self.run)
        {
            return;
        }
        let (text, wrapping) = match self.wrappers.unwrap(line) {
            Unwrapped::Line(text, wrapping) => (text, wrapping),
            Unwrapped::Stream(name, bytes) => return self.stream(name, &bytes, number),
            Unwrapped::Repeat => return,
        };
        if is_unchanged {
            return self.take(Text { plain: text, original: text, number, wrapping });
        }
        let before = line[..line.rfind(text).unwrap_or(0)].chars().count();
        let mut offsets = original.char_indices().map(|(at, _)| at).chain([original.len()]).skip(before);
        let start = offsets.next().unwrap_or(original.len());
        let end = text.chars().count().checked_sub(1).and_then(|last| offsets.nth(last)).unwrap_or(start);
        self.take(Text { plain: text, original: &original[start..end], number, wrapping });
    }

    pub fn finish(&mut self) {
        for stream in std::mem::take(&mut self.streams) {
            self.take_streamed(&stream.text, stream.line);
        }
        self.dialogue.end_text(&mut self.run);
        self.run.finish();
    }

    /// What the hex that made no PDU was, for the case that nothing else was found.
    pub fn first_refusal(&mut self) -> Option<Notice> {
        self.run.first_refusal.take()
    }

    fn stream(&mut self, name: &str, bytes: &str, number: u32) {
        // A prompt has no line end, and a PDU may lack its Ctrl-Z: the other side's turn ends them too.
        let is_other_side = |other: &str| {
            other != name
                && other.len() == name.len()
                && other.get(..name.len().saturating_sub(3)) == name.get(..name.len().saturating_sub(3))
        };
        let ended = self
            .streams
            .iter()
            .position(|stream| is_other_side(&stream.name))
            .or((self.streams.len() > MAX_STREAMS).then_some(0));
        if let Some(stream) = ended.map(|at| self.streams.remove(at)) {
            self.take_streamed(&stream.text, stream.line);
        }
        let open = self.streams.iter().position(|stream| stream.name == name).map(|at| self.streams.remove(at));
        let (mut text, mut line) = open.map_or((String::new(), number), |stream| (stream.text, stream.line));
        for piece in bytes.split_inclusive(['\r', '\n', '\x1A']) {
            text.push_str(piece);
            if piece.ends_with(['\r', '\n', '\x1A']) || text.len() > MAX_STREAM_LINE {
                self.take_streamed(&std::mem::take(&mut text), std::mem::replace(&mut line, number));
            }
        }
        if !text.is_empty() {
            self.streams.push(Stream { name: name.to_owned(), text, line });
        }
    }

    fn take_streamed(&mut self, text: &str, number: u32) {
        let text = text.trim_end_matches(['\r', '\n']);
        if !text.is_empty() {
            self.take(Text { plain: text, original: text, number, wrapping: Wrapping::Stream });
        }
    }

    fn take(&mut self, text: Text) {
        if self.dialogue.take_text(text, &mut self.run) {
            return;
        }
        let line = text.plain.trim();
        if line.len() >= SHORTEST_EMBEDDED && is_hex(line) {
            return self.run.push(line, text.number, Trust::Bare);
        }
        let pieces = dialogue::split_reply(line);
        if pieces.len() > 1 {
            return pieces.into_iter().for_each(|piece| self.take(Text { plain: piece, original: piece, ..text }));
        }
        if !self.dialogue.take_line(text, &mut self.run) {
            self.octets(dialogue::without_prompt(line), text.number);
        }
    }

    /// Looks for octets in a line that is no part of the dialogue.
    fn octets(&mut self, line: &str, number: u32) {
        let (row, column) = (shapes::dump_row(line, self.next_dump_offset.take()), self.hex_column.take());
        let goes_on = std::mem::take(&mut self.in_base64);
        let is_word =
            !line.is_empty() && line.trim_end_matches('=').bytes().all(shapes::is_base64) && !line.contains('-');
        if is_word && !self.in_array && (goes_on || !run::is_nearly_hex(line) && shapes::hex_in_word(line).is_none()) {
            return self.base64_line(line, number, goes_on);
        }
        if let Some(row) = row {
            if row.offset == 0 {
                self.run.finish();
            }
            self.next_dump_offset = Some(row.offset + row.digits.len() / 2);
            return self.spaced(&row.digits, number);
        }
        let may_be_array = self.in_array || line.contains([',', '[', '\\', 'x', 'X']);
        let arrays: Vec<_> = line
            .split_inclusive([']', '}'])
            .filter(|_| may_be_array && !line.contains("\\x"))
            .filter_map(|piece| shapes::array(piece, self.in_array))
            .collect();
        let arrays: Vec<_> = if arrays.len() > 1 {
            arrays
        } else {
            may_be_array.then(|| shapes::array(line, self.in_array)).flatten().into_iter().collect()
        };
        if !arrays.is_empty() {
            self.in_array = !line.contains(['}', ']', ';', ')']) || (line.ends_with(',') && !line.contains(['}', ']']));
            return arrays.iter().for_each(|digits| self.run.push(digits, number, Trust::Bare));
        }
        self.in_array = line.ends_with(['{', '[', '(']);
        // A comment may follow the hex, and `,0` does on some modems. Apple's tools put it in angle brackets.
        let hex =
            line.trim_start_matches(['/', '#']).split("//").next().unwrap_or_default().trim().trim_end_matches(",0");
        let hex = hex.strip_prefix('<').and_then(|hex| hex.strip_suffix('>')).unwrap_or(hex);
        let words = || hex.split(' ');
        if !run::is_nearly_hex(hex) {
            self.embedded(line, number, column);
        } else if words().all(|word| word.len() == 2) {
            self.spaced(hex, number);
        } else if words().count() >= 8
            && words().all(|word| matches!(word.len(), 1 | 2))
            && words().filter(|word| word.len() == 1).count() > 1
        {
            // Arduino prints no leading zeros.
            self.run.push(&words().map(|word| format!("{word:0>2}")).collect::<String>(), number, Trust::Bare);
        } else {
            self.run.push(hex, number, Trust::Bare);
        }
    }

    /// Octets that are shown one by one may be a PDU, or the AT text that carries one.
    fn spaced(&mut self, digits: &str, number: u32) {
        let starts_text = |text: &str| {
            text.starts_with("AT")
                || text.starts_with("+C")
                || text.starts_with("\r\n")
                || (text.len() >= 16 && is_hex(text.trim_end_matches('\x1A')))
        };
        match shapes::coded_text(digits).filter(|text| self.in_coded_text || (self.run.is_empty() && starts_text(text)))
        {
            Some(text) => {
                self.stream("coded", &text, number);
                self.in_coded_text = true;
            }
            None => {
                self.in_coded_text = false;
                self.run.push(digits, number, Trust::Bare);
            }
        }
    }

    /// `column` is where hex began in the line before: a wrapped PDU goes on there, however little is left of it.
    fn embedded(&mut self, line: &str, number: u32, column: Option<usize>) {
        self.run.note_other_text();
        let starts_word =
            |&at: &usize| line.get(..at).is_some_and(|before| !before.ends_with(|c: char| c.is_ascii_alphanumeric()));
        let rest =
            column.filter(starts_word).map(|at| &line[at..]).into_iter().chain(column.and(line.split('"').nth(1)));
        if let Some(rest) = rest
            .map(|rest| rest.trim_end_matches(['"', '+', ';', ')', ' ']))
            .find(|rest| !self.run.is_empty() && rest.split(' ').all(is_hex))
        {
            self.hex_column = column;
            return self.run.push(rest, number, Trust::Embedded);
        }
        for word in line
            .split(|c: char| !c.is_ascii() || !shapes::is_base64(c as u8))
            .filter(|word| word.len() >= SHORTEST_EMBEDDED)
        {
            let mut hex_words = word.split(['+', '/', '-', '_']).map(|word| word.trim_start_matches("0x"));
            let digits = hex_words
                .find(|word| word.len() >= SHORTEST_EMBEDDED && run::is_nearly_hex(word))
                .or_else(|| shapes::hex_in_word(word));
            match digits {
                Some(digits) => {
                    self.hex_column = line.rfind(digits);
                    self.run.push(digits, number, Trust::Embedded);
                }
                None => {
                    shapes::base64(word).into_iter().for_each(|digits| self.run.push(&digits, number, Trust::Guessed))
                }
            }
        }
        if self.hex_column.is_none() && line.len() >= 24 {
            for digits in shapes::separated_octets(line) {
                self.hex_column = (line.len() + 1).checked_sub(digits.len() / 2 * 3);
                self.run.push(&digits, number, Trust::Embedded);
            }
        }
    }

    /// Base64 is wrapped at a multiple of four, so each line can be decoded alone; `run` joins them again.
    fn base64_line(&mut self, line: &str, number: u32, goes_on: bool) {
        let word = line.trim_end_matches('=');
        match shapes::base64(word).filter(|_| word.len() >= SHORTEST_EMBEDDED || goes_on) {
            Some(digits) => self.run.push(&digits, number, Trust::Guessed),
            None => self.run.note_other_text(),
        }
        self.in_base64 = line.len() >= SHORTEST_EMBEDDED
            && line.len().is_multiple_of(4)
            && word.len() == line.len()
            && !is_hex(line);
    }
}

fn is_hex(text: &str) -> bool {
    // Without an early exit, this compiles to vector instructions.
    text.bytes().fold(true, |all, byte| all & byte.is_ascii_hexdigit())
}
