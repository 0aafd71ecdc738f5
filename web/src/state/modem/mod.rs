//! The connection to a modem, and the messages that are kept.

mod connection;
pub mod database;
pub mod serial;
mod session;

pub use connection::{Link, Modem, record};
