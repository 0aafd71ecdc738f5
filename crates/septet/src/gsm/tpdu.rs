//! The six TPDU types (TS 23.040 9.2.2).

use alloc::borrow::Cow;

use super::{Address, Dcs, Flags, Timestamp, UserData, Validity};
use crate::Kind;

/// SMS-DELIVER: a message to the phone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deliver<'a> {
    /// The first octet.
    pub flags: Flags,
    /// TP-OA.
    pub sender: Address<'a>,
    /// TP-PID.
    pub pid: u8,
    /// TP-DCS.
    pub dcs: Dcs,
    /// TP-SCTS.
    pub timestamp: Timestamp,
    /// TP-UDL and TP-UD.
    pub user_data: UserData<'a>,
}

impl<'a> Deliver<'a> {
    /// A plain deliver, with the DCS that the user data calls for.
    pub fn new(sender: Address<'a>, timestamp: Timestamp, user_data: UserData<'a>) -> Self {
        let dcs = Dcs::new(user_data.encoding(), None);
        Self { flags: Flags::NO_MORE_MESSAGES, sender, pid: 0, dcs, timestamp, user_data }
    }
}

/// SMS-SUBMIT: a message from the phone.
///
/// ```
/// use septet::{Body, gsm::*};
/// let mut submit = Submit::new("+447700900123".parse()?, UserData::new(&[], &Body::from_text("Hi"))?);
/// submit.flags = Flags::STATUS_REPORT;
/// submit.validity = Validity::Relative(0xA7);
/// assert_eq!(septet::hex::encode(&Tpdu::Submit(submit).encode()), "31000C914477000910320000A702C834");
/// # Ok::<(), septet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Submit<'a> {
    /// The first octet.
    pub flags: Flags,
    /// TP-MR.
    pub reference: u8,
    /// TP-DA.
    pub recipient: Address<'a>,
    /// TP-PID.
    pub pid: u8,
    /// TP-DCS.
    pub dcs: Dcs,
    /// TP-VPF and TP-VP.
    pub validity: Validity,
    /// TP-UDL and TP-UD.
    pub user_data: UserData<'a>,
}

impl<'a> Submit<'a> {
    /// A plain submit, with the DCS that the user data calls for.
    pub fn new(recipient: Address<'a>, user_data: UserData<'a>) -> Self {
        let dcs = Dcs::new(user_data.encoding(), None);
        Self { flags: Flags(0), reference: 0, recipient, pid: 0, dcs, validity: Validity::None, user_data }
    }
}

/// The optional end of a report (TS 23.040 9.2.3.27).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameters<'a> {
    /// TP-PI with any extension octets; empty will do. Its three lowest bits follow from the other fields.
    pub indicator: Cow<'a, [u8]>,
    /// TP-PID.
    pub pid: Option<u8>,
    /// TP-DCS.
    pub dcs: Option<Dcs>,
    /// TP-UDL and TP-UD.
    pub user_data: Option<UserData<'a>>,
}

/// SMS-STATUS-REPORT: what became of a submitted message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatusReport<'a> {
    /// The first octet.
    pub flags: Flags,
    /// The TP-MR of the message.
    pub reference: u8,
    /// TP-RA.
    pub recipient: Address<'a>,
    /// TP-SCTS.
    pub timestamp: Timestamp,
    /// TP-DT.
    pub discharge_time: Timestamp,
    /// TP-ST.
    pub status: u8,
    /// Absent if the report ends after TP-ST.
    pub parameters: Option<Parameters<'a>>,
}

/// SMS-COMMAND: a request about a submitted message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command<'a> {
    /// The first octet.
    pub flags: Flags,
    /// TP-MR.
    pub reference: u8,
    /// TP-PID.
    pub pid: u8,
    /// TP-CT.
    pub command_type: u8,
    /// TP-MN: the TP-MR of the message.
    pub message_number: u8,
    /// TP-DA.
    pub recipient: Address<'a>,
    /// TP-CDL and TP-CD.
    pub data: UserData<'a>,
}

/// SMS-DELIVER-REPORT: the phone's answer to a deliver.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DeliverReport<'a> {
    /// The first octet.
    pub flags: Flags,
    /// TP-FCS, in the ERROR form only.
    pub failure_cause: Option<u8>,
    /// TP-PI and what it announces.
    pub parameters: Parameters<'a>,
}

/// SMS-SUBMIT-REPORT: the service centre's answer to a submit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubmitReport<'a> {
    /// The first octet.
    pub flags: Flags,
    /// TP-FCS, in the ERROR form only.
    pub failure_cause: Option<u8>,
    /// TP-SCTS.
    pub timestamp: Timestamp,
    /// TP-PI and what it announces.
    pub parameters: Parameters<'a>,
}

/// A TPDU that ends too early or has a reserved type. [`Tpdu`]'s methods give what could be read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Damaged<'a> {
    pub(super) octets: Cow<'a, [u8]>,
    pub(super) kind: Option<Kind>,
    pub(super) reference: Option<u8>,
    pub(super) address: Option<Address<'a>>,
    pub(super) pid: Option<u8>,
    pub(super) dcs: Option<Dcs>,
    pub(super) timestamp: Option<Timestamp>,
    pub(super) discharge_time: Option<Timestamp>,
    pub(super) status: Option<u8>,
    pub(super) failure_cause: Option<u8>,
}

/// A TPDU of any type. Each method returns `None` where the type has no such field, or it could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Tpdu<'a> {
    Deliver(Deliver<'a>),
    Submit(Submit<'a>),
    StatusReport(StatusReport<'a>),
    Command(Command<'a>),
    DeliverReport(DeliverReport<'a>),
    SubmitReport(SubmitReport<'a>),
    Damaged(Damaged<'a>),
}

impl<'a> Tpdu<'a> {
    /// The type.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Deliver(_) => Some(Kind::Deliver),
            Self::Submit(_) => Some(Kind::Submit),
            Self::StatusReport(_) => Some(Kind::StatusReport),
            Self::Command(_) => Some(Kind::Command),
            Self::DeliverReport(_) => Some(Kind::DeliverReport),
            Self::SubmitReport(_) => Some(Kind::SubmitReport),
            Self::Damaged(damaged) => damaged.kind,
        }
    }

    /// TP-OA, TP-DA or TP-RA.
    pub fn address(&self) -> Option<&Address<'a>> {
        match self {
            Self::Deliver(Deliver { sender: address, .. })
            | Self::Submit(Submit { recipient: address, .. })
            | Self::StatusReport(StatusReport { recipient: address, .. })
            | Self::Command(Command { recipient: address, .. }) => Some(address),
            Self::Damaged(damaged) => damaged.address.as_ref(),
            _ => None,
        }
    }

    /// TP-MR.
    pub fn reference(&self) -> Option<u8> {
        match self {
            Self::Submit(Submit { reference, .. })
            | Self::StatusReport(StatusReport { reference, .. })
            | Self::Command(Command { reference, .. }) => Some(*reference),
            Self::Damaged(damaged) => damaged.reference,
            _ => None,
        }
    }

    /// TP-PID.
    pub fn pid(&self) -> Option<u8> {
        match self {
            Self::Deliver(Deliver { pid, .. })
            | Self::Submit(Submit { pid, .. })
            | Self::Command(Command { pid, .. }) => Some(*pid),
            Self::Damaged(damaged) => damaged.pid,
            _ => self.parameters()?.pid,
        }
    }

    /// TP-DCS.
    pub fn dcs(&self) -> Option<Dcs> {
        match self {
            Self::Deliver(Deliver { dcs, .. }) | Self::Submit(Submit { dcs, .. }) => Some(*dcs),
            Self::Damaged(damaged) => damaged.dcs,
            _ => self.parameters()?.dcs,
        }
    }

    /// TP-SCTS.
    pub fn timestamp(&self) -> Option<Timestamp> {
        match self {
            Self::Deliver(Deliver { timestamp, .. })
            | Self::StatusReport(StatusReport { timestamp, .. })
            | Self::SubmitReport(SubmitReport { timestamp, .. }) => Some(*timestamp),
            Self::Damaged(damaged) => damaged.timestamp,
            _ => None,
        }
    }

    /// TP-DT.
    pub fn discharge_time(&self) -> Option<Timestamp> {
        match self {
            Self::StatusReport(report) => Some(report.discharge_time),
            Self::Damaged(damaged) => damaged.discharge_time,
            _ => None,
        }
    }

    /// TP-ST.
    pub fn status(&self) -> Option<u8> {
        match self {
            Self::StatusReport(report) => Some(report.status),
            Self::Damaged(damaged) => damaged.status,
            _ => None,
        }
    }

    /// TP-FCS.
    pub fn failure_cause(&self) -> Option<u8> {
        match self {
            Self::DeliverReport(DeliverReport { failure_cause, .. })
            | Self::SubmitReport(SubmitReport { failure_cause, .. })
            | Self::Damaged(Damaged { failure_cause, .. }) => *failure_cause,
            _ => None,
        }
    }

    /// TP-UD, or a command's TP-CD.
    pub fn user_data(&self) -> Option<&UserData<'a>> {
        match self {
            Self::Deliver(Deliver { user_data, .. })
            | Self::Submit(Submit { user_data, .. })
            | Self::Command(Command { data: user_data, .. }) => Some(user_data),
            _ => self.parameters()?.user_data.as_ref(),
        }
    }

    /// The optional end of a report.
    pub fn parameters(&self) -> Option<&Parameters<'a>> {
        match self {
            Self::StatusReport(report) => report.parameters.as_ref(),
            Self::DeliverReport(DeliverReport { parameters, .. })
            | Self::SubmitReport(SubmitReport { parameters, .. }) => Some(parameters),
            _ => None,
        }
    }

    /// The optional end of a report, to be changed. A status report gets one if it had none.
    pub fn parameters_mut(&mut self) -> Option<&mut Parameters<'a>> {
        match self {
            Self::StatusReport(report) => Some(report.parameters.get_or_insert_default()),
            Self::DeliverReport(DeliverReport { parameters, .. })
            | Self::SubmitReport(SubmitReport { parameters, .. }) => Some(parameters),
            _ => None,
        }
    }

    /// Sets TP-DCS, where the type has one, and leaves the user data as it is.
    pub fn set_dcs(&mut self, new: Dcs) {
        match self {
            Self::Deliver(Deliver { dcs, .. }) | Self::Submit(Submit { dcs, .. }) => *dcs = new,
            _ => self.parameters_mut().into_iter().for_each(|parameters| parameters.dcs = Some(new)),
        }
    }

    /// Replaces the user data, and changes the DCS if the new encoding calls for it. A damaged TPDU stays as it is.
    pub fn set_user_data(&mut self, new: UserData<'a>) {
        let dcs = self.dcs().unwrap_or_default();
        if dcs.encoding() != new.encoding() {
            self.set_dcs(dcs.with_encoding(new.encoding()));
        }
        match self {
            Self::Deliver(Deliver { user_data, .. })
            | Self::Submit(Submit { user_data, .. })
            | Self::Command(Command { data: user_data, .. }) => *user_data = new,
            _ => {
                if let Some(parameters) = self.parameters_mut() {
                    parameters.user_data = Some(new);
                }
            }
        }
    }
}
