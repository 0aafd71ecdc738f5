//! How characters and digits lie in octets, step by step: the model behind the septet view.

mod sums;
mod unit;

use septet::{Field, Id, packing};
use septet_inspect::tree::Tree;
use septet_words::{Phrase, w};

pub use sums::Sum;
use sums::{Sizes, smpp_sum, unaligned_sums};
pub use unit::Unit;

/// Eight septets in seven octets.
const ROW_BITS: usize = 56;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packing {
    /// The text or number that is shown.
    pub subject: usize,
    pub title: Phrase,
    pub rule: Phrase,
    pub units: Vec<Unit>,
    pub sums: Vec<Sum>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Septets,
    Ucs2,
    SwappedDigits,
    /// CDMA's own.
    HighBitsFirst,
    /// SMPP's unpacked septets, and its 8-bit alphabets.
    Octets,
}

impl Packing {
    /// The text or number that `selection` lies in, or else the message's own text.
    pub fn subject(tree: &Tree, selection: Option<usize>) -> Option<usize> {
        let is_subject = |node: &usize| matches!(tree.nodes[*node].field.id, Id::Text | Id::Digits);
        let chosen = selection.and_then(|node| tree.lineage(node).find(is_subject));
        chosen.or_else(|| tree.last(Id::Text)).filter(|&node| !tree.nodes[node].field.children.is_empty())
    }

    pub fn new(tree: &Tree, subject: usize) -> Option<Self> {
        let node = tree.nodes.get(subject)?;
        let order = Order::of(tree, subject)?;
        let siblings = || (0..tree.nodes.len()).filter(|&other| tree.nodes[other].parent == node.parent);
        let sibling = |id| siblings().find(|&other| tree.nodes[other].field.id == id);
        let whole = |node: usize| Unit { node, bits: tree.nodes[node].field.positions().collect() };
        let (header, fill, spare) = (sibling(Id::Header), sibling(Id::FillBits), sibling(Id::SpareBits));

        let width = |node: Option<usize>| node.map_or(0, |node| tree.nodes[node].field.positions().count());
        // Bare user data can be read with any number of fill bits, and then starts off the septet boundaries.
        let is_off_grid = order == Order::Septets && !(width(header) + width(fill)).is_multiple_of(7);
        let cut = if order == Order::Septets && !is_off_grid { header_septets } else { header_octets };
        let mut units = header.map_or(Vec::new(), |header| cut(&tree.nodes[header].field, header));
        if order == Order::HighBitsFirst {
            // The fields before the characters are what pushes them off the octet boundaries.
            let is_lead = |&other: &usize| {
                other < subject && Some(other) != header && Some(other) != fill && tree.nodes[other].rank > 1
            };
            units.splice(0..0, siblings().filter(is_lead).map(whole));
            units.extend(fill.map(whole));
        } else if is_off_grid {
            units.extend(fill.map(whole));
        } else if let (Some(last), Some(fill)) = (units.last_mut(), fill) {
            last.node = fill;
        }
        units.extend((subject + 1..node.end).chain(spare).map(whole));

        let sizes = Sizes { header: width(header) / 8, text: width(Some(subject)), spare: width(spare) };
        let is_tp_ud = node.parent.is_some_and(|parent| tree.nodes[parent].field.id == Id::TpUd);
        let length = if is_tp_ud { tree.last(Id::TpUdl) } else { None };
        let (title, rule) = order.words();
        let mut sums = match order {
            Order::Septets if is_off_grid => Vec::new(),
            Order::Septets => sizes.septet_sums(fill.or(header), length, spare),
            Order::Ucs2 => length.map(|length| sizes.ucs2_sum(length)).into_iter().collect(),
            Order::SwappedDigits | Order::Octets => Vec::new(),
            Order::HighBitsFirst => unaligned_sums(tree, subject, sibling(Id::FieldCount), fill),
        };
        sums.extend(node.parent.and_then(|holder| smpp_sum(tree, holder, sizes.header)));
        Some(Self { subject, title, rule, units, sums })
    }

    /// The units in rows that end on an octet boundary where they can.
    pub fn rows(&self) -> Vec<std::ops::Range<usize>> {
        let (mut rows, mut start, mut bits) = (Vec::new(), 0, 0);
        for (index, unit) in self.units.iter().enumerate() {
            bits += unit.bits.len();
            if bits >= ROW_BITS || index + 1 == self.units.len() {
                rows.push(start..index + 1);
                (start, bits) = (index + 1, 0);
            }
        }
        rows
    }
}

fn is_gsm_text(tree: &Tree, subject: usize) -> bool {
    tree.nodes[subject].field.id == Id::Text
        && tree.record.decode().pdu.body().is_some_and(|body| body.encoding == septet::Encoding::Gsm7)
}

fn header_octets(header: &Field, node: usize) -> Vec<Unit> {
    let bits: Vec<usize> = header.positions().collect();
    bits.chunks(8).map(|octet| Unit { node, bits: octet.to_vec() }).collect()
}

/// Before 7-bit text, a header is cut into the septets that it displaces, the last of which holds the fill bits.
fn header_septets(header: &Field, node: usize) -> Vec<Unit> {
    let bits: Vec<usize> = header.positions().collect();
    let septet = |index| packing::locate(bits[0], index * 7, 7).into_iter().flat_map(|span| span.range()).collect();
    (0..packing::header_septets(bits.len() / 8)).map(|index| Unit { node, bits: septet(index) }).collect()
}

impl Order {
    fn of(tree: &Tree, subject: usize) -> Option<Self> {
        let field = &tree.nodes[subject].field;
        Some(match field.children.first()?.positions().count() {
            _ if tree.record.layout.is_cdma() && !is_gsm_text(tree, subject) => Self::HighBitsFirst,
            _ if field.id == Id::Digits => Self::SwappedDigits,
            7 => Self::Septets,
            8 => Self::Octets,
            _ => Self::Ucs2,
        })
    }

    fn words(self) -> (Phrase, Phrase) {
        let (title, rule) = match self {
            Self::Septets => (
                w("Septets", "七位编码"),
                w(
                    "Each 7-bit character goes into the lowest free bits of an octet. What does not fit spills into the bottom of the next.",
                    "每个 7 位字符从字节中最低的空闲位放起，放不下的高位溢出到下一个字节的低位。",
                ),
            ),
            Self::Ucs2 => (
                w("UCS-2 units", "UCS-2 编码单元"),
                w(
                    "Each character takes two octets, the high one first. An emoji takes a surrogate pair: four.",
                    "每个字符占两个字节，高字节在前。表情符号使用代理对，占四个字节。",
                ),
            ),
            Self::Octets => (
                w("Octets", "字节"),
                w(
                    "Each character has an octet to itself, so there are no fill bits. The service centre packs a GSM text before it sends it on.",
                    "每个字符独占一个字节，因此没有填充位。GSM 正文由短信中心打包后再发出。",
                ),
            ),
            Self::HighBitsFirst => (
                w("Bits", "位排列"),
                w(
                    "CDMA writes each field and character most significant bit first, straight after the last, wherever that falls in an octet.",
                    "CDMA 的每个字段和字符都是高位在前、紧接着上一个写入，不管是否落在字节边界上。",
                ),
            ),
            Self::SwappedDigits => (
                w("Digits", "号码数字"),
                w(
                    "Two digits share an octet, and the first takes the low half, so they read swapped. F fills an odd place.",
                    "两位数字共用一个字节，前一位在低半字节，所以看起来两两颠倒。位数为奇数时用 F 补齐。",
                ),
            ),
        };
        (title.into(), rule.into())
    }
}
