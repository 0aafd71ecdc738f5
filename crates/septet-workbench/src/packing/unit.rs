//! One step of the packing, and its words.

use septet::{Id, Value};
use septet_inspect::tree::Tree;
use septet_words::visible::visible;
use septet_words::{Phrase, label, same, w};

/// A narrower unit has no room for its field's name.
const BITS_FOR_A_NAME: usize = 5;

/// Bits that are read together: a septet, a UTF-16 unit, a digit, or what fills the gaps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unit {
    /// The field that it is, or is a piece of.
    pub node: usize,
    /// The positions of its bits, most significant first.
    pub bits: Vec<usize>,
}

impl Unit {
    /// A short caption: the character, or what kind of bits these are.
    pub fn caption(&self, tree: &Tree) -> Phrase {
        let field = &tree.nodes[self.node].field;
        match (field.id, &field.value) {
            (_, Value::Char(' ')) => same("␣").into(),
            (_, Value::Char(character)) => Phrase::literal(visible(&character.to_string())),
            (Id::Escape, _) => same("ESC").into(),
            (Id::FillBits, _) if self.bits.len() > field.positions().count() => w("UDH + fill", "UDH + 填充").into(),
            (Id::FillBits, _) => w("fill", "填充").into(),
            (Id::SpareBits, _) => w("spare", "空余").into(),
            (Id::Filler, _) => same("F").into(),
            (Id::Header, _) => same("UDH").into(),
            _ if self.bits.len() < BITS_FOR_A_NAME => same("·").into(),
            (id, _) => label(id).words.into(),
        }
    }

    /// Its bits as a number.
    pub fn code(&self, tree: &Tree) -> u32 {
        self.bits.iter().fold(0, |code, &bit| code << 1 | u32::from(tree.bit(bit)))
    }

    /// Where its bits come from, in a sentence.
    pub fn explain(&self, tree: &Tree) -> Phrase {
        let digits = |bits: &[usize]| bits.iter().map(|&bit| if tree.bit(bit) { '1' } else { '0' }).collect::<String>();
        let sources = self.bits.chunk_by(|one, next| one / 8 == next / 8).map(|run| {
            let words = match (run[0] % 8, run.len()) {
                (_, 8) => w("all of {1}", "{1} 的全部"),
                (0, _) => w("{0} from the top of {1}", "{1} 的高位 {0}"),
                (start, length) if start + length == 8 => w("{0} from the bottom of {1}", "{1} 的低位 {0}"),
                _ => w("{0} from the middle of {1}", "{1} 的中间位 {0}"),
            };
            words.with(digits(run)).with(format_args!("{:02X}", tree.record.octets.get(run[0] / 8).unwrap_or(&0)))
        });
        let sources = Phrase::list(sources, w(", then ", "，接着是 ")).unwrap_or(same("").into());
        let words = match tree.nodes[self.node].field.id {
            Id::Header => w("The header takes the place of text here: {2}.", "这里由数据头占据：{2}。"),
            Id::FillBits if self.bits.len() == tree.nodes[self.node].field.positions().count() => {
                w("These bits are skipped before the first character: {2}.", "第一个字符之前跳过的位：{2}。")
            }
            Id::FillBits => w(
                "The header ends inside this septet, so zeros fill it up and the text starts on a boundary: {2}.",
                "数据头在这个七位组中途结束，用 0 补满，正文才能从边界开始：{2}。",
            ),
            Id::SpareBits => {
                w("Left over after the last character, and ignored: {2}.", "最后一个字符之后剩下的位，不予理会：{2}。")
            }
            Id::Escape => {
                w("0x1B takes the next septet from the shift table: {2}.", "0x1B 表示下一个七位组取自扩展表：{2}。")
            }
            Id::Character | Id::Digit | Id::Filler => w("“{0}” is 0x{1}: {2}.", "“{0}”是 0x{1}：{2}。"),
            id => return label(id).blame(sources),
        };
        words.about(self.caption(tree)).with(format_args!("{:02X}", self.code(tree))).about(sources)
    }
}
