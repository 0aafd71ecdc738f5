//! The geo-fencing trigger, which asks phones to check again whether they are in the areas of earlier alerts
//! (the WEA Handset Action Message of ATIS-0700041).

use crate::Id::*;
use crate::reader::{Read, Reader, Stop};
use crate::{Code, Value};

pub(super) const CHANNEL: u16 = 4400;
const HEAD_OCTETS: usize = 2;

/// Reads a page's content.
pub(super) fn read(reader: &mut Reader) {
    // No trigger has type 0. Android expects the count of pages here even after a GSM page's head.
    if matches!(reader.peek(), [0 | 1, 0x10..0x30, ..]) {
        reader.octet(PageCount).ok();
    }
    if alerts(reader).is_ok() {
        reader.rest(Padding);
    }
}

fn alerts(reader: &mut Reader) -> Read<()> {
    let kind = reader.number(TriggerType, 4)? as usize;
    if !matches!(kind, 1 | 2) {
        reader.report_last(Code::ReservedType, TriggerType, 4, 0, kind);
        return Err(Stop);
    }
    let length = reader.number(TriggerLength, 7)? as usize;
    if length % 4 != HEAD_OCTETS {
        reader.report_last(Code::WrongLength, TriggerLength, 7, length / 4 * 4 + HEAD_OCTETS, length);
    }
    reader.number(Reserved, 5)?;
    (0..length.saturating_sub(HEAD_OCTETS) / 4).try_for_each(|_| {
        let both = reader.peek_number(TriggeredAlert, 32)?;
        reader.group(TriggeredAlert, |reader| {
            reader.describe(|| Value::Text(alloc::format!("{}, {}", both >> 16, both & 0xFFFF)));
            reader.numbers(&[(Channel, 16), (Serial, 16)])
        })
    })
}
