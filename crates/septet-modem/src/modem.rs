//! The state that the driver and its procedures share, and the few things that a procedure can wait for.

use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use crate::at::{Charset, ESC, Line, Values};
use crate::channel::{Channel, Exchange, Payload};
use crate::{Event, Failure, Message, Mode, Notice, Outgoing, Settings, Slot, Status, Ticket};

/// For commands that the modem answers from memory.
pub(crate) const QUICK: Duration = Duration::from_secs(5);
/// For commands that touch the SIM.
pub(crate) const SLOW: Duration = Duration::from_secs(25);
/// For a listing.
pub(crate) const LISTING: Duration = Duration::from_secs(120);
/// For commands that wait on the network. Manuals allow up to three minutes.
pub(crate) const NETWORK: Duration = Duration::from_secs(180);
/// How long stray replies get to arrive before the next command.
const SETTLE: Duration = Duration::from_millis(250);

pub(crate) enum Job {
    Start,
    Pin(String),
    Send(Outgoing),
    List,
    Write(Vec<u8>),
    Fetch {
        slot: Slot,
        to_delete: bool,
    },
    /// Frees a slot if it still holds this message, which has been saved.
    Erase(Message),
    Ussd(String),
    Command(String),
    /// What the user has typed at a prompt.
    Payload(String),
}

/// What is due once a message has been saved.
pub(crate) enum FollowUp {
    Nothing,
    Acknowledge,
    Erase,
}

#[derive(Default)]
pub(crate) struct State {
    pub now: Duration,
    pub wake_at: Option<Duration>,
    pub settings: Settings,
    pub channel: Channel,
    pub closed: bool,
    pub jobs: VecDeque<Job>,
    pub cancelled: Vec<u64>,
    /// Whether each directly delivered message was saved. These go ahead of all jobs.
    pub acknowledgements: VecDeque<bool>,
    pub needs_start: bool,
    /// The part whose `+CMGS` reply may still come.
    pub unanswered: Option<(u64, usize)>,
    pub status: Status,
    /// What the modem is known to be set to. A typed command or a reset makes these unknown.
    pub mode: Option<Mode>,
    pub store: Option<String>,
    pub charset: Charset,
    published: Status,
    unsaved: Vec<(Ticket, FollowUp, Message)>,
    tickets: u64,
}

impl State {
    pub fn emit(&mut self, event: Event) {
        self.channel.events.push_back(event);
    }

    pub fn notify(&mut self, notice: Notice) {
        self.emit(Event::Notice(notice));
    }

    pub fn publish_status(&mut self) {
        if self.status != self.published {
            self.published = self.status.clone();
            self.emit(Event::Status(Box::new(self.status.clone())));
        }
    }

    pub fn forget_settings(&mut self) {
        (self.mode, self.store) = (None, None);
    }

    pub fn hand_over(&mut self, message: Message, follow_up: FollowUp) {
        self.tickets += 1;
        self.emit(Event::Received(Ticket(self.tickets), message.clone()));
        if !matches!(follow_up, FollowUp::Nothing) {
            self.unsaved.push((Ticket(self.tickets), follow_up, message));
        }
    }

    /// After a reset, an acknowledgement would be taken for that of a later message.
    pub fn forget_acknowledgements(&mut self) {
        self.acknowledgements.clear();
        self.unsaved.retain(|entry| !matches!(entry.1, FollowUp::Acknowledge));
    }

    pub fn settle(&mut self, ticket: Ticket, saved: bool) {
        match self.unsaved.iter().position(|entry| entry.0 == ticket).map(|at| self.unsaved.remove(at)) {
            Some((_, FollowUp::Acknowledge, _)) => self.acknowledgements.push_back(saved),
            // Text mode may make several PDUs of one slot, and all of them must be safe.
            Some((_, FollowUp::Erase, message)) if !saved => self.unsaved.retain(|other| other.2.slot != message.slot),
            Some((_, FollowUp::Erase, message)) if self.unsaved.iter().all(|other| other.2.slot != message.slot) => {
                self.jobs.push_back(Job::Erase(message))
            }
            _ => {}
        }
    }
}

#[derive(Clone)]
pub(crate) struct Modem(Rc<RefCell<State>>);

/// The lines of a successful reply.
pub(crate) struct Reply(pub Vec<String>);

impl Reply {
    /// The values of its first `+NAME:` line.
    pub fn values(&self) -> Option<Values<'_>> {
        self.0.iter().find_map(|line| if let Line::Reply(_, values) = Line::parse(line) { Some(values) } else { None })
    }

    pub fn number(&self, index: usize) -> Option<u16> {
        self.values()?.number(index)
    }
}

impl Exchange {
    pub fn into_reply(self) -> Result<Reply, Failure> {
        self.result.unwrap_or(Err(Failure::TimedOut)).map(|()| Reply(self.lines))
    }
}

impl Modem {
    pub fn new(settings: Settings, now: Duration) -> Self {
        let mut state = State { now, settings, ..State::default() };
        state.channel.with_line_feed = settings.line_feed;
        Self(Rc::new(RefCell::new(state)))
    }

    pub fn state(&self) -> RefMut<'_, State> {
        self.0.borrow_mut()
    }

    /// Waits until `ready` yields something.
    pub async fn until<T>(&self, mut ready: impl FnMut(&mut State) -> Option<T>) -> T {
        poll_fn(|_| ready(&mut self.state()).map_or(Poll::Pending, Poll::Ready)).await
    }

    /// Waits until `ready` yields something, the time is up or the port has gone.
    pub async fn at_most<T>(&self, time: Duration, mut ready: impl FnMut(&mut State) -> Option<T>) -> Option<T> {
        let end = self.state().now + time;
        self.state().wake_at = Some(end);
        let result =
            self.until(|state| ready(state).map(Some).or((state.now >= end || state.closed).then_some(None))).await;
        self.state().wake_at = None;
        result
    }

    pub async fn sleep(&self, time: Duration) {
        self.at_most(time, |_| None::<()>).await;
    }

    /// Runs a command as it is, whether or not the modem is in step.
    pub async fn exchange_now(&self, command: &str, payload: Payload, timeout: Duration) -> Exchange {
        {
            let state = &mut *self.state();
            if state.closed {
                state.channel.begin(state.now, "", Payload::None, timeout);
                state.channel.abort(Failure::Disconnected);
            } else {
                state.channel.begin(state.now, command, payload, timeout);
            }
        }
        self.until(|state| state.channel.exchange.take_if(|exchange| exchange.result.is_some())).await
    }

    /// Cancels any prompt, and lets late replies drain, so that none is taken for the next command's.
    pub async fn get_in_step(&self, attempts: usize) -> bool {
        self.state().channel.write("", &[ESC, b'\r']);
        for _ in 0..attempts {
            self.sleep(SETTLE).await;
            self.state().channel.flush();
            let result = self.exchange_now("AT", Payload::None, Duration::from_secs(1)).await.result;
            if matches!(result, Some(Ok(()) | Err(Failure::Refused(_)))) {
                self.sleep(SETTLE).await;
                self.state().channel.out_of_step = false;
                return true;
            }
        }
        false
    }

    pub async fn exchange(&self, command: &str, payload: Payload, timeout: Duration) -> Result<Exchange, Failure> {
        let out_of_step = self.state().channel.out_of_step;
        if out_of_step && !self.get_in_step(10).await {
            return Err(if self.state().closed { Failure::Disconnected } else { Failure::TimedOut });
        }
        // What was set up before a reset is gone, so the procedure must not carry on.
        if self.state().needs_start {
            return Err(Failure::Reset);
        }
        Ok(self.exchange_now(command, payload, timeout).await)
    }

    pub async fn ask(&self, command: &str, timeout: Duration) -> Result<Reply, Failure> {
        self.exchange(command, Payload::None, timeout).await?.into_reply()
    }

    pub fn payload(&self, text: String) -> Payload {
        let state = self.state();
        let no_prompt = state.settings.no_prompt || state.status.manufacturer.to_ascii_lowercase().contains("nordic");
        if no_prompt { Payload::AtOnce(text) } else { Payload::AfterPrompt(text) }
    }
}
