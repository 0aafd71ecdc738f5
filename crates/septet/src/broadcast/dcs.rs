//! The data coding scheme of cell broadcast and USSD (TS 23.038 5).

use crate::reader::{Read, Reader, Shape};
use crate::{Encoding, Id};

/// The data coding scheme of 7-bit text in no stated language.
pub const DCS_GSM7: u8 = 0x0F;
/// The data coding scheme of UCS-2 text with no class.
pub const DCS_UCS2: u8 = 0x48;

pub(super) const LANGUAGE_IN_SEPTETS: u8 = 0x10;
pub(super) const LANGUAGE_BEFORE_UCS2: u8 = 0x11;
pub(super) const GROUP_WITH_HEADER: u8 = 9;

/// How text is encoded under a cell broadcast or USSD data coding scheme.
pub const fn encoding(dcs: u8) -> Encoding {
    match (dcs >> 4, dcs >> 2 & 3) {
        _ if dcs == LANGUAGE_BEFORE_UCS2 => Encoding::Ucs2,
        (6 | 7, _) => Encoding::Compressed,
        (4 | 5 | 9, 1) | (0xD | 0xE, _) | (0xF, 1 | 3) => Encoding::Octets,
        (4 | 5 | 9, 2) => Encoding::Ucs2,
        _ => Encoding::Gsm7,
    }
}

pub(super) fn read(reader: &mut Reader) -> Read<u8> {
    use Id::*;
    let shape: &Shape = match reader.need(BroadcastDcs, 1)?[0] >> 4 {
        0 => &[(BroadcastGroup, 4), (BroadcastLanguage, 4)],
        2 => &[(BroadcastGroup, 4), (BroadcastOtherLanguage, 4)],
        4..=7 => &[(BroadcastGeneralGroup, 2), (DcsCompressed, 1), (DcsHasClass, 1), (DcsAlphabet, 2), (DcsClass, 2)],
        GROUP_WITH_HEADER => &[(BroadcastGroup, 4), (DcsAlphabet, 2), (DcsClass, 2)],
        0xF => &[(BroadcastGroup, 4), (Reserved, 1), (DcsDataAlphabet, 1), (DcsClass, 2)],
        _ => &[(BroadcastGroup, 4), (BroadcastDetail, 4)],
    };
    reader.flags(BroadcastDcs, shape)
}
