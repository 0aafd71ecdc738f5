//! Reading TPDUs. Struct fields are evaluated in the order written, which here is the order on the wire.

use super::first_octet::UDHI;
use super::{Address, Command, Damaged, Dcs, Deliver, DeliverReport, Flags, Parameters, StatusReport, Submit};
use super::{SubmitReport, Timestamp, Tpdu, UserData, Validity};
use crate::reader::{Read, Reader, is_padding};
use crate::{Code, Direction, Encoding, Id, Kind};

/// The roomiest of the reports and the command (TS 23.040 9.2.2.1a).
const REPORT_CAPACITY: usize = 159;

impl<'a> Tpdu<'a> {
    #[inline]
    pub(crate) fn read(reader: &mut Reader<'a>, direction: Direction, has_cause: Option<bool>) -> Self {
        let octets = reader.peek();
        let mut parser = Parser { reader, salvage: Damaged::default(), from_address: &[], has_cause };
        parser.tpdu(direction).unwrap_or_else(|_| {
            parser.reader.rest(Id::Unparsed);
            let address = Address::at_start_of(parser.from_address);
            Self::Damaged(Damaged { octets: octets.into(), address, ..parser.salvage })
        })
    }
}

/// Reads fields, and notes each in case the TPDU breaks off later.
struct Parser<'a, 'r> {
    reader: &'r mut Reader<'a>,
    salvage: Damaged<'a>,
    /// The octets from the address on, which are cheaper to note than a copy of it.
    from_address: &'a [u8],
    has_cause: Option<bool>,
}

impl<'a> Parser<'a, '_> {
    #[inline]
    fn tpdu(&mut self, direction: Direction) -> Read<Tpdu<'a>> {
        let (kind, flags) = Flags::read(self.reader, direction)?;
        self.salvage.kind = Some(kind);
        Ok(match kind {
            Kind::Deliver => Tpdu::Deliver(Deliver {
                flags,
                sender: self.address(Id::TpOa)?,
                pid: self.pid()?,
                dcs: self.dcs()?,
                timestamp: self.timestamp()?,
                user_data: self.user_data(flags, UserData::CAPACITY)?,
            }),
            Kind::Submit => Tpdu::Submit(Submit {
                flags,
                reference: self.reference()?,
                recipient: self.address(Id::TpDa)?,
                pid: self.pid()?,
                dcs: self.dcs()?,
                validity: Validity::read(self.reader, flags)?,
                user_data: self.user_data(flags, UserData::CAPACITY)?,
            }),
            Kind::StatusReport => Tpdu::StatusReport(self.status_report(flags)?),
            Kind::Command => Tpdu::Command(self.command(flags)?),
            Kind::DeliverReport => {
                let (failure_cause, indicator) = (self.failure_cause()?, self.indicator()?);
                Tpdu::DeliverReport(DeliverReport {
                    flags,
                    failure_cause,
                    parameters: self.parameters(flags, indicator)?,
                })
            }
            _ => {
                let (failure_cause, indicator, timestamp) =
                    (self.failure_cause()?, self.indicator()?, self.timestamp()?);
                let parameters = self.parameters(flags, indicator)?;
                Tpdu::SubmitReport(SubmitReport { flags, failure_cause, timestamp, parameters })
            }
        })
    }

    fn status_report(&mut self, flags: Flags) -> Read<StatusReport<'a>> {
        Ok(StatusReport {
            flags,
            reference: self.reference()?,
            recipient: self.address(Id::TpRa)?,
            timestamp: self.timestamp()?,
            discharge_time: *self.salvage.discharge_time.insert(Timestamp::read(self.reader, Id::TpDt)?),
            status: *self.salvage.status.insert(self.reader.octet(Id::TpSt)?),
            parameters: match is_padding(self.reader.peek()) {
                true => None,
                false => Some(self.indicator().and_then(|indicator| self.parameters(flags, indicator))?),
            },
        })
    }

    fn command(&mut self, flags: Flags) -> Read<Command<'a>> {
        Ok(Command {
            flags,
            reference: self.reference()?,
            pid: self.pid()?,
            command_type: self.reader.octet(Id::TpCt)?,
            message_number: self.reader.octet(Id::TpMn)?,
            recipient: self.address(Id::TpDa)?,
            data: UserData::read(
                self.reader,
                (Id::TpCdl, Id::TpCd),
                Encoding::Octets,
                flags.0 & UDHI != 0,
                REPORT_CAPACITY,
            )?,
        })
    }

    /// Only the relay layer says which form a report has. Without it the top bit tells: every cause has it set,
    /// and a parameter indicator has it clear unless it is extended, for which no use is defined.
    fn failure_cause(&mut self) -> Read<Option<u8>> {
        if self.has_cause.unwrap_or(self.reader.peek().first().is_some_and(|&octet| octet >= 0x80)) {
            self.salvage.failure_cause = Some(self.reader.octet(Id::TpFcs)?);
        }
        Ok(self.salvage.failure_cause)
    }

    fn indicator(&mut self) -> Read<&'a [u8]> {
        let (start, octets) = (self.reader.position(), self.reader.peek());
        let shape = [(Id::PiExtension, 1), (Id::Reserved, 4), (Id::PiUdl, 1), (Id::PiDcs, 1), (Id::PiPid, 1)];
        let mut last = self.reader.flags(Id::TpPi, &shape)?;
        if last & 0x78 != 0 {
            self.reader.report_last(Code::ReservedBits, Id::TpPi, 8, 0, (last & 0x78).into());
        }
        while last & 0x80 != 0 {
            last = self.reader.flags(Id::TpPi, &[(Id::PiExtension, 1), (Id::Reserved, 7)])?;
        }
        Ok(&octets[..self.reader.since(start).len / 8])
    }

    fn parameters(&mut self, flags: Flags, indicator: &'a [u8]) -> Read<Parameters<'a>> {
        let announced = |bit: u8| indicator[0] & bit != 0;
        Ok(Parameters {
            indicator: indicator.into(),
            pid: announced(1).then(|| self.pid()).transpose()?,
            dcs: announced(2).then(|| self.dcs()).transpose()?,
            user_data: announced(4).then(|| self.user_data(flags, REPORT_CAPACITY)).transpose()?,
        })
    }

    fn reference(&mut self) -> Read<u8> {
        Ok(*self.salvage.reference.insert(self.reader.octet(Id::TpMr)?))
    }

    #[inline(always)]
    fn address(&mut self, id: Id) -> Read<Address<'a>> {
        self.from_address = self.reader.peek();
        Address::read(self.reader, id)
    }

    #[inline]
    fn pid(&mut self) -> Read<u8> {
        Ok(*self.salvage.pid.insert(self.reader.octet(Id::TpPid)?))
    }

    #[inline(always)]
    fn dcs(&mut self) -> Read<Dcs> {
        Ok(*self.salvage.dcs.insert(Dcs::read(self.reader)?))
    }

    #[inline(always)]
    fn timestamp(&mut self) -> Read<Timestamp> {
        Ok(*self.salvage.timestamp.insert(Timestamp::read(self.reader, Id::TpScts)?))
    }

    #[inline(always)]
    fn user_data(&mut self, flags: Flags, capacity: usize) -> Read<UserData<'a>> {
        let encoding = self.salvage.dcs.unwrap_or_default().encoding();
        UserData::read(self.reader, (Id::TpUdl, Id::TpUd), encoding, flags.0 & UDHI != 0, capacity)
    }
}
