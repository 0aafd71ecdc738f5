//! Diameter (RFC 6733 3 and 4), for the TPDUs of SGd and Gdd (TS 29.338 6.3).

use septet::{Direction, Layout};

use super::extent::Extent;
use crate::base::item::Via;
use crate::base::octets::{after, be32};
use crate::base::sink::{Place, Sink};

const HEADER: usize = 20;
const MO_FORWARD: u32 = 8_388_645;
const MT_FORWARD: u32 = 8_388_646;
const SM_RP_UI: u32 = 3301;
const VENDOR_3GPP: u32 = 10_415;

// The flags of a message, and of an AVP.
const REQUEST: u8 = 0x80;
const RESERVED: u8 = 0x0F;
const HAS_VENDOR: u8 = 0x80;
const AVP_RESERVED: u8 = 0x1F;
const AVP_HEADER: usize = 8;

/// Most fields are an octet of flags or version, and a 24-bit number.
fn field(data: &[u8], at: usize) -> Option<(u8, u32)> {
    be32(data, at).map(|word| ((word >> 24) as u8, word & 0x00FF_FFFF))
}

pub fn extent(data: &[u8]) -> Extent {
    match field(data, 0) {
        None => Extent::Unknown,
        Some((1, length)) if length as usize >= HEADER => Extent::Message(length as usize),
        Some(_) => Extent::Invalid(1),
    }
}

/// Whether a message starts here: an assigned command, no reserved flag, and a first AVP that fits.
pub fn is_start(data: &[u8]) -> bool {
    let (Extent::Message(length), Some((flags, command)), Some((avp_flags, avp_length))) =
        (extent(data), field(data, 4), field(data, HEADER + 4))
    else {
        return false;
    };
    matches!(command, 257..=400 | 8_388_608..=8_389_000)
        && flags & RESERVED == 0
        && avp_flags & AVP_RESERVED == 0
        && (AVP_HEADER..=length - HEADER).contains(&(avp_length as usize))
}

/// The way that this message's TPDU travels, if it is a forward request or its answer.
pub fn direction(message: &[u8]) -> Option<Direction> {
    let (flags, command) = field(message, 4)?;
    match (command, flags & REQUEST != 0) {
        (MO_FORWARD, true) | (MT_FORWARD, false) => Some(Direction::Mo),
        (MT_FORWARD, true) | (MO_FORWARD, false) => Some(Direction::Mt),
        _ => None,
    }
}

fn tpdu(message: &[u8]) -> Option<&[u8]> {
    let mut avps = after(message, HEADER);
    loop {
        let (flags, length) = field(avps, 4).filter(|&(_, length)| length as usize >= AVP_HEADER)?;
        let avp = avps.get(..length as usize)?;
        if be32(avp, 0) == Some(SM_RP_UI) && flags & HAS_VENDOR != 0 && be32(avp, 8) == Some(VENDOR_3GPP) {
            return avp.get(12..);
        }
        avps = after(avps, avp.len().next_multiple_of(4));
    }
}

pub fn read(message: &[u8], place: &Place, sink: &mut Sink) {
    match tpdu(message) {
        Some(tpdu) => sink.carry(place, Via::Diameter, Layout::Tpdu, direction(message), tpdu),
        None => sink.contents.other_diameter += 1,
    }
}
