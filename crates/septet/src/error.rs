//! Why something could not be encoded or parsed. Decoding has findings instead.

/// A value that cannot be put into a PDU.
///
/// ```
/// use septet::{Error, gsm::Address};
/// assert_eq!("+1555x".parse::<Address>(), Err(Error::NotDialable('x')));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A character that is no hex digit.
    #[error("{0:?} is not a hex digit")]
    NotHex(char),
    /// Half an octet is missing.
    #[error("{0} hex digits are not a whole number of octets")]
    OddHex(usize),
    /// An address with nothing in it.
    #[error("the address is empty")]
    EmptyAddress,
    /// A character that a phone number cannot hold.
    #[error("{0:?} cannot be part of a phone number")]
    NotDialable(char),
    /// An address over the format's limit.
    #[error("the address has {length} characters, but at most {limit} fit")]
    AddressTooLong {
        /// Digits or characters given.
        length: usize,
        /// The most that fit.
        limit: usize,
    },
    /// A character that the chosen encoding lacks.
    #[error("{0:?} is not in the chosen alphabet")]
    NotInAlphabet(char),
    /// More data than the PDU can hold.
    #[error("{needed} octets are needed, but at most {limit} fit")]
    TooLong {
        /// Octets needed.
        needed: usize,
        /// The most that fit.
        limit: usize,
    },
    /// A long message of over 255 parts.
    #[error("the message needs {0} parts, but at most 255 can be numbered")]
    TooManyParts(usize),
    /// A time that is malformed, does not exist or is out of the format's range.
    #[error("not a time like 2025-03-14T09:26:53+01:00 that the format can hold")]
    BadTime,
}
