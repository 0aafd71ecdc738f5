//! One message that a capture shows on several hops is one message.

use std::time::Duration;

use septet::{Id, Pdu};
use septet_capture::hashing::{Map, digest};

use crate::{Packet, Record};

/// A relay takes less, and SIP stops retransmitting after 32 s (RFC 3261 17.1.2.2).
const LONGEST_RELAY: Duration = Duration::from_secs(60);
const SIGHTINGS_PER_GIST: usize = 16;

/// The latest sightings of everything that a PDU has said.
#[derive(Debug, Default)]
pub(crate) struct Hops(Map<u64, Vec<Sighting>>);

#[derive(Clone, Copy, Debug)]
struct Sighting {
    record: u32,
    message: u32,
    /// The hash of its TPDU.
    exact: u64,
}

/// What a relay leaves as it is, and the PDU whole.
pub(crate) struct Likeness {
    gist: u64,
    exact: u64,
}

impl Likeness {
    pub fn of(record: &Record, pdu: &Pdu) -> Option<Self> {
        let body = record.packet().and_then(|_| pdu.body())?;
        let parties = pdu.smpp().map(|smpp| [Id::SourceAddr, Id::DestinationAddr].map(|id| smpp.get(id)));
        let (kind, time) = (pdu.kind()?.name(), pdu.timestamp().map(|time| time.unix_seconds()));
        let place = pdu.concat().map(|part| (part.reference, part.sequence, part.total));
        Some(Self {
            gist: digest((kind, pdu.address(), parties, time, place, &body.units)),
            exact: pdu.tpdu().map_or_else(|| digest(&record.octets), |tpdu| digest(tpdu.encode())),
        })
    }
}

impl Hops {
    /// The message that this PDU repeats or relays.
    pub fn known(&self, likeness: &Likeness, packet: &Packet, records: &[Record]) -> Option<usize> {
        let recent = || {
            let sightings = self.0.get(&likeness.gist).into_iter().flatten();
            let seen = sightings.filter_map(|sighting| Some((sighting, records[sighting.record as usize].packet()?)));
            seen.filter(|(_, earlier)| earlier.time.abs_diff(packet.time) <= LONGEST_RELAY)
        };
        // With the same sender or receiver it is no other hop, but the same text sent again.
        let has_passed_here = |message: u32| {
            recent().any(|(other, seen)| other.message == message && (seen.from == packet.from || seen.to == packet.to))
        };
        let copy = recent().find(|(sighting, _)| sighting.exact == likeness.exact);
        let (sighting, _) = copy.or_else(|| recent().find(|(sighting, _)| !has_passed_here(sighting.message)))?;
        Some(sighting.message as usize)
    }

    pub fn note(&mut self, Likeness { gist, exact }: Likeness, record: usize, message: usize) {
        let sightings = self.0.entry(gist).or_insert_with(|| Vec::with_capacity(1));
        if sightings.len() == SIGHTINGS_PER_GIST {
            sightings.remove(0);
        }
        sightings.push(Sighting { record: record as u32, message: message as u32, exact });
    }
}
