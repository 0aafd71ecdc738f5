//! Cell broadcast pages (TS 23.041 9.4.1.2) and USSD strings, which share a data coding scheme (TS 23.038 5).

use alloc::{borrow::Cow, vec::Vec};

use crate::alphabet::Tables;
use crate::header::{Concat, Header};
use crate::reader::{Read, Reader, Shape};
use crate::{Body, Code, Encoding, Id, Value, packing};

/// The data coding scheme of 7-bit text in no stated language.
pub const DCS_GSM7: u8 = 0x0F;
/// The data coding scheme of UCS-2 text with no class.
pub const DCS_UCS2: u8 = 0x48;

const CONTENT_OCTETS: usize = 82;
const CR: u8 = b'\r';
const LANGUAGE_IN_SEPTETS: u8 = 0x10;
const LANGUAGE_BEFORE_UCS2: u8 = 0x11;

/// What comes before a page's data coding scheme, and its page parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Page {
    /// The geographical scope, the message code and the update number.
    pub serial: u16,
    /// The channel. 4352 to 6399 are for public warnings.
    pub message_id: u16,
    /// Which page this is, from 1.
    pub number: u8,
    /// How many pages there are.
    pub total: u8,
}

/// A cell broadcast page; or, in the layout `ussd`, a data coding scheme and a USSD string.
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
    /// All before the content.
    head: Cow<'a, [u8]>,
    content: Cow<'a, [u8]>,
    trailing: Cow<'a, [u8]>,
    page: Option<Page>,
    dcs: Option<u8>,
}

/// How text is encoded under a cell broadcast or USSD data coding scheme.
pub const fn encoding(dcs: u8) -> Encoding {
    match (dcs >> 4, dcs >> 2 & 3) {
        _ if dcs == LANGUAGE_BEFORE_UCS2 => Encoding::Ucs2,
        (6 | 7, _) => Encoding::Compressed,
        (4 | 5 | 9, 1) | (0xD | 0xE, _) | (0xF, 1 | 3) => Encoding::Octets,
        (4 | 5 | 9, 2) => Encoding::Ucs2,
        _ => Encoding::Gsm7,
    }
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

    /// The data coding scheme.
    pub fn dcs(&self) -> Option<u8> {
        self.dcs
    }

    pub(crate) fn is_ussd(&self) -> bool {
        self.head.len() == 1 && self.dcs.is_some()
    }

    pub(crate) fn concat(&self) -> Option<Concat> {
        self.page.filter(|page| page.total > 1).map(|page| Concat {
            reference: page.serial,
            wide: true,
            total: page.total,
            sequence: page.number,
        })
    }

    pub(crate) fn header(&self) -> Header<'_> {
        if self.dcs.is_some_and(|dcs| dcs >> 4 == 9) { Header::new(&self.content) } else { Header::default() }
    }

    /// The content's units, and the range of them that is text: not header, language or padding.
    fn units(&self, dcs: u8) -> (Vec<u8>, core::ops::Range<usize>) {
        let header = self.header().octets().len();
        let (units, start, padding): (_, _, &[u8]) = match encoding(dcs) {
            Encoding::Gsm7 => {
                let start = if dcs == LANGUAGE_IN_SEPTETS { 3 } else { packing::header_septets(header) };
                (packing::unpack(&self.content, usize::MAX), start, &[CR])
            }
            Encoding::Ucs2 => (self.content.to_vec(), if dcs == LANGUAGE_BEFORE_UCS2 { 2 } else { header }, &[0, CR]),
            _ => (self.content.to_vec(), header, &[]),
        };
        let start = start.min(units.len());
        let mut text = &units[start..units.len() - (units.len() - start) % padding.len().max(1)];
        // A page is filled up with CR. A USSD string has at most one, in place of seven spare bits.
        let mut allowed = if self.page.is_some() {
            usize::MAX
        } else {
            usize::from(padding.len() == 1 && units.len().is_multiple_of(8))
        };
        while let Some(shorter) = text.strip_suffix(padding).filter(|_| allowed > 0 && !padding.is_empty()) {
            (text, allowed) = (shorter, allowed - 1);
        }
        let range = start..start + text.len();
        (units, range)
    }

    pub(crate) fn body(&self) -> Option<Body<'static>> {
        let dcs = self.dcs?;
        let (units, text) = self.units(dcs);
        Some(Body { tables: self.header().tables(), ..Body::new(encoding(dcs), units[text].to_vec()) })
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        [&self.head[..], &self.content, &self.trailing].concat()
    }

    pub(crate) fn read(reader: &mut Reader<'a>, is_page: bool) -> Self {
        let input = reader.peek();
        let Ok((page, dcs)) = read_head(reader, is_page) else {
            reader.rest(Id::Unparsed);
            return Self {
                head: input.into(),
                content: Cow::default(),
                trailing: Cow::default(),
                page: None,
                dcs: None,
            };
        };
        let (head, rest) = input.split_at(reader.position() / 8);
        let content = &rest[..if is_page { rest.len().min(CONTENT_OCTETS) } else { rest.len() }];
        let mut this =
            Self { head: head.into(), content: content.into(), trailing: Cow::default(), page, dcs: Some(dcs) };
        reader.group(Id::Content, |reader| reader.within(content.len(), |reader| this.read_content(reader, dcs)));
        this.trailing = reader.trailing().into();
        this
    }

    fn read_content(&self, reader: &mut Reader, dcs: u8) {
        let (origin, header) = (reader.position(), self.header());
        reader.header(header);
        let (units, text) = self.units(dcs);
        let language = |septets: &[u8]| Value::Text(Tables::default().decode(septets.get(..2).unwrap_or_default()));
        match encoding(dcs) {
            Encoding::Gsm7 => {
                let lead = if dcs == LANGUAGE_IN_SEPTETS { Id::TextLanguage } else { Id::FillBits };
                let text_start = (text.start * 7).max(header.octets().len() * 8).min(self.content.len() * 8);
                reader.mark(lead, &packing::spans(origin, header.octets().len() * 8, text_start), || {
                    if lead == Id::FillBits { Value::None } else { language(&units) }
                });
                reader.mark_characters(origin, text.start * 7, &units[text.clone()], header.tables());
                let (text_end, padding_end) = ((text.end * 7).max(text_start), (units.len() * 7).max(text_start));
                reader.mark(Id::TextPadding, &packing::spans(origin, text_end, padding_end), || Value::None);
                reader
                    .mark(Id::SpareBits, &packing::spans(origin, padding_end, self.content.len() * 8), || Value::None);
                reader.skip(reader.bits_left());
            }
            Encoding::Ucs2 => {
                reader.leaf(Id::TextLanguage, (text.start - header.octets().len()) * 8, || {
                    language(&packing::unpack(&units, 2))
                });
                reader.ucs2_text(&units[text]);
                reader.rest(Id::TextPadding);
            }
            _ => _ = reader.rest(Id::Data),
        }
    }
}

fn read_head(reader: &mut Reader, is_page: bool) -> Read<(Option<Page>, u8)> {
    use Id::*;
    if !is_page {
        return Ok((None, read_dcs(reader)?));
    }
    let serial = reader.peek_number(Serial, 16)? as u16;
    reader.group(Serial, |reader| {
        reader.describe(|| Value::Number(serial.into()));
        reader.numbers(&[(GeographicalScope, 2), (MessageCode, 10), (UpdateNumber, 4)])
    })?;
    let (message_id, dcs) = (reader.number(Channel, 16)? as u16, read_dcs(reader)?);
    let parameter = reader.flags(PageParameter, &[(PageNumber, 4), (PageTotal, 4)])?;
    let (number, total) = match (parameter >> 4, parameter & 15) {
        // A zero in either half means a single page (TS 23.041 9.4.1.2.4).
        (0, _) | (_, 0) => (1, 1),
        (number, total) if number > total => {
            reader.report_last(Code::TooLong, PageNumber, 8, total.into(), number.into());
            (1, 1)
        }
        both => both,
    };
    Ok((Some(Page { serial, message_id, number, total }), dcs))
}

fn read_dcs(reader: &mut Reader) -> Read<u8> {
    use Id::*;
    let shape: &Shape = match reader.need(BroadcastDcs, 1)?[0] >> 4 {
        0 => &[(BroadcastGroup, 4), (BroadcastLanguage, 4)],
        2 => &[(BroadcastGroup, 4), (BroadcastOtherLanguage, 4)],
        4..=7 => &[(BroadcastGeneralGroup, 2), (DcsCompressed, 1), (DcsHasClass, 1), (DcsAlphabet, 2), (DcsClass, 2)],
        9 => &[(BroadcastGroup, 4), (DcsAlphabet, 2), (DcsClass, 2)],
        0xF => &[(BroadcastGroup, 4), (Reserved, 1), (DcsDataAlphabet, 1), (DcsClass, 2)],
        _ => &[(BroadcastGroup, 4), (BroadcastDetail, 4)],
    };
    reader.flags(BroadcastDcs, shape)
}
