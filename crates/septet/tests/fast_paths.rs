//! Each shortcut of the decoder, against a slow and obvious way to the same result.

use septet::alphabet::Tables;
use septet::{Direction, Layout, Pdu, hex, packing};

const SMSC: &[u8] = &[7, 0x91, 0x44, 0x77, 0x00, 0x09, 0x00, 0x00];
const SENDER: &[u8] = &[12, 0x91, 0x44, 0x77, 0x00, 0x09, 0x10, 0x32];
const TIME: &[u8] = &[0x52, 0x30, 0x41, 0x90, 0x62, 0x35, 0x40];

fn deliver(smsc: &[u8], sender: &[u8], dcs: u8, length: usize, data: &[u8]) -> Vec<u8> {
    [smsc, &[0x04], sender, &[0, dcs], TIME, &[length as u8], data].concat()
}

/// Dissecting skips no check, so decoding must find just what it finds.
fn decode(octets: &[u8]) -> Pdu<'_> {
    let decoded = septet::decode(octets, Layout::Modem, Direction::Mt);
    assert_eq!(decoded, septet::dissect(octets, Layout::Modem, Direction::Mt).0, "{}", hex::encode(octets));
    decoded.pdu
}

fn text(octets: &[u8]) -> String {
    decode(octets).tpdu().unwrap().user_data().unwrap().text().unwrap()
}

fn septets_bit_by_bit(octets: &[u8], count: usize) -> Vec<u8> {
    let bit = |index: usize| octets[index / 8] >> (index % 8) & 1;
    (0..count.min(octets.len() * 8 / 7)).map(|septet| (0..7).map(|at| bit(septet * 7 + at) << at).sum()).collect()
}

#[test]
fn numbers_of_any_length_with_any_code_in_any_place() {
    for count in 0..=22_usize {
        let sound: Vec<u8> = (0..count).map(|index| index as u8 % 10).chain((count % 2 == 1).then_some(15)).collect();
        for (place, code) in (0..sound.len().max(1)).flat_map(|place| (0..16).map(move |code| (place, code))) {
            let codes: Vec<u8> = (0..sound.len()).map(|at| if at == place { code } else { sound[at] }).collect();
            let value: Vec<u8> = codes.chunks(2).map(|pair| pair[1] << 4 | pair[0]).collect();
            let digits: String = codes.iter().filter_map(|&code| "0123456789*#abc".chars().nth(code.into())).collect();
            for (type_octet, plus) in [(0x91, "+"), (0x81, ""), (0x11, "+")] {
                let expected = if count == 0 { String::new() } else { format!("{plus}{digits}") };
                let sender = [&[count as u8, type_octet], &value[..]].concat();
                assert_eq!(decode(&deliver(&[0], &sender, 0, 0, &[])).address().unwrap(), expected);
                let smsc = [&[value.len() as u8 + 1, type_octet], &value[..]].concat();
                assert_eq!(decode(&deliver(&smsc, SENDER, 0, 0, &[])).smsc().unwrap().text(), expected);
            }
        }
    }
}

#[test]
fn septets_of_any_length_with_any_last_octet_or_cut_short() {
    for count in 0..=255 {
        let sound = packing::pack(&b"Pump 7 stopped. ".iter().copied().cycle().take(count).collect::<Vec<_>>());
        let cut = &sound[..sound.len().saturating_sub(1)];
        let endings = (0..=255).step_by(if count < 34 { 1 } else { 51 }).map(|last| [cut, &[last]].concat());
        for data in endings.chain([sound.clone(), cut.to_vec()]) {
            let septets = septets_bit_by_bit(&data, count);
            assert_eq!(packing::unpack(&data, count), septets);
            assert_eq!(text(&deliver(SMSC, SENDER, 0, count, &data)), Tables::default().decode(&septets));
        }
    }
}

#[test]
fn any_septet_in_any_place() {
    for (place, code) in (0..35).flat_map(|place| (0..128).map(move |code| (place, code))) {
        let mut septets = [b'e'; 35];
        septets[place] = code;
        assert_eq!(text(&deliver(SMSC, SENDER, 0, 35, &packing::pack(&septets))), Tables::default().decode(&septets));
    }
}

#[test]
fn ucs2_with_lone_surrogates_and_odd_lengths() {
    const EDGES: [u16; 10] = [0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0xFFFF];
    for choice in 0..1000 {
        let units = [choice / 100, choice / 10 % 10, choice % 10].map(|index| EDGES[index]);
        let octets = units.map(u16::to_be_bytes).concat();
        for length in 0..=octets.len() {
            let characters = char::decode_utf16(units[..length / 2].iter().copied());
            let expected: String = characters.map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
            assert_eq!(text(&deliver(SMSC, SENDER, 8, length, &octets[..length])), expected);
        }
    }
}

#[test]
fn hex_of_any_length_with_any_character_in_any_place() {
    for (length, place) in (1..=19).flat_map(|length| (0..length).map(move |place| (length, place))) {
        for character in ('\0'..='\u{17F}').filter(|character| !character.is_whitespace()) {
            let sound = "0123456789abcdefABCDEF".chars().cycle().skip(length);
            let text: String =
                sound.take(length).enumerate().map(|(at, digit)| if at == place { character } else { digit }).collect();
            let values: Option<Vec<u32>> = text.chars().map(|digit| digit.to_digit(16)).collect();
            assert_eq!(hex::is_digits(&text), values.is_some(), "{text:?}");
            let pairs = values.filter(|_| length % 2 == 0);
            let octets =
                pairs.map(|values| Vec::from_iter(values.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8)));
            assert_eq!(hex::decode(&text).ok(), octets, "{text:?}");
        }
    }
    for (first, length) in (0..=255_u8).flat_map(|first| (0..18).map(move |length| (first, length))) {
        let octets: Vec<u8> = (0..length).map(|at| first.wrapping_add(at)).collect();
        assert_eq!(hex::encode(&octets), octets.iter().map(|octet| format!("{octet:02X}")).collect::<String>());
    }
}
