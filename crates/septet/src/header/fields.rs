//! The fields of each information element.

use alloc::vec::Vec;

use super::{CONCAT, CONCAT_16, Element, Header, LOCKING_SHIFT, PORTS, PORTS_8, SINGLE_SHIFT, WAITING};
use crate::Id::{self, *};
use crate::reader::{Read, Reader, Shape};
use crate::{Code, Field, Span, Value, alphabet};

/// An element's fixed fields, and the field that takes the rest if its length varies.
fn shape(id: u8) -> (&'static Shape, Option<Id>) {
    match id {
        CONCAT => (&[(ConcatReference, 8), (ConcatTotal, 8), (ConcatSequence, 8)], None),
        CONCAT_16 => (&[(ConcatReference, 16), (ConcatTotal, 8), (ConcatSequence, 8)], None),
        WAITING => (
            &[(WaitingStore, 1), (WaitingProfile, 2), (WaitingExtendedKind, 3), (WaitingKind, 2), (WaitingCount, 8)],
            None,
        ),
        PORTS_8 => (&[(DestinationPort, 8), (SourcePort, 8)], None),
        PORTS => (&[(DestinationPort, 16), (SourcePort, 16)], None),
        SINGLE_SHIFT | LOCKING_SHIFT => (&[(Language, 8)], None),
        _ => (&[], Some(ElementData)),
    }
}

impl Element<'_> {
    /// The fields of the element's data, with bits counted from the start of that data.
    pub fn fields(&self) -> Vec<Field> {
        let mut reader = Reader::new(&self.data, true);
        reader.within(self.data.len(), |reader| reader.element_data(self).ok());
        reader.finish().1
    }
}

impl Reader<'_> {
    /// Reads `header`, which lies at the cursor.
    pub(crate) fn header(&mut self, header: Header) {
        if header.octets().is_empty() {
            return;
        }
        self.group(Id::Header, |reader| {
            reader.within(header.octets().len(), |reader| {
                reader.number(HeaderLength, 8)?;
                for element in header.elements() {
                    reader.group(Id::Element, |reader| reader.element(&element))?;
                }
                if let left @ 1.. = reader.bits_left() {
                    reader.rest(Unparsed);
                    reader.report_last(Code::ElementOverrun, Id::Header, left, 0, left / 8);
                }
                Read::Ok(())
            })
        })
        .ok();
    }

    fn element(&mut self, element: &Element) -> Read<()> {
        self.describe(|| Value::Number(element.id.into()));
        self.numbers(&[(ElementId, 8), (ElementLength, 8)])?;
        self.element_data(element)
    }

    fn element_data(&mut self, element: &Element) -> Read<()> {
        let (fixed, rest) = shape(element.id);
        let needed = fixed.iter().map(|field| usize::from(field.1)).sum::<usize>() / 8;
        let length = element.data.len();
        if length < needed || (length > needed && rest.is_none()) {
            self.report(
                Code::WrongLength,
                ElementLength,
                Span::new(self.position().saturating_sub(8), 8),
                needed,
                length,
            );
            self.leaf(ElementData, length * 8, || Value::None);
            return Ok(());
        }
        self.numbers(fixed)?;
        self.leaf(rest.unwrap_or(ElementData), (length - needed) * 8, || Value::None);
        match (element.id, &*element.data) {
            (CONCAT | CONCAT_16, &[.., total, sequence]) if element.concat().is_none() => {
                self.report_last(Code::BadConcatenation, ConcatSequence, 16, total.into(), sequence.into());
            }
            (SINGLE_SHIFT | LOCKING_SHIFT, &[id]) => {
                let has_table =
                    |language: alphabet::Language| element.id == SINGLE_SHIFT || language.has_locking_table();
                if !alphabet::Language::from_id(id).is_some_and(has_table) {
                    self.report_last(Code::UnknownLanguage, Language, 8, 0, id.into());
                }
            }
            _ => {}
        }
        Ok(())
    }
}
