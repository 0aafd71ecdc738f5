//! The user data subparameter (C.S0015 4.5.2), with the encodings of C.R1001 9.1.

use alloc::vec::Vec;

use super::address::{dtmf_code, dtmf_digit};
use super::bits::Writer;
use crate::gsm::{self, Dcs};
use crate::header::{Concat, Header, Ports};
use crate::reader::{Read, Reader, Stop};
use crate::{Body, Code, Encoding, Error, Id, Span, Value, packing};

const IS_91: u32 = 1;
const GSM_DCS: u32 = 10;
const IS_91_CALLER: u8 = 0x84;
const IS_91_TEXT: u8 = 0x85;
const IS_91_LIMIT: usize = 14;

/// By MSG_ENCODING.
const ENCODINGS: [Encoding; 10] = {
    use Encoding::*;
    [Octets, Is91, Ascii, Ia5, Ucs2, ShiftJis, Korean, LatinHebrew, Latin, Gsm7]
};

/// Where packed GSM septets end, if they do not fill their last octet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Septets {
    InOctets,
    /// After seven bits for each. The missing low bits of the last octet are zeros, as Wireshark reads them.
    Cut,
}

/// A header and a body, unpacked.
///
/// ```
/// use septet::{Body, Encoding, cdma::UserData};
/// let body = Body::encode("Gate up", Encoding::Ascii, Default::default())?;
/// assert_eq!(septet::hex::encode(&UserData::new(&[], &body).encode()?), "103C7C3D32A0EBC0");
/// # Ok::<(), septet::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UserData {
    /// The header's octets, if it has one.
    pub header: Vec<u8>,
    /// What follows it.
    pub body: Body<'static>,
    /// MESSAGE_TYPE: the IS-91 type, or else a GSM DCS, which then selects MSG_ENCODING 10.
    pub message_type: Option<u8>,
    /// What the datagram header of the WAP teleservice says. That header is not part of the body.
    pub datagram: Option<(Concat, Option<Ports>)>,
}

impl UserData {
    /// A body after a header, which may be empty.
    pub fn new(header: &[u8], body: &Body) -> Self {
        let body = Body { encoding: body.encoding, tables: body.tables, units: body.units.to_vec().into() };
        Self { header: header.to_vec(), body, message_type: None, datagram: None }
    }

    /// The subparameter's value. Seven-bit text starts on a septet boundary after the header. UTF-16 follows it
    /// directly, with a zero octet at the end if the header's length is odd, as Android has it.
    pub fn encode(&self) -> Result<Vec<u8>, Error> {
        let (header, units, encoding) = (&self.header[..], &*self.body.units, self.body.encoding);
        let mut payload = Writer::default();
        let count = match encoding {
            Encoding::Gsm7 => {
                let packed = gsm::UserData::new(header, &self.body)?;
                payload.put_all(packed.octets(), 8);
                packed.length().into()
            }
            Encoding::Ascii | Encoding::Ia5 => {
                payload.put_all(header, 8).put(0_u8, packing::fill_bits(header.len())).put_all(units, 7);
                packing::header_septets(header.len()) + units.len()
            }
            Encoding::Is91 if self.message_type == Some(IS_91_CALLER) => {
                for &digit in units {
                    payload.put(dtmf_code(digit).ok_or(Error::NotDialable(digit.into()))?, 4);
                }
                units.len()
            }
            Encoding::Is91 if units.len() + header.len() > IS_91_LIMIT => {
                return Err(Error::TooLong { needed: units.len() + header.len(), limit: IS_91_LIMIT });
            }
            Encoding::Is91 => units.iter().map(|unit| _ = payload.put(unit.wrapping_sub(b' '), 6)).count(),
            _ => {
                let (datagram, size) = (self.datagram_header(), if encoding == Encoding::Ucs2 { 2 } else { 1 });
                let length = header.len() + datagram.len() + units.len();
                payload.put_all(header, 8).put_all(&datagram, 8).put_all(units, 8).put(0_u8, length % size * 8);
                length.div_ceil(size)
            }
        };
        let mut writer = Writer::default();
        match (encoding, self.message_type) {
            (Encoding::Is91, kind) => writer.put(IS_91, 5).put(kind.unwrap_or(IS_91_TEXT), 8),
            (_, Some(dcs)) => writer.put(GSM_DCS, 5).put(Dcs(dcs).with_encoding(encoding).0, 8),
            _ => writer.put(ENCODINGS.iter().position(|&known| known == encoding).unwrap_or(0) as u8, 5),
        };
        writer.put(u8::try_from(count).map_err(|_| Error::TooLong { needed: count, limit: 255 })?, 8).append(&payload);
        Ok(writer.octets)
    }

    fn datagram_header(&self) -> Vec<u8> {
        let Some((part, ports)) = self.datagram else { return Vec::new() };
        let ports = ports.into_iter().flat_map(|ports| [ports.source, ports.destination]).flat_map(u16::to_be_bytes);
        [0, part.total, part.sequence.wrapping_sub(1)].into_iter().chain(ports).collect()
    }

    /// `datagram` is the message's id if it came on the WAP teleservice.
    pub(super) fn read(reader: &mut Reader, has_header: bool, datagram: Option<u16>) -> Read<Self> {
        let code = reader.number(Id::CdmaEncoding, 5)?;
        let message_type = match code {
            IS_91 => Some(reader.number(Id::Is91Type, 8)? as u8),
            GSM_DCS => Some(reader.number(Id::TpDcs, 8)? as u8),
            _ => None,
        };
        let encoding =
            if code == GSM_DCS { Dcs(message_type.unwrap_or(0)).encoding() } else { known_encoding(reader, code) };
        let count = reader.number(Id::FieldCount, 8)? as usize;
        let mut data = Self { message_type, ..Self::empty(encoding) };
        let is_whole = reader.expect_bits(Id::CdmaUserData, data.size(count)).is_ok();
        let available = data.size(count).min(reader.bits_left());
        reader.within_bits(available, |reader| {
            if has_header {
                data.read_header(reader);
            }
            if let (Some(reference), Encoding::Octets) = (datagram, encoding) {
                data.datagram = reader.group(Id::Datagram, |reader| read_datagram(reader, reference)).ok();
            }
            data.read_body(reader, count, is_whole);
        });
        Ok(data)
    }

    /// A count, and that many characters in a known encoding, with no header.
    pub(super) fn read_plain(reader: &mut Reader, code: u32, septets: Septets) -> Read<Self> {
        let data = Self::empty(known_encoding(reader, code));
        let count = reader.number(Id::FieldCount, 8)? as usize;
        data.read_characters(reader, count, septets)
    }

    /// As many characters as there is room for. Seven last bits that are zero only fill an octet.
    pub(super) fn read_uncounted(reader: &mut Reader, encoding: Encoding) -> Read<Self> {
        let data = Self::empty(encoding);
        let mut count = reader.bits_left() / data.width();
        let units = if encoding == Encoding::Gsm7 { cut_septets(reader, count) } else { reader.peek_units(count, 7) };
        count -= usize::from(data.width() == 7 && units.last() == Some(&0));
        let septets = if data.size(count) > reader.bits_left() { Septets::Cut } else { Septets::InOctets };
        data.read_characters(reader, count, septets)
    }

    fn empty(encoding: Encoding) -> Self {
        Self::new(&[], &Body::new(encoding, Vec::new()))
    }

    fn read_characters(mut self, reader: &mut Reader, count: usize, septets: Septets) -> Read<Self> {
        if self.body.encoding == Encoding::Gsm7 && septets == Septets::Cut {
            reader.expect_bits(Id::Text, count * 7)?;
            self.body.units = cut_septets(reader, count).into();
            reader.leaf(Id::Text, count * 7, || Value::Text(self.body.tables.decode(&self.body.units)));
        } else {
            reader.expect_bits(Id::Text, self.size(count))?;
            reader.within_bits(self.size(count), |reader| self.read_body(reader, count, true));
        }
        Ok(self)
    }

    /// Runs in several encodings make one text, which only UTF-16 can hold.
    pub(super) fn after(self, before: Option<Self>) -> Self {
        let Some(before) = before else { return self };
        let joined = Body::join([Some(before.body), Some(self.body)]);
        let octets = || Body::new(Encoding::Octets, joined.data().unwrap_or_default());
        Self::new(&[], &joined.text().map_or_else(octets, Body::ucs2))
    }

    fn width(&self) -> usize {
        match self.body.encoding {
            Encoding::Gsm7 | Encoding::Ascii | Encoding::Ia5 => 7,
            Encoding::Ucs2 => 16,
            Encoding::Is91 if self.message_type == Some(IS_91_CALLER) => 4,
            Encoding::Is91 => 6,
            _ => 8,
        }
    }

    /// The bits that `count` characters take. GSM septets are packed into whole octets first.
    fn size(&self, count: usize) -> usize {
        if self.body.encoding == Encoding::Gsm7 { packing::packed_len(count) * 8 } else { count * self.width() }
    }

    fn read_header(&mut self, reader: &mut Reader) {
        let octets = reader.peek_units(256, 8);
        let header = Header::new(&octets);
        if header.octets().len() < 3 || !header.is_well_formed() {
            let first = Span::new(reader.position(), reader.bits_left().min(8));
            return reader.report(
                Code::HeaderStripped,
                Id::HeaderIndicator,
                first,
                0,
                octets.first().copied().unwrap_or(0).into(),
            );
        }
        (self.header, self.body.tables) = (header.octets().to_vec(), header.tables());
        reader.header(header);
    }

    fn read_body(&mut self, reader: &mut Reader, count: usize, is_whole: bool) {
        let (encoding, width, fill) = (self.body.encoding, self.width(), packing::fill_bits(self.header.len()));
        let units = match encoding {
            Encoding::Gsm7 => {
                let (origin, first) =
                    (reader.position() - self.header.len() * 8, packing::header_septets(self.header.len()));
                let octets = [&self.header[..], &reader.peek_units(usize::MAX, 8)].concat();
                if octets.len() > self.header.len() {
                    reader.mark(Id::FillBits, &packing::locate(origin, self.header.len() * 8, fill), || Value::None);
                }
                reader.mark_septets(origin, &octets, first, count, self.body.tables);
                reader.skip((octets.len() - self.header.len()) * 8);
                packing::unpack(&octets, count).get(first..).unwrap_or_default().to_vec()
            }
            Encoding::Ucs2 => read_utf16(reader, is_whole && self.header.len() % 2 == 1),
            Encoding::Octets | Encoding::Compressed | Encoding::ShiftJis | Encoding::Korean => {
                let units = reader.peek_units(usize::MAX, 8);
                reader.leaf(Id::Data, units.len() * 8, || Value::None);
                units
            }
            _ => {
                reader.leaf(Id::FillBits, if width == 7 { fill.min(reader.bits_left()) } else { 0 }, || Value::None);
                let mut units = reader.peek_units(usize::MAX, width);
                match width {
                    4 => units.iter_mut().for_each(|unit| *unit = u8::try_from(dtmf_digit(*unit)).unwrap_or(b'?')),
                    6 => units.iter_mut().for_each(|unit| *unit += b' '),
                    _ => {}
                }
                reader.characters(Id::Text, &units, width, |unit| encoding.character(unit));
                units
            }
        };
        self.body.units = units.into();
    }
}

/// `count` septets that the caller knows to be there, without moving.
fn cut_septets(reader: &Reader, count: usize) -> Vec<u8> {
    let (whole, part) = (count * 7 / 8, count * 7 % 8);
    let mut octets = reader.peek_units(whole, 8);
    octets.push((reader.bits_at(reader.position() + whole * 8, part) << (8 - part)) as u8);
    packing::unpack(&octets, count)
}

pub(super) fn known_encoding(reader: &mut Reader, code: u32) -> Encoding {
    const KSC_5601: u32 = 16;
    ENCODINGS.get(code as usize).copied().or((code == KSC_5601).then_some(Encoding::Korean)).unwrap_or_else(|| {
        reader.report_last(Code::ReservedValue, Id::CdmaEncoding, 5, 0, code as usize);
        Encoding::Octets
    })
}

/// After a header of odd length, some senders put the zero octet before the text and some after it.
fn read_utf16(reader: &mut Reader, is_padded: bool) -> Vec<u8> {
    let mut octets = reader.peek_units(usize::MAX, 8);
    if is_padded && octets.first() == Some(&0) && octets.last() != Some(&0) {
        reader.leaf(Id::FillBits, 8, || Value::None);
        octets.remove(0);
    }
    octets.truncate(octets.len() & !1);
    reader.ucs2_text(&octets);
    if is_padded {
        reader.rest(Id::SpareBits);
    }
    octets
}

/// The header of a WAP datagram (WAP-259 6.5).
fn read_datagram(reader: &mut Reader, reference: u16) -> Read<(Concat, Option<Ports>)> {
    if reader.peek_number(Id::DatagramType, 8)? != 0 {
        return Err(Stop);
    }
    reader.expect_bits(Id::Datagram, 24)?;
    reader.number(Id::DatagramType, 8)?;
    let (total, segment) = (reader.number(Id::ConcatTotal, 8)? as u8, reader.number(Id::DatagramSegment, 8)? as u8);
    let ports = (segment == 0).then(|| {
        Ok(Ports {
            source: reader.number(Id::SourcePort, 16)? as u16,
            destination: reader.number(Id::DestinationPort, 16)? as u16,
        })
    });
    Ok((Concat { reference, wide: true, total, sequence: segment.wrapping_add(1) }, ports.transpose()?))
}
