//! The service centre: takes submits, and makes the delivers and status reports that follow from them.

use std::time::Duration;

use septet::gsm::{self, Address, Deliver, Flags, Smsc, StatusReport, Submit, Timestamp, Tpdu, UserData};
use septet::{Body, DateTime, Error, SplitOptions};

use crate::{OWN_NUMBER, Simulator};

pub(crate) const CENTRE_NUMBER: &str = "+15550100000";
/// How long the centre takes to pass a message on.
pub(crate) const TRANSIT_MILLISECONDS: u64 = 700;
/// The number may be dialled without its country code.
const NATIONAL_DIGITS: usize = 10;
/// TP-ST (TS 23.040 9.2.3.15).
const RECEIVED: u8 = 0x00;
const NOT_OBTAINABLE: u8 = 0x43;

#[derive(Default)]
pub(crate) struct Centre {
    /// PDUs for the modem, which are delivered in any order.
    pub waiting: Vec<Vec<u8>>,
    pub submitted: Vec<Vec<u8>>,
    /// The modem numbers its sends itself, whatever TP-MR it was given.
    pub reference: u8,
    pub message_id: u16,
}

pub(crate) fn is_own(number: &str) -> bool {
    number.len() >= NATIONAL_DIGITS && OWN_NUMBER.ends_with(number)
}

fn timestamp(now: Duration) -> Timestamp {
    Timestamp::try_from(DateTime::from_unix(now.as_secs() as u32, 0)).unwrap_or(Timestamp([0, 0x10, 0x10, 0, 0, 0, 0]))
}

fn from_centre(tpdu: Tpdu) -> Vec<u8> {
    let smsc = CENTRE_NUMBER.parse::<Address>().map(Smsc::from).unwrap_or_default();
    gsm::Pdu::new(Some(smsc), tpdu).encode()
}

impl Simulator {
    /// Lets a message arrive from elsewhere, in as many parts as it needs.
    pub fn receive(&mut self, sender: &str, text: &str) -> Result<(), Error> {
        let parts = self.delivers(sender, text, self.now)?;
        self.centre.waiting.extend(parts);
        self.schedule_delivery(TRANSIT_MILLISECONDS);
        Ok(())
    }

    /// The PDUs of a message that reached the centre at this time.
    pub(crate) fn delivers(&mut self, sender: &str, text: &str, time: Duration) -> Result<Vec<Vec<u8>>, Error> {
        if self.is_cdma() {
            return self.cdma_delivers(sender, text, time);
        }
        let (sender, body) = (Address::number_or_name(sender)?, Body::from_text(text));
        let mut parts = Vec::new();
        for segment in body.split(&SplitOptions::with_reference(self.random.u8(..).into()))? {
            let data = UserData::new(&segment.header, &segment.body)?;
            parts.push(from_centre(Tpdu::Deliver(Deliver::new(sender.clone(), timestamp(time), data))));
        }
        Ok(parts)
    }

    /// Takes a submit, and returns its reference.
    pub(crate) fn submit(&mut self, submit: &Submit) -> u8 {
        self.centre.reference = self.centre.reference.wrapping_add(1);
        let (reference, timestamp) = (self.centre.reference, timestamp(self.now));
        self.centre.submitted.push(Tpdu::Submit(Submit { reference, ..submit.clone() }).encode());
        let arrives = !self.happens(self.faults.undeliverable);
        if arrives
            && is_own(&submit.recipient.text())
            && let Ok(own) = OWN_NUMBER.parse()
        {
            let deliver = Deliver::new(own, timestamp, submit.user_data.clone());
            self.queue(Tpdu::Deliver(Deliver { pid: submit.pid, dcs: submit.dcs, ..deliver }));
        }
        if submit.flags.has(Flags::STATUS_REPORT) {
            self.queue(Tpdu::StatusReport(StatusReport {
                flags: Flags::NO_MORE_MESSAGES,
                reference,
                recipient: submit.recipient.clone(),
                timestamp,
                discharge_time: timestamp,
                status: if arrives { RECEIVED } else { NOT_OBTAINABLE },
                parameters: None,
            }));
        }
        reference
    }

    fn queue(&mut self, tpdu: Tpdu) {
        self.centre.waiting.push(from_centre(tpdu));
        self.schedule_delivery(TRANSIT_MILLISECONDS);
    }
}
