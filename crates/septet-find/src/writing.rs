//! How much a text looks like something that a person wrote, in any script.
//!
//! A text's score is the bits that it takes in its encoding, less the bits that a rough model of writing needs
//! for it. Writing scores above zero and garbage below, and scores compare across encodings.

use std::sync::LazyLock;

use septet::header::Header;
use septet::{Body, Encoding};

use crate::charset;

/// The cost of a to z, from their frequency in the languages that use them.
#[rustfmt::skip]
const LETTERS: [f32; 26] = [
    3.9, 6.4, 5.4, 5.0, 3.4, 6.1, 6.0, 5.1, 4.1, 8.0, 6.7, 4.8, 5.4, 4.2, 4.1, 5.8, 8.8, 4.4, 4.3, 4.0, 5.2, 6.6, 6.5, 8.6, 6.2, 8.0,
];
const CHANGE_OF_SCRIPT: f32 = 7.0;
const FIRST_HAN: u32 = 0x4E00;

/// The everyday characters of Chinese and Japanese: the first levels of GB 2312, Big5 and JIS X 0208.
static COMMON_HAN: LazyLock<Vec<bool>> = LazyLock::new(|| {
    let mut common = vec![false; 0x5200];
    for (label, rows, first) in [("gbk", 0xB0..=0xD7, 0xA1), ("big5", 0xA4..=0xC5, 0x40), ("euc-jp", 0xB0..=0xCF, 0xA1)]
    {
        let cells = move || (first..=0xFE_u8).filter(|cell| !(0x7F..=0xA0).contains(cell));
        let octets: Vec<u8> = rows.flat_map(|row| cells().flat_map(move |cell| [row, cell])).collect();
        for character in charset::decode(label, &octets).unwrap_or_default().chars() {
            common
                .get_mut(u32::from(character).wrapping_sub(FIRST_HAN) as usize)
                .into_iter()
                .for_each(|flag| *flag = true);
        }
    }
    common
});

#[derive(Clone, Copy, PartialEq)]
enum Script {
    /// Digits, spaces and punctuation, which go with any script.
    Any,
    Latin,
    /// Chinese and Japanese.
    Han,
    /// Another alphabet, by its block.
    Block(u32),
}

/// A character's script, and its cost within that script.
fn classify(character: char, previous: char) -> (Script, f32) {
    let code = u32::from(character);
    match character {
        ' ' => (Script::Any, if previous == ' ' { 5.0 } else { 2.6 }),
        'a'..='z' => {
            let is_odd = previous.is_ascii_digit() || (previous.is_ascii_punctuation() && !"'./-(:".contains(previous));
            (Script::Latin, LETTERS[code as usize - 97] + if is_odd { 3.0 } else { 0.0 })
        }
        'A'..='Z' => {
            let extra = if previous.is_lowercase() {
                6.5
            } else if previous.is_ascii_uppercase() {
                0.8
            } else {
                2.5
            };
            (Script::Latin, LETTERS[code as usize - 65] + extra)
        }
        '0'..='9' => (
            Script::Any,
            if previous.is_ascii_digit() {
                3.9
            } else if previous.is_alphabetic() {
                8.5
            } else {
                6.5
            },
        ),
        '.' | ',' => (Script::Any, 6.0),
        ':' | '-' | '!' | '?' | '\'' | '/' | '\n' => (Script::Any, 8.0),
        '!'..='~' | '\r' | '£' | '€' => (Script::Any, 10.5),
        '，' | '。' => (Script::Any, 5.0),
        '\u{3001}'..='\u{3011}' | '！'..='？' | '–'..='…' | '·' => (Script::Any, 10.0),
        'à'..='ÿ' => (Script::Latin, 10.0),
        '¡'..='ſ' | 'ơ' | 'ư' | 'ș' | 'ț' | '\u{1EA0}'..='\u{1EF9}' => (Script::Latin, 11.5),
        '\u{3041}'..='\u{30FC}' => (Script::Han, 8.5),
        // A zero low octet is what swapped ASCII looks like.
        '\u{4E00}'..='\u{9FFF}' if code & 0xFF == 0 && code != FIRST_HAN => (Script::Han, 17.0),
        '\u{4E00}'..='\u{9FFF}' => (Script::Han, if COMMON_HAN[(code - FIRST_HAN) as usize] { 12.0 } else { 18.0 }),
        '\u{AC00}'..='\u{D7A3}' => {
            // Everyday syllables end in nothing, or in one of a few consonants.
            let is_usual = matches!((code - 0xAC00) % 28, 0 | 1 | 4 | 8 | 16 | 17 | 19 | 20 | 21);
            (Script::Block(0xAC00), if is_usual { 11.5 } else { 17.0 })
        }
        '\u{370}'..='\u{6FF}'
        | '\u{900}'..='\u{109F}'
        | '\u{10D0}'..='\u{10FF}'
        | '\u{1200}'..='\u{137F}'
        | '\u{1780}'..='\u{17FF}' => (Script::Block(code >> 7), 6.5),
        '\u{2600}'..='\u{27BF}' | '\u{FE0F}' | '\u{200D}' => (Script::Any, 14.0),
        '\u{1F300}'..='\u{1FAFF}' => (Script::Any, 16.0),
        _ => (Script::Any, 24.0),
    }
}

/// A body's score, and its number of characters. Data scores zero.
pub fn text_score(body: &Body) -> (f32, usize) {
    let content = body.content();
    let Some(text) = content.text() else { return (0.0, 0) };
    let (mut cost, mut count, mut previous, mut script) = (0.0, 0, ' ', Script::Any);
    for character in text.chars() {
        let (own, own_cost) = classify(character, if count == 0 { '\n' } else { previous });
        let is_stray_greek = body.encoding == Encoding::Gsm7 && own == Script::Block(7) && script != own;
        cost += own_cost + if is_stray_greek { 4.0 } else { 0.0 };
        if own != Script::Any {
            cost += if own != script && (script, own) != (Script::Any, Script::Latin) {
                CHANGE_OF_SCRIPT / if script == Script::Any { 3.0 } else { 1.0 }
            } else {
                0.0
            };
            script = own;
        }
        (count, previous) = (count + 1, character);
    }
    let width = if body.encoding == Encoding::Gsm7 { 7.0 } else { 8.0 };
    (body.units.len() as f32 * width - cost, count)
}

/// Whether octets make better writing as UCS-2 than as packed septets.
pub fn reads_as_ucs2(octets: &[u8]) -> bool {
    let septets = Body::new(Encoding::Gsm7, septet::packing::unpack(octets, usize::MAX));
    text_score(&Body::new(Encoding::Ucs2, octets)).0 > text_score(&septets).0.max(0.0)
}

/// Whether a body is unmistakably writing.
pub fn is_writing(body: &Body) -> bool {
    text_score(body).0 > 40.0
}

/// How unlikely it is that text would begin with this header by chance.
pub fn header_score(header: Header) -> f32 {
    if header.octets().is_empty() {
        return 0.0;
    }
    let known = header.elements().filter(|element| {
        element.concat().is_some()
            || element.ports().is_some()
            || (element.is_language_shift() && element.data.len() == 1)
    });
    if header.is_well_formed() && header.octets().len() > 1 { known.count() as f32 * 22.0 } else { -12.0 }
}
