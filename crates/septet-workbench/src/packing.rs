//! How characters and digits lie in octets, step by step: the model behind the septet view.

use septet::{Field, Id, Value, packing};
use septet_inspect::tree::Tree;
use septet_words::visible::visible;
use septet_words::{Phrase, label, same, w};

/// Bits that are read together: a septet, a UTF-16 unit, a digit, or what fills the gaps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unit {
    /// The field that it is, or is a piece of.
    pub node: usize,
    /// The positions of its bits, most significant first.
    pub bits: Vec<usize>,
}

/// One step of the arithmetic that sizes the data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    /// The field that it explains.
    pub node: Option<usize>,
    pub result: Phrase,
    pub working: Phrase,
}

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
        let order = match node.field.children.first()?.positions().count() {
            _ if tree.record.layout.is_cdma() && !is_gsm_text(tree, subject) => Order::HighBitsFirst,
            _ if node.field.id == Id::Digits => Order::SwappedDigits,
            7 => Order::Septets,
            8 => Order::Octets,
            _ => Order::Ucs2,
        };
        let siblings = || (0..tree.nodes.len()).filter(|&other| tree.nodes[other].parent == node.parent);
        let sibling = |id| siblings().find(|&other| tree.nodes[other].field.id == id);
        let whole = |node: usize| Unit { node, bits: tree.nodes[node].field.positions().collect() };
        let (header, fill, spare) = (sibling(Id::Header), sibling(Id::FillBits), sibling(Id::SpareBits));

        let width = |node: Option<usize>| node.map_or(0, |node| tree.nodes[node].field.positions().count());
        // Bare user data can be read with any number of fill bits, and then starts off the septet boundaries.
        let is_off_grid = order == Order::Septets && !(width(header) + width(fill)).is_multiple_of(7);
        let as_septets = order == Order::Septets && !is_off_grid;
        let mut units = header.map_or(Vec::new(), |header| header_units(&tree.nodes[header].field, header, as_septets));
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
        let length =
            node.parent.filter(|&parent| tree.nodes[parent].field.id == Id::TpUd).and_then(|_| tree.last(Id::TpUdl));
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

    /// The units in rows that end on an octet boundary where they can: eight septets to seven octets.
    pub fn rows(&self) -> Vec<std::ops::Range<usize>> {
        let (mut rows, mut start, mut bits) = (Vec::new(), 0, 0);
        for (index, unit) in self.units.iter().enumerate() {
            bits += unit.bits.len();
            if bits >= 56 || index + 1 == self.units.len() {
                rows.push(start..index + 1);
                (start, bits) = (index + 1, 0);
            }
        }
        rows
    }
}

/// The length of SMPP's user data, if `holder` is that.
fn smpp_sum(tree: &Tree, holder: usize, header: usize) -> Option<Sum> {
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

fn is_gsm_text(tree: &Tree, subject: usize) -> bool {
    tree.nodes[subject].field.id == Id::Text
        && tree.record.decode().pdu.body().is_some_and(|body| body.encoding == septet::Encoding::Gsm7)
}

fn unaligned_sums(tree: &Tree, subject: usize, count: Option<usize>, fill: Option<usize>) -> Vec<Sum> {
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

/// Before 7-bit text, a header is cut into the septets that it displaces, the last of which holds the fill bits.
fn header_units(header: &Field, node: usize, as_septets: bool) -> Vec<Unit> {
    let bits: Vec<usize> = header.positions().collect();
    if !as_septets {
        return bits.chunks(8).map(|octet| Unit { node, bits: octet.to_vec() }).collect();
    }
    let septet = |index| packing::locate(bits[0], index * 7, 7).into_iter().flat_map(|span| span.range()).collect();
    (0..packing::header_septets(bits.len() / 8)).map(|index| Unit { node, bits: septet(index) }).collect()
}

impl Order {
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

/// The header in octets; the others in bits.
struct Sizes {
    header: usize,
    text: usize,
    spare: usize,
}

impl Sizes {
    fn septet_sums(&self, fill: Option<usize>, length: Option<usize>, spare: Option<usize>) -> Vec<Sum> {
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

    fn ucs2_sum(&self, length: usize) -> Sum {
        let working = w(
            "{0} of header + {1} × 2 of text. TP-UDL counts these, not characters. There are no fill bits.",
            "数据头 {0} 个 + 正文 {1} × 2 个。TP-UDL 数的是字节，不是字符。没有填充位。",
        );
        let result = w("Octets: {0}", "字节：{0}").with(self.header + self.text / 8);
        Sum { node: Some(length), result, working: working.with(self.header).with(self.text / 16) }
    }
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
            _ if self.bits.len() < 5 => same("·").into(),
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
