//! Joins the driver to a port or to the simulator, and to the browser's clock.

use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::TimeoutHandle;
use septet_modem::{Driver, Event, Settings};
use septet_sim::Simulator;

use super::serial::Connection;

pub enum Wire {
    Serial(Rc<Connection>),
    Simulated(Box<Simulator>),
}

pub struct Session {
    pub driver: Driver,
    pub wire: Wire,
    pub timer: Option<TimeoutHandle>,
}

/// Since 1970, and never running backwards.
pub fn now() -> Duration {
    let milliseconds = leptos::prelude::window().performance().map_or(0.0, |clock| clock.time_origin() + clock.now());
    Duration::from_millis(milliseconds as u64)
}

impl Session {
    pub fn new(wire: Wire, settings: Settings) -> Self {
        Self { driver: Driver::new(settings, now()), wire, timer: None }
    }

    /// For a tab that is closing, and will see no reply. One write is all that it can count on.
    pub fn part(&self) {
        if let Wire::Serial(connection) = &self.wire {
            connection.write(&self.driver.parting_commands().concat());
        }
    }

    /// Closes the port, and returns the driver's last events.
    pub fn end(mut self) -> Vec<Event> {
        self.driver.handle_disconnect();
        self.timer.iter().for_each(TimeoutHandle::clear);
        if let Wire::Serial(connection) = &self.wire {
            connection.close();
        }
        std::iter::from_fn(|| self.driver.poll_event()).collect()
    }

    /// Moves bytes until nothing is left to move. Returns the driver's events, and when to come back.
    pub fn pump(&mut self) -> (Vec<Event>, Option<Duration>) {
        let mut due = None;
        loop {
            self.driver.handle_timeout(now());
            let written = self.driver.poll_transmit();
            match &mut self.wire {
                Wire::Serial(_) if written.is_empty() => break,
                Wire::Serial(connection) => connection.write(&written),
                Wire::Simulated(simulator) => {
                    simulator.handle_input(now(), &written);
                    simulator.take_submitted();
                    let output = simulator.poll_output();
                    due = simulator.poll_timeout();
                    if written.is_empty() && output.is_empty() {
                        break;
                    }
                    self.driver.handle_input(now(), &output);
                }
            }
        }
        let events = std::iter::from_fn(|| self.driver.poll_event()).collect();
        (events, due.into_iter().chain(self.driver.poll_timeout()).min())
    }
}
