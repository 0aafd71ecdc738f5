//! SMPP 3.4, with the additions of 5.0: the layout `smpp`.

use crate::Id;
use crate::reader::Reader;

/// An SMPP PDU.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pdu<'a> {
    pub(crate) octets: &'a [u8],
}

impl<'a> Pdu<'a> {
    pub(crate) fn read(reader: &mut Reader<'a>) -> Self {
        let octets = reader.peek();
        let header = [(Id::CommandLength, 32), (Id::CommandId, 32), (Id::CommandStatus, 32), (Id::SequenceNumber, 32)];
        reader.within(octets.len(), |reader| reader.numbers(&header)).ok();
        Self { octets }
    }
}
