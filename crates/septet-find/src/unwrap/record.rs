//! Puts together a logger's record whose quoted text has real line ends, as a field of CSV may, or is a
//! sum of strings.

use super::escape::Families;
use super::extent::{closer_of, first_unescaped};
use crate::anchor;
use crate::text::is_line_end;
use crate::trace::Traced;

/// A quote that stays open for more lines than this is a stray one.
const MAX_LINES: usize = 64;

pub(super) fn join(lines: Vec<Traced>) -> Vec<Traced> {
    let mut joined = Vec::with_capacity(lines.len());
    let mut lines = lines.into_iter();
    while let Some(mut line) = lines.next() {
        if line.is_hex() {
            joined.push(line);
            continue;
        }
        while let Some((end, start)) = lines.as_slice().first().and_then(|next| concatenation(&line, next)) {
            line = line.into_slice(0..end);
            lines.next().into_iter().for_each(|next| line.append(&next, start..next.len()));
        }
        let more =
            open_enclosure(&line, lines.as_slice()).and_then(|opener| lines_to_closer(&line, opener, lines.as_slice()));
        for next in lines.by_ref().take(more.unwrap_or(0)) {
            line.push_str("\n");
            line.append_all(&next);
        }
        joined.push(line);
    }
    joined
}

/// For a string that goes on as `'…' +`: where its text ends on this line, and starts on the next.
fn concatenation(line: &str, next: &str) -> Option<(usize, usize)> {
    const LONGEST: usize = 4096;
    let first = line
        .trim_end()
        .strip_suffix('+')?
        .trim_end()
        .strip_suffix(['\'', '"'])
        .filter(|first| first.len() < LONGEST)?;
    let second = next.trim_start().strip_prefix(['\'', '"'])?;
    Some((first.len(), next.len() - second.len()))
}

/// The quote or bracket that opens the modem's text on this line, and is not closed on it.
fn open_enclosure(line: &str, later: &[Traced]) -> Option<char> {
    memchr::memchr3(b'"', b'\'', b'[', line.as_bytes())?;
    let before = anchor::position(line).map_or(line, |start| &line[..start]);
    let next = later.iter().take(2).find(|next| !next.is_empty())?;
    let leads_to_traffic = || before.len() < line.len() || starts_traffic(next);
    let direct = before.chars().next_back().filter(|opener| matches!(opener, '"' | '\'' | '[') && leads_to_traffic());
    // A column may also start in the middle of a read.
    let column = || {
        let opens_column = before.match_indices('"').any(|(at, _)| before[..at].ends_with([',', ';', '\t']));
        (opens_column && balance(line, '"') > 0 && !has_escaped_line_end(line)).then_some('"')
    };
    direct.or_else(column).filter(|&opener| balance(line, opener) > 0)
}

fn has_escaped_line_end(line: &str) -> bool {
    Families::possible_in(line).undo(&Traced::alone(line)).is_some_and(|undone| undone.contains(is_line_end))
}

fn starts_traffic(line: &str) -> bool {
    anchor::position(line) == Some(0) || anchor::final_result(line).is_some() || line.starts_with('>')
}

fn lines_to_closer(first: &str, opener: char, later: &[Traced]) -> Option<usize> {
    let closes = |line: &Traced| if opener == '[' { balance(line, opener) < 0 } else { balance(line, opener) > 0 };
    let at = later.iter().take(MAX_LINES).position(closes)?;
    // If a line on the way is a record of its own, the logger has cut this one short, or a read has ended in a quote.
    let opens = anchor::position(&later[at]).is_some_and(|start| later[at][..start].ends_with(opener));
    let is_field =
        opener != '"' || anchor::position(first).is_some() || first.ends_with('"') || closes_field(&later[at]);
    (is_field && !opens && !later[..=at].iter().any(|line| start(line).eq(start(first)))).then_some(at + 1)
}

fn closes_field(line: &str) -> bool {
    first_unescaped(line, '"', '"').is_some_and(|at| {
        !line[at + 1..].starts_with(|c: char| !",;\t".contains(c)) && !line[at + 1..].starts_with(",\"\",")
    }) && !has_escaped_line_end(line)
}

fn start(line: &str) -> impl Iterator<Item = char> {
    line.chars().filter(|c| !c.is_ascii_digit() && *c != ' ').take(2)
}

/// Openers less closers; for quotes, 1 if their number is odd.
fn balance(line: &str, opener: char) -> isize {
    let is_apostrophe =
        |at: usize| line[..at].ends_with(char::is_alphabetic) && line[at + 1..].starts_with(char::is_lowercase);
    let counts = |&(at, _): &(usize, &str)| !(line[..at].ends_with('\\') || (opener == '\'' && is_apostrophe(at)));
    let count = |sign: char| line.match_indices(sign).filter(counts).count() as isize;
    match closer_of(opener) {
        Some(closer) if closer != opener => count(opener) - count(closer),
        _ => count(opener) % 2,
    }
}
