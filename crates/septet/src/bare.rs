//! User data with no TPDU around it: the layout `user-data`.

use alloc::vec::Vec;

use crate::header::Header;
use crate::reader::Reader;
use crate::{Body, Code, Encoding, Hints, Id, Value, packing};

const MOST_FILL_BITS: u8 = 6;

/// Packed septets, UCS-2 or octets, perhaps after a header. Unless [`Hints`] say otherwise, it is septets, and has
/// a header if it starts with one whose elements add up.
///
/// ```
/// use septet::{Direction, Hints, Layout};
/// let mut hints = Hints::default();
/// hints.fill_bits = Some(1);
/// let pdu = septet::decode_with(&[0x90, 0x69], Layout::UserData, Direction::Mt, hints).pdu;
/// assert_eq!(pdu.body().unwrap().content().text(), Some("Hi"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BareUserData<'a> {
    length: Option<u8>,
    /// All that follows the length.
    octets: &'a [u8],
    header: Header<'a>,
    encoding: Encoding,
    fill_bits: usize,
}

impl<'a> BareUserData<'a> {
    /// Septets after a header, which may be empty, and the fill bits that it calls for.
    pub(crate) fn packed(octets: &'a [u8], header: Header<'a>) -> Self {
        let size = header.octets().len();
        let fill_bits = if size == octets.len() { 0 } else { packing::fill_bits(size) };
        Self { length: None, octets, header, encoding: Encoding::Gsm7, fill_bits }
    }

    pub(crate) fn header(&self) -> Header<'a> {
        self.header
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        [self.length.as_slice(), self.octets].concat()
    }

    pub(crate) fn body(&self) -> Body<'a> {
        match self.encoding {
            Encoding::Gsm7 => Body { tables: self.header.tables(), ..Body::new(Encoding::Gsm7, self.septets()) },
            encoding => Body::new(encoding, self.after_header()),
        }
    }

    fn after_header(&self) -> &'a [u8] {
        &self.octets[self.header.octets().len()..]
    }

    fn septets(&self) -> Vec<u8> {
        let packed = self.after_header();
        let following = packed.iter().skip(1).chain(&[0]);
        let shifted =
            packed.iter().zip(following).map(|(&low, &high)| u16::from_le_bytes([low, high]) >> self.fill_bits);
        let bits = packed.len() * 8 - self.fill_bits;
        let mut septets = packing::unpack(&shifted.map(|pair| pair as u8).collect::<Vec<_>>(), bits / 7);
        match self.length {
            Some(length) => septets
                .truncate(usize::from(length).saturating_sub(packing::header_septets(self.header.octets().len()))),
            // With no length to go by, seven last bits of zeros or a CR are spare (TS 23.038 6.1.2.3.1).
            None => _ = septets.pop_if(|last| bits.is_multiple_of(7) && matches!(last, 0 | b'\r')),
        }
        septets
    }

    pub(crate) fn read(reader: &mut Reader<'a>, hints: Hints) -> Self {
        let length = if hints.has_length == Some(true) { reader.octet(Id::TpUdl).ok() } else { None };
        let octets = reader.peek();
        let header = Header::new(octets);
        let has_header = hints.has_header.unwrap_or(header.octets().len() > 3 && header.is_well_formed());
        let header = if has_header { header } else { Header::default() };
        let size = header.octets().len();
        let fill_bits = hints.fill_bits.map_or(packing::fill_bits(size), |bits| bits.min(MOST_FILL_BITS).into());
        let fill_bits = if size == octets.len() { 0 } else { fill_bits };
        let this = Self { length, octets, header, encoding: hints.encoding.unwrap_or(Encoding::Gsm7), fill_bits };
        reader.group(Id::TpUd, |reader| this.read_parts(reader));
        if let (true, 0, Some(&stated)) = (has_header, size, octets.first()) {
            let bits = octets.len() * 8;
            reader.report_last(Code::HeaderOverrun, Id::HeaderLength, bits, octets.len() - 1, stated.into());
        }
        this
    }

    pub(crate) fn read_parts(&self, reader: &mut Reader) {
        reader.header(self.header);
        let (origin, rest) = (reader.position(), self.after_header());
        match self.encoding {
            Encoding::Gsm7 if !reader.records() => reader.skip(rest.len() * 8),
            Encoding::Gsm7 => {
                let (fill, septets) = (self.fill_bits, self.septets());
                let fill_value = || Value::Number(rest.first().map_or(0, |first| first & ((1 << fill) - 1)).into());
                reader.mark(Id::FillBits, &packing::spans(origin, 0, fill), fill_value);
                reader.mark_characters(origin, fill, &septets, self.header.tables());
                let spare = packing::spans(origin, fill + septets.len() * 7, rest.len() * 8);
                reader.mark(Id::SpareBits, &spare, || Value::None);
                reader.skip(rest.len() * 8);
            }
            Encoding::Ucs2 => {
                reader.ucs2_text(rest);
                if !reader.rest(Id::Unparsed).is_empty() {
                    reader.report_last(Code::OddUcs2, Id::TpUd, 8, 0, rest.len());
                }
            }
            _ => _ = reader.rest(Id::Data),
        }
    }
}
