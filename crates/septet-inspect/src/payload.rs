//! What a joined message carries for an application, in a few rows.

use std::collections::BTreeMap;

use septet::payload::PUSH_PORT;
use septet::{Direction, Field, Id, Kind, Layout, Pdu, Span, Value, hex};
use septet_words::{self as words, Phrase, gist};

use crate::report::MessageReport;
use crate::{Options, Record};

/// A WAP push, a vCard or a vCalendar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload {
    /// Its octets, to be inspected like any PDU.
    pub record: Record,
    pub kind: Option<Kind>,
    /// The fields that matter most, each with its value and perhaps that value's meaning.
    pub facts: Vec<(Id, String, Option<Phrase>)>,
}

impl Payload {
    /// For a record in the layout `payload`.
    pub fn new(record: Record) -> Self {
        let mut facts = Vec::new();
        collect(&record.fields(), &record.octets, &mut facts);
        Self { kind: record.decode().pdu.kind(), record, facts }
    }

    /// Fields that repeat, such as a card's properties, share a key and take a line each.
    pub(crate) fn into_map(self) -> BTreeMap<String, String> {
        let mut map: BTreeMap<_, _> =
            self.kind.map(|kind| ("type".to_owned(), kind.name().to_owned())).into_iter().collect();
        for (id, value, _) in self.facts {
            map.entry(id.to_string()).and_modify(|all: &mut String| *all = format!("{all}\n{value}")).or_insert(value);
        }
        map
    }

    /// What a whole message to this port carries, if it is anything known.
    pub(crate) fn of(message: &MessageReport, port: Option<u16>) -> Option<Self> {
        let is_push = port.is_some_and(is_push_port);
        let octets = match (&message.text, &message.data) {
            _ if !message.complete => return None,
            (Some(text), _) if text.starts_with("BEGIN:V") => text.clone().into_bytes(),
            (_, Some(data)) if is_push || data.starts_with("424547494E3A56") => hex::decode(data).ok()?,
            _ => return None,
        };
        Some(Self::new(Record::new(octets, Options::new(Some(Layout::Payload), Some(Direction::Mt)))))
    }
}

/// The secure port follows the plain one.
fn is_push_port(port: u16) -> bool {
    port & !1 == PUSH_PORT
}

/// Puts a push's own fields under the data of the PDU that has it whole.
pub(crate) fn unfold_push(pdu: &Pdu, octets: &[u8], fields: &mut [Field]) {
    let is_push = pdu.ports().is_some_and(|ports| is_push_port(ports.destination));
    if is_push && pdu.concat().is_none_or(|part| part.total == 1) {
        fields.iter_mut().for_each(|field| unfold_data(field, octets));
    }
}

fn unfold_data(field: &mut Field, octets: &[u8]) {
    match (field.id, &field.bits[..]) {
        (Id::Data, &[Span { start, len }]) if start % 8 == 0 && len % 8 == 0 => {
            field.children = septet::dissect(&octets[start / 8..][..len / 8], Layout::Payload, Direction::Mt).1;
            shift(&mut field.children, start);
        }
        (Id::Header, _) => {}
        _ => field.children.iter_mut().for_each(|child| unfold_data(child, octets)),
    }
}

fn shift(fields: &mut [Field], by: usize) {
    for field in fields {
        field.bits.iter_mut().for_each(|span| span.start += by);
        shift(&mut field.children, by);
    }
}

fn collect(fields: &[Field], octets: &[u8], facts: &mut Vec<(Id, String, Option<Phrase>)>) {
    use Id::*;
    for field in fields {
        let value = gist(field);
        let is_frame = matches!(&value.value, Value::Text(text) if ["BEGIN:", "END:", "VERSION:"].iter().any(|name| text.starts_with(name)));
        match field.id {
            ContentType | MmsFrom | Subject | MmsSize | Expiry | Location | Action | Created | Property
                if !is_frame && value.children.is_empty() =>
            {
                facts.push((field.id, words::value(value, octets), words::meaning(value.id, &value.value)));
            }
            _ => collect(&field.children, octets, facts),
        }
    }
}
