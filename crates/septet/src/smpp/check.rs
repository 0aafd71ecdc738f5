//! Parameters that are sound one by one, but do not agree with each other.

use super::pdu::Pdu;
use super::user_data::UDHI;
use crate::Id::{self, *};
use crate::reader::Reader;
use crate::{Code, Kind};

const ALPHANUMERIC: u8 = 5;
/// The plans whose addresses have letters: the Internet's and WAP's (SMPP 3.4 5.2.6).
const LETTERED_PLANS: [u8; 2] = [14, 18];
const RESERVED_CODINGS: [u8; 3] = [0x0B, 0x0C, 0x0F];
const SAR: [Id; 3] = [SarMsgRefNum, SarTotalSegments, SarSegmentSeqnum];

impl Pdu<'_> {
    pub(super) fn check(&self, reader: &mut Reader) {
        let Some(data) = self.user_data else { return };
        let mut report = |code, id, expected: usize, found: usize| {
            reader.report(code, id, self.bits(id).unwrap_or_default(), expected, found);
        };
        if self.has_unmarked_name() {
            report(Code::NameWithoutTon, SourceAddrTon, ALPHANUMERIC.into(), self.octet(SourceAddrTon).into());
        }
        match (self.number(EsmClass).map(|class| class as u8 & UDHI != 0), data.header.octets().len()) {
            (Some(true), 0) => report(Code::UdhiWithoutHeader, EsmClass, 0, 0),
            (Some(false), size @ 1..) => report(Code::HeaderWithoutUdhi, EsmClass, 0, size),
            _ => {}
        }
        if RESERVED_CODINGS.contains(&self.octet(DataCoding)) {
            report(Code::ReservedValue, DataCoding, 0, self.octet(DataCoding).into());
        }
        if let (Some(short @ [_, ..]), Some(payload)) = (self.get(ShortMessage), self.get(MessagePayload)) {
            report(Code::MessageAndPayload, ShortMessage, payload.len(), short.len());
        }
        let Some(present) = SAR.into_iter().find(|&id| self.get(id).is_some()) else { return };
        if data.header.concat().is_some() {
            report(Code::SarAndHeader, present, 0, 0);
        } else if let Some(missing) = SAR.into_iter().find(|&id| self.get(id).is_none()) {
            report(Code::SarIncomplete, missing, 0, 0);
        } else if self.segment().is_none() {
            let [total, sequence] = [SarTotalSegments, SarSegmentSeqnum].map(|id| self.octet(id).into());
            report(Code::BadSegment, SarSegmentSeqnum, total, sequence);
        }
    }

    fn has_unmarked_name(&self) -> bool {
        self.get(SourceAddr).is_some_and(|name| name.iter().any(u8::is_ascii_alphabetic) && !name.contains(&b'@'))
            && self.octet(SourceAddrTon) != ALPHANUMERIC
            && !LETTERED_PLANS.contains(&self.octet(SourceAddrNpi))
            && self.kind() != Some(Kind::StatusReport)
    }
}
