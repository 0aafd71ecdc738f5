//! Other things that the user data may have been meant to be.

use septet::gsm::{self, UserData};
use septet::header::Header;
use septet::{Body, Encoding, packing};
use septet_find::charset;

use super::mistake::Mistake::{self, *};

/// The user data as the sender wrote it, whatever TP-UDL says.
struct Written<'a> {
    octets: &'a [u8],
    header: Header<'a>,
    length: usize,
}

impl Written<'_> {
    fn after_header(&self) -> &[u8] {
        &self.octets[self.header.octets().len()..]
    }

    fn septets(&self, units: Vec<u8>) -> Body<'static> {
        let mut body = Body::new(Encoding::Gsm7, units);
        body.tables = self.header.tables();
        body
    }

    /// All the septets of `octets` after the first `skipped`. Seven last bits of zeros are spare, unless
    /// `stated` counts them.
    fn unpacked(&self, octets: &[u8], skipped: usize, stated: usize) -> Body<'static> {
        let mut septets = packing::unpack(octets, usize::MAX);
        if septets.len().is_multiple_of(8)
            && septets.len() != stated
            && (septets.last() == Some(&0) || septets.len() == stated + 1 && stated != octets.len())
        {
            septets.pop();
        }
        self.septets(septets.split_off(skipped.min(septets.len())))
    }

    fn read_as(&self, encoding: Encoding) -> Option<Body<'static>> {
        match encoding {
            Encoding::Gsm7 => {
                Some(self.unpacked(self.octets, packing::header_septets(self.header.octets().len()), self.length))
            }
            Encoding::Ucs2 if self.after_header().len() % 2 == 1 => None,
            _ => Some(Body::new(encoding, self.after_header().to_vec())),
        }
    }

    /// Whether TP-UDL is right for this encoding.
    fn adds_up(&self, encoding: Encoding) -> bool {
        self.octets.len() == if encoding == Encoding::Gsm7 { packing::packed_len(self.length) } else { self.length }
    }
}

/// Each guess is a header and a body. With `headers_only`, the text itself is above suspicion.
pub(super) fn guesses(pdu: &gsm::Pdu, old: &UserData, headers_only: bool) -> Vec<(Mistake, Vec<u8>, Body<'static>)> {
    let octets = [old.octets(), &pdu.trailing].concat();
    let (encoding, length) = (old.encoding(), usize::from(old.length()));
    let written = |has_header| Written {
        octets: &octets,
        header: if has_header { Header::new(&octets) } else { Header::default() },
        length,
    };
    let (flagged, toggled) = (written(old.has_header()), written(!old.has_header()));
    let mut guesses = Vec::new();
    let mut add = |mistake, written: &Written, body: Option<Body<'static>>| {
        guesses.extend(body.map(|body| (mistake, written.header.octets().to_vec(), body)))
    };

    if toggled.adds_up(encoding) && (old.has_header() || toggled.header.is_well_formed()) {
        add(if old.has_header() { UdhiWithoutHeader } else { UdhiClear }, &toggled, toggled.read_as(encoding));
    }
    if headers_only {
        return guesses;
    }

    let (header, rest) = (flagged.header.octets().len(), flagged.after_header());
    if !flagged.adds_up(encoding) || (encoding == Encoding::Gsm7 && length == octets.len()) {
        let mut body = flagged.read_as(encoding).or_else(|| Some(Body::new(encoding, rest[..rest.len() - 1].to_vec())));
        let characters = body.as_ref().and_then(|body| Some(body.content().text()?.chars().count()));
        let counts =
            [characters, body.as_ref().map(|body| body.units.len() / if encoding == Encoding::Ucs2 { 2 } else { 1 })];
        let mistake = match () {
            () if encoding == Encoding::Gsm7 && length == octets.len() => UdlInOctets,
            () if counts.into_iter().flatten().any(|count| length == count || length == count + header) => {
                UdlInCharacters
            }
            () if pdu.trailing.is_empty() => Truncated,
            () => UdlWrong,
        };
        // Half a surrogate pair or a lone escape would only be garbage.
        if let (Truncated, Some(body)) = (mistake, &mut body) {
            let keep = match (encoding, &body.units[..]) {
                (Encoding::Ucs2, [whole @ .., 0xD8..=0xDB, _]) | (Encoding::Gsm7, [whole @ .., 0x1B]) => whole.len(),
                (_, all) => all.len(),
            };
            body.units.to_mut().truncate(keep);
        }
        add(mistake, &flagged, body);
    }
    if encoding == Encoding::Gsm7 {
        if packing::fill_bits(header) > 0 {
            let stated = length.saturating_sub(packing::header_septets(header));
            // A sender may have padded the text to the length that it would have had with fill bits.
            let exact = flagged.septets(packing::unpack(rest, stated));
            let fits = exact.units.len() == stated && rest.len() <= packing::packed_len(stated) + 1;
            add(MissingFillBits, &flagged, Some(exact).filter(|_| fits));
            add(
                MissingFillBits,
                &flagged,
                Some(flagged.unpacked(rest, 0, 0))
                    .filter(|body| !fits || body.units.len() > stated && body.units.last() != Some(&0)),
            );
        }
        if rest.is_ascii() && !flagged.adds_up(encoding) || rest.is_ascii() && length < 8 {
            add(SeptetsNotPacked, &flagged, Some(flagged.septets(rest.to_vec())));
            add(
                SeptetsNotPacked,
                &flagged,
                str::from_utf8(rest).ok().and_then(|text| Body::gsm7(text, flagged.header.tables()).ok()),
            );
        }
    }
    if encoding == Encoding::Ucs2 && rest.len() % 2 == 0 {
        let pairs = rest.strip_prefix(&[0xFF, 0xFE]).unwrap_or(rest).as_chunks::<2>().0;
        add(
            LittleEndian,
            &flagged,
            Some(Body::new(encoding, pairs.iter().flat_map(|&[low, high]| [high, low]).collect::<Vec<_>>())),
        );
    }
    // Data for an application may look like anything.
    if flagged.header.ports().is_none() && encoding != Encoding::Compressed {
        for other in [Encoding::Gsm7, Encoding::Ucs2, Encoding::Octets]
            .into_iter()
            .filter(|&other| other != encoding && flagged.adds_up(other))
        {
            add(WrongDcs, &flagged, flagged.read_as(other));
        }
        if encoding != Encoding::Octets && !rest.is_ascii() && length == octets.len() {
            let text = str::from_utf8(rest).map(str::to_owned).ok().or_else(|| charset::decode("gbk", rest));
            add(
                NotUcs2,
                &flagged,
                text.filter(|text| !text.contains(char::REPLACEMENT_CHARACTER)).map(|text| Body::ucs2(&text)),
            );
        }
    }
    guesses
}
