//! What the user says about an input.

use septet::{Direction, Encoding, Hints, Layout};

/// The alphabets that bare user data is tried in.
pub const BARE_ALPHABETS: [Encoding; 4] = [Encoding::Gsm7, Encoding::Ucs2, Encoding::Latin, Encoding::Octets];
/// Seven fill bits would be a whole septet.
pub const MOST_FILL_BITS: u8 = 6;

/// What the user knows about the input. What is left open is detected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub layout: Option<Layout>,
    pub direction: Option<Direction>,
    pub hints: Hints,
    /// Join the parts that a module has stripped of their headers and numbered "1/2", "2/2".
    pub join_numbered: bool,
}

impl Options {
    pub fn new(layout: Option<Layout>, direction: Option<Direction>) -> Self {
        Self { layout, direction, ..Self::default() }
    }
}
