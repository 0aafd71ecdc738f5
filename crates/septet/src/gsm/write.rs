//! Writing TPDUs.

use alloc::vec::Vec;

use super::first_octet::{MTI_MASK, UDHI, VPF_MASK};
use super::{Flags, Parameters, Tpdu};

impl Tpdu<'_> {
    /// The TPDU's octets. Their number is what `AT+CMGS` wants.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(164);
        self.write(&mut out);
        out
    }

    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        let first_octet = |flags: Flags, mti: u8| match self.user_data() {
            Some(data) => flags.with(Flags(UDHI), data.has_header()).0 & !MTI_MASK | mti,
            None => flags.0 & !MTI_MASK | mti,
        };
        match self {
            Self::Deliver(deliver) => {
                out.push(first_octet(deliver.flags, 0));
                deliver.sender.write(out);
                out.extend_from_slice(&[deliver.pid, deliver.dcs.0]);
                out.extend_from_slice(&deliver.timestamp.0);
            }
            Self::Submit(submit) => {
                let first = first_octet(submit.flags, 1) & !VPF_MASK | submit.validity.format_bits();
                out.extend_from_slice(&[first, submit.reference]);
                submit.recipient.write(out);
                out.extend_from_slice(&[submit.pid, submit.dcs.0]);
                submit.validity.write(out);
            }
            Self::StatusReport(report) => {
                out.extend_from_slice(&[first_octet(report.flags, 2), report.reference]);
                report.recipient.write(out);
                out.extend_from_slice(&report.timestamp.0);
                out.extend_from_slice(&report.discharge_time.0);
                out.push(report.status);
                report.parameters.iter().for_each(|parameters| parameters.write_indicator(out));
            }
            Self::Command(command) => {
                let first = first_octet(command.flags, 2);
                out.extend_from_slice(&[
                    first,
                    command.reference,
                    command.pid,
                    command.command_type,
                    command.message_number,
                ]);
                command.recipient.write(out);
            }
            Self::DeliverReport(report) => {
                out.push(first_octet(report.flags, 0));
                out.extend(report.failure_cause);
                report.parameters.write_indicator(out);
            }
            Self::SubmitReport(report) => {
                out.push(first_octet(report.flags, 1));
                out.extend(report.failure_cause);
                report.parameters.write_indicator(out);
                out.extend_from_slice(&report.timestamp.0);
            }
            Self::Damaged(damaged) => out.extend_from_slice(&damaged.octets),
        }
        if let Some(parameters) = self.parameters() {
            out.extend(parameters.pid);
            out.extend(parameters.dcs.map(|dcs| dcs.0));
        }
        if let Some(data) = self.user_data() {
            data.write(out);
        }
    }
}

impl Parameters<'_> {
    fn write_indicator(&self, out: &mut Vec<u8>) {
        let present =
            u8::from(self.user_data.is_some()) << 2 | u8::from(self.dcs.is_some()) << 1 | u8::from(self.pid.is_some());
        let (first, extension) = self.indicator.split_first().unwrap_or((&0, &[]));
        out.push(first & !7 | present);
        out.extend_from_slice(extension);
    }
}
