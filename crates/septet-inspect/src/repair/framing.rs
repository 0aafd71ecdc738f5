//! Mistakes before the user data. They throw the parser off, so these guesses work on the octets themselves.

use std::ops::Range;

use septet::{Direction, Layout};

use super::mistake::Mistake::{self, *};

/// The offset of the address's length octet, if the type has an address.
fn address_offset(octets: &[u8], layout: Layout, direction: Direction) -> Option<usize> {
    let first = if layout == Layout::Modem { 1 + usize::from(*octets.first()?) } else { 0 };
    match (direction, octets.get(first)? & 3) {
        (Direction::Mt, 0) => Some(first + 1),
        (Direction::Mo, 1) | (Direction::Mt, 2) => Some(first + 2),
        _ => None,
    }
}

fn with(octets: &[u8], at: usize, value: u8) -> Vec<u8> {
    let mut changed = octets.to_vec();
    changed[at] = value;
    changed
}

fn swapped(octets: &[u8], range: Range<usize>) -> Option<Vec<u8>> {
    let mut changed = octets.to_vec();
    changed
        .get_mut(range)
        .filter(|digits| !digits.is_empty())?
        .iter_mut()
        .for_each(|octet| *octet = octet.rotate_left(4));
    Some(changed)
}

pub(super) fn guesses(octets: &[u8], layout: Layout, direction: Direction) -> Vec<(Mistake, Vec<u8>)> {
    let mut guesses = Vec::new();
    let smsc = octets.first().filter(|_| layout == Layout::Modem).map(|&length| usize::from(length));
    if let Some(stated) = smsc {
        // It was given in digits, with or without the filler; or in octets without the type.
        let lengths = [1 + stated.div_ceil(2), stated + 1].into_iter().filter(|&length| length != stated && stated > 0);
        guesses.extend(lengths.map(|length| (SmscLength, with(octets, 0, length as u8))));
        guesses.push((MissingSmsc, [&[0], octets].concat()));
    }
    let smsc_swapped = |octets: &[u8]| swapped(octets, 2..1 + smsc?);
    guesses.extend(smsc_swapped(octets).map(|changed| (DigitsNotSwapped, changed)));

    let Some((at, stated)) =
        address_offset(octets, layout, direction).and_then(|at| Some((at, usize::from(*octets.get(at)?))))
    else {
        return guesses;
    };
    // It was given in octets, with or without the type; or in decimal; or it counts the filler or the plus.
    let in_octets =
        [stated.saturating_sub(1), stated].into_iter().flat_map(|octets| [octets * 2, (octets * 2).saturating_sub(1)]);
    let lengths = in_octets
        .chain([stated / 16 * 10 + stated % 16, stated.saturating_sub(1), stated.saturating_sub(2)])
        .filter(|&length| length != stated && (1..=20).contains(&length));
    guesses.extend(lengths.map(|length| (AddressLength, with(octets, at, length as u8))));

    let digits = at + 2..at + 2 + stated.div_ceil(2);
    let Some(&last) = octets.get(digits.end - 1) else { return guesses };
    if let Some(changed) = swapped(octets, digits.clone()) {
        guesses.extend(smsc_swapped(&changed).map(|both| (DigitsNotSwapped, both)));
        guesses.insert(0, (DigitsNotSwapped, changed));
    }
    if stated % 2 == 1 {
        guesses.push((FillerMissing, with(octets, digits.end - 1, last | 0xF0)));
    }
    if direction == Direction::Mt {
        guesses.extend(swapped(octets, digits.end + 2..digits.end + 9).map(|changed| (TimeNotSwapped, changed)));
    }
    guesses
}
