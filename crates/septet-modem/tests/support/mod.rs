//! A driver and a simulator on one virtual clock, with a line between them that splits bytes at random.

#![allow(dead_code, reason = "each test file uses its own share")]

pub mod events;

use std::time::Duration;

use septet::cdma::{Message, UserData, sub};
use septet::gsm::{Flags, Tpdu};
use septet::{Body, Direction, Kind, Layout, SplitOptions};
use septet_modem::{Driver, Event, Mode, Outgoing, Settings};
use septet_sim::{Profile, Simulator};

pub struct Bench {
    pub driver: Driver,
    pub modem: Simulator,
    pub now: Duration,
    pub random: fastrand::Rng,
}

impl Bench {
    pub fn new(profile: Profile, settings: Settings, seed: u64) -> Self {
        let now = Duration::from_secs(1_741_940_813);
        Self {
            driver: Driver::new(settings, now),
            modem: Simulator::new(profile, now, seed),
            now,
            random: fastrand::Rng::with_seed(seed),
        }
    }

    /// Runs until the driver has nothing to do but poll, and then for a few seconds more.
    pub fn settle(&mut self, mut on_event: impl FnMut(&mut Driver, Event)) {
        self.run(12, &mut on_event);
        while !self.driver.is_idle() {
            self.run(3, &mut on_event);
        }
    }

    pub fn run(&mut self, seconds: u64, mut on_event: impl FnMut(&mut Driver, Event)) {
        let end = self.now + Duration::from_secs(seconds);
        loop {
            while let Some(event) = self.driver.poll_event() {
                on_event(&mut self.driver, event);
            }
            let written = self.driver.poll_transmit();
            self.modem.handle_input(self.now, &written);
            let output = self.modem.poll_output();
            let mut rest = &output[..];
            while !rest.is_empty() {
                let piece;
                (piece, rest) = rest.split_at(self.random.usize(1..=rest.len().min(40)));
                self.driver.handle_input(self.now, piece);
            }
            if written.is_empty() && output.is_empty() {
                let next = [self.driver.poll_timeout(), self.modem.poll_timeout()].into_iter().flatten().min();
                let Some(next) = next.filter(|&next| next <= end) else {
                    self.now = end;
                    self.modem.handle_timeout(end);
                    return self.driver.handle_timeout(end);
                };
                self.now = self.now.max(next);
                self.modem.handle_timeout(self.now);
                self.driver.handle_timeout(self.now);
            }
        }
    }
}

/// A message that asks for status reports.
pub fn outgoing(id: u64, to: &str, text: &str, mode: Mode) -> Outgoing {
    let parts = septet::gsm::submit(to, text, id as u16).unwrap().into_iter().map(|mut pdu| {
        let Tpdu::Submit(submit) = &mut pdu.tpdu else { unreachable!() };
        submit.flags = Flags::STATUS_REPORT;
        pdu.encode()
    });
    Outgoing { id, parts: parts.enumerate().collect(), layout: Layout::Modem, mode }
}

/// The same for a CDMA modem.
pub fn outgoing_cdma(id: u64, to: &str, text: &str) -> Outgoing {
    let body = Body::ucs2(text);
    let parts = body.split(&SplitOptions::with_reference(id as u16)).unwrap().into_iter().map(|segment| {
        let mut message =
            Message::new(Kind::Submit, &to.parse().unwrap(), 0, Some(&UserData::new(&segment.header, &segment.body)))
                .unwrap();
        message.set_sub(sub::REPLY_OPTION, &[0x40]).unwrap();
        message.encode(Layout::Cdma, Direction::Mo).unwrap()
    });
    Outgoing { id, parts: parts.enumerate().collect(), layout: Layout::Cdma, mode: Mode::Pdu }
}
