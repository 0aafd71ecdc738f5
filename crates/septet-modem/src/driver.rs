//! The driver's face: bytes, time and requests in; bytes, events and a deadline out.

use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Waker};
use std::time::Duration;

use septet::Layout;

use crate::modem::{Job, Modem};
use crate::{Event, Failure, Slot, Ticket, procedures};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// End commands in CR LF from the start. Without it, that is tried only if CR alone gets no answer.
    pub line_feed: bool,
    /// Write the PDU right after its command. This is done anyway for modems known to print no prompt.
    pub no_prompt: bool,
    /// Free the slot of each newly announced message once it is saved.
    pub delete_after_saving: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Text mode is still used if the modem has no other.
    #[default]
    Pdu,
    Text,
}

/// A message to send. It is always given as PDUs, so that no text of the user's can become a command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outgoing {
    /// The caller's name for it.
    pub id: u64,
    /// Each part's number and its PDU, SMSC field included. To resume a send, leave out the parts that went.
    pub parts: Vec<(usize, Vec<u8>)>,
    /// [`Layout::Modem`], or [`Layout::Cdma`] for a CDMA modem.
    pub layout: Layout,
    pub mode: Mode,
}

/// Talks to one modem. Time is counted from any moment that the caller likes.
///
/// Inside, each procedure is an `async fn` that the driver polls itself whenever something has changed, so
/// it reads from top to bottom and still needs no runtime.
pub struct Driver {
    modem: Modem,
    procedures: Pin<Box<dyn Future<Output = ()>>>,
}

impl Driver {
    /// Begins start-up, which reads, deletes and sends no message.
    pub fn new(settings: Settings, now: Duration) -> Self {
        let modem = Modem::new(settings, now);
        let mut driver = Self { procedures: Box::pin(procedures::run(modem.clone())), modem };
        driver.push(Job::Start);
        driver
    }

    fn advance(&mut self) {
        procedures::take_unsolicited(&self.modem);
        let _ = self.procedures.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        self.modem.state().publish_status();
    }

    fn push(&mut self, job: Job) {
        self.modem.state().jobs.push_back(job);
        self.advance();
    }

    pub fn handle_input(&mut self, now: Duration, bytes: &[u8]) {
        self.modem.state().now = now;
        self.modem.state().channel.receive(now, bytes);
        self.handle_timeout(now);
    }

    /// Call this at the time that [`poll_timeout`](Self::poll_timeout) names, and before any request.
    pub fn handle_timeout(&mut self, now: Duration) {
        let mut state = self.modem.state();
        state.now = now;
        if state.channel.deadline().is_some_and(|deadline| deadline <= now) {
            state.channel.abort(Failure::TimedOut);
        }
        drop(state);
        self.advance();
    }

    /// The port has gone. Every part that was waiting gets its outcome.
    pub fn handle_disconnect(&mut self) {
        self.modem.state().closed = true;
        self.modem.state().channel.abort(Failure::Disconnected);
        self.advance();
    }

    /// The bytes to write to the port.
    pub fn poll_transmit(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.modem.state().channel.transmit)
    }

    pub fn poll_event(&mut self) -> Option<Event> {
        self.modem.state().channel.events.pop_front()
    }

    pub fn poll_timeout(&self) -> Option<Duration> {
        let state = self.modem.state();
        state.channel.deadline().or(state.wake_at)
    }

    pub fn set_delete_after_saving(&mut self, delete: bool) {
        self.modem.state().settings.delete_after_saving = delete;
    }

    /// Says whether a received message is safely stored. If not, it is left on the modem or handed back to
    /// the network.
    pub fn saved(&mut self, ticket: Ticket, saved: bool) {
        self.modem.state().settle(ticket, saved);
        self.advance();
    }

    /// Runs start-up again.
    pub fn refresh(&mut self) {
        self.push(Job::Start);
    }

    /// Tries a PIN, once.
    pub fn enter_pin(&mut self, pin: &str) {
        self.push(Job::Pin(pin.to_owned()));
    }

    pub fn send(&mut self, message: Outgoing) {
        self.modem.state().cancelled.retain(|&id| id != message.id);
        self.push(Job::Send(message));
    }

    /// Skips the parts of a message that have not been handed to the modem yet.
    pub fn cancel(&mut self, id: u64) {
        self.modem.state().cancelled.push(id);
    }

    /// Reads every store.
    pub fn list(&mut self) {
        self.push(Job::List);
    }

    /// Puts a PDU, SMSC field included, into the modem's storage.
    pub fn write(&mut self, pdu: Vec<u8>) {
        self.push(Job::Write(pdu));
    }

    /// Reads a slot once more, and frees it when what it holds has been saved.
    pub fn delete(&mut self, slot: Slot) {
        self.push(Job::Fetch { slot, to_delete: true });
    }

    /// Sends a USSD code, or the answer to a menu.
    pub fn ussd(&mut self, code: &str) {
        self.push(Job::Ussd(code.to_owned()));
    }

    /// Answers the prompt at which a typed command has stopped. An empty payload cancels.
    pub fn payload(&mut self, text: &str) {
        self.push(Job::Payload(text.to_owned()));
    }

    /// Runs a typed command.
    pub fn command(&mut self, line: &str) {
        self.push(Job::Command(line.to_owned()));
    }
}
