//! What the user says about an input.

use septet::{Direction, Hints, Layout};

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
