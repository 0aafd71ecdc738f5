//! Mistakes in the hex itself, which make it no octets at all.

use septet::{Code, Direction, Finding, Layout, Severity, Span, hex};
use septet_find::weigh::{LAST_CDMA_TYPE, says_direction};
use septet_words::{label, w};

use super::candidate::{Candidate, best};
use super::mistake::Mistake;
use super::verdict::CODE;
use crate::{Notice, Options, Record};

/// The letters that are mistaken for 0 and 1.
pub(crate) const LOOK_ALIKES: [char; 4] = ['O', 'o', 'l', 'I'];
/// Among thousands of tries, some are faultless by chance. Only one that looks like ordinary traffic counts.
const ORDINARY: i32 = 22;

/// `record` is what the digits are with 0 for O and 1 for l.
pub(crate) fn look_alike_letters(digits: &str, record: &Record) -> Notice {
    let letters = || digits.char_indices().filter(|(_, character)| LOOK_ALIKES.contains(character));
    let words = w(
        "The hex has {0} letter(s) in place of a digit: O for 0, or l for 1. The first is character {1}.",
        "有 {0} 个字母代替了数字（O 代替 0，或 l 代替 1），第一个位于第 {1} 个字符。",
    );
    let phrase = words.with(letters().count()).with(letters().next().map_or(0, |(at, _)| at + 1));
    Notice {
        repair: digits.len().is_multiple_of(2).then(|| record.clone()),
        ..Notice::new("letter-for-digit", Severity::Error, phrase)
    }
}

/// The finding about an odd number of digits, after any repairs that a search turns up.
pub(crate) fn odd_digits(digits: &str, options: Options, search: bool) -> Vec<Notice> {
    let mut notices = if search { search_digit(digits, options) } else { Vec::new() };
    let words = match notices.is_empty() && search {
        true => w(
            "There are {0} hex digits, and an octet takes two. No single digit mends it: it was cut inside an octet, or several are lost.",
            "共有 {0} 个十六进制数字，而每个字节占两个。增删一个数字无法修复，应是在字节中间被截断，或丢失了多个。",
        ),
        false => w("There are {0} hex digits, and an octet takes two.", "共有 {0} 个十六进制数字，而每个字节占两个。"),
    };
    notices.push(Notice::new("odd-digits", Severity::Error, words.with(digits.len())));
    notices
}

/// The first octet rules out most tries before they are decoded.
fn may_start(layout: Layout, octets: &[u8]) -> bool {
    const LONGEST_SMSC: u8 = 11;
    match (layout, octets.first()) {
        (Layout::Modem, Some(&length)) => length <= LONGEST_SMSC,
        (Layout::Cdma, Some(&kind)) => kind <= LAST_CDMA_TYPE,
        _ => true,
    }
}

/// The last digit at which a change can still mend the PDU: none undoes a fault that the digits before it make.
fn horizon(octets: &[u8], layout: Layout, direction: Direction) -> usize {
    let first_fault = || septet::decode(octets, layout, direction).findings.iter().filter_map(settled_at).min();
    let octet = match layout {
        _ if !may_start(layout, octets) => Some(0),
        Layout::Modem | Layout::Tpdu | Layout::Cdma => first_fault(),
        _ => None,
    };
    octet.map_or(usize::MAX, |octet| 2 * (octet + 1))
}

/// The octet after which no digit, not even one more, can take a fault away.
fn settled_at(finding: &Finding) -> Option<usize> {
    let Span { start, len } = finding.bits;
    match finding.code {
        Code::Truncated => (finding.expected > finding.found + 1).then_some(start / 8),
        Code::TrailingOctets => Some(start / 8),
        Code::ReservedType | Code::ReservedValue | Code::TooLong | Code::FillerInside | Code::NotDecimal => {
            (finding.code.severity() > Severity::Note).then_some((start + len) / 8)
        }
        _ => None,
    }
}

/// In bits. The ends of a line are lost most often, zeros more than other digits, and bare TPDUs are seldom pasted.
fn commonness(is_at_an_end: bool, digit: char, layout: Layout) -> i32 {
    3 * i32::from(is_at_an_end) + i32::from(digit == '0') - 4 * i32::from(layout == Layout::Tpdu)
}

fn search_digit(digits: &str, options: Options) -> Vec<Notice> {
    let digits = digits.to_ascii_uppercase();
    let layouts = options.layout.map_or(vec![Layout::Modem, Layout::Tpdu, Layout::Cdma], |layout| vec![layout]);
    let directions = options.direction.as_ref().map_or(Direction::ALL, std::slice::from_ref);
    let unchanged = hex::decode(&digits[..digits.len() & !1]).unwrap_or_default();
    let ways = layouts.iter().flat_map(|&layout| {
        let count = if says_direction(layout) { 1 } else { directions.len() };
        directions[..count].iter().map(move |&direction| (layout, direction))
    });
    let ways: Vec<_> =
        ways.map(|(layout, direction)| (layout, direction, horizon(&unchanged, layout, direction))).collect();
    let farthest = ways.iter().map(|way| way.2).max().unwrap_or(0);
    let mut found = Vec::new();
    let mut attempt = |mistake, changed: String, at: usize, digit: char| {
        let octets = hex::decode(&changed).unwrap_or_default();
        for &(layout, direction, horizon) in &ways {
            if at > horizon || !may_start(layout, &octets) {
                continue;
            }
            let candidate = Candidate::new(mistake, &octets[..], layout, direction);
            if let Some(mut candidate) = candidate.filter(|candidate| candidate.merit.structure >= ORDINARY) {
                candidate.merit.structure += commonness(at == 0 || at == digits.len(), digit, layout);
                found.push((candidate, at, digit));
            }
        }
    };
    for at in 0..=digits.len().min(farthest) {
        let (before, after) = digits.split_at(at);
        for digit in "0123456789ABCDEF".chars().filter(|&digit| !before.ends_with(digit)) {
            attempt(Mistake::LostDigit, [before, digit.encode_utf8(&mut [0; 4]), after].concat(), at, digit);
        }
        if let Some(digit) = after.chars().next().filter(|&digit| !before.ends_with(digit)) {
            attempt(Mistake::ExtraDigit, [before, &after[1..]].concat(), at, digit);
        }
    }
    let places: Vec<_> =
        found.iter().map(|(candidate, at, digit)| (candidate.record.octets.clone(), *at, *digit)).collect();
    let candidates = found.into_iter().map(|found| found.0).filter(|candidate| candidate.merit.per_character() > CODE);
    let notice = |candidate: Candidate| {
        let &(_, at, digit) = places.iter().find(|place| place.0 == candidate.record.octets)?;
        let tree = crate::tree::Tree::new(candidate.record.clone());
        let is_filler = tree.owner(at * 4).is_some_and(|node| tree.nodes[node].field.id == septet::Id::Filler)
            && candidate.mistake == Mistake::LostDigit;
        let description = if is_filler { Mistake::FillerMissing } else { candidate.mistake }.describe();
        let notice = Notice::new(description.code, Severity::Warning, description.words.with(digit).with(at + 1));
        Some(Notice { repair: Some(candidate.record), clause: label(description.field).clause, ..notice })
    };
    best(candidates.collect()).into_iter().filter_map(notice).collect()
}
