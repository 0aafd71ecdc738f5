//! The first octet of a TPDU (TS 23.040 9.2.2).

use crate::Id::*;
use crate::reader::{Read, Reader, Shape, Stop, out_of_line};
use crate::{Code, Direction, Kind, Value};

pub(super) const MTI_MASK: u8 = 0x03;
pub(super) const VPF_MASK: u8 = 0x18;
pub(super) const UDHI: u8 = 0x40;

/// The first octet. When a TPDU is encoded, TP-MTI, TP-VPF and TP-UDHI follow from its other fields.
///
/// ```
/// use septet::gsm::Flags;
/// assert!(Flags(0x31).has(Flags::STATUS_REPORT));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(pub u8);

impl Flags {
    /// TP-MMS, to the phone: no more messages wait. It says nothing about long messages.
    pub const NO_MORE_MESSAGES: Self = Self(0x04);
    /// TP-RD, in a submit.
    pub const REJECT_DUPLICATES: Self = Self(0x04);
    /// TP-LP, to the phone.
    pub const LOOP_PREVENTION: Self = Self(0x08);
    /// TP-SRR or TP-SRI; in a status report, TP-SRQ.
    pub const STATUS_REPORT: Self = Self(0x20);
    /// TP-RP.
    pub const REPLY_PATH: Self = Self(0x80);

    /// Whether `flag` is set.
    pub const fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    /// The same flags with `flag` set or cleared.
    pub const fn with(self, flag: Self, set: bool) -> Self {
        Self(if set { self.0 | flag.0 } else { self.0 & !flag.0 })
    }

    #[inline]
    pub(super) fn read(reader: &mut Reader, direction: Direction) -> Read<(Kind, Self)> {
        const REPORT: &Shape = &[(Reserved, 1), (TpUdhi, 1), (Reserved, 4)];
        let octet = reader.need(FirstOctet, 1)?[0];
        let (kind, shape): (_, &Shape) = match (direction, octet & MTI_MASK) {
            (Direction::Mt, 0) => {
                (Kind::Deliver, &[(TpRp, 1), (TpUdhi, 1), (TpSri, 1), (Reserved, 1), (TpLp, 1), (TpMms, 1)])
            }
            (Direction::Mt, 1) => (Kind::SubmitReport, REPORT),
            (Direction::Mt, 2) => {
                (Kind::StatusReport, &[(Reserved, 1), (TpUdhi, 1), (TpSrq, 1), (Reserved, 1), (TpLp, 1), (TpMms, 1)])
            }
            (Direction::Mo, 0) => (Kind::DeliverReport, REPORT),
            (Direction::Mo, 1) => (Kind::Submit, &[(TpRp, 1), (TpUdhi, 1), (TpSrr, 1), (TpVpf, 2), (TpRd, 1)]),
            (Direction::Mo, 2) => (Kind::Command, &[(Reserved, 1), (TpUdhi, 1), (TpSrr, 1), (Reserved, 3)]),
            _ => {
                reader.flags(FirstOctet, &[(Unparsed, 6), (TpMti, 2)])?;
                reader.report_last(Code::ReservedType, TpMti, 2, 0, 3);
                return Err(Stop);
            }
        };
        if reader.records() {
            out_of_line(|| {
                reader.group(FirstOctet, |reader| {
                    reader.describe(|| Value::Number(octet.into()));
                    reader.numbers(shape).map(|()| reader.leaf(TpMti, 2, || Value::Kind(kind)))
                })
            })?;
        } else {
            reader.skip(8);
        }
        // Service centres do set the unused bits of messages to the phone, so only the others are checked.
        let unused = match kind {
            Kind::DeliverReport | Kind::SubmitReport => 0xBC,
            Kind::Command => 0x9C,
            _ => 0,
        };
        if octet & unused != 0 {
            reader.report_last(Code::ReservedBits, FirstOctet, 8, 0, (octet & unused).into());
        }
        Ok((kind, Self(octet)))
    }
}
