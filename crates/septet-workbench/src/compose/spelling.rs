//! A PDU as it is pasted into a terminal or a program.

use septet_inspect::Record;
use septet_words::{Named, Words, w};

const OCTETS_PER_LINE: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Hex,
    At,
    C,
    Java,
    Python,
}

impl Named for Spelling {
    fn words(self) -> Words {
        match self {
            Self::Hex => w("hex", "十六进制"),
            Self::At => w("AT commands", "AT 命令"),
            Self::C => w("a C array", "C 数组"),
            Self::Java => w("a Java array", "Java 数组"),
            Self::Python => w("Python bytes", "Python 字节串"),
        }
    }
}

impl Spelling {
    pub const ALL: &[Self] = &[Self::At, Self::Hex, Self::C, Self::Java, Self::Python];

    /// A PDU that no modem sends has no AT command, and is given as hex.
    pub fn spell(self, record: &Record) -> String {
        let octet = |octet: &u8| match (self, octet) {
            // Java's bytes are signed.
            (Self::Java, 0x80..) => format!("(byte) 0x{octet:02X},"),
            _ => format!("0x{octet:02X},"),
        };
        let line = |octets: &[u8]| format!("    {}\n", octets.iter().map(octet).collect::<Vec<_>>().join(" "));
        let lines = || record.octets.chunks(OCTETS_PER_LINE).map(line).collect::<String>();
        match self {
            Self::Hex => record.hex(),
            Self::At => record.command().map(|command| command + "\n").unwrap_or_default() + &record.hex(),
            Self::C => format!("const uint8_t pdu[] = {{\n{}}};", lines()),
            Self::Java => format!("byte[] pdu = {{\n{}}};", lines()),
            Self::Python => format!("pdu = bytes([\n{}])", lines()),
        }
    }
}
