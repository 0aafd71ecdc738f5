//! What only an SMPP PDU has.

use septet::Id;
use septet::smpp::{Command, Pdu, Receipt};

use super::json::object;

object! {
    /// Addresses and ids are as on the wire. A password is never here.
    pub struct SmppReport {
        pub command: Option<&'static str>,
        pub sequence: Option<u32>,
        pub status: Option<u32>,
        pub system_id: Option<String>,
        pub source: Option<String>,
        pub destination: Option<String>,
        pub esm_class: Option<u32>,
        pub data_coding: Option<u32>,
        /// How the default alphabet is read.
        pub packed: Option<bool>,
        pub message_id: Option<String>,
        pub receipt: Option<ReceiptReport>,
    }
}

object! {
    pub struct ReceiptReport {
        pub id: Option<String>,
        pub stat: Option<String>,
        pub err: Option<String>,
    }
}

impl SmppReport {
    pub(super) fn new(pdu: &Pdu) -> Self {
        Self {
            command: pdu.command().and_then(Command::name),
            sequence: pdu.number(Id::SequenceNumber),
            status: pdu.number(Id::CommandStatus),
            system_id: pdu.string(Id::SystemId),
            source: pdu.string(Id::SourceAddr),
            destination: pdu.string(Id::DestinationAddr),
            esm_class: pdu.number(Id::EsmClass),
            data_coding: pdu.number(Id::DataCoding),
            packed: pdu.has_default_alphabet().then(|| pdu.is_packed()),
            message_id: pdu.string(Id::SmppMessageId).or_else(|| pdu.string(Id::ReceiptedMessageId)),
            receipt: pdu.receipt().map(|Receipt { id, stat, error, .. }| ReceiptReport { id, stat, err: error }),
        }
    }
}
