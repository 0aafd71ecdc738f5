//! How much a text looks like something that a person wrote, in any script.
//!
//! A text's score is the bits that it takes in its encoding, less the bits that a rough model of writing needs
//! for it. Writing scores above zero and garbage below, and scores compare across encodings.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use septet::header::Header;
use septet::{Body, Encoding};

use crate::charset;
use crate::text::byte_set;

/// The cost of a to z, from their frequency in the languages that use them.
#[rustfmt::skip]
const LETTERS: [f32; 26] = [
    3.9, 6.4, 5.4, 5.0, 3.4, 6.1, 6.0, 5.1, 4.1, 8.0, 6.7, 4.8, 5.4, 4.2, 4.1, 5.8, 8.8, 4.4, 4.3, 4.0, 5.2, 6.6, 6.5, 8.6, 6.2, 8.0,
];
const UNHEARD_OF: f32 = 24.0;
const CHANGE_OF_SCRIPT: f32 = 7.0;
/// The GSM alphabet has ten Greek capitals, which garbage is full of.
const STRAY_GREEK: f32 = 4.0;
const GREEK: Script = Script::Block(0x380 >> 7);

/// The everyday characters of Chinese and Japanese: the first levels of GB 2312, Big5 and JIS X 0208.
static COMMON_HAN: LazyLock<Repertoire> = LazyLock::new(|| {
    Repertoire::of(&[("gbk", 0xB0..=0xD7, 0xA1), ("big5", 0xA4..=0xC5, 0x40), ("euc-jp", 0xB0..=0xCF, 0xA1)])
});
/// The 2,350 syllables of KS X 1001, out of 11,172.
static COMMON_HANGUL: LazyLock<Repertoire> = LazyLock::new(|| Repertoire::of(&[("euc-kr", 0xB0..=0xC8, 0xA1)]));

/// Characters taken from rows of double-byte character sets, so that no table is needed here.
struct Repertoire(Vec<bool>);

impl Repertoire {
    /// Each set is a label, its rows, and the first cell of a row.
    fn of(sets: &[(&str, RangeInclusive<u8>, u8)]) -> Self {
        let mut has = vec![false; 0x1_0000];
        for (label, rows, first) in sets.iter().cloned() {
            let cells = move || (first..=0xFE).filter(|cell| !(0x7F..=0xA0).contains(cell));
            let octets: Vec<u8> = rows.flat_map(|row| cells().flat_map(move |cell| [row, cell])).collect();
            for character in charset::decode(label, &octets).unwrap_or_default().chars() {
                has.get_mut(character as usize).into_iter().for_each(|flag| *flag = true);
            }
        }
        Self(has)
    }

    fn has(&self, character: char) -> bool {
        self.0.get(character as usize) == Some(&true)
    }
}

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
    match character {
        '\0'..='\x7F' => classify_ascii(character, previous),
        '\u{4E00}'..='\u{9FFF}' => (Script::Han, han_cost(character, previous)),
        _ => classify_other(character),
    }
}

fn classify_ascii(character: char, previous: char) -> (Script, f32) {
    let code = u32::from(character);
    match character {
        ' ' => (Script::Any, if previous == ' ' { 5.0 } else { 2.6 }),
        'a'..='z' => {
            const ODD_BEFORE_LETTER: [bool; 256] = byte_set(b"0123456789!\"#$%&)*+,;<=>?@[\\]^_`{|}~");
            let is_odd = u8::try_from(previous).is_ok_and(|byte| ODD_BEFORE_LETTER[usize::from(byte)]);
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
        '!'..='~' | '\r' => (Script::Any, 10.5),
        _ => (Script::Any, UNHEARD_OF),
    }
}

fn classify_other(character: char) -> (Script, f32) {
    match character {
        '£' | '€' => (Script::Any, 10.5),
        '，' | '。' => (Script::Any, 5.0),
        '\u{3001}'..='\u{3011}' | '！'..='？' | '～' | '–'..='…' | '·' => (Script::Any, 10.0),
        'à'..='ÿ' => (Script::Latin, 10.0),
        // Full-width letters and signs.
        '＠'..='｝' => (Script::Any, 14.0),
        '¡'..='ſ' | 'ơ' | 'ư' | 'ș' | 'ț' | '\u{1EA0}'..='\u{1EF9}' => (Script::Latin, 11.5),
        '\u{3041}'..='\u{30FC}' => (Script::Han, 8.5),
        '\u{AC00}'..='\u{D7A3}' => (Script::Block(0xAC00), hangul_cost(character)),
        '\u{370}'..='\u{6FF}'
        | '\u{900}'..='\u{109F}'
        | '\u{10D0}'..='\u{10FF}'
        | '\u{1200}'..='\u{137F}'
        | '\u{1780}'..='\u{17FF}' => (Script::Block(u32::from(character) >> 7), 6.5),
        // Khmer and Burmese part their words with these, and Persian and Indic scripts shape their letters.
        '\u{200B}'..='\u{200F}' => (Script::Any, 10.0),
        '\u{2190}'..='\u{2199}' | '\u{25A0}'..='\u{27BF}' | '\u{FE0F}' => (Script::Any, 14.0),
        '\u{1F300}'..='\u{1FAFF}' => (Script::Any, 16.0),
        _ => (Script::Any, UNHEARD_OF),
    }
}

fn han_cost(character: char, previous: char) -> f32 {
    // A zero low octet is what swapped ASCII looks like. Alone, it may well be 一, 开 or 最.
    let is_swapped_ascii = |character: char| u32::from(character) & 0xFF == 0;
    match COMMON_HAN.has(character) {
        true if is_swapped_ascii(character) && is_swapped_ascii(previous) && character != previous => 17.0,
        true => 12.0,
        false => 18.0,
    }
}

fn hangul_cost(syllable: char) -> f32 {
    // Most syllables end in nothing, or in one of a few consonants.
    let has_usual_end = matches!((u32::from(syllable) - 0xAC00) % 28, 0 | 1 | 4 | 8 | 16 | 17 | 19 | 20 | 21);
    match COMMON_HANGUL.has(syllable) {
        true if has_usual_end => 11.0,
        true => 13.0,
        false => 18.0,
    }
}

fn change_cost(from: Script, to: Script, encoding: Encoding) -> f32 {
    let usual = match (from, to) {
        (Script::Any, Script::Latin) => 0.0,
        (Script::Any, _) => CHANGE_OF_SCRIPT / 3.0,
        _ => CHANGE_OF_SCRIPT,
    };
    usual + if (to, encoding) == (GREEK, Encoding::Gsm7) { STRAY_GREEK } else { 0.0 }
}

/// A body's score, and its number of characters. Data scores zero.
pub fn text_score(body: &Body) -> (f32, usize) {
    let content = body.content();
    let Some(text) = content.text() else { return (0.0, 0) };
    let (mut cost, mut count, mut previous, mut script) = (0.0, 0, '\n', Script::Any);
    for character in text.chars() {
        let (own, own_cost) = classify(character, previous);
        cost += own_cost;
        if own != Script::Any && own != script {
            cost += change_cost(std::mem::replace(&mut script, own), own, body.encoding);
        }
        (count, previous) = (count + 1, character);
    }
    (body.units.len() as f32 * unit_bits(body) - cost, count)
}

/// The bits that the model needs for a body's text, by which readings of the same octets compare.
pub fn text_cost(body: &Body) -> f32 {
    body.units.len() as f32 * unit_bits(body) - text_score(body).0
}

fn unit_bits(body: &Body) -> f32 {
    if body.encoding == Encoding::Gsm7 { 7.0 } else { 8.0 }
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
