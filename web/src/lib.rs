//! The Septet page: views and browser state. Protocol logic lives in the native crates.

mod app;
mod browser;
mod compose;
mod decode;
mod i18n;
mod inspector;
mod modem;
mod reference;
mod sequence;
mod widgets;

pub use app::App;
