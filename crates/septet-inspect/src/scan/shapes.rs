//! The shapes that octets take in text other than plain hex. Each function gives their hex.

use septet::hex;

use super::is_hex;

/// A row of a hex dump: an offset, the octets, and perhaps the same as characters.
pub(super) struct DumpRow {
    pub offset: usize,
    pub digits: String,
}

/// `expected` is the offset that follows the row before, if that was one.
pub(super) fn dump_row(line: &str, expected: Option<usize>) -> Option<DumpRow> {
    let line = line.trim();
    let (label, rest) = line.split_once([' ', '\t'])?;
    let digits = label.trim_start_matches("0x").trim_end_matches([':', 'h']);
    let offset = [16, 8, 10].into_iter().filter_map(|radix| usize::from_str_radix(digits, radix).ok());
    let offset = offset
        .clone()
        .find(|&offset| Some(offset) == expected)
        .or(offset.take(1).find(|&offset| offset == 0 || label.ends_with(':')))?;
    let rest = rest.trim_start();
    let width = rest.find(' ').unwrap_or(rest.len());
    // "0000 0210 02…" is a CDMA PDU in groups, where no offset stands out from what follows it.
    let stands_out = label.len() > digits.len() || (digits.len() >= 4 && digits.len() != width);
    if (!stands_out && Some(offset) != expected) || !matches!(width, 2 | 4 | 6 | 8) || digits.len() < 3 {
        return None;
    }
    // The character column can look like hex, but follows a wider gap or sixteen octets.
    let octets = rest.split("   ").next()?.split('|').next()?;
    let octets = if width > 2 || rest.find("  ") > Some(24) { octets.split("  ").next()? } else { octets };
    let words = octets
        .split([' ', '-'])
        .filter(|word| !word.is_empty())
        .take_while(|word| word.len() <= width && word.len() % 2 == 0 && is_hex(word));
    let is_wider_than_16 =
        octets.as_bytes().get(32 + 32 / width).is_some_and(u8::is_ascii_hexdigit) && !octets.contains("  ");
    let digits: String = words.take(if is_wider_than_16 { 64 } else { 32 } / width).collect();
    // A line of octets grouped by field has words of many lengths, and no other column.
    let is_all_taken = octets.split_whitespace().map(str::len).sum::<usize>() == digits.len();
    (digits.len() >= 2 && (is_all_taken || !octets.split_whitespace().all(is_hex) || octets.contains("  ")))
        .then_some(DumpRow { offset, digits })
}

/// The octets of an array in source code or in a debugger: `0x07, (byte) 0x91`, `\x07\x91` or `[7, -111]`.
pub(super) fn array(line: &str, is_open: bool) -> Option<String> {
    let code = line.split("//").next()?.replace(".toByte()", "");
    let code = code
        .split("/*")
        .enumerate()
        .map(|(index, piece)| if index == 0 { piece } else { piece.split_once("*/").map_or("", |split| split.1) })
        .collect::<String>();
    if let Some(start) = code.find("\\x").filter(|_| code.matches("\\x").count() >= 2) {
        let opening = code[..start].find(['"', '\'']).map_or(start, |quote| quote + 1);
        return Some(hex::encode(&escaped(
            code[opening..].trim_end_matches([';', ',', ')', ' ']).trim_end_matches(['"', '\'']),
        )));
    }
    let opening =
        code.rfind(['{', '[', '(']).filter(|&at| !code[at..].starts_with("(byte)")).or_else(|| code.rfind(['{', '[']));
    let inside = opening.map_or(&code[..], |at| &code[at + 1..]).replace("(byte)", " ");
    let inside = inside.split(['}', ']', ')', ';']).next()?;
    let words = || inside.split([',', ' ', '\t']).filter(|word| !word.is_empty());
    let octet = |word: &str| match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => u8::from_str_radix(digits.trim_end_matches("u8").trim_end_matches(['u', 'U']), 16).ok(),
        None => word.parse::<i16>().ok().filter(|number| (-128..256).contains(number)).map(|number| number as u8),
    };
    // Numbers that all have two digits, some with a leading zero, are hex with commas.
    let is_bare_hex = words().count() > 1
        && words().all(|word| word.len() == 2 && is_hex(word))
        && words().any(|word| word.starts_with('0') || word.parse::<u8>().is_err());
    if is_bare_hex {
        return (inside.contains(',') || opening.is_some()).then(|| words().collect());
    }
    let octets: Vec<u8> = words().map(octet).collect::<Option<_>>()?;
    let is_array = inside.contains("0x")
        || inside.contains("0X")
        || is_open
        || (octets.len() >= 8 && (inside.contains(',') || opening.is_some()));
    (is_array && !octets.is_empty()).then(|| hex::encode(&octets))
}

/// The bytes of a string literal.
fn escaped(literal: &str) -> Vec<u8> {
    let (mut octets, mut rest) = (Vec::new(), literal.as_bytes());
    while let Some((&first, after)) = rest.split_first() {
        let code = after.get(1..3).and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
        let (octet, length) = match (first, after.first(), code) {
            (b'\\', Some(b'x'), Some(code)) => (code, 4),
            (b'\\', Some(b'n'), _) => (b'\n', 2),
            (b'\\', Some(b'r'), _) => (b'\r', 2),
            (b'\\', Some(b't'), _) => (b'\t', 2),
            (b'\\', Some(&other), _) => (other, 2),
            _ => (first, 1),
        };
        octets.push(octet);
        rest = &rest[length..];
    }
    octets
}

pub(super) fn is_base64(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+/-_".contains(&byte)
}

/// Either alphabet, with its padding already taken off.
pub(super) fn base64(word: &str) -> Option<String> {
    let value = |byte: u8| match byte {
        b'A'..=b'Z' => Some(byte - b'A'),
        b'a'..=b'z' => Some(byte - b'a' + 26),
        b'0'..=b'9' => Some(byte - b'0' + 52),
        b'+' | b'-' => Some(62),
        b'/' | b'_' => Some(63),
        _ => None,
    };
    let mut octets = Vec::new();
    for group in word.as_bytes().chunks(4) {
        let bits = group.iter().try_fold(0_u32, |bits, &byte| Some(bits << 6 | u32::from(value(byte)?)))?
            << (32 - 6 * group.len());
        octets.extend(&bits.to_be_bytes()[..group.len() - 1]);
    }
    Some(hex::encode(&octets))
}

/// Stretches of at least eight octets with a space, a colon or a dash after each.
pub(super) fn separated_octets(line: &str) -> Vec<String> {
    let words: Vec<&str> = line.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words
        .split(|word| word.len() != 2 || !is_hex(word))
        .filter(|stretch| stretch.len() >= 8)
        .map(<[&str]>::concat)
        .collect()
}

/// What a terminal in hex mode shows: the codes of the AT text itself.
pub(super) fn coded_text(digits: &str) -> Option<String> {
    let octets = hex::decode(digits).ok()?;
    octets
        .iter()
        .all(|octet| matches!(octet, b' '..=b'~' | b'\r' | b'\n' | 0x1A))
        .then(|| octets.into_iter().map(char::from).collect())
}

/// Long hex that a few letters are glued to, such as the `OK` after it.
pub(super) fn hex_in_word(word: &str) -> Option<&str> {
    word.split(|c: char| !c.is_ascii_hexdigit()).find(|digits| digits.len() >= 24 && digits.len() + 8 >= word.len())
}
