//! Hex, the form in which modems and people pass PDUs around.

use alloc::{string::String, vec::Vec};

use crate::Error;

const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
const NOT_HEX: u8 = 0xFF;

const VALUES: [u8; 256] = {
    let mut values = [NOT_HEX; 256];
    let mut value = 0;
    while value < 16 {
        values[DIGITS[value] as usize] = value as u8;
        values[DIGITS[value].to_ascii_lowercase() as usize] = value as u8;
        value += 1;
    }
    values
};

/// Upper-case hex with no separators.
///
/// ```
/// assert_eq!(septet::hex::encode(&[0x0C, 0x91]), "0C91");
/// ```
pub fn encode(octets: &[u8]) -> String {
    let mut digits = alloc::vec![0; octets.len() * 2];
    for (pair, &octet) in digits.as_chunks_mut::<2>().0.iter_mut().zip(octets) {
        *pair = [octet >> 4, octet & 15].map(|value| value + if value < 10 { b'0' } else { b'A' - 10 });
    }
    String::from_utf8(digits).unwrap_or_default()
}

/// Reads hex in either case, skipping white space.
///
/// ```
/// assert_eq!(septet::hex::decode("0c 91"), Ok(vec![0x0C, 0x91]));
/// assert_eq!(septet::hex::decode("0C9"), Err(septet::Error::OddHex(3)));
/// ```
pub fn decode(text: &str) -> Result<Vec<u8>, Error> {
    if let Some(octets) = decode_unbroken(text.as_bytes()) {
        return Ok(octets);
    }
    let digits: String = text.chars().filter(|c| !c.is_whitespace()).collect();
    match digits.chars().find(|c| !c.is_ascii_hexdigit()) {
        Some(stray) => Err(Error::NotHex(stray)),
        None => decode_unbroken(digits.as_bytes()).ok_or(Error::OddHex(digits.len())),
    }
}

fn decode_unbroken(digits: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_chunks::<2>() else { return None };
    // One test after the loop keeps it free of branches.
    let mut seen = 0;
    let octets = pairs.iter().map(|pair| {
        let [high, low] = pair.map(|digit| VALUES[usize::from(digit)]);
        seen |= high | low;
        high << 4 | low
    });
    let octets = octets.collect();
    (seen != NOT_HEX).then_some(octets)
}
