//! The message centre of a CDMA network.

use std::time::Duration;

use septet::cdma::{Address, Message, UserData, sub, time_octets};
use septet::{Body, DateTime, Direction, Error, Kind, Layout, Pdu, SplitOptions};

use crate::centre::{TRANSIT_MILLISECONDS, is_own};
use crate::{OWN_NUMBER, Simulator};

const DELIVERY_ACK_WANTED: u8 = 0x40;
const DELIVERED: u8 = 0x02;
const INVALID_DESTINATION: u8 = 0xCA;

fn stamped(mut message: Message, time: Duration) -> Result<Vec<u8>, Error> {
    if let Ok(time) = time_octets(DateTime::from_unix(time.as_secs() as u32, 0)) {
        message.set_sub(sub::TIME_STAMP, &time)?;
    }
    message.encode(Layout::Cdma, Direction::Mt)
}

impl Simulator {
    pub(crate) fn cdma_delivers(&mut self, sender: &str, text: &str, time: Duration) -> Result<Vec<Vec<u8>>, Error> {
        let (sender, body) = (sender.parse()?, Body::ucs2(text));
        let mut parts = Vec::new();
        for segment in body.split(&SplitOptions::with_reference(self.random.u8(..).into()))? {
            let data = UserData::new(&segment.header, &segment.body);
            parts.push(stamped(Message::new(Kind::Deliver, &sender, self.next_message_id(), Some(&data))?, time)?);
        }
        Ok(parts)
    }

    /// Takes a submit, and returns the id that the module gave it.
    pub(crate) fn submit_cdma(&mut self, octets: &[u8]) -> Option<u16> {
        let Pdu::Cdma(pdu) = septet::decode(octets, Layout::Cdma, Direction::Mo).pdu else { return None };
        let (recipient, data) = (pdu.facts().address.as_ref()?, pdu.facts().user_data.as_ref());
        let (id, arrives) = (self.next_message_id(), !self.happens(self.faults.undeliverable));
        self.centre.submitted.push(octets.to_vec());
        if arrives && is_own(&recipient.text()) && pdu.facts().kind == Some(Kind::Submit) {
            self.queue_cdma(Message::new(Kind::Deliver, &OWN_NUMBER.parse::<Address>().ok()?, id, data).ok()?).ok()?;
        }
        let reply_option = pdu.message().bearer().get(sub::REPLY_OPTION).and_then(<[u8]>::first).copied();
        if reply_option.is_some_and(|wanted| wanted & DELIVERY_ACK_WANTED != 0) {
            let mut report = Message::new(Kind::DeliveryAck, recipient, id, None).ok()?;
            report.set_sub(sub::STATUS, &[if arrives { DELIVERED } else { INVALID_DESTINATION }]).ok()?;
            self.queue_cdma(report).ok()?;
        }
        Some(id)
    }

    fn next_message_id(&mut self) -> u16 {
        self.centre.message_id = self.centre.message_id.wrapping_add(1);
        self.centre.message_id
    }

    fn queue_cdma(&mut self, message: Message) -> Result<(), Error> {
        self.centre.waiting.push(stamped(message, self.now)?);
        self.schedule_delivery(TRANSIT_MILLISECONDS);
        Ok(())
    }
}
