//! Reads that cannot panic.

pub fn array<const N: usize>(data: &[u8], at: usize) -> Option<[u8; N]> {
    data.get(at..)?.first_chunk().copied()
}

pub fn be16(data: &[u8], at: usize) -> Option<u16> {
    array(data, at).map(u16::from_be_bytes)
}

pub fn be32(data: &[u8], at: usize) -> Option<u32> {
    array(data, at).map(u32::from_be_bytes)
}

/// The first `length` octets, or as many as there are: a cut packet is read as far as it goes.
pub fn up_to(data: &[u8], length: usize) -> &[u8] {
    &data[..length.min(data.len())]
}

/// What follows the first `length` octets, if anything does.
pub fn after(data: &[u8], length: usize) -> &[u8] {
    &data[length.min(data.len())..]
}

/// SCTP's chunks and SIGTRAN's parameters: two octets of type, a length that counts the header, and padding to four.
/// Gives the type, the value, and whether all of it is there.
pub fn padded_elements(mut data: &[u8]) -> impl Iterator<Item = (u16, &[u8], bool)> {
    std::iter::from_fn(move || {
        let (kind, length) = (be16(data, 0)?, usize::from(be16(data, 2)?));
        let element = (kind, up_to(data, length).get(4..)?, length <= data.len());
        data = after(data, length.next_multiple_of(4));
        Some(element)
    })
}
