//! One row of a hex dump: perhaps an offset, the octets, and perhaps the same again as characters.

use std::ops::Range;

use crate::text::{is_hex, next_word, word_end};

/// Fewer octets than this in a row might be any numbers.
pub(super) const TELLING: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    /// Each octet, and where its two digits start.
    pub cells: Vec<(u8, usize)>,
}

impl Row {
    /// The longest row of single octets anywhere in the line.
    pub fn find(line: &str) -> Option<Self> {
        let (mut best, mut at) = (None::<Self>, 0);
        while let Some(word) = next_word(line, at) {
            let may_be_octet = matches!(word.len(), 2 | 3) && !continues_a_time(&line[..word.start]);
            let row = may_be_octet.then(|| Self::at(line, word.start, 2)).flatten();
            at = row.as_ref().map_or(word.end, |row| row.range().end);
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
            let word = word_end(rest, 0);
            let (digits, length) = if width == 2 && word <= 3 && shows_itself(rest) { (2, 3) } else { (word, word) };
            if digits > width || digits % 2 == 1 || !is_hex(&rest[..digits]) {
                break;
            }
            cells.extend((at..at + digits).step_by(2).filter_map(|at| Some((octet(&line[at..])?, at))));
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

/// The octet that the first two characters spell.
fn octet(text: &str) -> Option<u8> {
    let [high, low] = text.as_bytes().first_chunk()?.map(|digit| char::from(digit).to_digit(16));
    Some((high? << 4 | low?) as u8)
}

/// Some dumps put each octet's character right after its digits.
pub(super) fn shows_itself(text: &str) -> bool {
    octet(text).is_some_and(|octet| octet.is_ascii_graphic() && text.as_bytes().get(2) == Some(&octet))
        && !text[3..].starts_with(char::is_alphanumeric)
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
