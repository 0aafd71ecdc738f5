//! What was understood of an input, for showing in the input itself.

use septet_find::Trace;
use septet_words::Phrase;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub trace: Trace,
    pub what: Marked,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Marked {
    /// The index of a record. The trace is that of its hex digits.
    Pdu(usize),
    /// The index of a record that stands in the input as text.
    Rebuilt(usize),
    /// Hex that gave no record, and why.
    PassedOver(Phrase),
}
