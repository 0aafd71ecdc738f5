//! Whether a candidate is an improvement, and not merely another reading. Scores are in bits.

use super::candidate::Candidate;
use super::merit::Merit;
use super::mistake::Mistake::*;

/// What a repair must gain on a faultless PDU: odds of 8,000 to 1, since nearly all of those are as they were meant.
const MARGIN: f32 = 13.0;
/// What a repair may lose on a faulty PDU: the price of one odd character.
const TOLERANCE: f32 = 8.0;

// Scores for one character.
/// Writing beyond doubt, even in a short text.
const PLAIN_WRITING: f32 = 1.0;
/// Writing, with some digits and signs.
const WRITING: f32 = 0.5;
/// Mixed letters and digits, such as a reference or a link.
pub(super) const CODE: f32 = -1.0;
/// The worst that people send: random tokens.
const TOKEN: f32 = -1.5;
/// Random bits score less than this in any alphabet.
const GARBAGE: f32 = -2.0;
/// What sets writing or a code apart from garbage.
const TRANSFORMATION: f32 = 2.0;

/// A shorter text must gain as much in all as one of this length, or chance would do it.
const SHORT_TEXT: usize = 5;
/// From this length on, garbage does not look like a code by chance.
const LONG_CODE: usize = 12;

pub(super) fn improves(candidate: &Candidate, original: Merit) -> bool {
    let merit = candidate.merit;
    let gain = merit.reading() - original.reading();
    match candidate.mistake {
        UdhiClear => merit.header > 0.0 && gain >= MARGIN,
        // Of a faultless PDU, this is only guessed where the address shows signs of going on.
        AddressLength if original.is_faultless => merit.structure >= original.structure && gain >= 0.0,
        // Any two octets are a likely character in some reading.
        _ if original.is_faultless && merit.characters < 2 => false,
        _ if original.is_faultless => {
            (gain >= MARGIN && merit.per_character() > WRITING) || is_transformed(original, merit)
        }
        // The fault, or the shape that the guess needs, is evidence enough.
        Padding | Trailing | Truncated | FillerMissing | DigitsNotSwapped | TimeNotSwapped | UdlInCharacters
        | HeaderBeforeUdl => true,
        AddressLength | SmscLength | MissingSmsc => merit.structure > original.structure,
        UdlWrong => adds_no_garbage(original, merit),
        _ => gain > -TOLERANCE && merit.per_character() > TOKEN,
    }
}

/// A short text that turns from garbage into writing, or a code that does, cannot gain the whole margin.
fn is_transformed(original: Merit, merit: Merit) -> bool {
    let least = if merit.characters >= LONG_CODE { CODE } else { PLAIN_WRITING };
    original.per_character() < GARBAGE
        && merit.reading() - original.reading() >= TRANSFORMATION * merit.characters.max(SHORT_TEXT) as f32
        && merit.per_character() > least
}

fn adds_no_garbage(original: Merit, merit: Merit) -> bool {
    let added = merit.characters.saturating_sub(original.characters);
    merit.reading() - original.reading() > GARBAGE * added as f32 - TOLERANCE
}
