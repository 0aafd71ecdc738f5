//! Makes control and bidirectional characters visible, so that a message cannot steer a terminal or a page.

use std::borrow::Cow;

/// What to show in place of a character that would otherwise be invisible or act.
pub fn stand_in(character: char) -> Option<String> {
    let code = u32::from(character);
    match code {
        // Unicode's Control Pictures block.
        0..0x20 => char::from_u32(0x2400 + code).map(String::from),
        0x7F..0xA0 | 0xAD | 0x61C | 0x200B | 0x200E | 0x200F | 0x2028..=0x202E | 0x2060..=0x2069 | 0xFEFF => {
            Some(format!("⟨U+{code:04X}⟩"))
        }
        _ => None,
    }
}

/// The text on one line, with a stand-in for each such character.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| stand_in(character).is_none()) {
        return text.into();
    }
    text.chars().map(|character| stand_in(character).unwrap_or_else(|| character.into())).collect::<String>().into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn escapes_line_ends_and_overrides_are_shown() {
        assert_eq!(super::visible("a\x1b[2J\r\n\u{202E}b你"), "a␛[2J␍␊⟨U+202E⟩b你");
    }
}
