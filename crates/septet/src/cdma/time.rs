//! Times, and the decimal octets that they are made of (C.S0015 4.5.4).

use super::message::FIRST_YEAR;
use crate::Id::{self, *};
use crate::reader::{Read, Reader};
use crate::{Code, DateTime, Value};

/// Two decimal digits, the tens first.
pub(super) fn decimal(reader: &mut Reader, id: Id) -> Read<Option<u8>> {
    let octet = reader.peek_number(id, 8)? as u8;
    let value = (octet >> 4 < 10 && octet & 15 < 10).then_some((octet >> 4) * 10 + (octet & 15));
    reader.leaf(id, 8, || value.map_or(Value::None, |value| Value::Decimal(value.into())));
    if value.is_none() {
        reader.report_last(Code::NotDecimal, id, 8, 0, 0);
    }
    Ok(value)
}

pub(super) fn time(reader: &mut Reader, field: Id) -> Read<Option<DateTime>> {
    reader.expect_bits(field, 48)?;
    let fields = [Year, Month, Day, Hour, Minute, Second].map(|id| decimal(reader, id).ok().flatten());
    let time = fields
        .iter()
        .all(Option::is_some)
        .then(|| DateTime::from_short(fields.map(Option::unwrap_or_default), FIRST_YEAR, None));
    if let Some(time) = time {
        reader.describe(|| Value::Text(alloc::format!("{time}")));
        if !time.exists() {
            reader.report_last(Code::ImpossibleTime, field, 48, 0, 0);
        }
    }
    Ok(time)
}
