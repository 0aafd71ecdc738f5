//! A simulated AT modem and service centre. Like the driver it does no I/O and reads no clock, but it shares
//! no code with it, so that one cannot hide the other's mistakes.
//!
//! ```
//! use std::time::Duration;
//! use septet_sim::{Profile, Simulator};
//!
//! let mut modem = Simulator::new(Profile::Generic, Duration::ZERO, 1);
//! modem.handle_input(Duration::ZERO, b"AT\r");
//! assert_eq!(modem.poll_output(), b"AT\r\r\nOK\r\n");
//! ```

mod cdma;
mod centre;
mod commands;
mod delivery;
mod messages;
mod network;
mod profile;
mod store;
mod text_mode;

use std::collections::BTreeMap;
use std::time::Duration;

use centre::Centre;
pub use profile::Profile;
use profile::Quirks;
use store::Store;

/// What is sent to this number comes back as a received message.
pub const OWN_NUMBER: &str = "+15550100100";

/// How often things go wrong, in percent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Faults {
    /// The network refuses a send.
    pub refuse: u8,
    /// The network takes a send, but the modem never says so.
    pub lose_reply: u8,
    /// The modem restarts during a send, before or after the network takes it.
    pub reset: u8,
    /// An unsolicited line lands inside a reply.
    pub noise: u8,
    /// `+CMGR` does not find a message that is there.
    pub bad_index: u8,
    /// A message cannot be delivered, as its status report says.
    pub undeliverable: u8,
}

/// A refusal: `+CMS ERROR`, `+CME ERROR`, or a command that the modem does not know.
#[derive(Clone, Copy)]
enum Refusal {
    Cms(u16),
    Cme(u16),
    Unknown,
}

/// The lines before `OK`.
type Answer = Result<Vec<String>, Refusal>;

/// What happens at a set time.
enum Action {
    Answer(Answer),
    Print(String),
    Deliver,
    GiveUpOnAcknowledgement,
}

/// What a command has left the modem doing.
#[derive(Default)]
enum Activity {
    #[default]
    Idle,
    /// Taking the payload of this command.
    Prompt(String, Vec<String>),
    /// Waiting for the network, and deaf meanwhile.
    Busy,
}

/// What a restart sets back.
struct Volatile {
    echo: bool,
    error_style: u8,
    text_mode: bool,
    ucs2: bool,
    show_details: bool,
    service: u8,
    announcements: [u8; 5],
    /// TP first octet, validity, PID and DCS for text mode.
    parameters: [u8; 4],
    /// The stores for reading, writing and receiving.
    roles: [usize; 3],
    activity: Activity,
    line: Vec<u8>,
    /// Delivered directly, and not yet acknowledged.
    unacknowledged: Option<Vec<u8>>,
    sim_ready_at: Duration,
}

pub struct Simulator {
    quirks: Quirks,
    pub faults: Faults,
    random: fastrand::Rng,
    now: Duration,
    agenda: BTreeMap<(Duration, u64), Action>,
    scheduled: u64,
    output: Vec<u8>,
    set: Volatile,
    stores: Vec<Store>,
    centre: Centre,
    /// The PIN that the SIM waits for, and the tries left.
    lock: Option<(String, u8)>,
}

impl Simulator {
    /// A modem that has finished booting. All times are since 1970, and `seed` fixes every random choice.
    pub fn new(profile: Profile, now: Duration, seed: u64) -> Self {
        let quirks = profile.quirks();
        Self {
            faults: Faults::default(),
            random: fastrand::Rng::with_seed(seed),
            now,
            agenda: BTreeMap::new(),
            scheduled: 0,
            output: Vec::new(),
            set: Volatile::new(&quirks, now),
            stores: quirks.stores.iter().map(|&(name, size)| Store::new(name, size, quirks.first_index)).collect(),
            centre: Centre::default(),
            lock: None,
            quirks,
        }
    }

    /// Makes the SIM ask for this PIN. Three wrong tries block it.
    pub fn lock(&mut self, pin: &str) {
        self.lock = Some((pin.to_owned(), 3));
    }

    /// Restarts the modem. Its storage stays.
    pub fn reset(&mut self) {
        self.centre.waiting.extend(self.set.unacknowledged.take());
        self.set = Volatile::new(&self.quirks, self.now + Duration::from_secs(3));
        self.agenda.retain(|_, action| matches!(action, Action::Deliver));
        for (banner, delay) in self.quirks.banners.iter().zip([100, 2500, 3000]) {
            self.schedule(delay, Action::Print((*banner).to_owned()));
        }
        self.schedule_delivery(4000);
    }

    /// The TPDUs that the service centre has taken since the last call.
    pub fn take_submitted(&mut self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.centre.submitted)
    }

    /// How many messages are in the modem's storage.
    pub fn stored(&self) -> usize {
        self.stores.iter().map(Store::used).sum()
    }

    pub fn handle_input(&mut self, now: Duration, bytes: &[u8]) {
        self.handle_timeout(now);
        bytes.iter().for_each(|&byte| self.take(byte));
    }

    pub fn handle_timeout(&mut self, now: Duration) {
        self.now = self.now.max(now);
        while let Some(entry) = self.agenda.first_entry().filter(|entry| entry.key().0 <= now) {
            match entry.remove() {
                Action::Answer(answer) => self.answer(answer),
                Action::Print(line) => self.print(&line),
                Action::Deliver => self.deliver(),
                Action::GiveUpOnAcknowledgement => self.give_up_on_acknowledgement(),
            }
        }
    }

    pub fn poll_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    pub fn poll_timeout(&self) -> Option<Duration> {
        self.agenda.first_key_value().map(|(key, _)| key.0)
    }

    fn schedule(&mut self, milliseconds: u64, action: Action) {
        self.scheduled += 1;
        self.agenda.insert((self.now + Duration::from_millis(milliseconds), self.scheduled), action);
    }

    fn happens(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn print(&mut self, text: &str) {
        self.output.extend(format!("\r\n{text}\r\n").bytes());
    }

    fn take(&mut self, byte: u8) {
        const MAX_LINE: usize = 2048;
        if matches!(self.set.activity, Activity::Busy) {
            return;
        }
        if self.set.echo && !matches!(byte, 0x1A | 0x1B) {
            self.output.push(byte);
        }
        let at_prompt = matches!(self.set.activity, Activity::Prompt(..));
        let mut line = || String::from_utf8_lossy(&std::mem::take(&mut self.set.line)).into_owned();
        match byte {
            0x1A if at_prompt => {
                let payload = line();
                self.take_payload(&payload);
            }
            0x1B if at_prompt => {
                line();
                self.answer(Ok(Vec::new()));
            }
            b'\r' if !at_prompt => {
                let line = line();
                self.take_line(&line);
            }
            // A lenient modem forgives the LF that terminals send after a command.
            b'\n' if self.set.line.is_empty() && !self.quirks.fails_on_line_feed => {}
            _ if self.set.line.len() >= MAX_LINE => {}
            _ => {
                self.set.line.push(byte);
                if byte == b'\r' && self.set.text_mode {
                    self.output.extend(b"\r\n> ");
                }
            }
        }
    }

    fn answer(&mut self, answer: Answer) {
        self.set.activity = Activity::Idle;
        if self.happens(self.faults.noise.max(self.quirks.chatter)) {
            let line = self.random.choice(["^RSSI:19", "^MODE:5,4", "+CIEV: \"MESSAGE\",1", "^BOOT:20,0,0,0,75"]);
            self.print(line.unwrap_or_default());
        }
        let last = match (&answer, self.set.error_style) {
            (Ok(_), _) => "OK".to_owned(),
            (Err(Refusal::Cms(code)), _) => format!("+CMS ERROR: {code}"),
            (Err(Refusal::Cme(code)), 1..) => format!("+CME ERROR: {code}"),
            (Err(Refusal::Cme(_)), _) => "ERROR".to_owned(),
            (Err(Refusal::Unknown), _) => self.quirks.unknown_command.to_owned(),
        };
        if let Some(lines) = answer.ok().filter(|lines| !lines.is_empty()) {
            self.print(&lines.join("\r\n"));
        }
        self.print(&last);
    }
}

impl Volatile {
    fn new(quirks: &Quirks, sim_ready_at: Duration) -> Self {
        Self {
            echo: true,
            error_style: 0,
            text_mode: quirks.starts_in_text_mode,
            ucs2: quirks.starts_in_ucs2,
            show_details: false,
            service: 0,
            announcements: [0; 5],
            parameters: [17, 167, 0, 0],
            roles: [0; 3],
            activity: Activity::Idle,
            line: Vec::new(),
            unacknowledged: None,
            sim_ready_at,
        }
    }
}
