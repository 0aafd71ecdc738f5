//! From the service centre to the host: by way of storage, or directly (TS 27.005 3.4.1).

use septet::{Direction, hex};

use crate::store::UNREAD;
use crate::{Action, Activity, Answer, Refusal, Simulator};

const RETRY_MILLISECONDS: u64 = 5000;
const ACKNOWLEDGEMENT_MILLISECONDS: u64 = 15_000;

impl Simulator {
    pub(crate) fn schedule_delivery(&mut self, milliseconds: u64) {
        let is_scheduled = self.agenda.values().any(|action| matches!(action, Action::Deliver));
        if !is_scheduled && !self.centre.waiting.is_empty() {
            self.schedule(milliseconds, Action::Deliver);
        }
    }

    pub(crate) fn deliver(&mut self) {
        let is_free = !matches!(self.set.activity, Activity::Prompt(..))
            && self.set.unacknowledged.is_none()
            && self.sim_refusal().is_none();
        let mut pause = 100;
        if is_free && !self.centre.waiting.is_empty() {
            let pdu = self.centre.waiting.swap_remove(self.random.usize(..self.centre.waiting.len()));
            if !self.try_to_deliver(&pdu) {
                self.centre.waiting.push(pdu);
                pause = RETRY_MILLISECONDS;
            }
        }
        self.schedule_delivery(pause);
    }

    fn try_to_deliver(&mut self, pdu: &[u8]) -> bool {
        let is_report = septet::decode(pdu, self.layout(), Direction::Mt).pdu.progress().is_some();
        let [_, messages, _, reports, _] = self.set.announcements;
        if if is_report { reports == 1 } else { messages == 2 } {
            self.deliver_directly(pdu, is_report);
            return true;
        }
        let report_store = self.stores.iter().position(|store| store.name == "SR").filter(|_| is_report);
        let Some(store) = self.stores.get_mut(report_store.unwrap_or(self.set.roles[2])) else { return false };
        let (name, index) = (store.name, store.put(UNREAD, pdu));
        match index {
            Some(index) if is_report && reports == 2 => self.print(&format!("+CDSI: \"{name}\",{index}")),
            Some(index) if !is_report && messages != 0 => self.print(&format!("+CMTI: \"{name}\",{index}")),
            None if self.quirks.announces_full => self.print(&format!("^SMMEMFULL:\"{name}\"")),
            _ => {}
        }
        index.is_some()
    }

    fn deliver_directly(&mut self, pdu: &[u8], is_report: bool) {
        let name = self.reply_name(if is_report { "+CDS" } else { "+CMT" });
        let text = match (self.set.text_mode, is_report) {
            (true, _) => format!("{name}: {}", self.as_text(pdu, true)),
            (false, true) if !self.quirks.cdma => {
                format!("{name}: {}\r\n{}", self.stated_length(pdu), hex::encode(pdu))
            }
            (false, _) => format!("{name}: {},{}\r\n{}", self.quirks.alpha, self.stated_length(pdu), hex::encode(pdu)),
        };
        self.print(&text);
        if self.set.service == 1 {
            self.set.unacknowledged = Some(pdu.to_vec());
            self.schedule(ACKNOWLEDGEMENT_MILLISECONDS, Action::GiveUpOnAcknowledgement);
        }
    }

    /// `+CNMA`. A message that is refused goes back to the service centre.
    pub(crate) fn acknowledge(&mut self, accepted: bool) -> Answer {
        let pdu = self.set.unacknowledged.take().ok_or(Refusal::Cms(340))?;
        self.agenda.retain(|_, action| !matches!(action, Action::GiveUpOnAcknowledgement));
        self.centre.waiting.extend((!accepted).then_some(pdu));
        self.schedule_delivery(RETRY_MILLISECONDS);
        Ok(Vec::new())
    }

    pub(crate) fn give_up_on_acknowledgement(&mut self) {
        self.acknowledge(false).ok();
        (self.set.announcements[1], self.set.announcements[3]) = (0, 0);
    }
}
