//! Decoding any layout, and what all formats have in common.

use alloc::{string::String, vec::Vec};

use crate::header::Header;
use crate::reader::Reader;
use crate::{Body, DateTime, Field, Finding, gsm};

named! {
    /// What the octets are.
    #[non_exhaustive]
    pub enum Layout {
        /// An SMSC field and a TPDU, as in AT commands (TS 27.005 3.1).
        Modem = "modem",
        /// A TPDU alone (TS 23.040 9.2.2).
        Tpdu = "tpdu",
    }
}

named! {
    /// Which way a PDU travels. The same type bits mean different things in each.
    pub enum Direction {
        /// Mobile terminated: to the phone.
        Mt = "mt",
        /// Mobile originated: from the phone.
        Mo = "mo",
    }
}

named! {
    /// The type of a message.
    #[non_exhaustive]
    pub enum Kind {
        /// A message to the phone.
        Deliver = "deliver",
        /// A message from the phone.
        Submit = "submit",
        /// What became of a submitted message.
        StatusReport = "status-report",
        /// A request about a submitted message.
        Command = "command",
        /// The phone's answer to a deliver.
        DeliverReport = "deliver-report",
        /// The service centre's answer to a submit.
        SubmitReport = "submit-report",
    }
}

impl Kind {
    /// The way that messages of this type travel.
    pub const fn direction(self) -> Direction {
        match self {
            Self::Submit | Self::Command | Self::DeliverReport => Direction::Mo,
            _ => Direction::Mt,
        }
    }
}

/// A PDU of any format. It borrows from the octets that it was decoded from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pdu<'a> {
    /// The layouts `modem` and `tpdu`.
    Gsm(gsm::Pdu<'a>),
}

impl<'a> From<gsm::Pdu<'a>> for Pdu<'a> {
    fn from(pdu: gsm::Pdu<'a>) -> Self {
        Self::Gsm(pdu)
    }
}

impl<'a> Pdu<'a> {
    /// The PDU's octets. For one that was decoded and not changed, they are the input, however broken.
    pub fn encode(&self) -> Vec<u8> {
        match self {
            Self::Gsm(pdu) => pdu.encode(),
        }
    }

    /// The GSM TPDU, if it is or carries one.
    pub fn tpdu(&self) -> Option<&gsm::Tpdu<'a>> {
        match self {
            Self::Gsm(pdu) => Some(&pdu.tpdu),
        }
    }

    /// The GSM TPDU, to be changed.
    pub fn tpdu_mut(&mut self) -> Option<&mut gsm::Tpdu<'a>> {
        match self {
            Self::Gsm(pdu) => Some(&mut pdu.tpdu),
        }
    }

    /// The service centre's address.
    pub fn smsc(&self) -> Option<gsm::Address<'_>> {
        match self {
            Self::Gsm(pdu) => pdu.smsc.as_ref()?.address(),
        }
    }

    /// The message type.
    pub fn kind(&self) -> Option<Kind> {
        self.tpdu()?.kind()
    }

    /// The other party: the sender of a received message, the recipient otherwise.
    pub fn address(&self) -> Option<String> {
        self.tpdu()?.address().map(gsm::Address::text)
    }

    /// When the service centre took the message.
    pub fn timestamp(&self) -> Option<DateTime> {
        self.tpdu()?.timestamp()?.date_time()
    }

    /// In a status report, the reference that the modem returned for the message.
    pub fn reported_reference(&self) -> Option<u16> {
        self.tpdu()?.reference().filter(|_| self.kind() == Some(Kind::StatusReport)).map(u16::from)
    }

    /// In a status report, TP-ST.
    pub fn status(&self) -> Option<u8> {
        self.tpdu()?.status()
    }

    /// The user data header, which is empty if there is none.
    pub fn header(&self) -> Header<'_> {
        self.tpdu().and_then(gsm::Tpdu::user_data).map(gsm::UserData::header).unwrap_or_default()
    }

    /// What follows the header.
    pub fn body(&self) -> Option<Body<'_>> {
        self.tpdu()?.user_data().map(gsm::UserData::body)
    }
}

/// What could be read, and what is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// What could be read.
    pub pdu: Pdu<'a>,
    /// Empty for a sound PDU.
    pub findings: Vec<Finding>,
}

/// Decodes any octets, without allocating if they are a sound GSM PDU.
///
/// ```
/// use septet::{Direction, Layout};
/// let octets = septet::hex::decode("040C9144770009103200005230419062354002C834")?;
/// let pdu = septet::decode(&octets, Layout::Tpdu, Direction::Mt).pdu;
/// assert_eq!(pdu.address().unwrap(), "+447700900123");
/// assert_eq!(pdu.body().unwrap().content().text(), Some("Hi"));
/// # Ok::<(), septet::Error>(())
/// ```
#[inline]
pub fn decode(octets: &[u8], layout: Layout, direction: Direction) -> Decoded<'_> {
    let mut reader = Reader::new(octets, false);
    Decoded { pdu: read(&mut reader, layout, direction), findings: reader.finish().0 }
}

/// Like [`decode`], and also returns the field tree. See [`Field`] for an example.
pub fn dissect(octets: &[u8], layout: Layout, direction: Direction) -> (Decoded<'_>, Vec<Field>) {
    let mut reader = Reader::new(octets, true);
    let pdu = read(&mut reader, layout, direction);
    let (findings, fields) = reader.finish();
    (Decoded { pdu, findings }, fields)
}

fn read<'a>(reader: &mut Reader<'a>, layout: Layout, direction: Direction) -> Pdu<'a> {
    match layout {
        Layout::Modem => Pdu::Gsm(gsm::Pdu::read_with_smsc(reader, direction)),
        Layout::Tpdu => Pdu::Gsm(gsm::Pdu::read(reader, None, direction)),
    }
}
