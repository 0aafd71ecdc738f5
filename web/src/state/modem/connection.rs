//! The connection and the mailbox, and what each of the driver's events does to them.

use std::collections::BTreeMap;
use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use septet_inspect::{Options, Record};
use septet_modem::{Driver, Event, Message, Mode, Outcome, Outgoing, Phase, Settings, Status, Ticket, Transcript};
use septet_sim::{Profile, Simulator};
use septet_words::{self as words, Phrase, w};
use septet_workbench::mailbox::{Entry, Mailbox, State};
use web_sys::SerialPort;

use super::database;
use super::serial::{self, Connection, LineSettings};
use super::session::{Session, Wire, now};
use crate::browser;

/// What is connected.
#[derive(Clone, PartialEq)]
pub enum Link {
    Port(String),
    Simulator(Profile),
}

#[derive(Clone, Copy)]
pub struct Modem {
    session: StoredValue<Option<Session>, LocalStorage>,
    pub link: RwSignal<Option<Link>>,
    pub status: RwSignal<Status>,
    pub notices: RwSignal<Vec<Phrase>>,
    pub transcript: RwSignal<Transcript>,
    pub mailbox: RwSignal<Mailbox>,
    /// Why the latest try of a message stopped.
    pub causes: RwSignal<BTreeMap<u64, Phrase>>,
    /// The modem's storage, once it has been read.
    pub stored: RwSignal<Option<Vec<Message>>>,
    /// The latest USSD answer, and whether the network waits for one in turn.
    pub ussd: RwSignal<Option<(Option<Record>, bool)>>,
    pub settings: RwSignal<Settings>,
    pub line: RwSignal<LineSettings>,
    pub mode: RwSignal<Mode>,
    /// The commands typed in the console.
    pub history: StoredValue<Vec<String>>,
    /// Counts connections, so that what was begun on one never ends on another.
    generation: StoredValue<u32>,
}

fn wall_clock() -> u64 {
    js_sys::Date::now() as u64
}

pub fn record(message: &Message) -> Record {
    Record::new(message.pdu.clone(), Options::new(Some(message.layout), Some(message.direction)))
}

impl Modem {
    pub fn new() -> Self {
        let modem = Self {
            session: StoredValue::new_local(None),
            link: RwSignal::default(),
            status: RwSignal::default(),
            notices: RwSignal::default(),
            transcript: RwSignal::default(),
            mailbox: RwSignal::default(),
            causes: RwSignal::default(),
            stored: RwSignal::default(),
            ussd: RwSignal::default(),
            settings: RwSignal::default(),
            line: RwSignal::default(),
            mode: RwSignal::default(),
            history: StoredValue::default(),
            generation: StoredValue::default(),
        };
        spawn_local(async move {
            for loaded in database::load().await.unwrap_or_else(|cause| vec![Err(cause)]) {
                match loaded {
                    Ok(entry) => _ = modem.mailbox.try_update(|mailbox| _ = mailbox.add(entry)),
                    Err(cause) => modem
                        .notify(w("Saved messages could not be read. {0}", "无法读取已保存的短信。{0}").about(cause)),
                }
            }
        });
        modem
    }

    pub fn notify(self, phrase: impl Into<Phrase>) {
        let phrase = phrase.into();
        self.notices.try_update(|notices| {
            notices.retain(|other| *other != phrase);
            notices.insert(0, phrase);
            notices.truncate(4);
        });
    }

    pub fn is_ready(self) -> bool {
        self.link.read().is_some() && self.status.read().phase == Phase::Ready
    }

    pub fn is_simulated(self) -> bool {
        matches!(self.link.get(), Some(Link::Simulator(_)))
    }

    fn begin(self, link: Link, wire: Wire) {
        self.disconnect();
        self.notices.write().clear();
        self.status.set(Status::default());
        self.session.set_value(Some(Session::new(wire, self.settings.get_untracked())));
        self.link.set(Some(link));
        self.pump();
    }

    pub fn simulate(self, profile: Profile) {
        let simulator = Simulator::new(profile, now(), wall_clock());
        self.begin(Link::Simulator(profile), Wire::Simulated(Box::new(simulator)));
    }

    pub async fn connect(self, port: SerialPort) {
        let name = serial::describe(&port);
        let connection = match Connection::open(port, self.line.get_untracked()).await {
            Ok(connection) => Rc::new(connection),
            Err(problem) => return self.notify(problem),
        };
        self.begin(Link::Port(name), Wire::Serial(connection.clone()));
        let generation = self.generation.get_value();
        let is_current = || self.generation.get_value() == generation;
        connection
            .read_all(|bytes| {
                if is_current() {
                    self.act(|session| session.driver.handle_input(now(), bytes));
                }
            })
            .await;
        if is_current() {
            self.disconnect();
            self.notify(w(
                "The port has gone. Plug the modem in again, and connect.",
                "端口已断开。请重新插入模块后再连接。",
            ));
        }
    }

    pub fn disconnect(self) {
        self.act(|session| session.driver.handle_disconnect());
        if let Some(session) = self.session.try_update_value(Option::take).flatten() {
            session.timer.iter().for_each(TimeoutHandle::clear);
            if let Wire::Serial(connection) = session.wire {
                connection.close();
            }
        }
        *self.generation.write_value() += 1;
        self.link.set(None);
        self.stored.set(None);
    }

    /// Changes the session, if there is one, and deals with all that follows.
    fn act(self, change: impl FnOnce(&mut Session)) {
        self.session.try_update_value(|session| session.as_mut().map(change));
        self.pump();
    }

    fn pump(self) {
        let events = self.session.try_update_value(|session| {
            let session = session.as_mut()?;
            let (events, due) = session.pump();
            session.timer.take().iter().for_each(TimeoutHandle::clear);
            session.timer =
                due.and_then(|due| set_timeout_with_handle(move || self.pump(), due.saturating_sub(now())).ok());
            Some(events)
        });
        untrack(|| events.flatten().into_iter().flatten().for_each(|event| self.take(event)));
    }

    pub fn drive(self, request: impl FnOnce(&mut Driver)) {
        self.act(|session| {
            session.driver.handle_timeout(now());
            request(&mut session.driver);
        });
    }

    pub fn with_simulator(self, change: impl FnOnce(&mut Simulator)) {
        self.act(|session| {
            if let Wire::Simulated(simulator) = &mut session.wire {
                simulator.handle_timeout(now());
                change(simulator);
            }
        });
    }

    fn take(self, event: Event) {
        match event {
            Event::Traffic(way, text) => self.transcript.write().push(wall_clock(), way, &text),
            Event::Status(status) => self.status.set(*status),
            Event::Received(ticket, message) => self.receive(ticket, message),
            Event::Listed(messages) => self.stored.set(Some(messages)),
            Event::Deleted(slot) => self
                .stored
                .write()
                .iter_mut()
                .for_each(|stored| stored.retain(|message| message.slot.as_ref() != Some(&slot))),
            Event::Ussd(line) => {
                self.ussd.set(Some((septet_inspect::pdu_in_line(&line), line[6..].trim_start().starts_with('1'))))
            }
            Event::Notice(notice) => self.notify(words::modem::notice(&notice)),
            Event::Part { id, part, outcome } => {
                if let Outcome::Failed(cause) | Outcome::Unknown(cause) = &outcome {
                    self.causes.write().insert(id, words::modem::failure(cause));
                }
                let changed = self.update_part(id, part, &outcome);
                spawn_local(async move { _ = self.save(changed.as_slice()).await });
            }
            _ => {}
        }
    }

    fn update_part(self, id: u64, part: usize, outcome: &Outcome) -> Option<Entry> {
        let mut mailbox = self.mailbox.write();
        let entry = mailbox.part_mut(id, part)?;
        entry.update(outcome, wall_clock());
        Some(entry.clone())
    }

    fn receive(self, ticket: Ticket, message: Message) {
        let entry =
            self.mailbox.write().add(Entry::received(record(&message), wall_clock(), self.is_simulated())).clone();
        if let Some(stored) =
            self.stored.write().as_mut().filter(|stored| message.slot.is_some() && !stored.contains(&message))
        {
            stored.push(message);
        }
        let generation = self.generation.get_value();
        spawn_local(async move {
            let saved = self.save(&[entry]).await;
            if self.generation.get_value() == generation {
                self.drive(|driver| driver.saved(ticket, saved));
            }
        });
    }

    pub async fn save(self, entries: &[Entry]) -> bool {
        let words = w(
            "Saving in this browser failed ({0}). What is shown here will not survive a reload, so export it. Nothing unsaved is deleted from the modem or acknowledged.",
            "保存到浏览器失败（{0}）。此处显示的内容刷新后会丢失，请先导出。未保存的短信不会从模块删除，也不会被确认。",
        );
        database::save(entries).await.map_err(|cause| self.notify(words.about(cause))).is_ok()
    }

    /// Sends a new message, given as its parts.
    pub fn send(self, parts: Vec<Record>) {
        let id = wall_clock() * 256 + u64::from(browser::random_octet());
        let (count, simulated) = (parts.len(), untrack(|| self.is_simulated()));
        for (part, record) in parts.into_iter().enumerate() {
            self.mailbox.write().add(Entry::outgoing(record, wall_clock(), simulated, id, part));
        }
        self.send_parts(id, (0..count).collect(), true);
    }

    /// Sends parts again, unless another tab has dealt with them since this one read the store.
    pub fn resume(self, id: u64, parts: Vec<usize>) {
        spawn_local(async move {
            let mut is_stale = false;
            for stored in database::load().await.unwrap_or_default().into_iter().flatten() {
                let Some(sending) = stored.sending.filter(|sending| sending.id == id && parts.contains(&sending.part))
                else {
                    continue;
                };
                if let Some(known) =
                    self.mailbox.write().part_mut(id, sending.part).filter(|known| known.time < stored.time)
                {
                    (*known, is_stale) = (stored, true);
                }
            }
            // A second click finds the parts on their way.
            let is_waiting = |&part: &usize| {
                self.mailbox
                    .write()
                    .part_mut(id, part)
                    .and_then(|entry| entry.sending)
                    .is_some_and(|sending| matches!(sending.state, State::NotSent | State::Unknown))
            };
            if is_stale {
                self.notify(w(
                    "Another tab has tried this message since, so it was not sent.",
                    "另一个标签页已处理过这条短信，因此没有发送。",
                ));
            } else if parts.iter().all(is_waiting) {
                self.send_parts(id, parts, false);
            }
        });
    }

    /// Hands parts to the driver once the store says that they may have gone, so that a reload cannot
    /// offer them as unsent.
    fn send_parts(self, id: u64, parts: Vec<usize>, is_new: bool) {
        self.causes.write().remove(&id);
        let entries: Vec<Entry> =
            parts.iter().filter_map(|&part| self.update_part(id, part, &Outcome::Sending)).collect();
        let generation = self.generation.get_value();
        spawn_local(async move {
            let is_safe = self.save(&entries).await || is_new;
            if !is_safe || self.generation.get_value() != generation {
                return parts
                    .into_iter()
                    .for_each(|part| self.take(Event::Part { id, part, outcome: Outcome::Skipped }));
            }
            let layout = entries.first().map_or(septet::Layout::Modem, |entry| entry.record.layout);
            let parts =
                parts.into_iter().zip(entries).map(|(part, entry)| (part, entry.record.octets.into())).collect();
            self.drive(|driver| driver.send(Outgoing { id, parts, layout, mode: self.mode.get_untracked() }));
        });
    }
}
