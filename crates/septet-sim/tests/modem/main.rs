//! Pins the simulator's bytes to their sources.

mod faults;
mod host;
mod makers;
mod nordic;
mod states;
