//! What the network offers besides messages: USSD and cell broadcast.

use septet::{Body, Direction, Layout, broadcast, hex, packing};

use crate::syntax::{Answer, DONE, Refusal, up_to};
use crate::{Action, Simulator};

const BALANCE_CODE: &str = "*100#";
const PAGE_SEPTETS: usize = 93;
const MOST_PAGES: usize = 15;

impl Simulator {
    pub(crate) fn ussd(&mut self, values: &[String]) -> Answer {
        if let Ok(reports) = up_to(values, 1) {
            self.set.ussd_reports = reports;
        }
        let Some(string) = values.get(1) else { return DONE };
        if !self.carries_messages() || self.is_booting() {
            return Err(self.sim_refusal().unwrap_or(Refusal::Cme(30)));
        }
        let code = match self.quirks.packs_ussd {
            true => hex::decode(&format!("0F{string}")).ok().and_then(|octets| {
                septet::decode(&octets, Layout::Ussd, Direction::Mo).pdu.body()?.content().text().map(str::to_owned)
            }),
            false => self.out_of_charset(string),
        };
        let text = if code.ok_or(Refusal::Cme(100))? == BALANCE_CODE {
            "Balance: 4.20\nSimulated, like all here."
        } else {
            "Unknown code. Try *100#"
        };
        let string = if self.quirks.packs_ussd {
            hex::encode(&broadcast::ussd_octets(&Body::from_text(text)))
        } else {
            self.in_charset(text)
        };
        self.schedule(400, Action::Announce(format!("+CUSD: 0,\"{string}\",15")));
        Ok(Vec::new())
    }

    /// Broadcasts a text of the default alphabet on a channel, in as many pages as it needs.
    pub fn broadcast(&mut self, channel: u16, text: &str) -> Result<(), septet::Error> {
        let (septets, serial) = (Body::gsm7(text, Default::default())?.units, 0x4000 | self.random.u16(..1024) << 4);
        let pages = septets.chunks(PAGE_SEPTETS).take(MOST_PAGES);
        let total = pages.len() as u8;
        let [_, _, broadcasts, ..] = self.set.announcements;
        if self.set.text_mode || broadcasts != 2 {
            return Ok(());
        }
        for (page, number) in pages.zip(1..) {
            let mut septets = page.to_vec();
            septets.resize(PAGE_SEPTETS, b'\r');
            let octets = [
                &serial.to_be_bytes()[..],
                &channel.to_be_bytes(),
                &[0x01, number << 4 | total],
                &packing::pack(&septets),
            ]
            .concat();
            self.announce(&format!("+CBM: {}\r\n{}", octets.len(), hex::encode(&octets)));
        }
        Ok(())
    }
}
