//! From what a user typed to PDUs.

mod advice;
mod cdma;
mod elements;
mod gsm;
mod smpp;
mod validity;

use septet::alphabet::Tables;
use septet::header::Element;
use septet::{Body, Encoding, Id, Kind, Layout, Segment, SplitOptions, hex};
use septet_inspect::{Options, Record};
use septet_words::{Named, Phrase, label, w};
use serde::Serialize;

pub use advice::{Advice, Saving};
pub use cdma::CdmaOptions;
pub use elements::sample_elements;
pub use smpp::{SmppOptions, Split};

/// A message to be encoded. The default is a plain submit for a modem; options that a type lacks are ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draft {
    pub layout: Layout,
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
            relay_cause: 111,
            command_type: 0,
            message_number: 0,
            cdma: CdmaOptions::default(),
            smpp: SmppOptions::default(),
        }
    }
}

/// One PDU of a composed message.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Part {
    pub hex: String,
    /// What `AT+CMGS` wants: the octets after the SMSC field.
    pub tpdu_length: usize,
    #[serde(skip)]
    pub record: Record,
}

/// How a text falls into parts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    pub encoding: Encoding,
    pub shares: Vec<Share>,
}

/// One part's share of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// The text, or hex.
    pub text: String,
    /// In septets, UTF-16 units or octets, as is `capacity`.
    pub used: usize,
    pub capacity: usize,
    pub header_octets: usize,
}

impl Draft {
    /// The layouts that can be composed.
    pub const LAYOUTS: &[Layout] = &[
        Layout::Modem,
        Layout::Tpdu,
        Layout::Cdma,
        Layout::CdmaBearer,
        Layout::AndroidCdma,
        Layout::Rp,
        Layout::Cp,
        Layout::Sim,
        Layout::Smpp,
    ];

    /// The types that a layout can hold.
    pub fn kinds(layout: Layout) -> &'static [Kind] {
        use Kind::*;
        const CARRIED: &[Kind] = &[
            Submit,
            Deliver,
            StatusReport,
            Command,
            DeliverReport,
            SubmitReport,
            RpAck,
            RpError,
            RpSmma,
            CpAck,
            CpError,
        ];
        match layout {
            _ if layout.is_cdma() => &[
                Submit,
                Deliver,
                Cancellation,
                DeliveryAck,
                UserAck,
                ReadAck,
                DeliverReport,
                SubmitReport,
                Acknowledge,
            ],
            Layout::Sim | Layout::Smpp => &CARRIED[..3],
            Layout::Modem | Layout::Tpdu => &CARRIED[..6],
            Layout::Rp => &CARRIED[..9],
            Layout::Cp => CARRIED,
            _ => &[],
        }
    }

    /// A plain submit.
    pub fn new(address: &str, text: &str) -> Self {
        Self { address: address.into(), text: text.into(), ..Self::default() }
    }

    /// The PDUs, or the first thing that stands in their way.
    pub fn compose(&self) -> Result<Vec<Part>, Phrase> {
        if !Self::kinds(self.layout).contains(&self.kind) {
            return Err(w("{0} cannot be composed as {1}", "{0} 不能以{1}格式生成")
                .about(self.kind.words())
                .about(self.layout.words()));
        }
        let body = self.body()?;
        let mut options = Options::new(Some(self.layout), Some(self.kind.direction()));
        if self.layout == Layout::Smpp && self.kind != Kind::StatusReport {
            (options.hints.encoding, options.hints.packed) = (Some(Encoding::Gsm7), Some(self.smpp.packed));
        }
        let (address, segments) = (self.dialled(), self.split(&body)?);
        let pdus = if self.layout.is_cdma() {
            cdma::compose(self, &address, &segments)
        } else if self.layout == Layout::Smpp {
            smpp::compose(self, &address, &body, &segments)
        } else {
            gsm::compose(self, &address, &segments)
        };
        let part = |octets: Vec<u8>| {
            let record = Record::new(octets, options);
            let tpdu_length = record.decode().pdu.tpdu().map_or(record.octets.len(), |tpdu| tpdu.encode().len());
            Part { hex: record.hex(), tpdu_length, record }
        };
        Ok(pdus?.into_iter().map(part).collect())
    }

    fn is_gsm(&self) -> bool {
        !self.layout.is_cdma() && self.layout != Layout::Smpp
    }

    fn uses_gateway(&self) -> bool {
        self.address.contains('@') && !self.gateway.trim().is_empty()
    }

    /// The address that goes into the PDU.
    fn dialled(&self) -> String {
        let address = if self.uses_gateway() { &self.gateway } else { &self.address }.trim();
        match address.strip_prefix('+').filter(|_| self.north_american) {
            Some(number) if number.starts_with('1') => number.into(),
            Some(number) => format!("011{number}"),
            None => address.into(),
        }
    }

    /// How the text would be split, whatever the other fields hold.
    pub fn plan(&self) -> Result<Plan, Phrase> {
        let body = self.body()?;
        let width = if body.encoding == Encoding::Ucs2 { 2 } else { 1 };
        let share = |segment: &Segment| Share {
            text: segment.body.content().text().map_or_else(|| hex::encode(&segment.body.units), str::to_owned),
            used: segment.body.units.len() / width,
            capacity: segment.capacity / width,
            header_octets: segment.header.len(),
        };
        Ok(Plan { encoding: body.encoding, shares: self.split(&body)?.iter().map(share).collect() })
    }

    /// The encoding that the options leave no choice about.
    pub fn fixed_encoding(&self) -> Option<Encoding> {
        match self.kind {
            Kind::Command => Some(Encoding::Octets),
            _ if self.layout == Layout::Smpp => self.dcs.map(septet::smpp::encoding).or(self.encoding),
            _ => self.dcs.map(|dcs| septet::gsm::Dcs(dcs).encoding()).or(self.encoding),
        }
    }

    fn body(&self) -> Result<Body<'static>, Phrase> {
        let text = if self.uses_gateway() { &format!("{} {}", self.address.trim(), self.text) } else { &self.text };
        match self.fixed_encoding() {
            None => {
                let compact = if self.layout.is_cdma() { Encoding::Ascii } else { Encoding::Gsm7 };
                Ok(Body::encode(text, compact, self.tables).unwrap_or_else(|_| Body::ucs2(text)))
            }
            Some(encoding @ (Encoding::Octets | Encoding::Compressed)) => {
                hex::decode(&self.text).map(|octets| Body::new(encoding, octets)).map_err(blame(Id::Data))
            }
            Some(encoding) if self.is_gsm() && !matches!(encoding, Encoding::Gsm7 | Encoding::Ucs2) => {
                Err(w("GSM has no {0}", "GSM 没有 {0}").about(encoding.words()))
            }
            Some(encoding) => Body::encode(text, encoding, self.tables).map_err(blame(Id::Text)),
        }
    }

    fn split<'a>(&self, body: &'a Body) -> Result<Vec<Segment<'a>>, Phrase> {
        let mut options = SplitOptions::with_reference(self.concat_reference);
        // From sar_*, the service centre makes a header with a 16-bit reference, which needs its room.
        options.wide_reference = self.wide_reference || (self.layout == Layout::Smpp && self.smpp.split == Split::Sar);
        options.elements = self.elements.clone();
        body.split(&options).map_err(blame(Id::TpUd))
    }
}

fn blame<E: Into<Phrase>>(id: Id) -> impl Fn(E) -> Phrase {
    move |problem| label(id).blame(problem)
}
