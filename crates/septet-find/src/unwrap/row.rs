//! One row of a hex dump: perhaps an offset, the octets, and perhaps the same again as characters.

use std::ops::Range;

use crate::text::{is_hex, run_of};

/// Fewer octets than this in a row might be any numbers.
const TELLING: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    /// Each octet, and where its two digits start.
    pub cells: Vec<(u8, usize)>,
}

impl Row {
    /// The longest row of single octets anywhere in the line.
    pub fn find(line: &str) -> Option<Self> {
        let (mut best, mut at) = (None::<Self>, 0);
        while let Some(start) = next_word(line, at) {
            let row = Self::at(line, start, 2).filter(|_| !continues_a_time(&line[..start]));
            at = row
                .as_ref()
                .map_or(start + run_of(&line[start..], |c| c.is_ascii_alphanumeric()), |row| row.range().end);
            let to_beat = best.as_ref().map_or(TELLING - 1, |best| best.cells.len());
            best = row.filter(|row| row.cells.len() > to_beat).or(best);
        }
        best
    }

    /// The octets that start at `at`, in groups of up to `width` digits.
    pub fn at(line: &str, mut at: usize, width: usize) -> Option<Self> {
        let (mut cells, mut sign) = (Vec::new(), None);
        loop {
            let rest = &line[at..];
            let word = run_of(rest, |c| c.is_ascii_alphanumeric());
            let first =
                rest.get(..2).filter(|digits| is_hex(digits)).and_then(|digits| u8::from_str_radix(digits, 16).ok());
            // Some dumps put each octet's character right after its digits.
            let shows_itself = first
                .is_some_and(|first| first.is_ascii_graphic() && rest.as_bytes().get(2) == Some(&first) && word <= 3);
            let (digits, length) = if width == 2 && shows_itself && !rest[3..].starts_with(char::is_alphanumeric) {
                (2, 3)
            } else {
                (word, word)
            };
            let Some(octets) = septet::hex::decode(&rest[..digits]).ok().filter(|_| (2..=width).contains(&digits))
            else {
                break;
            };
            cells.extend(octets.into_iter().zip((at..).step_by(2)));
            // A date and a time are pairs of digits too, with different signs between them.
            let own = rest[length..].chars().next().filter(|sign| matches!(sign, ':' | ',')).unwrap_or(' ');
            match separator(&rest[length..], cells.len()).filter(|_| digits == width && *sign.get_or_insert(own) == own)
            {
                Some(separator) => at += length + separator,
                None => break,
            }
        }
        (!cells.is_empty()).then_some(Self { cells })
    }

    pub fn range(&self) -> Range<usize> {
        self.cells[0].1..self.cells[self.cells.len() - 1].1 + 2
    }

    pub fn octets(&self) -> impl Iterator<Item = u8> + '_ {
        self.cells.iter().map(|cell| cell.0)
    }
}

pub(super) fn next_word(line: &str, from: usize) -> Option<usize> {
    line[from..].find(|c: char| c.is_ascii_alphanumeric()).map(|at| from + at)
}

fn continues_a_time(before: &str) -> bool {
    matches!(before.as_bytes(), [.., b'0'..=b'9', b':' | b'.' | b'/' | b'-' | b','])
}

/// The length of what leads to the next octet. A wider gap leads to the column of characters.
fn separator(rest: &str, octets: usize) -> Option<usize> {
    const WIDEST_COLUMN: usize = 18;
    let is_only_characters = octets.is_multiple_of(16) && rest.trim().len() <= WIDEST_COLUMN;
    match rest.as_bytes() {
        [b' ', b' ', ..] if is_only_characters => None,
        [b' ', b'-', b' ', ..] if octets.is_multiple_of(8) => Some(3),
        [b' ', b' ', ..] if octets.is_multiple_of(4) => Some(2),
        [b' ' | b'.', b'|', ..] if !is_only_characters => Some(2),
        [b',', b' ', ..] => Some(2),
        [b' ' | b'|' | b'-' | b':' | b',', ..] => Some(1),
        _ => None,
    }
}
