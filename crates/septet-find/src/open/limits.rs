//! How much is read. Memory does not grow with any of it, but time does.

pub const MAX_TEXT: u64 = 256 << 20;
/// Of captures and archives, and of all that archives unpack to.
pub const MAX_BINARY: u64 = 2 << 30;
/// Archives inside archives; a .tar.gz is two.
pub const MAX_DEPTH: usize = 4;
/// Logs shrink some 20 times, and only a file of one repeated byte comes near deflate's 1,032.
pub const MAX_RATIO: u64 = 500;
const FREE_OF_RATIO: u64 = 8 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Text,
    Binary,
    Depth,
    Ratio,
}

/// What has been used of the limits, over all the files of an input.
#[derive(Default)]
pub(super) struct Budget {
    given: u64,
    unpacked: u64,
    text: u64,
}

impl Budget {
    pub fn spend_given(&mut self, bytes: usize) -> Result<(), Limit> {
        self.given += bytes as u64;
        if self.given > MAX_BINARY { Err(Limit::Binary) } else { Ok(()) }
    }

    pub fn spend_text(&mut self, bytes: usize) -> Result<(), Limit> {
        self.text += bytes as u64;
        if self.text > MAX_TEXT { Err(Limit::Text) } else { Ok(()) }
    }

    pub fn spend_unpacked(&mut self, bytes: usize) -> Result<(), Limit> {
        self.unpacked += bytes as u64;
        match self.unpacked {
            unpacked if unpacked > FREE_OF_RATIO + self.given * MAX_RATIO => Err(Limit::Ratio),
            unpacked if unpacked > MAX_BINARY => Err(Limit::Binary),
            _ => Ok(()),
        }
    }
}
