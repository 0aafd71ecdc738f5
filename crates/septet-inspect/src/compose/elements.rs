//! Header elements to start from.

use septet::header::Element;

/// One valid element of each kind that a user may add. Concatenation and language shifts are left out, since
/// they follow from the text.
pub fn sample_elements() -> Vec<Element<'static>> {
    let samples: [(u8, &[u8]); _] =
        [(0x01, &[0x80, 2]), (0x04, &[245, 0]), (0x05, &[0x0B, 0x84, 0x23, 0xF0]), (0x80, &[0])];
    samples.into_iter().map(|(id, data)| Element::new(id, data.to_vec())).collect()
}
