//! A driver and a simulator on one virtual clock, and the transcript that the page would keep.

use std::time::Duration;

use septet::cdma::{Message, UserData, sub};
use septet::gsm::{Flags, Tpdu};
use septet::{Body, Direction, Kind, Layout, SplitOptions};
use septet_modem::{Driver, Event, Mode, Outgoing, Settings, Status, Transcript};
use septet_sim::{Profile, Simulator};
use septet_workbench::modem_report::Report;

pub struct Bench {
    pub driver: Driver,
    pub modem: Simulator,
    pub status: Status,
    pub transcript: Transcript,
    /// The distinct PDUs that the driver has handed over.
    pub received: Vec<Vec<u8>>,
    now: Duration,
    sends: u64,
}

impl Bench {
    pub fn new(profile: Profile, seed: u64) -> Self {
        let now = Duration::from_secs(1_741_940_813);
        let (driver, modem) = (Driver::new(Settings::default(), now), Simulator::new(profile, now, seed));
        Self {
            driver,
            modem,
            status: Status::default(),
            transcript: Transcript::default(),
            received: Vec::new(),
            now,
            sends: 0,
        }
    }

    pub fn run(&mut self, seconds: u64) {
        let end = self.now + Duration::from_secs(seconds);
        loop {
            while let Some(event) = self.driver.poll_event() {
                match event {
                    Event::Traffic(way, text) => self.transcript.push(self.now.as_millis() as u64, way, &text),
                    Event::Status(status) => self.status = *status,
                    Event::Received(ticket, message) => {
                        if !self.received.contains(&message.pdu) {
                            self.received.push(message.pdu);
                        }
                        self.driver.saved(ticket, true);
                    }
                    _ => {}
                }
            }
            let written = self.driver.poll_transmit();
            self.modem.handle_input(self.now, &written);
            let output = self.modem.poll_output();
            if !output.is_empty() {
                self.driver.handle_input(self.now, &output);
            } else if written.is_empty() {
                if self.now == end {
                    return;
                }
                let next = [self.driver.poll_timeout(), self.modem.poll_timeout()].into_iter().flatten().min();
                self.now = next.unwrap_or(end).clamp(self.now, end);
                self.modem.handle_timeout(self.now);
                self.driver.handle_timeout(self.now);
            }
        }
    }

    /// Asks for status reports too.
    pub fn send(&mut self, to: &str, text: &str, mode: Mode) {
        self.sends += 1;
        let (layout, parts): (_, Vec<_>) = if self.status.cdma {
            let body = Body::ucs2(text);
            let segments = body.split(&SplitOptions::with_reference(self.sends as u16)).unwrap();
            (Layout::Cdma, segments.iter().map(|part| cdma(to, &UserData::new(&part.header, &part.body))).collect())
        } else {
            let parts = septet::gsm::submit(to, text, self.sends as u16).unwrap().into_iter().map(|mut pdu| {
                let Tpdu::Submit(submit) = &mut pdu.tpdu else { unreachable!() };
                submit.flags = Flags::STATUS_REPORT;
                pdu.encode()
            });
            (Layout::Modem, parts.collect())
        };
        self.driver.send(Outgoing { id: self.sends, parts: parts.into_iter().enumerate().collect(), layout, mode });
    }

    pub fn report(&self) -> Report {
        Report::new(&self.status, &self.transcript)
    }
}

/// A submit that gives its recipient as the call-back number too.
pub fn cdma(to: &str, data: &UserData) -> Vec<u8> {
    const CALLBACK: u8 = 14;
    let address = to.parse().unwrap();
    let mut message = Message::new(Kind::Submit, &address, 0, Some(data)).unwrap();
    message.set_sub(sub::REPLY_OPTION, &[0x40]).unwrap();
    message.set_sub(CALLBACK, &address.encode_callback()).unwrap();
    message.encode(Layout::Cdma, Direction::Mo).unwrap()
}
