//! What this stage takes.

use super::find::Find;
use crate::gather::Digits;
use crate::listen::{Claim, Said};

/// A candidate, a claim, or something else that the [`Weigher`](super::Weigher) must hear of in its turn.
#[derive(Debug)]
pub struct Lead(pub(crate) Step);

#[derive(Debug)]
pub(crate) enum Step {
    Candidate(Digits),
    /// The dialogue has moved on, and perhaps says what the next octets are.
    Turn(Option<Claim>),
    Said(Box<Said>),
    /// A line has more than hex in it.
    OtherText,
    /// Nothing has come for a while, so what waits is whole.
    Pause,
    EndOfText,
    /// It needs no weighing.
    Certain(Box<Find>),
}
