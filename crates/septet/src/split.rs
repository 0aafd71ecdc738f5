//! Splitting a long message into parts.

use alloc::vec::Vec;

use crate::header::{Concat, Element, Header};
use crate::{Body, Encoding, Error, packing};

/// How to split a body.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SplitOptions<'a> {
    /// What ties the parts together. One over 255 takes the 16-bit element.
    pub reference: u16,
    /// Use the 16-bit element whatever the reference.
    pub wide_reference: bool,
    /// Elements for the header. Those that have a place in the text, or start a packet, go into the first part
    /// only; the others into every part.
    pub elements: Vec<Element<'a>>,
}

impl SplitOptions<'_> {
    /// The plain options, with this reference.
    pub fn with_reference(reference: u16) -> Self {
        Self { reference, ..Self::default() }
    }
}

/// One part's share of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment<'a> {
    /// The header's octets, if it has one.
    pub header: Vec<u8>,
    /// Its share of the body.
    pub body: Body<'a>,
    /// How many units would fit after this header.
    pub capacity: usize,
}

impl Body<'_> {
    /// Splits the body into parts of at most 140 octets, never inside an escape pair or a surrogate pair.
    ///
    /// ```
    /// use septet::{Body, SplitOptions};
    /// let body = Body::from_text(&"a".repeat(161));
    /// let parts = body.split(&SplitOptions::default())?;
    /// assert_eq!([parts[0].body.units.len(), parts[1].body.units.len()], [153, 8]);
    /// # Ok::<(), septet::Error>(())
    /// ```
    pub fn split(&self, options: &SplitOptions) -> Result<Vec<Segment<'_>>, Error> {
        let shifts: Vec<_> = Element::for_tables(self.tables).collect();
        let common = || options.elements.iter().chain(&shifts);
        let header = Header::encode(common())?;
        if header.len() <= 140 && self.units.len() <= self.capacity(header.len()) {
            return Ok(alloc::vec![self.segment(header, 0, self.units.len())]);
        }

        let wide = options.wide_reference || options.reference > 255;
        let concat = Element::from(Concat { reference: options.reference, wide, total: 0, sequence: 0 });
        let first = || Header::encode([&concat].into_iter().chain(common()));
        let is_first_only = |element: &Element| matches!(element.id, 0x0A..=0x1A | 0x20..=0x23 | 0x70..=0x7F);
        let later = || Header::encode([&concat].into_iter().chain(common().filter(|element| !is_first_only(element))));
        let (mut segments, mut start) = (Vec::new(), 0);
        while start < self.units.len() || segments.is_empty() {
            let header = if segments.is_empty() { first() } else { later() }?;
            let length = self.whole_characters(start, self.capacity(header.len()));
            if header.len() > 140 || (length == 0 && !segments.is_empty()) {
                return Err(Error::TooLong { needed: header.len().max(141), limit: 140 });
            }
            segments.push(self.segment(header, start, length));
            start += length;
        }
        let total = u8::try_from(segments.len()).map_err(|_| Error::TooManyParts(segments.len()))?;
        // The concatenation element comes first, and ends in these two numbers.
        let numbers = 1 + concat.data.len();
        for (segment, sequence) in segments.iter_mut().zip(1..=total) {
            segment.header[numbers..numbers + 2].copy_from_slice(&[total, sequence]);
        }
        Ok(segments)
    }

    /// Cuts the body between characters into pieces of at most `limit` units, for formats with no header to number
    /// them. There is always one piece, and a limit under 4, which a character may need, counts as 4.
    ///
    /// ```
    /// let body = septet::Body::from_text("abc€d");
    /// let texts: Vec<_> = body.chunks(4).iter().map(|piece| piece.content().text().unwrap().to_owned()).collect();
    /// assert_eq!(texts, ["abc", "€d"]);
    /// ```
    pub fn chunks(&self, limit: usize) -> Vec<Body<'_>> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        while start < self.units.len() || pieces.is_empty() {
            let length = self.whole_characters(start, limit.max(4));
            pieces.push(self.segment(Vec::new(), start, length).body);
            start += length;
        }
        pieces
    }

    fn capacity(&self, header_octets: usize) -> usize {
        match self.encoding {
            Encoding::Gsm7 | Encoding::Ascii | Encoding::Ia5 => {
                160_usize.saturating_sub(packing::header_septets(header_octets))
            }
            Encoding::Ucs2 => 140_usize.saturating_sub(header_octets) & !1,
            _ => 140_usize.saturating_sub(header_octets),
        }
    }

    fn segment(&self, header: Vec<u8>, start: usize, length: usize) -> Segment<'_> {
        let body =
            Body { encoding: self.encoding, tables: self.tables, units: self.units[start..start + length].into() };
        Segment { capacity: self.capacity(header.len()), header, body }
    }
}
