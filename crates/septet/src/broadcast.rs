//! Cell broadcasts (TS 23.041 9.4) and USSD strings, which share a data coding scheme (TS 23.038 5).

mod area;
mod content;
mod dcs;
mod etws;
mod format;
mod trigger;

use alloc::vec::Vec;

pub use dcs::{DCS_GSM7, DCS_UCS2, encoding};
pub use format::Format;

use crate::header::{Concat, Header};
use crate::reader::{Read, Reader};
use crate::{Body, Code, Encoding, Id, Kind, Value, packing};
use content::{CR, Content, Ending};
use format::{CONTENT_OCTETS, MOST_PAGES};

/// What comes before a page's data coding scheme, and its page parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Page {
    /// The geographical scope, the message code and the update number.
    pub serial: u16,
    /// The channel. 4352 to 6399 are for public warnings.
    pub message_id: u16,
    /// Which page this is, from 1. Outside [`Format::Gsm`] it is 1, since the whole message is there.
    pub number: u8,
    /// How many pages there are.
    pub total: u8,
}

/// A cell broadcast in any [`Format`]; or, in the layout `ussd`, a data coding scheme and a USSD string.
///
/// ```
/// use septet::{Direction, Layout, hex};
/// let octets = hex::decode("C000 1112 01 11 C834")?;
/// let pdu = septet::decode(&octets, Layout::Cbs, Direction::Mt).pdu;
/// assert_eq!(pdu.broadcast().unwrap().page().unwrap().message_id, 4370);
/// assert_eq!(pdu.body().unwrap().content().text(), Some("Hi"));
/// # Ok::<(), septet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Broadcast<'a> {
    octets: &'a [u8],
    /// Absent for USSD.
    format: Option<Format>,
    page: Option<Page>,
    dcs: Option<u8>,
    /// That of the first page.
    header: &'a [u8],
    /// The text or data of all its pages.
    units: Vec<u8>,
}

/// The octets of a USSD string. A CR fills seven spare bits, so that they do not read as "@" (TS 23.038 6.1.2.3.1).
/// A CR of the text's own that would be taken for that filler is doubled.
pub fn ussd_octets(body: &Body) -> Vec<u8> {
    match (body.encoding, body.units.len() % 8, body.units.last()) {
        (Encoding::Gsm7, 7, _) | (Encoding::Gsm7, 0, Some(&CR)) => packing::pack(&[&body.units[..], &[CR]].concat()),
        (Encoding::Gsm7, ..) => packing::pack(&body.units),
        _ => body.units.to_vec(),
    }
}

impl<'a> Broadcast<'a> {
    /// Absent for USSD, and if the page is cut short.
    pub fn page(&self) -> Option<Page> {
        self.page
    }

    /// The data coding scheme. An ETWS primary notification has none.
    pub fn dcs(&self) -> Option<u8> {
        self.dcs
    }

    /// Absent for USSD.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    pub(crate) fn kind(&self) -> Option<Kind> {
        if self.format.is_some() { self.page.map(|_| Kind::Broadcast) } else { self.dcs.map(|_| Kind::Ussd) }
    }

    pub(crate) fn concat(&self) -> Option<Concat> {
        self.page.filter(|page| page.total > 1 && self.format == Some(Format::Gsm)).map(|page| Concat {
            reference: page.serial,
            wide: true,
            total: page.total,
            sequence: page.number,
        })
    }

    pub(crate) fn header(&self) -> Header<'_> {
        Header::new(self.header)
    }

    pub(crate) fn body(&self) -> Option<Body<'_>> {
        let dcs = self.dcs.filter(|_| !self.is_trigger())?;
        Some(Body { tables: self.header().tables(), ..Body::new(encoding(dcs), &self.units[..]) })
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        self.octets.to_vec()
    }

    fn is_trigger(&self) -> bool {
        self.page.is_some_and(|page| page.message_id == trigger::CHANNEL)
    }

    pub(crate) fn read(reader: &mut Reader<'a>, is_broadcast: bool) -> Self {
        let (octets, format) = (reader.peek(), is_broadcast.then(|| Format::tell(reader)));
        let mut this = Self { octets, format, page: None, dcs: None, header: &[], units: Vec::new() };
        let read = match format {
            None => this.read_ussd(reader),
            Some(Format::Gsm) => this.read_page(reader),
            Some(Format::Umts) => this.read_message(reader),
            Some(Format::EtwsPrimary) => this.read_primary(reader),
        };
        if read.is_ok() {
            reader.trailing();
        }
        reader.rest(Id::Unparsed);
        this
    }

    fn read_ussd(&mut self, reader: &mut Reader<'a>) -> Read<()> {
        self.dcs = Some(dcs::read(reader)?);
        self.read_content(reader, reader.peek().len(), Ending::Bare, None);
        Ok(())
    }

    /// TS 23.041 9.4.1.2.
    fn read_page(&mut self, reader: &mut Reader<'a>) -> Read<()> {
        let (serial, message_id, dcs) = (read_serial(reader)?, read_channel(reader)?, dcs::read(reader)?);
        let parameter = reader.flags(Id::PageParameter, &[(Id::PageNumber, 4), (Id::PageTotal, 4)])?;
        let (number, total) = match (parameter >> 4, parameter & 15) {
            // A zero in either half means a single page (TS 23.041 9.4.1.2.4).
            (0, _) | (_, 0) => (1, 1),
            (number, total) if number > total => {
                reader.report_last(Code::TooLong, Id::PageNumber, 8, total.into(), number.into());
                (1, 1)
            }
            both => both,
        };
        (self.page, self.dcs) = (Some(Page { serial, message_id, number, total }), Some(dcs));
        self.read_content(reader, CONTENT_OCTETS, Ending::Padded, None);
        Ok(())
    }

    /// TS 23.041 9.4.2.2.
    fn read_message(&mut self, reader: &mut Reader<'a>) -> Read<()> {
        reader.octet(Id::BroadcastType)?;
        let (message_id, serial, dcs) = (read_channel(reader)?, read_serial(reader)?, dcs::read(reader)?);
        let mut total = reader.octet(Id::PageCount)?;
        if !(1..=MOST_PAGES).contains(&total) {
            reader.report_last(Code::ReservedValue, Id::PageCount, 8, 0, total.into());
            total = (reader.peek().len() / (CONTENT_OCTETS + 1)).min(MOST_PAGES.into()) as u8;
        }
        (self.page, self.dcs) = (Some(Page { serial, message_id, number: 1, total }), Some(dcs));
        let first = reader.peek();
        for index in 0..total {
            let length = reader.need(Id::Content, CONTENT_OCTETS + 1).map(|page| usize::from(page[CONTENT_OCTETS]));
            let ending = length.as_ref().map_or(Ending::Padded, |&length| Ending::Counted(length));
            self.read_content(reader, CONTENT_OCTETS, ending, (index > 0).then_some(first));
            let length = length?;
            reader.octet(Id::PageLength)?;
            if length > CONTENT_OCTETS {
                reader.report_last(Code::TooLong, Id::PageLength, 8, CONTENT_OCTETS, length);
            }
        }
        area::read(reader);
        Ok(())
    }

    /// TS 23.041 9.4.1.3. LTE has the message identifier first.
    fn read_primary(&mut self, reader: &mut Reader) -> Read<()> {
        let (serial, message_id) = if etws::is_channel_at(self.octets, 2) {
            (read_serial(reader)?, read_channel(reader)?)
        } else {
            let message_id = read_channel(reader)?;
            (read_serial(reader)?, message_id)
        };
        self.page = Some(Page { serial, message_id, number: 1, total: 1 });
        etws::read(reader)
    }

    /// `first_page` is given for the later pages of a message.
    fn read_content(&mut self, reader: &mut Reader<'a>, size: usize, ending: Ending, first_page: Option<&[u8]>) {
        reader.group(Id::Content, |reader| {
            reader.within(size, |reader| {
                if self.is_trigger() {
                    return trigger::read(reader);
                }
                let content = Content::new(reader.peek(), self.dcs.unwrap_or(DCS_GSM7), ending, first_page);
                if first_page.is_none() {
                    self.header = content.header;
                }
                self.units.extend(content.read(reader));
            })
        });
    }
}

fn read_serial(reader: &mut Reader) -> Read<u16> {
    let serial = reader.peek_number(Id::Serial, 16)?;
    reader.group(Id::Serial, |reader| {
        reader.describe(|| Value::Number(serial));
        reader.numbers(&[(Id::GeographicalScope, 2), (Id::MessageCode, 10), (Id::UpdateNumber, 4)])
    })?;
    Ok(serial as u16)
}

fn read_channel(reader: &mut Reader) -> Read<u16> {
    Ok(reader.number(Id::Channel, 16)? as u16)
}
