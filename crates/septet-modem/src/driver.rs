//! The driver's face: bytes, time and requests in; bytes, events and a deadline out.

use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Waker};
use std::time::Duration;

use crate::event::{Event, Failure, Slot, Ticket};
use crate::modem::Modem;
use crate::procedures;
use crate::request::{Outgoing, Settings};
use crate::state::{Job, Mend};

/// Talks to one modem. Time is counted from 1970.
///
/// It knows the state that it wants the modem in. While idle it looks every ten seconds whether that still holds and
/// whether a message has come unannounced, so [`poll_timeout`](Self::poll_timeout) always names a time.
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
        driver.advance();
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
        if !self.modem.state().closed {
            self.modem.state().channel.receive(now, bytes);
        }
        self.handle_timeout(now);
    }

    /// Call this at the time that [`poll_timeout`](Self::poll_timeout) names, and before any request.
    pub fn handle_timeout(&mut self, now: Duration) {
        let mut state = self.modem.state();
        state.now = now;
        state.channel.handle_timeout(now);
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
        self.modem.state().channel.outbox.pop()
    }

    pub fn poll_timeout(&self) -> Option<Duration> {
        let state = self.modem.state();
        state.channel.deadline().into_iter().chain(state.wake_at).min()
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

    /// Whether it has nothing to do but its next look at the modem.
    pub fn is_idle(&self) -> bool {
        self.modem.state().is_idle
    }

    /// Runs start-up again in full view, and ends with [`Event::Checked`].
    pub fn check(&mut self) {
        self.push(Job::Check);
    }

    /// Sets the service centre's number, which the SIM keeps.
    pub fn set_centre(&mut self, number: &str) {
        self.push(Job::Mend(Mend::Centre(number.to_owned())));
    }

    /// Makes new messages go to this store, also after disconnecting.
    pub fn pick_store(&mut self, store: &str) {
        self.push(Job::Mend(Mend::Store(store.to_owned())));
    }

    /// Reads the store that receives, and frees each slot once what it holds has been saved.
    pub fn free_store(&mut self) {
        self.push(Job::Mend(Mend::Room));
    }

    pub fn switch_radio_on(&mut self) {
        self.push(Job::Mend(Mend::Radio));
    }

    /// Skips what has not begun, puts the modem's settings back, and ends with [`Event::Left`].
    pub fn leave(&mut self) {
        self.modem.state().is_leaving = true;
        self.push(Job::Leave);
    }

    /// What [`leave`](Self::leave) would write, the most urgent first, for a caller that cannot wait for replies.
    pub fn parting_commands(&self) -> Vec<Vec<u8>> {
        let state = self.modem.state();
        let (cancel, end) = (if state.status.at_prompt { "\x1B" } else { "" }, state.channel.line_end());
        state.changes.undo().into_iter().map(|command| [cancel, &command, end].concat().into_bytes()).collect()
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
        self.push(Job::Delete(slot));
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
