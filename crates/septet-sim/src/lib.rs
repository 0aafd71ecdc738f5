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
mod contents;
mod delivery;
mod faults;
mod messages;
mod network;
mod port;
mod power;
mod profile;
mod registration;
mod settings;
mod sim;
mod store;
mod syntax;
mod text_mode;

use std::collections::BTreeMap;
use std::time::Duration;

use centre::{CENTRE_NUMBER, Centre};
pub use faults::Faults;
pub use profile::Profile;
use profile::{Dialect, Quirks};
pub use registration::Network;
use settings::Settings;
use sim::Pin;
pub use sim::Sim;
use store::Store;
use syntax::Answer;

/// What is sent to this number comes back as a received message.
pub const OWN_NUMBER: &str = "+15550100100";

/// What happens at a set time.
enum Action {
    Answer(Answer),
    Announce(String),
    Banner(&'static str),
    Boot,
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
    /// Roused from sleep, and deaf until the end of this command or until this time.
    Waking(Duration),
}

/// The levels of `+CFUN`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Radio {
    OffWithSim = 0,
    On = 1,
    Off = 4,
}

pub struct Simulator {
    quirks: Quirks,
    pub faults: Faults,
    random: fastrand::Rng,
    now: Duration,
    agenda: BTreeMap<(Duration, u64), Action>,
    scheduled: u64,
    output: Vec<u8>,
    line: Vec<u8>,
    last_input: Duration,
    activity: Activity,
    set: Settings,
    /// Delivered directly, and not yet acknowledged.
    unacknowledged: Option<Vec<u8>>,
    /// When the modem or its SIM last started.
    started_at: Option<Duration>,
    radio: Radio,
    network: Network,
    sim: Sim,
    pin: Pin,
    centre_number: String,
    stores: Vec<Store>,
    centre: Centre,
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
            line: Vec::new(),
            last_input: now,
            activity: Activity::Idle,
            set: Settings::new(&quirks),
            unacknowledged: None,
            started_at: None,
            radio: Radio::On,
            network: Network::Home,
            sim: Sim::Ready,
            pin: Pin::Off,
            centre_number: CENTRE_NUMBER.into(),
            stores: quirks.stores.iter().map(|&(name, size)| Store::new(name, size, quirks.first_index)).collect(),
            centre: Centre::default(),
            quirks,
        }
    }

    /// The TPDUs that the service centre has taken since the last call.
    pub fn take_submitted(&mut self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.centre.submitted)
    }

    pub fn handle_input(&mut self, now: Duration, bytes: &[u8]) {
        self.handle_timeout(now);
        bytes.iter().for_each(|&byte| self.take(byte));
    }

    pub fn handle_timeout(&mut self, now: Duration) {
        // Leaves room to schedule, or a retry would be due for ever.
        let now = now.min(Duration::from_secs(u64::MAX / 2));
        self.now = self.now.max(now);
        while let Some(entry) = self.agenda.first_entry().filter(|entry| entry.key().0 <= now) {
            match entry.remove() {
                Action::Answer(answer) => self.answer(answer),
                Action::Announce(line) => self.announce(&line),
                Action::Banner(banner) => self.print_banner(banner),
                Action::Boot => self.boot(),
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
        self.agenda.insert((self.now.saturating_add(Duration::from_millis(milliseconds)), self.scheduled), action);
    }

    fn happens(&mut self, percent: u8) -> bool {
        percent > 0 && self.random.u8(..100) < percent
    }

    fn is_cdma(&self) -> bool {
        self.quirks.dialect == Dialect::Cdma
    }
}
