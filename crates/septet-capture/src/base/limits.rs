//! The bounds on memory and waiting. No length in a file is trusted beyond these.

use std::time::Duration;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

/// Octets in one record of the file: four times the largest snap length that tcpdump allows.
pub const RECORD: usize = MIB;
/// Interfaces in one pcapng section.
pub const INTERFACES: usize = 65_536;
/// Headers around one payload, and levels of BER or of multipart bodies.
pub const NESTING: usize = 16;
/// Octets in one message of a stream, or in the fragments that wait under one key. SMPP's longest payload is 64 KiB.
pub const MESSAGE: usize = 256 * KIB;
/// Octets in the headers of one SIP message in a stream.
pub const SIP_HEADERS: usize = 16 * KIB;
/// Fragments or TCP segments that wait under one key.
pub const PIECES: usize = 2048;
/// Octets of one TCP stream that wait behind a gap.
pub const BEHIND_GAP: usize = MIB;
/// How long, in capture time, a missing piece is awaited: IPv6's reassembly time (RFC 8200 4.5).
pub const PATIENCE: Duration = Duration::from_secs(60);
/// Segments held at the start of a TCP stream with no SYN, in case the first one seen is not the earliest.
pub const OPENING_SEGMENTS: usize = 32;
/// Memory for all TCP streams. Past it, those idle for longest are ended.
pub const STREAMS_MEMORY: usize = 64 * MIB;
/// Memory for each of the IP, SCTP, SCCP and LAPDm reassemblies, and for each record of what was already seen.
pub const TABLE_MEMORY: usize = 8 * MIB;
/// Memory for the items that are held back to be put in frame order.
pub const ORDER_MEMORY: usize = 8 * MIB;
