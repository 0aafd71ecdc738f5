//! One PDU and how to read it.

use septet::{Decoded, Direction, Field, Layout};

use crate::detect::{CONVINCING, Options, Reading, detect};

/// One PDU as it was found. It is decoded again whenever it is needed, which is quicker than it is to keep a
/// million decoded ones.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    pub octets: Box<[u8]>,
    pub layout: Layout,
    pub direction: Direction,
    /// The line of the input on which it starts, from 1.
    pub line: u32,
}

impl Record {
    /// Detects what `options` leave open.
    pub fn new(octets: impl Into<Box<[u8]>>, options: Options) -> Self {
        let octets = octets.into();
        let reading = detect(&octets, options);
        Self::read_as(octets, reading, 1)
    }

    /// The PDU that a line of a transcript consists of, if it does.
    pub fn in_line(line: &str) -> Option<Self> {
        let digits = line.trim_matches(|c: char| !c.is_ascii_graphic()).split(',').next()?;
        let octets = septet::hex::decode(digits).ok()?;
        let reading = detect(&octets, Options::default());
        (reading.weight >= CONVINCING).then(|| Self::read_as(octets.into(), reading, 1))
    }

    pub(crate) fn read_as(octets: Box<[u8]>, reading: Reading, line: u32) -> Self {
        Self { octets, layout: reading.layout, direction: reading.direction, line }
    }

    /// The options that make other octets be read as these are.
    pub fn options(&self) -> Options {
        Options::new(Some(self.layout), Some(self.direction))
    }

    pub fn hex(&self) -> String {
        septet::hex::encode(&self.octets)
    }

    pub fn decode(&self) -> Decoded<'_> {
        septet::decode(&self.octets, self.layout, self.direction)
    }

    pub fn fields(&self) -> Vec<Field> {
        septet::dissect(&self.octets, self.layout, self.direction).1
    }
}
