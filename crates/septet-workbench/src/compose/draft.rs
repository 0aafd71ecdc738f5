//! What a user has typed and chosen.

use septet::alphabet::Tables;
use septet::header::Element;
use septet::{Encoding, Kind, Layout};

use super::{BroadcastOptions, CdmaOptions, PayloadOptions, SmppOptions};

/// "Protocol error, unspecified" (TS 24.011 8.2.5.4).
const UNSPECIFIED_CAUSE: u8 = 111;

/// A message to be encoded. The default is a plain submit for a modem; options that a type lacks are ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draft {
    pub layout: Layout,
    /// In a layout that has no submit, `Submit` stands for its first type.
    pub kind: Kind,
    /// The recipient, or a deliver's sender.
    pub address: String,
    /// The text, or hex if the encoding is for octets.
    pub text: String,
    /// `None` picks the most compact one that the text fits.
    pub encoding: Option<Encoding>,
    pub tables: Tables,
    /// Dial a leading `+` as North America does: 011, or nothing before its own code 1.
    pub north_american: bool,
    /// A number that takes a message for an e-mail address as "address text".
    pub gateway: String,
    pub smsc: String,
    /// Empty, a period such as `90m` or `30d`, or a time.
    pub validity: String,
    pub enhanced_validity: bool,
    pub single_shot: bool,
    pub status_report: bool,
    pub reply_path: bool,
    pub reject_duplicates: bool,
    pub more_messages: bool,
    pub loop_prevention: bool,
    /// TP-MR, or CDMA's message id, which counts up from part to part.
    pub reference: u16,
    pub concat_reference: u16,
    pub wide_reference: bool,
    pub pid: u8,
    pub class: Option<u8>,
    /// Overrides the encoding and the class.
    pub dcs: Option<u8>,
    pub elements: Vec<Element<'static>>,
    /// RFC 3339, for the types that have one.
    pub timestamp: String,
    /// Empty for the same as `timestamp`.
    pub discharge_time: String,
    /// TP-ST, or the `err:` of an SMPP receipt.
    pub status: u8,
    /// Makes a report take its ERROR form.
    pub failure_cause: Option<u8>,
    /// The cause of an RP-ERROR or a CP-ERROR.
    pub relay_cause: u8,
    pub command_type: u8,
    pub message_number: u8,
    pub cdma: CdmaOptions,
    pub smpp: SmppOptions,
    pub broadcast: BroadcastOptions,
    pub payload: PayloadOptions,
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            layout: Layout::Modem,
            kind: Kind::Submit,
            address: String::new(),
            text: String::new(),
            encoding: None,
            tables: Tables::default(),
            north_american: false,
            gateway: String::new(),
            smsc: String::new(),
            validity: String::new(),
            enhanced_validity: false,
            single_shot: false,
            status_report: false,
            reply_path: false,
            reject_duplicates: false,
            more_messages: false,
            loop_prevention: false,
            reference: 0,
            concat_reference: 0,
            wide_reference: false,
            pid: 0,
            class: None,
            dcs: None,
            elements: Vec::new(),
            timestamp: String::new(),
            discharge_time: String::new(),
            status: 0,
            failure_cause: None,
            relay_cause: UNSPECIFIED_CAUSE,
            command_type: 0,
            message_number: 0,
            cdma: CdmaOptions::default(),
            smpp: SmppOptions::default(),
            broadcast: BroadcastOptions::default(),
            payload: PayloadOptions::default(),
        }
    }
}

impl Draft {
    /// A plain submit.
    pub fn new(address: &str, text: &str) -> Self {
        Self { address: address.into(), text: text.into(), ..Self::default() }
    }
}
