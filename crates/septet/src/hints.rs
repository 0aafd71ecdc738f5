//! What the octets do not say about themselves.

use crate::Encoding;

/// How to read text in a layout that does not say: see [`decode_with`](crate::decode_with). What is left open
/// takes the layout's default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hints {
    /// The alphabet. In SMPP, it is that of the service centre, and only counts where `data_coding` names no other.
    pub encoding: Option<Encoding>,
    /// Whether bare user data starts with its TP-UDL.
    pub has_length: Option<bool>,
    /// Whether bare user data has a header.
    pub has_header: Option<bool>,
    /// The bits before the first septet of bare user data, from 0 to 6.
    pub fill_bits: Option<u8>,
    /// Whether SMPP's default alphabet has eight septets in seven octets, rather than one in each.
    pub packed: Option<bool>,
}
