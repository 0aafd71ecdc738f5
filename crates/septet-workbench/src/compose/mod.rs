//! From what a user typed to PDUs.

mod advice;
mod assign;
mod broadcast;
mod cdma;
mod controls;
mod elements;
mod gsm;
mod link;
mod payload;
mod reopen;
mod setting;
mod smpp;
mod spelling;
mod validity;

use septet::alphabet::Tables;
use septet::header::Element;
use septet::{Body, Encoding, Id, Kind, Layout, Segment, SplitOptions, hex};
use septet_find::charset;
use septet_inspect::{Options, Record};
use septet_words::{Named, Phrase, label, w};
use serde::Serialize;

pub use advice::{Advice, Saving};
pub use assign::Form;
pub use broadcast::BroadcastOptions;
pub use cdma::CdmaOptions;
pub use elements::sample_elements;
pub use payload::PayloadOptions;
pub use setting::Setting;
pub use smpp::{SmppOptions, Split};
pub use spelling::Spelling;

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
            relay_cause: 111,
            command_type: 0,
            message_number: 0,
            cdma: CdmaOptions::default(),
            smpp: SmppOptions::default(),
            broadcast: BroadcastOptions::default(),
            payload: PayloadOptions::default(),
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
        Layout::Cbs,
        Layout::Ussd,
        Layout::UserData,
        Layout::Payload,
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
            Layout::Cbs => &[Broadcast],
            Layout::Ussd => &[Ussd],
            Layout::UserData => &[UserData],
            Layout::Payload => &[ServiceIndication, ServiceLoading, VCard, VCalendar],
            _ => &[],
        }
    }

    /// Whether a layout has an encoding.
    pub fn has_encoding(layout: Layout, encoding: Encoding) -> bool {
        use Encoding::*;
        match encoding {
            Gsm7 | Ucs2 | Octets | Compressed => true,
            Cyrillic | Iso2022Jp | EucJp => layout == Layout::Smpp,
            Latin if layout == Layout::UserData => true,
            _ => layout.is_cdma() || layout == Layout::Smpp,
        }
    }

    /// A plain submit.
    pub fn new(address: &str, text: &str) -> Self {
        Self { address: address.into(), text: text.into(), ..Self::default() }
    }

    /// The PDUs, or the first thing that stands in their way.
    pub fn compose(&self) -> Result<Vec<Part>, Phrase> {
        self.check_kind()?;
        let body = self.body()?;
        let mut options = Options::new(Some(self.layout), Some(self.settled_kind().direction()));
        if self.layout == Layout::Smpp && self.kind != Kind::StatusReport {
            (options.hints.encoding, options.hints.packed) = (Some(Encoding::Gsm7), Some(self.smpp.packed));
        }
        let address = self.dialled();
        let pdus = match self.layout {
            Layout::Payload => Ok(vec![body.units.to_vec()]),
            Layout::Cbs | Layout::Ussd => broadcast::compose(self, &body),
            Layout::UserData => {
                let segments = self.split(&body)?;
                options.hints.has_header = Some(segments.iter().any(|segment| !segment.header.is_empty()));
                (options.hints.encoding, options.hints.has_length) = (Some(body.encoding), Some(false));
                Ok(segments.iter().map(gsm::bare_user_data).collect())
            }
            Layout::Smpp => smpp::compose(self, &address, &body, &self.split(&body)?),
            layout if layout.is_cdma() => cdma::compose(self, &address, &self.split(&body)?),
            _ => gsm::compose(self, &address, &self.split(&body)?),
        };
        let part = |octets: Vec<u8>| {
            let record = Record::new(octets, options);
            let tpdu_length = record.decode().pdu.tpdu().map_or(record.octets.len(), |tpdu| tpdu.encode().len());
            Part { hex: record.hex(), tpdu_length, record }
        };
        Ok(pdus?.into_iter().map(part).collect())
    }

    fn settled_kind(&self) -> Kind {
        Self::kinds(self.layout).first().copied().filter(|_| self.kind == Kind::Submit).unwrap_or(self.kind)
    }

    fn check_kind(&self) -> Result<(), Phrase> {
        if Self::kinds(self.layout).contains(&self.settled_kind()) {
            return Ok(());
        }
        let words = w("{0} cannot be composed as {1}", "{0} 不能以{1}格式生成");
        let problem = words.about(self.kind.words()).about(self.layout.words());
        Err(match Self::LAYOUTS.iter().find(|&&layout| Self::kinds(layout).contains(&self.kind)) {
            Some(other) => w("{0}; the layout {1} has it", "{0}；{1} 格式有此类型").about(problem).with(other.name()),
            None => problem,
        })
    }

    /// CDMA is left out, since it sends a push in datagrams and not by a header's ports.
    fn can_carry(&self) -> bool {
        !self.layout.is_cdma() && matches!(self.settled_kind(), Kind::Submit | Kind::Deliver | Kind::UserData)
    }

    /// The push or card that stands in place of the text.
    fn carried(&self) -> Option<Kind> {
        if self.layout == Layout::Payload {
            Some(self.settled_kind())
        } else {
            self.payload.kind.filter(|_| self.can_carry())
        }
    }

    /// The elements that were asked for, and a payload's ports unless they are among them.
    fn all_elements(&self) -> Vec<Element<'static>> {
        let has_ports = self.elements.iter().any(|element| element.ports().is_some());
        let ports = self.carried().filter(|_| !has_ports).map(|kind| payload::ports(kind).into());
        ports.into_iter().chain(self.elements.iter().cloned()).collect()
    }

    fn uses_gateway(&self) -> bool {
        self.address.contains('@') && !self.gateway.trim().is_empty() && self.carried().is_none()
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
        let share = |body: &Body, capacity: usize, header_octets| Share {
            text: match charset::content([Some(body.borrowed())]) {
                Some(septet::Content::Text(text)) => text,
                _ => hex::encode(&body.units),
            },
            used: body.units.len() / width,
            capacity: capacity / width,
            header_octets,
        };
        let shares = match self.layout {
            Layout::Payload => vec![share(&body, body.units.len(), 0)],
            Layout::Cbs | Layout::Ussd => {
                let (pages, capacity) = broadcast::split(self, &body)?;
                pages.iter().map(|page| share(page, capacity, 0)).collect()
            }
            _ => self.split(&body)?.iter().map(|part| share(&part.body, part.capacity, part.header.len())).collect(),
        };
        Ok(Plan { encoding: body.encoding, shares })
    }

    /// The encoding of the text that the options leave no choice about. A payload's text is no hex, so it has none.
    pub fn fixed_encoding(&self) -> Option<Encoding> {
        match self.kind {
            Kind::Command => Some(Encoding::Octets),
            _ if self.carried().is_some() => None,
            _ => self.encoding_of_dcs().or(self.encoding),
        }
    }

    fn encoding_of_dcs(&self) -> Option<Encoding> {
        match self.layout {
            Layout::UserData | Layout::Payload => None,
            Layout::Smpp => self.dcs.map(septet::smpp::encoding),
            Layout::Cbs | Layout::Ussd => self.dcs.map(septet::broadcast::encoding),
            _ => self.dcs.map(|dcs| septet::gsm::Dcs(dcs).encoding()),
        }
    }

    fn body(&self) -> Result<Body<'static>, Phrase> {
        if let Some(kind) = self.carried() {
            if self.encoding_of_dcs().is_some_and(|encoding| encoding != Encoding::Octets) {
                return Err(blame(Id::TpDcs)(w("a payload needs one for 8-bit data", "载荷需要 8 位数据的编码方案")));
            }
            return Ok(Body::new(Encoding::Octets, payload::compose(self, kind)?));
        }
        let is_mail = self.uses_gateway() && !matches!(self.layout, Layout::Cbs | Layout::Ussd | Layout::UserData);
        let text = if is_mail { &format!("{} {}", self.address.trim(), self.text) } else { &self.text };
        // Only a header can name national tables.
        let tables = if matches!(self.layout, Layout::Cbs | Layout::Ussd) { Tables::default() } else { self.tables };
        match self.fixed_encoding() {
            None => {
                let compact = if self.layout.is_cdma() { Encoding::Ascii } else { Encoding::Gsm7 };
                Ok(Body::encode(text, compact, tables).unwrap_or_else(|_| Body::ucs2(text)))
            }
            Some(encoding @ (Encoding::Octets | Encoding::Compressed)) => {
                hex::decode(&self.text).map(|octets| Body::new(encoding, octets)).map_err(blame(Id::Data))
            }
            Some(encoding) if !Self::has_encoding(self.layout, encoding) => {
                let family = if self.layout.is_cdma() { "CDMA" } else { "GSM" };
                Err(w("{0} has no {1}", "{0} 没有 {1}").with(family).about(encoding.words()))
            }
            Some(encoding) => charset::encode(text, encoding, tables).map_err(blame(Id::Text)),
        }
    }

    fn split<'a>(&self, body: &'a Body) -> Result<Vec<Segment<'a>>, Phrase> {
        let mut options = SplitOptions::with_reference(self.concat_reference);
        // From sar_*, the service centre makes a header with a 16-bit reference, which needs its room.
        options.wide_reference = self.wide_reference || (self.layout == Layout::Smpp && self.smpp.split == Split::Sar);
        options.elements = self.all_elements();
        let segments = body.split(&options).map_err(blame(Id::TpUd))?;
        if segments.len() > 1 && self.elements.iter().any(|element| element.concat().is_some()) {
            let words = w(
                "with a concatenation element of its own, it must fit one part",
                "自带分段信息元素时，内容须能放入一段",
            );
            return Err(blame(Id::TpUd)(words));
        }
        Ok(segments)
    }
}

fn blame<E: Into<Phrase>>(id: Id) -> impl Fn(E) -> Phrase {
    move |problem| label(id).blame(problem)
}
