//! Small questions about characters that several stages ask.

/// No PDU among other text is taken to have fewer digits than this.
pub(crate) const SHORTEST_EMBEDDED: usize = 20;

pub(crate) fn is_hex(text: &str) -> bool {
    // Without an early exit, this compiles to vector instructions.
    text.bytes().fold(!text.is_empty(), |all, byte| all & byte.is_ascii_hexdigit())
}

pub(crate) fn has_long_hex(text: &str) -> bool {
    text.as_bytes().split(|byte| !byte.is_ascii_hexdigit()).any(|digits| digits.len() >= SHORTEST_EMBEDDED)
}

/// The digit that a scanner or a typist has mistaken this letter for, or that an X hides.
pub fn meant_digit(character: char) -> char {
    match character {
        'O' | 'o' | 'X' | 'x' => '0',
        'l' | 'I' => '1',
        other => other,
    }
}

/// What an input method, a word processor or a web page has made of an ASCII character, undone.
pub(crate) fn fold(character: char) -> char {
    match character {
        '！'..='～' => char::from_u32(u32::from(character) - 0xFEE0).unwrap_or(character),
        '“' | '”' | '″' => '"',
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => ' ',
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    }
}

/// For [`Traced::respelt`](crate::trace::Traced::respelt): folds the first character, if that changes it.
pub(crate) fn fold_first(text: &str) -> Option<(usize, String)> {
    text.chars().next().filter(|&first| fold(first) != first).map(|first| (first.len_utf8(), fold(first).into()))
}

/// How many bytes at the start of `text` are characters that pass the test.
pub(crate) fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

pub(crate) fn is_line_end(character: char) -> bool {
    matches!(character, '\r' | '\n')
}
