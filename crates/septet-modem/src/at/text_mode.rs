//! Messages as text mode prints them (TS 27.005 3), turned into the PDUs that they stand for.

use septet::gsm::{self, Address, Dcs, Deliver, Flags, Smsc, StatusReport, Submit, Timestamp, Tpdu, UserData};
use septet::header::Header;
use septet::{Body, DateTime, Direction, Encoding, Layout, SplitOptions, hex};

use super::Values;
use super::text_page::TextPage;

/// What is known of `AT+CSCS`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    /// Hex that reads well as UCS-2 is taken for it.
    #[default]
    Unknown,
    Ucs2,
    /// Each character's code, as two hex digits.
    Hex,
    Plain,
}

impl Charset {
    /// A number or a name. These are told apart whatever the setting, since modems disagree on applying it.
    pub fn address(text: &str) -> String {
        let is_encoded = text.len() >= 12 && text.as_bytes().chunks(4).all(|unit| unit.starts_with(b"00"));
        ucs2(text).filter(|_| is_encoded).unwrap_or_else(|| text.to_owned())
    }

    /// A message's text.
    pub fn text(self, body: &str) -> String {
        if let Some(codes) = hex::decode(body)
            .ok()
            .filter(|codes| self == Self::Hex && codes.iter().all(|code| (0x0A..0x80).contains(code)))
        {
            return septet::alphabet::Tables::default().decode(&codes);
        }
        // Modems print Chinese as hex under any setting, but a code of digits is a likely text too.
        let telling = body.len() >= 8
            && (body.bytes().any(|b| b.is_ascii_uppercase())
                || (self == Self::Unknown && body.len() >= 12 && body.starts_with("00")));
        let readable = |text: &String| {
            text.chars()
                .all(|c| !matches!(c, '\0'..='\x08' | '\u{A000}'..='\u{ABFF}' | '\u{E000}'..='\u{F8FF}' | '\u{FFFD}'))
        };
        ucs2(body).filter(|text| self == Self::Ucs2 || (telling && readable(text))).unwrap_or_else(|| body.to_owned())
    }
}

fn ucs2(digits: &str) -> Option<String> {
    let octets =
        hex::decode(digits).ok().filter(|octets| octets.len() * 2 == digits.len() && octets.len().is_multiple_of(2))?;
    Body::new(Encoding::Ucs2, octets).content().text().map(str::to_owned)
}

/// What the header line of a text-mode message says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextMessage {
    address: String,
    times: Vec<Timestamp>,
    /// The first octet and the DCS, if `AT+CSDH=1` shows them.
    details: Option<(u8, Dcs)>,
    /// The reference and the status, in a status report.
    report: Option<(u8, u8)>,
    /// All that a cell broadcast has.
    page: Option<TextPage>,
}

impl TextMessage {
    /// A message that is being sent.
    pub fn to(number: &str) -> Self {
        Self { address: Charset::address(number), times: Vec::new(), details: None, report: None, page: None }
    }

    /// Reads the values of `+CMT`, `+CDS`, `+CBM`, `+CMGR` or `+CMGL`, unless they are those of PDU mode.
    pub fn parse(name: &str, values: Values) -> Option<Self> {
        let skipped = match name {
            "+CMT" | "+CDS" => 0,
            "+CBM" => return Some(Self { page: Some(TextPage::parse(values)?), ..Self::to("") }),
            "+CMGR" => 1,
            "+CMGL" => 2,
            _ => return None,
        };
        let count = values.iter().count();
        let times: Vec<_> = (0..count).filter_map(|index| Some((index, time(values.text(index)?)?))).collect();
        let is_outgoing = skipped > 0 && values.text(skipped - 1)?.starts_with("STO ");
        let octet = |index: usize| u8::try_from(values.number(index)?).ok();
        let (address, details, report) = match times[..] {
            [_, (last, _)] => (skipped + 2, None, Some((octet(skipped + 1)?, octet(last + 1)?))),
            _ if is_outgoing => (skipped, None, None),
            [(at, _)] => (skipped, octet(at + 2).zip(octet(at + 4).map(Dcs)).filter(|_| name != "+CMGL"), None),
            _ => return None,
        };
        let times = if is_outgoing { Vec::new() } else { times.into_iter().map(|time| time.1).collect() };
        Some(Self { address: Charset::address(values.text(address)?), times, details, report, page: None })
    }

    /// Whether the text follows on the next line.
    pub fn has_body(&self) -> bool {
        self.report.is_none()
    }

    pub fn direction(&self) -> Direction {
        if self.times.is_empty() && self.page.is_none() { Direction::Mo } else { Direction::Mt }
    }

    pub fn layout(&self) -> Layout {
        if self.page.is_some() { Layout::Cbs } else { Layout::Modem }
    }

    /// The PDUs, in its [layout](Self::layout). There are several only if the text is too long for one.
    pub fn pdus(&self, body: &str, charset: Charset) -> Vec<Vec<u8>> {
        if let Some(page) = self.page {
            return vec![page.octets(body, charset)];
        }
        let encode = |tpdu| gsm::Pdu::new(Some(Smsc::default()), tpdu).encode();
        let address = Address::number_or_name(&self.address).or_else(|_| Address::alphanumeric("?"));
        let Ok(address) = address else { return Vec::new() };
        if let (Some((reference, status)), &[timestamp, discharge_time]) = (self.report, &self.times[..]) {
            let flags = Flags::NO_MORE_MESSAGES;
            let report = StatusReport {
                flags,
                reference,
                recipient: address,
                timestamp,
                discharge_time,
                status,
                parameters: None,
            };
            return vec![encode(Tpdu::StatusReport(report))];
        }
        let wrap = |data| match self.times.first() {
            Some(&time) => encode(Tpdu::Deliver(Deliver::new(address.clone(), time, data))),
            None => encode(Tpdu::Submit(Submit::new(address.clone(), data))),
        };
        if let Some(data) = self.raw_user_data(body) {
            return vec![wrap(data)];
        }
        let body = Body::from_text(&charset.text(body));
        let reference = body.units.iter().fold(0_u8, |sum, &unit| sum.rotate_left(1) ^ unit);
        let segments = body.split(&SplitOptions::with_reference(reference.into())).unwrap_or_default();
        segments.iter().filter_map(|segment| UserData::new(&segment.header, &segment.body).ok()).map(wrap).collect()
    }

    /// Data that is not 7-bit text is printed as the hex of TP-UD.
    fn raw_user_data(&self, body: &str) -> Option<UserData<'static>> {
        let (first_octet, dcs) = self.details.filter(|details| details.1.encoding() != Encoding::Gsm7)?;
        let octets = hex::decode(body).ok()?;
        let header = if first_octet & 0x40 == 0 { &[] } else { Header::new(&octets).octets() };
        UserData::new(header, &Body::new(dcs.encoding(), &octets[header.len()..])).ok()
    }
}

/// Reads `yy/MM/dd,hh:mm:ss±zz`, where the zone is in quarter hours and may follow a space.
fn time(text: &str) -> Option<Timestamp> {
    let (date, rest) = text.split_once(',')?;
    let (clock, zone) = rest.split_at_checked(8)?;
    let century = if date.len() != 8 {
        ""
    } else if date.starts_with('9') {
        "19"
    } else {
        "20"
    };
    let time: DateTime = format!("{century}{}T{clock}", date.replace('/', "-")).parse().ok()?;
    let quarters = zone.trim().parse::<i8>().unwrap_or(0);
    Timestamp::try_from(DateTime { offset: Some(i16::from(quarters) * 15), ..time }).ok()
}
