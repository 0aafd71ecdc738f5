//! The data coding scheme (TS 23.038 4).

use crate::Id::*;
use crate::reader::{Read, Reader, Shape};
use crate::{Code, Encoding, Field};

/// TP-DCS.
///
/// ```
/// use septet::{Encoding, gsm::Dcs};
/// assert_eq!((Dcs(0xF6).encoding(), Dcs(0xF6).class()), (Encoding::Octets, Some(2)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dcs(pub u8);

/// A message waiting indication in a DCS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Waiting {
    /// 0 voicemail, 1 fax, 2 e-mail, 3 other.
    pub kind: u8,
    /// Whether the indicator is to be switched on.
    pub active: bool,
    /// Whether the message itself is to be kept.
    pub store: bool,
}

impl Dcs {
    /// The general data coding for an encoding and a message class.
    pub fn new(encoding: Encoding, class: Option<u8>) -> Self {
        let coding = match encoding {
            Encoding::Gsm7 => 0x00,
            Encoding::Ucs2 => 0x08,
            Encoding::Compressed => 0x20,
            _ => 0x04,
        };
        Self(coding | class.map_or(0, |class| 0x10 | class & 3))
    }

    /// How the user data is encoded. Reserved codings count as the default alphabet.
    #[inline]
    pub const fn encoding(self) -> Encoding {
        match (self.0 >> 4, self.0 >> 2 & 3) {
            (2 | 3 | 6 | 7, _) => Encoding::Compressed,
            (0..=7, 1) | (0xF, 1 | 3) => Encoding::Octets,
            (0..=7, 2) | (0xE, _) => Encoding::Ucs2,
            _ => Encoding::Gsm7,
        }
    }

    /// The message class: 0 is shown at once, 1 is for the phone, 2 for the SIM and 3 for attached equipment.
    pub const fn class(self) -> Option<u8> {
        if matches!(self.0 >> 4, 1 | 3 | 5 | 7 | 0xF) { Some(self.0 & 3) } else { None }
    }

    /// The message waiting indication of groups C, D and E.
    pub fn waiting(self) -> Option<Waiting> {
        let waiting = Waiting { kind: self.0 & 3, active: self.0 & 8 != 0, store: self.0 >= 0xD0 };
        matches!(self.0 >> 4, 0xC..=0xE).then_some(waiting)
    }

    /// Whether it uses a reserved group, alphabet or bit.
    #[inline]
    pub const fn is_reserved(self) -> bool {
        match self.0 >> 4 {
            0..=7 => self.0 & 0x0C == 0x0C,
            8..=0xB => true,
            0xC..=0xE => self.0 & 4 != 0,
            _ => self.0 & 8 != 0,
        }
    }

    /// The nearest scheme with another encoding: the class, the indication and automatic deletion are kept
    /// where the encoding allows.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        match (self.0 >> 4, encoding) {
            _ if self.encoding() == encoding => self,
            (0xC | 0xD, Encoding::Ucs2) => Self(0xE0 | self.0 & 15),
            (0xE, Encoding::Gsm7) => Self(0xD0 | self.0 & 15),
            (group, _) => Self(Self::new(encoding, self.class()).0 | if matches!(group, 4..=7) { 0x40 } else { 0 }),
        }
    }

    /// What each of its bits means.
    pub fn field(self) -> Option<Field> {
        let octet = [self.0];
        let mut reader = Reader::new(&octet, true);
        Self::read(&mut reader).ok()?;
        reader.finish().1.pop()
    }

    #[inline(always)]
    pub(super) fn read(reader: &mut Reader) -> Read<Self> {
        let dcs = Self(reader.need(TpDcs, 1)?[0]);
        let shape: &Shape = match dcs.0 >> 4 {
            0 | 2 | 4 | 6 => {
                &[(DcsGeneralGroup, 2), (DcsCompressed, 1), (DcsHasClass, 1), (DcsAlphabet, 2), (Reserved, 2)]
            }
            1 | 3 | 5 | 7 => {
                &[(DcsGeneralGroup, 2), (DcsCompressed, 1), (DcsHasClass, 1), (DcsAlphabet, 2), (DcsClass, 2)]
            }
            8..=0xB => &[(DcsGroup, 4), (Reserved, 4)],
            0xC..=0xE => &[(DcsGroup, 4), (DcsWaitingActive, 1), (Reserved, 1), (DcsWaitingKind, 2)],
            _ => &[(DcsGroup, 4), (Reserved, 1), (DcsDataAlphabet, 1), (DcsClass, 2)],
        };
        reader.flags(TpDcs, shape)?;
        if dcs.is_reserved() {
            reader.report_last(Code::ReservedValue, TpDcs, 8, 0, dcs.0.into());
        }
        Ok(dcs)
    }
}
