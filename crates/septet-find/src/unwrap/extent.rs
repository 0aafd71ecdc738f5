//! Where the modem's text ends on a logger's line: at a closing quote, or where the logger's suffix starts.

use std::ops::Range;

use super::pattern::{Pattern, Strictness};
use crate::text::run_of;

/// How a quote inside the quoted text is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Inner {
    /// None has been seen.
    Unknown,
    AsItIs,
    /// As in CSV.
    Doubled,
    /// As in JSON.
    Backslashed,
}

/// Text in quotes or brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Enclosure {
    pub opener: char,
    pub inner: Inner,
    /// How many closers there are from the text's own to the end of the line.
    pub closers: usize,
    /// What stands before the opener, if this may be a column of a table.
    pub separator: Option<char>,
    /// It is one of several strings, each a line: `['+CMGR: 0,,25', '0791…', 'OK']`.
    pub is_listed: bool,
}

pub(super) fn closer_of(opener: char) -> Option<char> {
    const PAIRS: &[(char, char)] = &[
        ('"', '"'),
        ('\'', '\''),
        ('`', '`'),
        ('[', ']'),
        ('(', ')'),
        ('{', '}'),
        ('<', '>'),
        ('|', '|'),
        ('«', '»'),
        ('“', '”'),
        ('「', '」'),
        ('【', '】'),
    ];
    PAIRS.iter().find(|pair| pair.0 == opener).map(|pair| pair.1)
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'')
}

impl Enclosure {
    pub fn is_like(self, other: Self) -> bool {
        self.opener == other.opener || (is_quote(self.opener) && is_quote(other.opener))
    }

    pub fn learn(&mut self, other: Self) {
        self.inner = self.inner.max(other.inner);
        self.closers = self.closers.min(other.closers);
        self.is_listed |= other.is_listed;
    }

    pub fn is_csv(self) -> bool {
        self.opener == '"'
            && (self.inner == Inner::Doubled || (self.inner == Inner::Unknown && self.separator.is_some()))
    }

    pub fn is_quoted(self) -> bool {
        is_quote(self.opener)
    }

    /// The enclosed text, if `line` has the opener at `at`. A column of CSV needs none.
    pub fn content(self, line: &str, at: usize) -> Option<Range<usize>> {
        let Some(opener) = self.opener_at(line, at) else {
            let separator = self.separator.filter(|_| self.is_csv())?;
            return Some(at..at + run_of(&line[at..], |c| c != separator));
        };
        let start = at + opener.len_utf8();
        Some(start..start + self.length(&line[start..], opener))
    }

    /// The other strings of a list, after the one that opens at `at` and closes at `end`.
    pub fn listed_after(self, line: &str, at: usize, end: usize) -> Vec<Range<usize>> {
        if !self.is_listed || self.opener_at(line, at).is_none() {
            return Vec::new();
        }
        let after =
            |end| next_in_list(line, end).map(|(start, opener)| start..start + self.length(&line[start..], opener));
        std::iter::successors(after(end), |last| after(last.end)).collect()
    }

    fn opener_at(self, line: &str, at: usize) -> Option<char> {
        // Python changes its quotes for a text that has one.
        line[at..].chars().next().filter(|&first| first == self.opener || (is_quote(first) && self.opener == '\''))
    }

    fn length(self, text: &str, opener: char) -> usize {
        let closer = closer_of(opener).unwrap_or(opener);
        let end = if self.is_csv() && !self.is_listed {
            first_unescaped(text, closer, closer)
        } else if self.is_listed || opener != self.opener || (self.inner == Inner::Backslashed && opener == '"') {
            first_unescaped(text, closer, '\\')
        } else {
            text.rmatch_indices(closer).take(self.closers).last().map(|found| found.0)
        };
        end.unwrap_or(text.len())
    }
}

pub(super) fn first_unescaped(text: &str, closer: char, escape: char) -> Option<usize> {
    let mut characters = text.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        let is_escape =
            character == escape && characters.next_if(|next| escape != closer || next.1 == closer).is_some();
        if character == closer && !is_escape {
            return Some(at);
        }
    }
    None
}

/// Where the string after the one that closes at `end` starts, and its quote.
pub(super) fn next_in_list(line: &str, end: usize) -> Option<(usize, char)> {
    let rest = line.get(end + 1..)?.strip_prefix(',')?.trim_start();
    let rest = rest.strip_prefix(['b', 'u']).unwrap_or(rest);
    rest.chars().next().filter(|&quote| is_quote(quote)).map(|quote| (line.len() - rest.len() + 1, quote))
}

/// What a logger puts after the text, known by the mark that it starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Suffix {
    /// Such as ` (`, ` - ` or a space alone.
    mark: String,
    /// How often the mark occurs in it.
    marks: usize,
    shape: Pattern,
}

impl Suffix {
    /// `None` for what is more likely the modem's next line.
    pub fn of(text: &str) -> Option<Self> {
        let body = text.trim();
        let first = body.chars().next().filter(|first| !"+^\x1A".contains(*first) && body != ">")?;
        let gap = text[..text.len() - text.trim_start().len()].chars().next_back();
        let mut mark: String = gap.into_iter().collect();
        if !first.is_alphanumeric() {
            let signs = run_of(body, |c| c == first || ("<-=".contains(first) && "-=>".contains(c)));
            mark += &body[..signs + usize::from(body[signs..].starts_with(' '))];
        }
        let marks = text.trim_end().rmatch_indices(&mark).count();
        (!mark.is_empty()).then(|| Self { mark, marks, shape: Pattern::of(body) })
    }

    /// An author's remark, which only some lines have.
    pub fn is_comment(&self) -> bool {
        ["//", "<-", "←", "/*"].iter().any(|sign| self.mark.trim_start().starts_with(sign)) || self.mark == " # "
    }

    pub fn has_number(&self) -> bool {
        self.shape.has_number()
    }

    pub fn has_sign(&self) -> bool {
        self.mark != " "
    }

    /// Where it starts in `text`.
    pub fn start_in(&self, text: &str) -> Option<usize> {
        let (at, _) = text.trim_end().rmatch_indices(&self.mark).nth(self.marks.checked_sub(1)?)?;
        let is_url = text[..at].ends_with(':') && self.mark.starts_with("//");
        let start = if self.is_comment() { text[..at].trim_end().len() } else { at };
        (!is_url && (self.has_sign() || self.has_shape(&text[at..], Strictness::Loose))).then_some(start)
    }

    /// Whether another line, which has no anchor to go by, ends in just such a suffix.
    pub fn is_repeated_in(&self, line: &str) -> bool {
        let strictness = if self.has_sign() { Strictness::Loose } else { Strictness::Exact };
        self.start_in(line).is_some_and(|at| self.has_shape(&line[at..], strictness))
    }

    fn has_shape(&self, text: &str, strictness: Strictness) -> bool {
        self.shape.end_in(text, strictness).is_some_and(|end| text[end..].trim().is_empty())
    }
}

/// The suffixes that a frame's anchors have had, each with how often.
#[derive(Clone, Debug, Default)]
pub(super) struct Suffixes {
    seen: Vec<(Suffix, u32)>,
    /// The anchors that had none.
    pub without: u32,
}

impl Suffixes {
    pub fn is_untried(&self) -> bool {
        self.seen.is_empty() && self.without == 0
    }

    pub fn count(&mut self, suffix: Suffix) {
        const MOST: usize = 8;
        if let Some((known, times)) = self.seen.iter_mut().find(|known| known.0.mark == suffix.mark) {
            (known.marks, *times) = (known.marks.min(suffix.marks), *times + 1);
        } else if self.seen.len() < MOST {
            self.seen.push((suffix, 1));
        }
    }

    pub fn likeliest(&self) -> Option<&Suffix> {
        let (suffix, times) = self.seen.iter().rev().max_by_key(|seen| seen.1)?;
        (*times > self.without || suffix.is_comment()).then_some(suffix)
    }
}
