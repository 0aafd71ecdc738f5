//! The identifier, length and value lists of both layers (C.S0015 3.4.3, 4.5).

use alloc::{borrow::Cow, vec::Vec};

use crate::reader::{Read, Reader, is_padding};
use crate::{Error, Id};

/// A parameter or a subparameter. Unknown ones are kept as they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter<'a> {
    /// See [`id`](super::id) and [`sub`](super::sub).
    pub id: u8,
    /// What follows its length octet.
    pub value: Cow<'a, [u8]>,
    /// How many octets the length promises beyond the end of the input.
    shortfall: u8,
}

/// Parameters, in the order of the PDU.
///
/// ```
/// let mut bearer = septet::cdma::Parameters::parse(&[0x08, 0x01, 0x80]);
/// bearer.set(septet::cdma::sub::PRIORITY, vec![0xC0]);
/// assert_eq!(bearer.encode(), Ok(vec![0x08, 0x01, 0xC0]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameters<'a> {
    list: Vec<Parameter<'a>>,
    /// An identifier that the input ends after.
    stray: Option<u8>,
}

impl<'a> Parameters<'a> {
    /// Splits any octets into parameters.
    pub fn parse(mut octets: &'a [u8]) -> Self {
        let mut list = Vec::new();
        while let Some((&[id, length], rest)) = octets.split_first_chunk() {
            let value;
            (value, octets) = rest.split_at(rest.len().min(length.into()));
            list.push(Parameter { id, value: value.into(), shortfall: length - value.len() as u8 });
        }
        Self { list, stray: octets.first().copied() }
    }

    /// Each parameter.
    pub fn iter(&self) -> impl Iterator<Item = &Parameter<'a>> {
        self.list.iter()
    }

    /// The value of the last parameter with this identifier.
    pub fn get(&self, id: u8) -> Option<&[u8]> {
        self.list.iter().rfind(|parameter| parameter.id == id).map(|parameter| &*parameter.value)
    }

    /// Replaces a parameter's value, or adds it in the order of the identifiers.
    pub fn set(&mut self, id: u8, value: impl Into<Cow<'a, [u8]>>) {
        let new = Parameter { id, value: value.into(), shortfall: 0 };
        match self.list.iter_mut().rfind(|parameter| parameter.id == id) {
            Some(old) => *old = new,
            None => self.list.insert(self.list.iter().position(|other| other.id > id).unwrap_or(self.list.len()), new),
        }
    }

    /// The octets, unless a value is longer than a length octet can say.
    pub fn encode(&self) -> Result<Vec<u8>, Error> {
        let mut out = Vec::new();
        for Parameter { id, value, shortfall } in &self.list {
            let needed = value.len() + usize::from(*shortfall);
            out.extend_from_slice(&[*id, u8::try_from(needed).map_err(|_| Error::TooLong { needed, limit: 255 })?]);
            out.extend_from_slice(value);
        }
        out.extend(self.stray);
        Ok(out)
    }

    /// Walks over this list, which lies at the cursor. `read` gets each value, named by `name`.
    pub(super) fn walk(
        &self,
        reader: &mut Reader<'a>,
        name: fn(u8) -> Id,
        mut read: impl FnMut(&mut Reader<'a>, u8, Id) -> Read<()>,
    ) {
        for Parameter { id, value, shortfall } in &self.list {
            if is_padding(reader.peek()) {
                break;
            }
            let field = name(*id);
            reader.group(field, |reader| {
                reader.numbers(&[(Id::ParameterId, 8), (Id::ParameterLength, 8)]).ok();
                reader.need(field, value.len() + usize::from(*shortfall)).ok();
                reader.within(value.len(), |reader| {
                    read(reader, *id, field).map(|()| reader.padding(field, value.len())).ok()
                });
            });
        }
        if is_padding(reader.peek()) {
            reader.trailing();
        } else if self.stray.is_some() {
            reader.numbers(&[(Id::ParameterId, 8), (Id::ParameterLength, 8)]).ok();
        }
    }
}
