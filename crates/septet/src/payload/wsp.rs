//! A connectionless push (WAP-230 8.2.4.1), and WSP's way of writing values (8.4.2).

use alloc::string::String;

use super::{mms, wbxml};
use crate::reader::{Read, Reader, Stop};
use crate::{Code, Id, Kind, Value};

const PUSH: u8 = 0x06;
const LENGTH_FOLLOWS: u8 = 31;
const APPLICATION_ID: u8 = 0xAF;

/// The well-known content types that a push is likely to have.
const CONTENT_TYPES: &[(u32, &str)] = &[
    (0x03, "text/plain"),
    (0x06, "text/x-vCalendar"),
    (0x07, "text/x-vCard"),
    (0x2E, SERVICE_INDICATION),
    (0x30, SERVICE_LOADING),
    (0x32, "application/vnd.wap.coc"),
    (0x36, "application/vnd.wap.connectivity-wbxml"),
    (0x3E, MMS),
    (0x44, "application/vnd.syncml.notification"),
];
const SERVICE_INDICATION: &str = "application/vnd.wap.sic";
const SERVICE_LOADING: &str = "application/vnd.wap.slc";
const MMS: &str = "application/vnd.wap.mms-message";

pub(super) fn push(reader: &mut Reader) -> Read<Kind> {
    reader.octet(Id::WspTransaction)?;
    let kind = reader.octet(Id::WspType)?;
    if kind & !1 != PUSH {
        reader.report_last(Code::WrongLength, Id::WspType, 8, PUSH.into(), kind.into());
        return Err(Stop);
    }
    let length = variable_integer(reader, Id::WspHeadersLength)? as usize;
    reader.need(Id::WspHeaders, length)?;
    let content_type = reader.group(Id::WspHeaders, |reader| reader.within(length, headers)).unwrap_or_default();
    Ok(match content_type.as_str() {
        MMS => reader.group(Id::Mms, mms::read),
        SERVICE_INDICATION => reader.group(Id::Wbxml, |reader| wbxml::read(reader, Kind::ServiceIndication)),
        SERVICE_LOADING => reader.group(Id::Wbxml, |reader| wbxml::read(reader, Kind::ServiceLoading)),
        _ => super::card(reader).unwrap_or_else(|| {
            reader.rest(Id::Data);
            Kind::WapPush
        }),
    })
}

/// Returns the content type.
fn headers(reader: &mut Reader) -> Read<String> {
    let media = |reader: &mut Reader| {
        if reader.need(Id::ContentType, 1)?[0] < 0x80 {
            return text(reader, Id::ContentType);
        }
        let code = u32::from(reader.peek()[0] & 0x7F);
        let name = CONTENT_TYPES
            .iter()
            .find(|known| known.0 == code)
            .map_or_else(|| alloc::format!("0x{code:02X}"), |known| known.1.into());
        reader.leaf(Id::ContentType, 8, || Value::Text(name.clone()));
        Ok(name)
    };
    let has_parameters = reader.need(Id::ContentType, 1)?[0] <= LENGTH_FOLLOWS;
    let with_parameters = |reader: &mut Reader| media(reader).inspect(|_| _ = reader.rest(Id::WspParameters));
    let content_type = if has_parameters { counted(reader, Id::ContentType, with_parameters) } else { media(reader) }?;
    while let Some(&name) = reader.peek().first() {
        let id = if name == APPLICATION_ID { Id::WspApplication } else { Id::WspHeader };
        if header(reader, id, |reader| any_value(reader, id)).is_err() {
            break;
        }
    }
    Ok(content_type)
}

/// A header: its name, as a code or as text, and the value that `value` reads.
pub(super) fn header(reader: &mut Reader, id: Id, value: impl FnOnce(&mut Reader) -> Read<()>) -> Read<()> {
    reader.group(id, |reader| {
        if reader.peek().first() >= Some(&0x80) {
            reader.octet(Id::HeaderName).map(drop)
        } else {
            text(reader, Id::HeaderName).map(drop)
        }?;
        value(reader)
    })
}

/// The first octet of any value says how long it is, so an unknown one can be passed over.
pub(super) fn any_value(reader: &mut Reader, id: Id) -> Read<()> {
    match reader.need(id, 1)?[0] {
        0..=LENGTH_FOLLOWS => counted(reader, id, |reader| Ok(reader.rest(id).len())).map(drop),
        short @ 0x80.. => {
            reader.leaf(id, 8, || Value::Decimal((short & 0x7F).into()));
            Ok(())
        }
        _ => text(reader, id).map(drop),
    }
}

/// Seven bits to an octet, with the top bit set in all but the last.
pub(super) fn variable_integer(reader: &mut Reader, id: Id) -> Read<u32> {
    let length = reader.peek().iter().take(4).take_while(|&&octet| octet >= 0x80).count() + 1;
    let number = reader.need(id, length)?.iter().fold(0, |number, octet| number << 7 | u32::from(octet & 0x7F));
    reader.leaf(id, length * 8, || Value::Decimal(number as i32));
    Ok(number)
}

/// A length, and a value of that length.
pub(super) fn counted<T>(reader: &mut Reader, id: Id, value: impl FnOnce(&mut Reader) -> Read<T>) -> Read<T> {
    let length = match reader.octet(Id::ValueLength)? {
        LENGTH_FOLLOWS => variable_integer(reader, Id::ValueLength)? as usize,
        length => length.into(),
    };
    reader.need(id, length)?;
    reader.within(length, value)
}

/// A string that ends in a zero octet, and may start with a quote.
pub(super) fn text(reader: &mut Reader, id: Id) -> Read<String> {
    let length = reader.peek().iter().position(|&octet| octet == 0).unwrap_or(reader.peek().len());
    let octets = &reader.need(id, length + 1)?[..length];
    let text: String = String::from_utf8_lossy(octets.strip_prefix(&[0x7F]).unwrap_or(octets)).into();
    reader.leaf(id, (length + 1) * 8, || Value::Text(text.clone()));
    Ok(text)
}
