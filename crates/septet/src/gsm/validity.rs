//! The validity period (TS 23.040 9.2.3.12).

use alloc::vec::Vec;

use super::Timestamp;
use super::first_octet::{Flags, VPF_MASK};
use crate::reader::{Read, Reader};
use crate::{Code, Id};

/// How long the service centre keeps trying.
///
/// ```
/// use septet::gsm::Validity;
/// assert_eq!(Validity::at_least(24 * 60), Some(Validity::Relative(0xA7)));
/// assert_eq!(Validity::relative_minutes(0xFF), 63 * 7 * 24 * 60);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Validity {
    /// As long as the service centre sees fit.
    #[default]
    None,
    /// A period from when the message was taken.
    Relative(u8),
    /// Until this time.
    Absolute(Timestamp),
    /// An indicator octet and the period in the format that it names.
    Enhanced([u8; 7]),
}

impl Validity {
    /// The period that a relative value stands for.
    pub const fn relative_minutes(value: u8) -> u32 {
        let value = value as u32;
        match value {
            0..=143 => (value + 1) * 5,
            144..=167 => 12 * 60 + (value - 143) * 30,
            168..=196 => (value - 166) * 24 * 60,
            _ => (value - 192) * 7 * 24 * 60,
        }
    }

    /// The shortest relative period of at least `minutes`, if that is within 63 weeks.
    pub fn at_least(minutes: u32) -> Option<Self> {
        (0..=u8::MAX).find(|&value| Self::relative_minutes(value) >= minutes).map(Self::Relative)
    }

    /// TP-VPF, in its place in the first octet.
    pub(super) const fn format_bits(self) -> u8 {
        match self {
            Self::None => 0x00,
            Self::Enhanced(_) => 0x08,
            Self::Relative(_) => 0x10,
            Self::Absolute(_) => 0x18,
        }
    }

    pub(super) fn write(self, out: &mut Vec<u8>) {
        match self {
            Self::None => {}
            Self::Relative(value) => out.push(value),
            Self::Absolute(Timestamp(octets)) | Self::Enhanced(octets) => out.extend_from_slice(&octets),
        }
    }

    pub(super) fn read(reader: &mut Reader, flags: Flags) -> Read<Self> {
        match flags.0 & VPF_MASK {
            0x00 => Ok(Self::None),
            0x10 => reader.octet(Id::TpVp).map(Self::Relative),
            0x18 => Timestamp::read(reader, Id::TpVp).map(Self::Absolute),
            _ => {
                let mut octets = [0; 7];
                octets.copy_from_slice(reader.need(Id::TpVp, 7)?);
                reader.group(Id::TpVp, |reader| reader.within(7, read_enhanced)).ok();
                Ok(Self::Enhanced(octets))
            }
        }
    }
}

fn read_enhanced(reader: &mut Reader) -> Read<()> {
    let shape = [(Id::VpExtension, 1), (Id::VpSingleShot, 1), (Id::Reserved, 3), (Id::VpFormat, 3)];
    let indicator = reader.flags(Id::VpIndicator, &shape)?;
    if indicator & 7 > 3 {
        reader.report_last(Code::ReservedValue, Id::VpFormat, 3, 0, (indicator & 7).into());
    }
    let mut last = indicator;
    while last & 0x80 != 0 {
        last = reader.flags(Id::VpIndicator, &[(Id::VpExtension, 1), (Id::Reserved, 7)])?;
    }
    match indicator & 7 {
        1 => drop(reader.octet(Id::VpRelative)?),
        2 => drop(reader.octet(Id::VpSeconds)?),
        3 => {
            for (id, &octet) in [Id::Hour, Id::Minute, Id::Second].into_iter().zip(reader.need(Id::TpVp, 3)?) {
                reader.swapped_decimal(id, octet);
            }
        }
        _ => {}
    }
    reader.rest(Id::Reserved);
    Ok(())
}
