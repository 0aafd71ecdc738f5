//! Turning ASCII into a string without `unsafe`, and with little time spent on validation.

use alloc::{string::String, vec::Vec};

/// Core validates ASCII this many bytes at a time, and what is left over byte by byte.
pub(crate) const BLOCK: usize = 16;

/// The first `length` bytes of `blocks`, which are all ASCII. Validating the padding too is faster than not.
#[inline]
pub(crate) fn string(blocks: Vec<[u8; BLOCK]>, length: usize) -> String {
    let mut text = String::from_utf8(blocks.into_flattened()).unwrap_or_default();
    text.truncate(length);
    text
}
