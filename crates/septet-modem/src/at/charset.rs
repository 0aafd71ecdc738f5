//! How text mode spells numbers and texts (TS 27.007 5.5).

use septet::{Body, Encoding, hex};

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
        let is_encoded = text.len() >= 12 && text.as_bytes().chunks(4).all(|unit| unit.starts_with(b"00"));
        ucs2(text).filter(|_| is_encoded).unwrap_or_else(|| text.to_owned())
    }

    /// A message's text.
    pub fn text(self, body: &str) -> String {
        if let Some(codes) = hex::decode(body)
            .ok()
            .filter(|codes| self == Self::Hex && codes.iter().all(|code| (0x0A..0x80).contains(code)))
        {
            return septet::alphabet::Tables::default().decode(&codes);
        }
        // Modems print Chinese as hex under any setting, but a code of digits is a likely text too.
        let telling = body.len() >= 8
            && (body.bytes().any(|b| b.is_ascii_uppercase())
                || (self == Self::Unknown && body.len() >= 12 && body.starts_with("00")));
        let readable = |text: &String| {
            text.chars()
                .all(|c| !matches!(c, '\0'..='\x08' | '\u{A000}'..='\u{ABFF}' | '\u{E000}'..='\u{F8FF}' | '\u{FFFD}'))
        };
        ucs2(body).filter(|text| self == Self::Ucs2 || (telling && readable(text))).unwrap_or_else(|| body.to_owned())
    }
}

fn ucs2(digits: &str) -> Option<String> {
    let octets =
        hex::decode(digits).ok().filter(|octets| octets.len() * 2 == digits.len() && octets.len().is_multiple_of(2))?;
    Body::new(Encoding::Ucs2, octets).content().text().map(str::to_owned)
}
