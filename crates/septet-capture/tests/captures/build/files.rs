//! The two containers.

pub const ETHERNET: u32 = 1;
pub const RAW: u32 = 101;
pub const EXPORTED: u32 = 252;
/// When the first frame is captured. The others follow a millisecond apart.
pub const START: u32 = 1_741_940_813;

#[derive(Clone, Copy, Debug)]
pub enum Order {
    Little,
    Big,
}

impl Order {
    pub fn bytes<const N: usize>(self, mut big: [u8; N]) -> [u8; N] {
        if let Self::Little = self {
            big.reverse();
        }
        big
    }

    pub fn words(self, words: &[u32]) -> Vec<u8> {
        words.iter().flat_map(|word| self.bytes(word.to_be_bytes())).collect()
    }

    fn halves(self, a: u16, b: u16) -> Vec<u8> {
        [self.bytes(a.to_be_bytes()), self.bytes(b.to_be_bytes())].concat()
    }

    pub fn block(self, kind: u32, body: &[u8]) -> Vec<u8> {
        let length = 12 + body.len().next_multiple_of(4) as u32;
        [self.words(&[kind, length]), padded(body), self.words(&[length])].concat()
    }

    pub fn section(self) -> Vec<u8> {
        self.block(0x0A0D_0D0A, &[self.words(&[0x1A2B_3C4D]), self.halves(1, 0), vec![0xFF; 8]].concat())
    }

    pub fn interface(self, link: u32, resolution: u8, offset: i64) -> Vec<u8> {
        let resolution = [self.halves(9, 1), padded(&[resolution])].concat();
        let offset = [&self.halves(14, 8)[..], &self.bytes(offset.to_be_bytes())].concat();
        self.block(1, &[self.halves(link as u16, 0), vec![0; 4], resolution, offset, vec![0; 4]].concat())
    }

    pub fn packet(self, interface: u32, ticks: u64, frame: &[u8]) -> Vec<u8> {
        let length = frame.len() as u32;
        self.block(6, &[&self.words(&[interface, (ticks >> 32) as u32, ticks as u32, length, length]), frame].concat())
    }
}

pub fn padded(data: &[u8]) -> Vec<u8> {
    [data, &[0; 3][..data.len().next_multiple_of(4) - data.len()]].concat()
}

#[derive(Clone, Copy)]
pub struct Pcap {
    pub link: u32,
    pub order: Order,
    pub is_nano: bool,
    pub snap_length: usize,
}

impl Pcap {
    pub fn new(link: u32) -> Self {
        Self { link, order: Order::Little, is_nano: false, snap_length: 262_144 }
    }

    pub fn header(self) -> Vec<u8> {
        let magic = self.order.words(&[if self.is_nano { 0xA1B2_3C4D } else { 0xA1B2_C3D4 }]);
        [magic, self.order.halves(2, 4), self.order.words(&[0, 0, self.snap_length as u32, self.link])].concat()
    }

    pub fn record(self, milliseconds: u32, frame: &[u8]) -> Vec<u8> {
        let fraction = milliseconds % 1000 * if self.is_nano { 1_000_000 } else { 1000 };
        let kept = &frame[..frame.len().min(self.snap_length)];
        let header = [START + milliseconds / 1000, fraction, kept.len() as u32, frame.len() as u32];
        [&self.order.words(&header), kept].concat()
    }

    pub fn file(self, frames: &[Vec<u8>]) -> Vec<u8> {
        let mut file = self.header();
        frames.iter().zip(0..).for_each(|(frame, index)| file.extend(self.record(index, frame)));
        file
    }
}

/// A file of IP packets.
pub fn raw(frames: &[Vec<u8>]) -> Vec<u8> {
    Pcap::new(RAW).file(frames)
}
