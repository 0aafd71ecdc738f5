//! Undoes what terminals, input methods and web pages do to a line.

use crate::anchor;
use crate::text::{fold, fold_first};
use crate::trace::Traced;

pub(super) fn tidy(line: Traced) -> Traced {
    let is_plain = line.is_hex() || (line.is_ascii() && memchr::memchr2(0, 0x1B, line.as_bytes()).is_none());
    if is_plain {
        return line;
    }
    let line = line.respelt(|rest| Some((terminal_code(rest)?, ""))).unwrap_or(line);
    with_folded_anchor(&line).unwrap_or(line)
}

/// The length of a NUL, or of a colour or cursor code (ECMA-48 5.4).
fn terminal_code(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [0, ..] => Some(1),
        [0x1B, b'[', rest @ ..] => {
            let parameters = rest.iter().take_while(|byte| (0x20..0x40).contains(*byte)).count();
            rest.get(parameters).is_some_and(u8::is_ascii_alphabetic).then_some(parameters + 3)
        }
        _ => None,
    }
}

/// Only a command or a reply is made ASCII: in a message, full-width signs and curly quotes are meant.
fn with_folded_anchor(line: &Traced) -> Option<Traced> {
    let folded: String = line.chars().map(fold).collect();
    let bare = folded.trim_end();
    let result = || {
        ["OK", "ERROR"]
            .iter()
            .find_map(|word| Some(bare.strip_suffix(word)?.len()..bare.len()))
            .filter(|_| !line.contains(|c: char| c.is_ascii_graphic()))
    };
    let range = anchor::find(&folded, 0).map(|found| found.range).or_else(result)?;
    let offset = |at: usize| line.char_indices().nth(folded[..at].chars().count()).map_or(line.len(), |found| found.0);
    let (start, end) = (offset(range.start), offset(range.end));
    // The string of a `+CUSD` is a message too.
    let end = line[start..end].find('"').filter(|_| anchor::is_ussd(&folded[range])).map_or(end, |quote| start + quote);
    let mut tidied = line.slice(0..start);
    tidied.append_all(&line.slice(start..end).respelt(fold_first)?);
    tidied.append(line, end..line.len());
    Some(tidied)
}
