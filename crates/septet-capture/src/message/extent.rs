//! What a protocol makes of the octets at a message boundary.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// More octets are needed to tell.
    Unknown,
    /// A message of this length, not all of which need be there yet.
    Message(usize),
    /// This many octets that stand between messages.
    Filler(usize),
    /// No message starts here, nor in this many octets, of which there is at least one.
    Invalid(usize),
}
