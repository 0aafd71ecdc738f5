//! Takes off what loggers and terminals put around the modem's own lines.

use super::Wrapping;

/// What a line of a log holds.
pub(super) enum Unwrapped<'a> {
    /// A line out of its wrapping.
    Line(&'a str, Wrapping),
    /// Bytes as they were read or written, which need not end a line. The name tells the streams apart.
    Stream(&'a str, String),
    /// Gammu's dump of what it has already shown as lines.
    Repeat,
}

#[derive(Default)]
pub(super) struct Wrappers {
    gammu_has_quoted: bool,
}

/// What stands right before the payload in Android's radio log, SSCOM, smstools and other terminals.
const MARKERS: &[&str] = &["AT> ", "AT< ", "→◇", "←◆", ": <- ", ": -> "];

impl Wrappers {
    pub fn unwrap<'a>(&mut self, line: &'a str) -> Unwrapped<'a> {
        if line.starts_with(['+', '^'])
            || (line.starts_with("AT") && !line.starts_with("AT<") && !line.starts_with("AT>"))
        {
            return Unwrapped::Line(line, Wrapping::None);
        }
        if let Some(stream) = modem_manager(line) {
            return stream;
        }
        // Most lines have none of the markers, which one pass can tell.
        let may_have_marker = line.bytes().any(|byte| matches!(byte, b'<' | b'>' | 0x80..));
        if let Some((at, marker)) =
            MARKERS.iter().filter(|_| may_have_marker).find_map(|marker| Some((line.find(marker)?, marker)))
        {
            return Unwrapped::Line(line[at + marker.len()..].trim_end_matches('□'), Wrapping::Marker);
        }
        let rest = without_time_stamp(line);
        if rest.starts_with("SENDING frame") {
            self.gammu_has_quoted = false;
        } else if let Some(text) = gammu_quoted(rest) {
            self.gammu_has_quoted = true;
            return Unwrapped::Line(text, Wrapping::Marker);
        } else if let Some(bytes) = gammu_cells(rest) {
            return if self.gammu_has_quoted { Unwrapped::Repeat } else { Unwrapped::Stream("gammu", bytes) };
        }
        Unwrapped::Line(rest, if rest.len() == line.len() { Wrapping::None } else { Wrapping::TimeStamp })
    }
}

/// `(ttyUSB2): <-- '<CR><LF>OK<CR><LF>'`, which is also how the Modem view saves its transcript.
fn modem_manager(line: &str) -> Option<Unwrapped<'_>> {
    let quote = line.find(" '").filter(|&at| line[..at].ends_with("<--") || line[..at].ends_with("-->"))?;
    let text = &line[quote + 2..];
    let text = text.rfind('\'').map_or(text, |end| &text[..end]);
    let before = line[..quote - 3].trim_end();
    let port = before.rfind(' ').map_or(0, |space| space + 1);
    let name = if before[port..].contains(char::is_alphabetic) { &line[port..quote] } else { &line[quote - 3..quote] };
    let controls = [("<CR>", "\r"), ("<LF>", "\n"), ("<SUB>", "\x1A"), ("\\26", "\x1A"), ("<ESC>", "\x1B")];
    Some(Unwrapped::Stream(
        name,
        controls.iter().fold(text.to_owned(), |text, (name, control)| text.replace(name, control)),
    ))
}

/// Drops a leading date and clock, in brackets or not, and a direction such as `RX:` or `->`.
fn without_time_stamp(line: &str) -> &str {
    let is_clock =
        |at: &[u8]| matches!(at, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
    let head = &line.as_bytes()[..line.len().min(36)];
    // Octets with colons between them look like a clock too, and so does a time inside a sentence.
    let is_date = |before: &[u8]| {
        before
            .split(|byte| !byte.is_ascii_alphabetic())
            .all(|word| word.len() <= 3 && !word.first().is_some_and(u8::is_ascii_lowercase))
            && !before.contains(&b',')
    };
    let clock = head
        .windows(7)
        .position(is_clock)
        .filter(|&at| head.iter().filter(|&&byte| byte == b':').count() < 6 && is_date(&head[..at]));
    let mut rest = clock.map_or(line, |at| after_clock(&line[at + 7..]));
    let directions = [
        "[TX]", "[RX]", "[Tx]", "[Rx]", "TX:", "RX:", "Tx:", "Rx:", "tx:", "rx:", "TX>", "RX<", "Send:", "Recv:", "->",
        "<-", ">>", "<<", "→", "←",
    ];
    while let Some(shorter) = directions.iter().find_map(|direction| rest.strip_prefix(direction)) {
        rest = shorter.trim_start();
    }
    rest
}

/// Drops the fraction of a second, the zone and the closing bracket.
fn after_clock(mut rest: &str) -> &str {
    while let Some(after) = rest.strip_prefix(['.', ',', ':', '+', '-']) {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        if !(1..=9).contains(&digits) || after[digits..].starts_with(|c: char| c.is_ascii_hexdigit()) {
            break;
        }
        rest = &after[digits..];
    }
    rest.trim_start_matches(['Z', ':', ']', ')', ' ', '\t'])
}

/// `3 "0791…"`
fn gammu_quoted(text: &str) -> Option<&str> {
    let (number, quoted) = text.split_once(" \"")?;
    quoted
        .strip_suffix('"')
        .filter(|_| (1..4).contains(&number.len()) && number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// `2B+|43C|4DM|0D |0A  +CM..`
fn gammu_cells(text: &str) -> Option<String> {
    let cell = |cell: &[u8]| {
        let octet = u8::from_str_radix(str::from_utf8(cell.get(..2)?).ok()?, 16).ok()?;
        let shown = cell.get(2).copied().unwrap_or(b' ');
        (shown == octet || (shown == b' ' && !octet.is_ascii_graphic()) || (shown == b'.' && octet == b'|'))
            .then_some(char::from(octet))
    };
    let cells = text.as_bytes().chunks(4).take(16);
    let count = 1 + cells.clone().take_while(|cell| cell.get(3) == Some(&b'|')).count();
    let is_lone_control = count == 1 && text.starts_with("1A ") && text[2..].trim() == ".";
    cells
        .take(count)
        .map(cell)
        .collect::<Option<String>>()
        .filter(|_| count > 1 || is_lone_control || text.get(3..8) == Some("     "))
}
