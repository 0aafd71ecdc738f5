//! SCCP's connectionless messages (Q.713 4.10, 4.18 and 4.20). The addresses, where ITU and ANSI differ, are not read.

use crate::base::octets::{after, array, up_to};

const UDT: u8 = 0x09;
const XUDT: u8 = 0x11;
const LUDT: u8 = 0x13;
const SEGMENTATION: u8 = 0x10;

pub struct Unit<'a> {
    pub calling: &'a [u8],
    pub data: &'a [u8],
    pub segment: Option<Segment>,
}

pub struct Segment {
    pub is_first: bool,
    pub remaining: u8,
    pub reference: [u8; 3],
}

pub fn parse(message: &[u8]) -> Option<Unit<'_>> {
    let &[kind, class] = message.first_chunk()?;
    let (first_pointer, pointers, width) = match kind {
        UDT => (2, 3, 1),
        XUDT => (3, 4, 1),
        LUDT => (3, 4, 2),
        _ => return None,
    };
    let number = |at: usize| match width {
        1 => message.get(at).copied().map(usize::from),
        _ => array(message, at).map(|octets| u16::from_le_bytes(octets).into()),
    };
    // A pointer counts from its own last octet (2.3), and is zero if there is no such part.
    let part = |index: usize| {
        let at = first_pointer + index * width;
        number(at).filter(|&pointer| index < pointers && pointer > 0).map(|pointer| at + width - 1 + pointer)
    };
    // The parts may come in any order, but with no gap after the pointers.
    if class & 15 > 1 || (0..pointers).filter_map(part).min()? != first_pointer + pointers * width {
        return None;
    }
    let address =
        |at: usize| message.get(at + 1..)?.get(..usize::from(message[at])).filter(|octets| !octets.is_empty());
    let (_called, calling, data) = (address(part(0)?)?, address(part(1)?)?, part(2)?);
    let data = up_to(after(message, data + width), number(data)?);
    Some(Unit { calling, data, segment: part(3).and_then(|at| segment(after(message, at))) })
}

/// The segmentation parameter (3.17).
fn segment(mut optional: &[u8]) -> Option<Segment> {
    loop {
        match *optional {
            [SEGMENTATION, 4, flags, a, b, c, ..] => {
                return Some(Segment { is_first: flags & 0x80 != 0, remaining: flags & 15, reference: [a, b, c] });
            }
            [1..=u8::MAX, length, ..] => optional = after(optional, 2 + usize::from(length)),
            _ => return None,
        }
    }
}
