//! The arithmetic behind the lengths, the fill bits and the spare bits.

use septet::{Id, packing};
use septet_inspect::tree::Tree;
use septet_words::{Phrase, w};

/// One step of the arithmetic that sizes the data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    /// The field that it explains.
    pub node: Option<usize>,
    pub result: Phrase,
    pub working: Phrase,
}

/// The header in octets; the others in bits.
pub(super) struct Sizes {
    pub header: usize,
    pub text: usize,
    pub spare: usize,
}

impl Sizes {
    pub fn septet_sums(&self, fill: Option<usize>, length: Option<usize>, spare: Option<usize>) -> Vec<Sum> {
        let (skipped, characters) = (packing::header_septets(self.header), self.text / 7);
        let total = skipped + characters;
        let fill_working = match self.header {
            0 => w("There is no header, so the text starts at the first bit.", "没有数据头，正文从第一位开始。").into(),
            octets => w(
                "The header is {0} × 8 = {1} bits. Text must start on a multiple of 7: {2} × 7 = {3}, and {3} − {1} = {4}.",
                "数据头占 {0} × 8 = {1} 位。正文必须从 7 的倍数开始：{2} × 7 = {3}，{3} − {1} = {4}。",
            )
            .with(octets)
            .with(octets * 8)
            .with(skipped)
            .with(skipped * 7)
            .with(packing::fill_bits(octets)),
        };
        let fill = Sum {
            node: fill,
            result: w("Fill bits: {0}", "填充位：{0}").with(packing::fill_bits(self.header)),
            working: fill_working,
        };
        let count = Sum {
            node: length,
            result: w("Septets: {0}", "七位组：{0}").with(total),
            working: w(
                "{0} for header and fill + {1} of text. TP-UDL counts these, not octets.",
                "数据头和填充位占 {0} 个 + 正文 {1} 个。TP-UDL 数的是七位组，不是字节。",
            )
            .with(skipped)
            .with(characters),
        };
        let spare = Sum {
            node: spare,
            result: w("Spare bits: {0}", "空余位：{0}").with(self.spare),
            working: w(
                "{0} × 7 = {1} bits, in {2} octets of {3} bits.",
                "{0} × 7 = {1} 位，放在 {2} 个字节（{3} 位）中。",
            )
            .with(total)
            .with(total * 7)
            .with((total * 7 + self.spare) / 8)
            .with(total * 7 + self.spare),
        };
        match (length, self.header) {
            (Some(_), _) => vec![fill, count, spare],
            (None, 0) => vec![spare],
            (None, _) => vec![fill, spare],
        }
    }

    pub fn ucs2_sum(&self, length: usize) -> Sum {
        let working = w(
            "{0} of header + {1} × 2 of text. TP-UDL counts these, not characters. There are no fill bits.",
            "数据头 {0} 个 + 正文 {1} × 2 个。TP-UDL 数的是字节，不是字符。没有填充位。",
        );
        let result = w("Octets: {0}", "字节：{0}").with(self.header + self.text / 8);
        Sum { node: Some(length), result, working: working.with(self.header).with(self.text / 16) }
    }
}

/// The length of SMPP's user data, if `holder` is that.
pub(super) fn smpp_sum(tree: &Tree, holder: usize, header: usize) -> Option<Sum> {
    let length = match tree.nodes[holder].field.id {
        Id::ShortMessage => tree.last(Id::SmLength)?,
        Id::MessagePayload => {
            (holder..tree.nodes[holder].end).find(|&node| tree.nodes[node].field.id == Id::TlvLength)?
        }
        _ => return None,
    };
    let octets = tree.record.decode().pdu.smpp()?.user_data()?.len();
    let working = w(
        "{0} of header + {1} of text. SMPP's lengths count octets, not characters or septets.",
        "数据头 {0} 个 + 正文 {1} 个。SMPP 的长度数的是字节，不是字符或七位组。",
    );
    let working = working.with(header).with(octets.saturating_sub(header));
    Some(Sum { node: Some(length), result: w("Octets: {0}", "字节：{0}").with(octets), working })
}

pub(super) fn unaligned_sums(tree: &Tree, subject: usize, count: Option<usize>, fill: Option<usize>) -> Vec<Sum> {
    let text = &tree.nodes[subject].field;
    let (start, bits) = (text.positions().next().unwrap_or(0), text.positions().count());
    let width = text.children.iter().map(|character| character.positions().count()).min().unwrap_or(1).max(1);
    let size = Sum {
        node: count,
        result: w("{0} × {1} bits", "{0} × {1} 位").with(bits / width).with(width),
        working: w("They start {0} bit(s) into the octet at offset {1}.", "从偏移 {1} 处字节的第 {0} 位之后开始。")
            .with(start % 8)
            .with(start / 8),
    };
    let fill = fill.map(|fill| Sum {
        node: Some(fill),
        result: w("Fill bits: {0}", "填充位：{0}").with(tree.nodes[fill].field.positions().count()),
        working: w(
            "They make the header a whole number of characters, which NUM_FIELDS counts too.",
            "使数据头正好占整数个字符，NUM_FIELDS 也把它们计算在内。",
        )
        .into(),
    });
    [size].into_iter().chain(fill).collect()
}
