//! SCTP (RFC 9260): the messages in a packet's data chunks.

use crate::base::item::Endpoint;
use crate::base::limits;
use crate::base::octets::{after, be16, be32, padded_elements};
use crate::base::pieces::{Joiner, Piece};
use crate::base::recent::Recent;
use crate::base::sink::Place;

const COMMON_HEADER: usize = 12;
const DATA: u8 = 0;
/// RFC 8260 2.1: the fragments of several messages may alternate, so each message numbers its own.
const INTERLEAVED_DATA: u8 = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    from: Endpoint,
    to: Endpoint,
    stream: u16,
    message: Option<u32>,
}

#[derive(Default)]
pub struct Sctp {
    seen: Recent,
    fragments: Joiner<Key>,
}

type Each<'a> = &'a mut dyn FnMut(&[u8], &Place);

impl Sctp {
    pub fn packet(&mut self, data: &[u8], place: &Place, each: Each) -> Option<()> {
        let (place, tag) = (place.with_ports(be16(data, 0)?, be16(data, 2)?), be32(data, 4)?);
        for (kind, chunk, is_whole) in padded_elements(after(data, COMMON_HEADER)) {
            if let [kind @ (DATA | INTERLEAVED_DATA), flags] = kind.to_be_bytes() {
                self.chunk(tag, kind, flags, chunk, &place.with_loss((!is_whole).then(|| place.shortfall())), each);
            }
        }
        Some(())
    }

    fn chunk(&mut self, tag: u32, kind: u8, flags: u8, chunk: &[u8], place: &Place, each: Each) -> Option<()> {
        // Addresses are left out, since a multi-homed sender repeats a chunk on another path.
        if self.seen.is_repeat((tag, place.from.port, place.to.port, chunk), place.time, limits::PATIENCE) {
            return None;
        }
        let (is_first, is_last) = (flags & 2 != 0, flags & 1 != 0);
        let (start, message, payload) = match kind {
            DATA => (be32(chunk, 0)?, None, chunk.get(12..)?),
            _ => (if is_first { 0 } else { be32(chunk, 12)? }, be32(chunk, 8), chunk.get(16..)?),
        };
        if is_first && is_last {
            each(payload, place);
        } else {
            let key = Key { from: place.from, to: place.to, stream: be16(chunk, 4)?, message };
            let piece = Piece { start, span: 1, is_first, is_last, octets: payload.to_vec(), place: *place };
            self.fragments.add(key, piece).iter().for_each(|joined| each(&joined.octets, &joined.place));
        }
        Some(())
    }

    pub fn finish(&mut self, each: Each) {
        self.fragments.finish().iter().for_each(|joined| each(&joined.octets, &joined.place));
    }
}
