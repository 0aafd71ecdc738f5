//! Header elements to start from.

use septet::header::Element;

/// One valid element of each kind that a user may add. Concatenation and language shifts are left out, since
/// they follow from the text.
#[rustfmt::skip]
pub fn sample_elements() -> Vec<Element<'static>> {
    // A position of 0, then rows that make a frame with stripes.
    let picture = |octets: usize| (0..=octets).map(|at| if at == 0 { 0 } else { [0xCC, 0x66, 0x33, 0x99][(at - 1) * 16 / octets % 4] }).collect();
    let samples: [(u8, Vec<u8>); _] = [
        (0x01, vec![0x80, 2]),
        (0x04, vec![245, 0]),
        (0x05, vec![0x0B, 0x84, 0x23, 0xF0]),
        (0x06, vec![0x03]),
        (0x07, vec![1]),
        (0x09, vec![0]),
        (0x0A, vec![0, 4, 0x13, 0x9A]),
        (0x0B, vec![0, 3]),
        (0x0C, b"\0BEGIN:IMELODY\r\nVERSION:1.2\r\nFORMAT:CLASS1.0\r\nMELODY:c2e2g2\r\nEND:IMELODY\r\n".to_vec()),
        (0x0D, vec![0, 1]),
        (0x0E, picture(128)),
        (0x0F, picture(32)),
        (0x10, picture(128)),
        (0x11, picture(32)),
        (0x12, vec![0, 1, 7, 0x66, 0xFF, 0xFF, 0xFF, 0x7E, 0x3C, 0x18]),
        (0x13, vec![1]),
        (0x14, vec![1, 0, 1, 0, 0, 0, 0, 7]),
        (0x15, vec![1, 0, 0]),
        (0x16, vec![0, 0, 1, 0]),
        (0x17, vec![1, 1]),
        (0x18, vec![0, 0]),
        (0x19, vec![0, 0]),
        (0x1A, vec![]),
        (0x20, vec![0]),
        (0x21, vec![0, 1, 4, 18]),
        (0x22, vec![0x0B, 0x91, 0x51, 0x55, 0x10, 0x00, 0x41, 0xF2]),
        (0x23, vec![0x10, 0x03, 0x81, 0x21, 0xF1, 1, 1, 0, 7, 25, 0x1E, 0x0B, 0x91, 0x51, 0x55, 0x10, 0x00, 0x41, 0xF2]),
        (0x26, vec![0]),
        (0x70, vec![]),
        (0x71, vec![]),
        (0x80, vec![0]),
    ];
    samples.into_iter().map(|(id, data)| Element::new(id, data)).collect()
}
