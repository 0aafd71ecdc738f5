//! What start-up has found out.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    #[default]
    Starting,
    /// Nothing answers: most likely the wrong port.
    Silent,
    /// What comes back is no AT reply: the wrong baud rate, or a diagnostics or GPS port.
    Garbled,
    NoSim,
    NeedsPin,
    /// The SIM wants a PUK or another code, which the driver does not enter.
    Blocked,
    /// The modem answers, but refuses SMS commands.
    NoSms,
    Ready,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    pub phase: Phase,
    pub manufacturer: String,
    pub model: String,
    pub revision: String,
    /// The signal in dBm.
    pub signal: Option<i16>,
    /// `<stat>` of `+CREG` or `+CEREG` (TS 27.007 7.2).
    pub registration: Option<u16>,
    pub smsc: String,
    /// The modem is for CDMA networks alone, and takes transport layer messages.
    pub cdma: bool,
    /// False for a modem that has text mode only.
    pub pdu_mode: bool,
    /// Whether directly delivered messages need `+CNMA`.
    pub acknowledges: bool,
    /// The `+CNMI` values that the modem accepted.
    pub announcements: String,
    pub stores: Vec<Usage>,
    /// A typed command is waiting at the `>` prompt.
    pub at_prompt: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    pub store: String,
    pub used: u16,
    pub total: u16,
}
