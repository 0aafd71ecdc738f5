//! The layers that carry a TPDU over the air and over IMS: relay (RP) and control (CP), TS 24.011.

use alloc::{borrow::Cow, vec::Vec};

use crate::gsm::{self, Smsc, Tpdu};
use crate::reader::{Read, Reader, Stop};
use crate::{Code, Direction, Id, Kind, Value};

const SMS_PROTOCOL: u8 = 9;
const CP_DATA: u8 = 0x01;
const CP_ACK: u8 = 0x04;
const CP_ERROR: u8 = 0x10;
const USER_DATA_ID: u8 = 0x41;

/// A relay layer message (TS 24.011 7.3).
///
/// ```
/// use septet::{Direction, relay::*};
/// let refusal = Rp::error(Direction::Mt, 7, 42, None);
/// assert_eq!(Carrier::new(None, Some(refusal)).encode(), [0x05, 0x07, 0x01, 0x2A]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rp<'a> {
    /// RP-MTI in its lowest three bits: DATA, ACK and ERROR are 0, 2 and 4 from the phone and one more to it;
    /// SMMA is 6.
    pub message_type: u8,
    /// RP-MR.
    pub reference: u8,
    /// RP-DATA's originator and destination. One is the service centre, and the other is empty.
    pub addresses: Option<[Smsc<'a>; 2]>,
    /// RP-ERROR's cause, and any diagnostic after it.
    pub cause: Option<Cow<'a, [u8]>>,
    /// The TPDU.
    pub user_data: Option<gsm::Pdu<'a>>,
    /// How many octets the user data's length promises beyond the end of the input.
    shortfall: u8,
    /// Some networks put the optional element in an answer, with no report in it.
    has_empty_user_data: bool,
}

/// A control layer message (TS 24.011 7.2).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cp<'a> {
    first_octet: u8,
    message_type: u8,
    cause: Option<u8>,
    shortfall: u8,
    trailing: Cow<'a, [u8]>,
}

/// An RP message, perhaps inside a CP message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Carrier<'a> {
    /// Present in the layout `cp`.
    pub cp: Option<Cp<'a>>,
    /// Absent in CP-ACK and CP-ERROR, and if it could not be read.
    pub rp: Option<Rp<'a>>,
    /// What follows the RP message, or stands in its place.
    rest: Cow<'a, [u8]>,
}

impl<'a> Rp<'a> {
    fn new(base: u8, direction: Direction, reference: u8, tpdu: Option<Tpdu<'a>>) -> Self {
        let user_data = tpdu.map(|tpdu| gsm::Pdu::new(None, tpdu));
        Self { message_type: base + u8::from(direction == Direction::Mt), reference, user_data, ..Self::default() }
    }

    /// RP-DATA, to or from this service centre.
    pub fn data(direction: Direction, reference: u8, centre: Smsc<'a>, tpdu: Tpdu<'a>) -> Self {
        let addresses = if direction == Direction::Mt { [centre, Smsc::default()] } else { [Smsc::default(), centre] };
        Self { addresses: Some(addresses), ..Self::new(0, direction, reference, Some(tpdu)) }
    }

    /// RP-ACK.
    pub fn ack(direction: Direction, reference: u8, report: Option<Tpdu<'a>>) -> Self {
        Self::new(2, direction, reference, report)
    }

    /// RP-ERROR.
    pub fn error(direction: Direction, reference: u8, cause: u8, report: Option<Tpdu<'a>>) -> Self {
        Self { cause: Some(alloc::vec![cause].into()), ..Self::new(4, direction, reference, report) }
    }

    /// RP-SMMA: the phone has room for messages again.
    pub fn memory_available(reference: u8) -> Self {
        Self::new(6, Direction::Mo, reference, None)
    }

    /// The way that it travels.
    pub fn direction(&self) -> Direction {
        if self.message_type & 1 == 1 { Direction::Mt } else { Direction::Mo }
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&[self.message_type, self.reference]);
        self.addresses.iter().flatten().for_each(|address| address.write(out));
        self.cause.iter().for_each(|cause| write_counted(cause, 0, out));
        if let Some(pdu) = &self.user_data {
            out.extend(self.addresses.is_none().then_some(USER_DATA_ID));
            write_counted(&pdu.encode(), self.shortfall, out);
        } else if self.has_empty_user_data {
            out.extend([USER_DATA_ID, 0]);
        }
    }

    fn read(reader: &mut Reader<'a>) -> Read<Self> {
        let message_type = reader.flags(Id::RpType, &[(Id::Reserved, 5), (Id::RpMti, 3)])?;
        if message_type > 6 {
            reader.report_last(Code::ReservedType, Id::RpType, 8, 0, message_type.into());
            return Err(Stop);
        }
        let mut rp = Self { message_type, reference: reader.octet(Id::RpReference)?, ..Self::default() };
        match message_type {
            0 | 1 => {
                rp.addresses = Some([Smsc::read(reader, Id::RpOriginator)?, Smsc::read(reader, Id::RpDestination)?])
            }
            4 | 5 => rp.cause = Some(reader.group(Id::RpCause, read_cause)?.into()),
            _ => {}
        }
        let is_optional = message_type > 1;
        if !is_optional || (message_type < 6 && reader.peek().first() == Some(&USER_DATA_ID)) {
            // This is what tells a report's ERROR form from its ACK form.
            let (direction, has_cause) = (rp.direction(), is_optional.then_some(rp.cause.is_some()));
            let read_tpdu = |reader: &mut Reader<'a>| gsm::Pdu::read(reader, None, direction, has_cause);
            let (pdu, shortfall) = reader.group(Id::RpUserData, |reader| {
                is_optional.then(|| reader.octet(Id::RpElementId)).transpose()?;
                let is_empty = is_optional && reader.peek().first() == Some(&0);
                read_counted(reader, Id::RpUserData, |reader| (!is_empty).then(|| read_tpdu(reader)))
            })?;
            (rp.has_empty_user_data, rp.user_data, rp.shortfall) = (pdu.is_none(), pdu, shortfall);
        }
        Ok(rp)
    }
}

fn write_counted(octets: &[u8], shortfall: u8, out: &mut Vec<u8>) {
    out.push((octets.len() as u8).wrapping_add(shortfall));
    out.extend_from_slice(octets);
}

/// Reads a length and as much of its value as there is. Also returns how much is missing.
fn read_counted<'a, T>(reader: &mut Reader<'a>, id: Id, read: impl FnOnce(&mut Reader<'a>) -> T) -> Read<(T, u8)> {
    let length = reader.octet(Id::RpLength)?;
    let there = reader.need(id, length.into()).unwrap_or(reader.peek()).len();
    Ok((reader.within(there, read), length - there as u8))
}

fn read_cause<'a>(reader: &mut Reader<'a>) -> Read<&'a [u8]> {
    let length = reader.octet(Id::RpLength)?;
    let cause = reader.need(Id::RpCause, length.into())?;
    cause.first().inspect(|&&first| reader.describe(|| Value::Decimal((first & 0x7F).into())));
    reader.within(cause.len(), |reader| {
        reader.numbers(&[(Id::Reserved, 1), (Id::RpCause, 7)]).map(|()| reader.rest(Id::RpDiagnostic))
    })?;
    Ok(cause)
}

impl Cp<'_> {
    /// `transaction` is the TI flag and value, in four bits.
    fn new(transaction: u8, message_type: u8, cause: Option<u8>) -> Self {
        Self {
            first_octet: transaction << 4 | SMS_PROTOCOL,
            message_type,
            cause,
            shortfall: 0,
            trailing: Cow::default(),
        }
    }

    /// CP-DATA, which carries an RP message. `transaction` is the TI flag and value, in four bits.
    pub fn data(transaction: u8) -> Self {
        Self::new(transaction, CP_DATA, None)
    }

    /// CP-ACK.
    pub fn ack(transaction: u8) -> Self {
        Self::new(transaction, CP_ACK, None)
    }

    /// CP-ERROR.
    pub fn error(transaction: u8, cause: u8) -> Self {
        Self::new(transaction, CP_ERROR, Some(cause))
    }
}

impl<'a> Carrier<'a> {
    /// An RP message alone, a CP-DATA with one, or another CP message without.
    pub fn new(cp: Option<Cp<'a>>, rp: Option<Rp<'a>>) -> Self {
        Self { cp, rp, rest: Cow::default() }
    }

    /// The octets, with every length worked out.
    pub fn encode(&self) -> Vec<u8> {
        let mut inner = Vec::new();
        self.rp.iter().for_each(|rp| rp.write(&mut inner));
        inner.extend_from_slice(&self.rest);
        let Some(cp) = &self.cp else { return inner };
        let mut out = alloc::vec![cp.first_octet, cp.message_type];
        out.extend(cp.cause);
        if cp.message_type == CP_DATA {
            write_counted(&inner, cp.shortfall, &mut out);
        }
        [&out[..], &cp.trailing].concat()
    }

    /// The cause of an RP-ERROR or a CP-ERROR.
    pub fn cause(&self) -> Option<u8> {
        self.cp.as_ref().and_then(|cp| cp.cause).or_else(|| Some(self.rp.as_ref()?.cause.as_ref()?.first()? & 0x7F))
    }

    /// Its own type, for when it carries no TPDU.
    pub(crate) fn kind(&self) -> Option<Kind> {
        match (self.rp.as_ref().map(|rp| rp.message_type), self.cp.as_ref().map(|cp| cp.message_type)) {
            (Some(2 | 3), _) => Some(Kind::RpAck),
            (Some(4 | 5), _) => Some(Kind::RpError),
            (Some(6), _) => Some(Kind::RpSmma),
            (_, Some(CP_ACK)) => Some(Kind::CpAck),
            (_, Some(CP_ERROR)) => Some(Kind::CpError),
            _ => None,
        }
    }

    fn unreadable(reader: &mut Reader<'a>, octets: &'a [u8]) -> Self {
        reader.rest(Id::Unparsed);
        Self { cp: None, rp: None, rest: octets.into() }
    }

    pub(crate) fn read_rp(reader: &mut Reader<'a>) -> Self {
        let octets = reader.peek();
        match Rp::read(reader) {
            Ok(rp) => Self { cp: None, rp: Some(rp), rest: reader.trailing().into() },
            Err(Stop) => Self::unreadable(reader, octets),
        }
    }

    pub(crate) fn read_cp(reader: &mut Reader<'a>) -> Self {
        let octets = reader.peek();
        Self::try_cp(reader).unwrap_or_else(|Stop| Self::unreadable(reader, octets))
    }

    fn try_cp(reader: &mut Reader<'a>) -> Read<Self> {
        let first_octet =
            reader.flags(Id::CpHeader, &[(Id::TransactionFlag, 1), (Id::TransactionId, 3), (Id::Protocol, 4)])?;
        if first_octet & 15 != SMS_PROTOCOL {
            reader.report_last(Code::WrongLength, Id::Protocol, 4, SMS_PROTOCOL.into(), (first_octet & 15).into());
        }
        let mut cp = Cp { first_octet, ..Cp::new(0, reader.octet(Id::CpType)?, None) };
        let mut inner = Self::new(None, None);
        match cp.message_type {
            CP_DATA => {
                (inner, cp.shortfall) =
                    reader.group(Id::CpUserData, |reader| read_counted(reader, Id::CpUserData, Self::read_rp))?
            }
            CP_ERROR => cp.cause = Some(reader.octet(Id::CpCause)?),
            CP_ACK => {}
            other => {
                reader.report_last(Code::ReservedType, Id::CpType, 8, 0, other.into());
                return Err(Stop);
            }
        }
        Ok(Self { cp: Some(Cp { trailing: reader.trailing().into(), ..cp }), ..inner })
    }
}
