//! Finds AT commands and replies in the middle of other text. `AT+CMGR=1` and `+CMGR:` are no accident, so they
//! show where the modem's own text lies.

use std::ops::Range;

use septet_modem::at::Carrier;

use crate::text::run_of;

/// More digits than this are the PDU, with which some modems and lists go on.
const LONGEST_VALUE: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Command,
    Reply,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Anchor {
    pub kind: Kind,
    /// The name and its values.
    pub range: Range<usize>,
    /// A message or a PDU comes after it.
    pub has_body: bool,
    /// False if the values end in an open quote or in free words, so that what follows may be more of them.
    pub is_closed: bool,
}

/// The first command or reply that starts at or after `from`.
pub(crate) fn find(text: &str, from: usize) -> Option<Anchor> {
    let signs = text.bytes().enumerate().skip(from).filter(|(_, byte)| matches!(byte, b'+' | b'^' | b'$' | b'#'));
    signs.filter_map(|(sign, _)| at_sign(text, sign)).find(|anchor| anchor.range.start >= from)
}

fn at_sign(text: &str, sign: usize) -> Option<Anchor> {
    let mut name_end = sign + 1 + run_of(&text[sign + 1..], |c| c.is_ascii_alphanumeric());
    let name = &text[sign..name_end];
    if !(3..=16).contains(&name.len()) || !name.as_bytes()[1].is_ascii_alphabetic() {
        return None;
    }
    let before = &text.as_bytes()[..sign];
    let (kind, start) = match before {
        [.., b'A' | b'a', b'T' | b't'] if !before[..sign - 2].last().is_some_and(u8::is_ascii_alphabetic) => {
            (Kind::Command, sign - 2)
        }
        _ if name.bytes().any(|byte| byte.is_ascii_lowercase()) => return None,
        _ => (Kind::Reply, sign),
    };
    name_end += if text[name_end..].starts_with(" ERROR:") { " ERROR".len() } else { 0 };
    let (end, is_closed) = match (kind, text.as_bytes().get(name_end)) {
        (Kind::Command, Some(b'=')) | (Kind::Reply, Some(b':')) => values_end(text, name_end + 1),
        (Kind::Command, next) => (name_end + usize::from(next == Some(&b'?')), true),
        (Kind::Reply, _) => return None,
    };
    let (end, is_closed) =
        name.contains("USD").then(|| ussd_end(text, end)).flatten().map_or((end, is_closed), |end| (end, true));
    let has_body = match kind {
        Kind::Command => Carrier::of_command(name).is_some() && !text[..end].ends_with('?'),
        Kind::Reply => Carrier::of_reply(name).is_some(),
    };
    Some(Anchor { kind, range: start..end, has_body, is_closed })
}

/// A USSD string may have quotes of its own, so it ends at the last one that has a DCS after it.
fn ussd_end(text: &str, from: usize) -> Option<usize> {
    let rest = &text[from..from + run_of(&text[from..], |c| c != '\r' && c != '\n' && c != '+')];
    let dcs = rest.rfind("\",")? + 2;
    Some(run_of(&rest[dcs..], |c| c.is_ascii_digit())).filter(|&digits| digits > 0).map(|digits| from + dcs + digits)
}

/// Follows values with commas between them as far as they go.
fn values_end(text: &str, mut end: usize) -> (usize, bool) {
    loop {
        let start = end + run_of(&text[end..], |c| c == ' ');
        let rest = &text[start..];
        let length = match rest.bytes().next() {
            Some(b'"') => match closing(rest, '"') {
                Some(length) => length,
                None => return (end, false),
            },
            Some(b'(') if start == end || text[..end].ends_with(':') => closing(rest, ')').unwrap_or(0),
            _ => bare_value(rest),
        };
        if length > 0 || rest.starts_with(',') {
            end = start + length;
        }
        if !text[end..].starts_with(',') {
            return (end, length > 0 && !text[..end].ends_with(|c: char| c.is_ascii_alphabetic()));
        }
        end += 1;
    }
}

/// The length up to and with the closer, on this line.
fn closing(text: &str, closer: char) -> Option<usize> {
    text[1..].find([closer, '\r', '\n']).filter(|&at| text[1 + at..].starts_with(closer)).map(|at| at + 2)
}

fn bare_value(text: &str) -> usize {
    let status = ["REC ", "STO "].into_iter().find(|status| text.starts_with(status)).map_or(0, str::len);
    let is_part = |c: char| c.is_ascii_alphanumeric() || "+-./:?*".contains(c);
    let length =
        status + text[status..run_of(&text[status..], is_part) + status].trim_end_matches(['-', '.', '/', ':']).len();
    match text.as_bytes() {
        [b'+', b'A'..=b'Z', ..] => 0,
        _ if length > LONGEST_VALUE => length_before_pdu(text).unwrap_or(0),
        _ => length,
    }
}

/// Where the line end between a length and its PDU is lost, the two still check each other.
fn length_before_pdu(text: &str) -> Option<usize> {
    let digits = &text[..run_of(text, |c| c.is_ascii_hexdigit())];
    (1..=3).find(|&at| {
        let stated = digits.get(..at).and_then(|length| length.parse::<usize>().ok());
        let smsc = digits.get(at..at + 2).and_then(|length| usize::from_str_radix(length, 16).ok());
        stated.zip(smsc).is_some_and(|(stated, smsc)| digits.len() == at + 2 * (1 + smsc + stated))
    })
}

/// The length of an `OK` or `ERROR` at the start of `text`.
pub(crate) fn final_result(text: &str) -> Option<usize> {
    let is_there = |word: &&str| text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
    ["OK", "ERROR"].into_iter().find(is_there).map(str::len)
}

pub(crate) fn without_prompt(line: &str) -> &str {
    line.trim_start().strip_prefix('>').map_or(line, |rest| rest.strip_prefix(' ').unwrap_or(rest))
}

/// What stands before a Ctrl-Z, in any of the ways that it is written.
pub(crate) fn before_ctrl_z(line: &str) -> Option<&str> {
    const SPELLINGS: &[&str] = &["\\x1a", "\\u001a", "\\032", "\\26", "#032", "%1a", "→", "␚"];
    const NAMES: &[&str] = &["ctrl-z", "ctrl+z", "ctrl z", "ctrlz", "ctrl_z", "ctrl + z", "0x1a"];
    fn before<'a>(text: &'a str, ending: &str) -> Option<&'a str> {
        let (start, end) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
        end.eq_ignore_ascii_case(ending).then_some(start)
    }
    if let Some(at) = line.find('\x1A').or_else(|| line.find("^Z")) {
        return Some(&line[..at]);
    }
    let line = line.trim_end();
    let named = match line.strip_suffix(['>', ']', ')', '}']) {
        Some(inside) => {
            NAMES.iter().chain(&["sub", "1a"]).find_map(|name| before(inside, name)?.strip_suffix(['<', '[', '(', '{']))
        }
        None => NAMES[..NAMES.len() - 1].iter().find_map(|name| before(line, name)),
    };
    named.map(str::trim_end).or_else(|| SPELLINGS.iter().find_map(|spelling| before(line, spelling)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_anchor_ends_where_its_values_do() {
        for (text, expected) in [
            ("12:00 got +CMGR: 0,,32 (12 bytes)", Some("+CMGR: 0,,32")),
            (r#"{"tx":"AT+CMGS="+15550100142"","n":1}"#, Some(r#"AT+CMGS="+15550100142""#)),
            ("[+CMGL: 1,1,,21, 0791447700090000040C9144770009, OK]", Some("+CMGL: 1,1,,21,")),
            ("rx +CMS ERROR: 304.", Some("+CMS ERROR: 304")),
            ("GMT+08:00, FORMAT+csv and c++17: fine", None),
        ] {
            assert_eq!(super::find(text, 0).map(|anchor| &text[anchor.range]), expected);
        }
    }
}
