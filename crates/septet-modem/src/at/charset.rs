//! How text mode spells numbers and texts (TS 27.007 5.5).

use septet::{Body, Encoding, hex};

/// Fewer hex digits than these may well be a short number or a code, and no UCS-2.
const TELLING_DIGITS: usize = 12;
/// Fewer will do if there is a letter among them.
const TELLING_WITH_LETTER: usize = 8;

/// What is known of `AT+CSCS`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    /// Hex that reads well as UCS-2 is taken for it.
    #[default]
    Unknown,
    Ucs2,
    /// Each character's code, as two hex digits.
    Hex,
    Plain,
}

impl Charset {
    /// By its name in `AT+CSCS`, which may itself be in UCS-2.
    pub fn named(name: &str) -> Self {
        match Self::address(name).to_ascii_uppercase().as_str() {
            "UCS2" => Self::Ucs2,
            "HEX" => Self::Hex,
            _ => Self::Plain,
        }
    }

    /// A number or a name. These are told apart whatever the setting, since modems disagree on applying it.
    pub fn address(text: &str) -> String {
        let is_encoded = text.len() >= TELLING_DIGITS && text.as_bytes().chunks(4).all(|unit| unit.starts_with(b"00"));
        ucs2(text).filter(|_| is_encoded).unwrap_or_else(|| text.to_owned())
    }

    /// A message's text.
    pub fn text(self, body: &str) -> String {
        if self == Self::Hex
            && let Ok(codes) = hex::decode(body)
            && codes.iter().all(|code| (b'\n'..0x80).contains(code))
        {
            return septet::alphabet::Tables::default().decode(&codes);
        }
        match ucs2(body) {
            Some(text) if self == Self::Ucs2 => text,
            Some(text) if self.suggests_ucs2(body) && text.chars().all(is_likely) => text,
            _ => body.to_owned(),
        }
    }

    /// Modems print Chinese as hex under any setting, but a code of digits is a likely text too.
    fn suggests_ucs2(self, digits: &str) -> bool {
        let has_letter = digits.len() >= TELLING_WITH_LETTER && digits.bytes().any(|b| b.is_ascii_uppercase());
        let starts_as_latin = digits.len() >= TELLING_DIGITS && digits.starts_with("00");
        has_letter || (self == Self::Unknown && starts_as_latin)
    }
}

/// No control character, none of the rare scripts before Hangul, none for private use, and no broken pair.
fn is_likely(character: char) -> bool {
    !matches!(character, '\0'..='\x08' | '\u{A000}'..='\u{ABFF}' | '\u{E000}'..='\u{F8FF}' | '\u{FFFD}')
}

/// A text as it is written under `AT+CSCS="UCS2"`.
pub fn ucs2_hex(text: &str) -> String {
    hex::encode(&Body::ucs2(text).units)
}

fn ucs2(digits: &str) -> Option<String> {
    let octets =
        hex::decode(digits).ok().filter(|octets| octets.len() * 2 == digits.len() && octets.len().is_multiple_of(2))?;
    Body::new(Encoding::Ucs2, octets).content().text().map(str::to_owned)
}
