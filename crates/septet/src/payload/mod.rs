//! What a joined message carries for an application: a WAP push, a vCard or a vCalendar.
//!
//! These are read into fields alone: [`dissect`](crate::dissect) them in the layout `payload`. No address in them
//! is ever followed.

mod mms;
mod wbxml;
mod wsp;

use alloc::string::String;

pub use mms::MmsNotification;

use crate::reader::Reader;
use crate::{Id, Kind, Value};

/// The port of a connectionless WAP push. The next one is its secure form.
pub const PUSH_PORT: u16 = 2948;

pub(crate) fn read(reader: &mut Reader) -> Option<Kind> {
    let kind = card(reader).or_else(|| wsp::push(reader).ok());
    reader.rest(Id::Unparsed);
    kind
}

/// Reads a vCard or a vCalendar, if that is what follows: a field for each property.
fn card(reader: &mut Reader) -> Option<Kind> {
    let starts =
        |prefix: &[u8]| reader.peek().get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
    let kind = [(&b"BEGIN:VCARD"[..], Kind::VCard), (b"BEGIN:VCALENDAR", Kind::VCalendar)]
        .into_iter()
        .find(|known| starts(known.0))?
        .1;
    while let rest @ [_, ..] = reader.peek() {
        // A line that starts with white space continues the one before.
        let ends = |at: &usize| rest[*at] == b'\n' && !matches!(rest.get(at + 1), Some(b' ' | b'\t'));
        let line = &rest[..(0..rest.len()).find(ends).map_or(rest.len(), |end| end + 1)];
        let text = || String::from_utf8_lossy(line).replace("\r\n ", "").replace("\n ", "").trim_end().into();
        reader.leaf(Id::Property, line.len() * 8, || Value::Text(text()));
    }
    Some(kind)
}
