//! Service Indication (WAP-167) and Service Loading (WAP-168), in their binary form (WAP-192).

use alloc::string::String;

use super::wsp::variable_integer;
use crate::reader::{Read, Reader};
use crate::{Id, Kind, Value, hex};

const END: u8 = 0x01;
const INLINE_STRING: u8 = 0x03;
const TABLE_STRING: u8 = 0x83;
const OPAQUE: u8 = 0xC3;
const HAS_ATTRIBUTES: u8 = 0x80;

/// From token 5 on: each attribute, and the start of its value.
#[rustfmt::skip]
const INDICATION: &[(Id, &str)] = &[
    (Id::Action, "signal-none"), (Id::Action, "signal-low"), (Id::Action, "signal-medium"), (Id::Action, "signal-high"),
    (Id::Action, "delete"), (Id::Created, ""), (Id::Location, ""), (Id::Location, "http://"), (Id::Location, "http://www."),
    (Id::Location, "https://"), (Id::Location, "https://www."), (Id::Expiry, ""), (Id::IndicationId, ""),
];
#[rustfmt::skip]
const LOADING: &[(Id, &str)] = &[
    (Id::Action, "execute-low"), (Id::Action, "execute-high"), (Id::Action, "cache"), (Id::Location, ""),
    (Id::Location, "http://"), (Id::Location, "http://www."), (Id::Location, "https://"), (Id::Location, "https://www."),
];
/// From token 0x85 on.
const ENDINGS: [&str; 4] = [".com/", ".edu/", ".net/", ".org/"];

pub(super) fn read(reader: &mut Reader, kind: Kind) -> Kind {
    document(reader, if kind == Kind::ServiceIndication { INDICATION } else { LOADING }).ok();
    kind
}

fn document(reader: &mut Reader, attributes: &[(Id, &str)]) -> Read<()> {
    reader.octet(Id::WbxmlVersion)?;
    if variable_integer(reader, Id::WbxmlDocument)? == 0 {
        variable_integer(reader, Id::WbxmlDocument)?;
    }
    variable_integer(reader, Id::Charset)?;
    let length = variable_integer(reader, Id::ValueLength)? as usize;
    let table = reader.need(Id::WbxmlStrings, length)?;
    reader.leaf(Id::WbxmlStrings, length * 8, || Value::None);

    let mut in_attributes = false;
    while let Some(&token) = reader.peek().first() {
        match token {
            END => in_attributes = reader.octet(Id::WbxmlEnd).map(|_| false)?,
            INLINE_STRING | TABLE_STRING if !in_attributes => pieces(reader, Id::Subject, None, table)?,
            _ if in_attributes => {
                let (id, start) =
                    attributes.get(usize::from(token).wrapping_sub(5)).copied().unwrap_or((Id::WspHeader, ""));
                pieces(reader, id, Some(start), table)?;
            }
            _ => in_attributes = reader.octet(Id::WbxmlTag)? & HAS_ATTRIBUTES != 0,
        }
    }
    Ok(())
}

/// One value that is written in pieces, as one field. `start` is what an attribute's own token stands for.
fn pieces(reader: &mut Reader, id: Id, start: Option<&str>, table: &[u8]) -> Read<()> {
    let until_zero = |octets: &[u8]| octets.iter().position(|&octet| octet == 0);
    let all = reader.peek();
    let (mut text, mut length) = (String::from(start.unwrap_or_default()), usize::from(start.is_some()));
    loop {
        match all[length..] {
            [INLINE_STRING, ref rest @ ..] => {
                let size = until_zero(rest).ok_or_else(|| reader.report_truncated(id, (all.len() + 1) * 8))?;
                text.push_str(&String::from_utf8_lossy(&rest[..size]));
                length += size + 2;
            }
            [TABLE_STRING, offset, ..] => {
                let string = table.get(offset.into()..).unwrap_or_default();
                text.push_str(&String::from_utf8_lossy(&string[..until_zero(string).unwrap_or(string.len())]));
                length += 2;
            }
            [OPAQUE, size, ..] if start.is_some() => {
                let end = length + 2 + usize::from(size);
                text.push_str(&date(&reader.need(id, end)?[length + 2..]));
                length = end;
            }
            [ending @ 0x85..=0x88, ..] if start.is_some() => {
                text.push_str(ENDINGS[usize::from(ending - 0x85)]);
                length += 1;
            }
            _ if length == 0 => return Err(reader.report_truncated(id, 16)),
            _ => break,
        }
    }
    reader.leaf(id, length * 8, || Value::Text(text));
    Ok(())
}

/// A date is its decimal digits, two to an octet, without any zeros at the end.
fn date(octets: &[u8]) -> String {
    let digits = alloc::format!("{:0<14}", hex::encode(octets));
    let part = |start: usize, end: usize| &digits[start..end];
    alloc::format!("{}-{}-{}T{}:{}:{}Z", part(0, 4), part(4, 6), part(6, 8), part(8, 10), part(10, 12), part(12, 14))
}
