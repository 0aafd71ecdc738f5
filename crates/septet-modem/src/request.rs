//! What the caller gives the driver.

use septet::Layout;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// End commands in CR LF from the start. Without it, that is tried only if CR alone gets no answer.
    pub line_feed: bool,
    /// Write the PDU right after its command. This is done anyway for modems known to print no prompt.
    pub no_prompt: bool,
    /// Free the slot of each newly arrived message once it is saved.
    pub delete_after_saving: bool,
    /// The user's own commands, run whenever the modem is set up, before the driver's.
    pub start_up: Vec<String>,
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
