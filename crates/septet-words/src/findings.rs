//! What the codec's findings say. `{0}` is the field, `{1}` what was expected, `{2}` what was found,
//! `{3}` the same in hex, and `{4}` the octet's offset.

use septet::Code::{self, *};
use septet::{Finding, Id};

use crate::fields::label;
use crate::phrase::{Phrase, Words, complete, same, w};

pub fn finding(finding: &Finding) -> Phrase {
    let words = match (finding.code, finding.field) {
        (NotDecimal, Id::TpScts | Id::TpDt | Id::TpVp) => w(
            "{0} at offset {4} should hold decimal digits only, but has one above 9. That is read as 0, as a phone must.",
            "偏移 {4} 处的{0}只应包含十进制数字，但出现了大于 9 的值。已按 0 解析，手机也必须如此处理。",
        ),
        (Truncated, Id::CommandLength) => {
            w("Cut short: {0} is {1}, and the input has {2} octet(s).", "被截断：{0}为 {1}，实际只有 {2} 个字节。")
        }
        (code, _) => lookup(code).unwrap_or(same("{0}")),
    };
    let phrase = words.about(label(finding.field).full()).with(finding.expected).with(finding.found);
    phrase.with(format_args!("{:02X}", finding.found)).with(finding.bits.start / 8)
}

complete!(Code, lookup);

#[rustfmt::skip]
const fn lookup(code: Code) -> Option<Words> {
    let (en, zh) = match code {
        Truncated => ("Cut short at offset {4}: {0} needs {1} more octet(s), and the input has {2}.", "在偏移 {4} 处被截断：{0}还需要 {1} 个字节，实际只有 {2} 个。"),
        TruncatedBits => ("Cut short at offset {4}: {0} needs {1} bits, but there are {2}.", "在偏移 {4} 处被截断：{0}需要 {1} 位，实际只有 {2} 位。"),
        TrailingOctets => ("The PDU should end at offset {4}, but goes on for {2} more octet(s).", "PDU 应在偏移 {4} 处结束，但后面还有 {2} 个字节。"),
        FfPadding => ("The PDU ends at offset {4}; then come {2} FF octet(s) of padding, as in a SIM record.", "PDU 在偏移 {4} 处结束；其后的 {2} 个 FF 是填充（SIM 记录中常见）。"),
        ReservedType => ("{0} at offset {4} is {2}, which is reserved, so the rest cannot be read.", "偏移 {4} 处的{0}为保留值 {2}，其余内容无法解析。"),
        ReservedValue => ("{0} at offset {4} has the reserved value {3}.", "偏移 {4} 处的{0}为保留值 {3}。"),
        ReservedBits => ("The reserved bits of {0} at offset {4} should be 0, but mask {3} is set.", "偏移 {4} 处{0}的保留位应为 0，但掩码 {3} 被置位。"),
        TooLong => ("{0} at offset {4} is {2}, but at most {1} is allowed.", "偏移 {4} 处的{0}为 {2}，但最大只允许 {1}。"),
        WrongLength => ("{0} should be {1}, but is {2} (offset {4}).", "{0}应为 {1}，实际为 {2}（偏移 {4}）。"),
        FillerInside => ("{0} should have {2} digits, but the filler F stands at offset {4}, after only {1}.", "{0}应有 {2} 位数字，但在第 {1} 位之后（偏移 {4}）就出现了补位 F。"),
        FillerMissing => ("{0} has an odd number of digits ({1}), so the filler F should follow at offset {4}. A {2} stands there, and is shown as a digit.", "{0}的位数为奇数（{1}），偏移 {4} 处应为补位 F，实际为 {2}，已按数字显示。"),
        NotDecimal => ("{0} at offset {4} should hold decimal digits only, but has one above 9.", "偏移 {4} 处的{0}只应包含十进制数字，但出现了大于 9 的值。"),
        ImpossibleTime => ("{0} at offset {4} names a date or time that does not exist.", "偏移 {4} 处的{0}是不存在的日期或时间。"),
        HeaderMissing => ("{0} announces a header, but the length at offset {4} is 0.", "{0}表示有数据头，但偏移 {4} 处的长度为 0。"),
        HeaderOverrun => ("{0} at offset {4} is {2}, but the data has only {1} more octet(s). The data is read as if it had no header.", "偏移 {4} 处的{0}为 {2}，但其后只有 {1} 个字节。已按没有数据头解析。"),
        ElementOverrun => ("The header ends in {2} octet(s), from offset {4}, too few for the element that starts there.", "数据头从偏移 {4} 起的最后 {2} 个字节不是完整的信息单元。"),
        BadConcatenation => ("The header says “part {2} of {1}” at offset {4}. Parts count from 1 to the total, so receivers ignore this element.", "偏移 {4} 处的数据头写着“第 {2} 段，共 {1} 段”。序号应在 1 到总段数之间，接收方会忽略此单元。"),
        FillBitsSet => ("The {1} fill bit(s) at offset {4} should be 0, not {2}.", "偏移 {4} 处的 {1} 个填充位应为 0，实际为 {2}。"),
        SpareBitsSet => ("The {1} spare bit(s) at offset {4} should be 0, not {2}.", "偏移 {4} 处的 {1} 个空余位应为 0，实际为 {2}。"),
        OddUcs2 => ("UCS-2 takes two octets a character, but the text has {2}; the one at offset {4} is left over.", "UCS-2 每个字符占两个字节，但正文有 {2} 个字节；偏移 {4} 处多出一个。"),
        UnknownLanguage => ("No such table is defined for language {2} (offset {4}), so the default one is used.", "语言 {2}（偏移 {4}）没有定义此表，已使用默认表。"),
        Compressed => ("The user data is compressed (TS 23.042), and is shown as its {2} octets.", "用户数据经过压缩（TS 23.042），以 {2} 个原始字节显示。"),
        WrongSize => ("{0} should take {1} octet(s), but its length says {2} (offset {4}).", "{0}应占 {1} 个字节，但其长度为 {2}（偏移 {4}）。"),
        MissingParameter => ("{0} is mandatory, but is not there.", "缺少必选的{0}。"),
        HeaderStripped => ("{0} announces a header, but what stands at offset {4} is none. Some modules remove it and leave the flag set, so the text is read whole.", "{0}表示有数据头，但偏移 {4} 处并不是数据头。有些模块会去掉数据头却保留该标志，因此已按完整正文解析。"),
        Unterminated => ("{0} at offset {4} should end in a NUL octet, but the PDU ends first.", "偏移 {4} 处的{0}应以 NUL 字节结尾，但 PDU 已结束。"),
        StringTooLong => ("{0} at offset {4} has {2} characters, but at most {1} are allowed.", "偏移 {4} 处的{0}有 {2} 个字符，但最多只允许 {1} 个。"),
        BadSmppTime => ("{0} at offset {4} is no time. Write YYMMDDhhmmss, a tenth, the zone in quarter hours and + or -; or end in 000R for a period.", "偏移 {4} 处的{0}不是有效时间。应写作 YYMMDDhhmmss、十分之一秒、以一刻钟计的时区和 + 或 -；相对时长以 000R 结尾。"),
        ShortMessageTooLong => ("short_message has {2} octets, but SMPP 3.4 allows {1}. Use message_payload, or split the text.", "short_message 有 {2} 个字节，但 SMPP 3.4 最多允许 {1} 个。请改用 message_payload，或将正文分段。"),
        SmLengthOverflow => ("short_message has {1} octets, which overflowed sm_length to {2}, so a receiver takes the rest for TLVs. Over 254 belong in message_payload.", "short_message 有 {1} 个字节，使 sm_length 溢出为 {2}，接收方会把其余内容当作 TLV。超过 254 个字节应放入 message_payload。"),
        MessageAndPayload => ("There is both a short_message, of {2} octet(s), and a message_payload, of {1}. Only one may be used: with a payload, sm_length must be 0.", "同时存在 short_message（{2} 个字节）和 message_payload（{1} 个字节）。两者只能用其一：使用后者时 sm_length 必须为 0。"),
        UdhiWithoutHeader => ("esm_class has UDHI (0x40) set, but the user data starts with no header. It is read whole; a phone would drop its start, or all of it.", "esm_class 设置了 UDHI（0x40），但用户数据开头没有数据头。已按完整正文解析；手机会丢掉开头或整条短信。"),
        HeaderWithoutUdhi => ("The user data starts with a header of {2} octets, but esm_class lacks UDHI (0x40). It is read as a header; a phone would show it as text, and join no parts.", "用户数据以 {2} 个字节的数据头开始，但 esm_class 没有设置 UDHI（0x40）。已按数据头解析；手机会把它显示为正文，也不会合并分段。"),
        SarAndHeader => ("The parts are numbered both by a header and by sar_* TLVs. Use one: the service centre makes a header of its own from sar_*.", "分段同时用数据头和 sar_* TLV 编号。只能用其一：短信中心会根据 sar_* 自行生成数据头。"),
        SarIncomplete => ("{0} is missing. The three sar_* TLVs only count together, so this is no part of a long message.", "缺少{0}。三个 sar_* TLV 必须同时出现，否则不算长短信的分段。"),
        BadSegment => ("The sar_* TLVs say “part {2} of {1}”. Parts count from 1 to the total, so receivers ignore them.", "sar_* TLV 写着“第 {2} 段，共 {1} 段”。序号应在 1 到总段数之间，接收方会忽略它们。"),
        NameWithoutTon => ("The sender has letters, but source_addr_ton is {2}. A name needs TON {1} and NPI 0, or it is refused or replaced.", "发送方含有字母，但 source_addr_ton 为 {2}。字母发送方需要 TON {1}、NPI 0，否则会被拒绝或替换。"),
        MayBeUmts => ("This is read as a GSM page, but may be the start of a UMTS or LTE broadcast on channel {2} that is cut short.", "已按 GSM 页解析，但它也可能是频道 {2} 上被截断的 UMTS 或 LTE 广播的开头。"),
        ImpossibleLength => ("{0} at offset {4} is {2}, but must be at least {1} and fit in what holds it. What follows is not read.", "偏移 {4} 处的{0}为 {2}，但它至少应为 {1}，且不能超出所在的范围。其后的内容未解析。"),
        LooksCiphered => ("From offset {4} this response must be ciphered: in clear, its padding count or status would be impossible. The counter and the status cannot be read without the key.", "此响应从偏移 {4} 起应是密文：若按明文解析，其填充字节数或状态不可能成立。没有密钥就无法读出计数器和状态。"),
        _ => return None,
    };
    Some(w(en, zh))
}
