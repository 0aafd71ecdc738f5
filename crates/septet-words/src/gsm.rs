//! The code points of TS 23.038 and TS 23.040.

use septet::Id::{self, *};
use septet::gsm::Dcs;

use crate::common::RESERVED;
use crate::names::Named;
use crate::phrase::{Phrase, Words, same, w};

pub(crate) fn dcs(octet: u8) -> Phrase {
    let dcs = Dcs(octet);
    let class = dcs.class().and_then(|class| code(DcsClass, class.into()));
    let waiting = dcs.waiting().and_then(|waiting| {
        let words = if waiting.active {
            w("{0} indicator on", "点亮{0}指示")
        } else {
            w("{0} indicator off", "熄灭{0}指示")
        };
        Some(words.about(code(DcsWaitingKind, waiting.kind.into())?))
    });
    let deletion = matches!(octet >> 4, 4..=7).then_some(w("deleted once read", "阅后自动删除"));
    let reserved = dcs.is_reserved().then_some(w("reserved value", "保留值"));
    let parts = [Some(dcs.encoding().words()), class, deletion, reserved].into_iter().flatten().map(Phrase::from);
    Phrase::list(parts.chain(waiting), w(", ", "，")).unwrap_or(RESERVED.into())
}

#[rustfmt::skip]
pub(crate) fn pid(pid: u32) -> Phrase {
    let device = match pid {
        0x00 => return w("ordinary message", "普通短信").into(),
        0x01..=0x1F => return w("protocol {0} between two entities", "实体间协议 {0}").with(pid),
        0x20 => w("the device that the address implies", "地址所指的设备"),
        0x21 => w("telex", "电传"),
        0x22 => w("group 3 fax", "三类传真"),
        0x23 => w("group 4 fax", "四类传真"),
        0x24 => w("voice telephone", "语音电话"),
        0x25 => same("ERMES"),
        0x26 => w("national paging", "国内寻呼"),
        0x27 => w("videotex", "可视图文"),
        0x28..=0x2C => w("teletex", "智能用户电报"),
        0x2D => same("UCI"),
        0x30 => w("a message handling facility", "消息处理设施"),
        0x31 => same("X.400"),
        0x32 => w("Internet e-mail", "互联网电子邮件"),
        0x38..=0x3E => w("a device specific to the service centre", "短信中心自定义设备"),
        0x3F => w("a GSM or UMTS phone", "GSM/UMTS 手机"),
        0x40 => return w("type 0: acknowledged, never shown", "类型 0：只确认，不显示").into(),
        0x41..=0x47 => return w("replaces an earlier message of type {0}", "替换之前的类型 {0} 消息").with(pid - 0x40),
        0x48 => return w("device triggering", "设备触发").into(),
        0x5E => return w("enhanced message service (obsolete)", "增强短信（已废弃）").into(),
        0x5F => return w("return call", "回拨消息").into(),
        0x7C => return same("ANSI-136 R-DATA").into(),
        0x7D => return w("data download to the phone", "下载数据到手机").into(),
        0x7E => return w("de-personalisation of the phone", "手机解除个性化").into(),
        0x7F => return w("data download to the SIM", "下载数据到 SIM 卡").into(),
        0xC0.. => return w("specific to the service centre", "短信中心自定义").into(),
        _ => return RESERVED.into(),
    };
    w("interworking with {0}", "与{0}互通").about(device)
}

#[rustfmt::skip]
pub(crate) fn status(status: u32) -> Phrase {
    let outcome = match status >> 5 {
        0 => w("completed: {0}", "已完成：{0}"),
        1 => w("still trying: {0}", "仍在重试：{0}"),
        2 => w("failed for good: {0}", "永久失败：{0}"),
        3 => w("given up: {0}", "已放弃重试：{0}"),
        _ => return RESERVED.into(),
    };
    outcome.about(match status {
        0x00 => w("received by the recipient", "对方已收到"),
        0x01 => w("forwarded, but delivery is not confirmed", "已转发，但无法确认送达"),
        0x02 => w("replaced by the service centre", "已被短信中心替换"),
        0x20 | 0x60 => w("congestion", "拥塞"),
        0x21 | 0x61 => w("the recipient is busy", "对方忙"),
        0x22 | 0x62 => w("no response from the recipient", "对方无响应"),
        0x23 | 0x63 => w("service rejected", "业务被拒绝"),
        0x24 | 0x44 | 0x64 => w("quality of service not available", "服务质量不可用"),
        0x25 | 0x65 => w("error at the recipient", "对方设备出错"),
        0x40 => w("remote procedure error", "远端过程错误"),
        0x41 => w("incompatible destination", "目的地不兼容"),
        0x42 => w("connection rejected by the recipient", "对方拒绝连接"),
        0x43 => w("not obtainable", "无法接通"),
        0x45 => w("no interworking available", "无法互通"),
        0x46 => w("the validity period expired", "有效期已过"),
        0x47 => w("deleted by the sender", "已被发送方删除"),
        0x48 => w("deleted by the service centre", "已被短信中心删除"),
        0x49 => w("no such message", "消息不存在"),
        _ if status & 0x10 != 0 => w("specific to the service centre", "短信中心自定义"),
        _ => RESERVED,
    })
}

#[rustfmt::skip]
pub(crate) fn code(id: Id, number: u32) -> Option<Words> {
    Some(match (id, number) {
        (TpMms, 0) => w("more are waiting", "还有消息等待"),
        (TpMms, _) => w("no more are waiting", "没有更多消息"),
        (TpLp, 0) => w("not forwarded", "未经转发"),
        (TpLp, _) => w("forwarded or spawned", "经转发或派生"),
        (TpSri, 0) => w("the sender gets no report", "不向发送方回报告"),
        (TpSri, _) => w("the sender gets a report", "将向发送方回报告"),
        (TpSrr, 0) => w("not requested", "不请求"),
        (TpSrr, _) => w("requested", "请求"),
        (TpSrq, 0) => w("answers an SMS-SUBMIT", "针对 SMS-SUBMIT"),
        (TpSrq, _) => w("answers an SMS-COMMAND", "针对 SMS-COMMAND"),
        (TpUdhi, 0) => w("no header", "无数据头"),
        (TpUdhi, _) => w("the user data starts with a header", "用户数据以数据头开始"),
        (TpRp, 0) => w("not set", "未设置"),
        (TpRp, _) => w("set", "已设置"),
        (TpVpf | VpFormat, 0) => w("no validity period", "无有效期"),
        (TpVpf, 1) => w("enhanced, 7 octets", "增强格式，7 字节"),
        (TpVpf, 2) | (VpFormat, 1) => w("relative, 1 octet", "相对时间，1 字节"),
        (TpVpf, _) => w("absolute, 7 octets", "绝对时间，7 字节"),
        (VpFormat, 2) => w("seconds", "秒数"),
        (VpFormat, 3) => w("hours, minutes and seconds", "时、分、秒"),

        (NumberType | NumberingPlan, 0) => w("unknown", "未知"),
        (NumberType, 1) => w("international", "国际号码"),
        (NumberType, 2) => w("national", "国内号码"),
        (NumberType, 3) => w("network specific", "网络专用号码"),
        (NumberType, 4) => w("subscriber number", "用户号码"),
        (NumberType, 5) => w("alphanumeric", "字母数字"),
        (NumberType, 6) => w("abbreviated", "缩位号码"),
        (NumberingPlan, 1) => w("telephone (E.164)", "电话（E.164）"),
        (NumberingPlan, 3) => w("data (X.121)", "数据（X.121）"),
        (NumberingPlan, 4) => w("telex", "电传"),
        (NumberingPlan, 5 | 6) => w("specific to the service centre", "短信中心自定义"),
        (NumberingPlan, 8) => w("national", "国内方案"),
        (NumberingPlan, 9) => w("private", "专用方案"),
        (NumberingPlan, 10) => same("ERMES"),

        (DcsGeneralGroup, 0) => w("general data coding", "通用数据编码"),
        (DcsGeneralGroup, _) => w("deleted once read", "阅后自动删除"),
        (DcsGroup, 0xC) => w("message waiting, discard the text", "消息等待指示，丢弃正文"),
        (DcsGroup, 0xD) => w("message waiting, keep the text", "消息等待指示，保存正文"),
        (DcsGroup, 0xE) => w("message waiting, keep the UCS-2 text", "消息等待指示，保存 UCS-2 正文"),
        (DcsGroup, 0xF) => w("data coding and class", "数据编码与消息类别"),
        (DcsAlphabet | DcsDataAlphabet, 0) => w("GSM 7-bit", "GSM 7 位"),
        (DcsAlphabet | DcsDataAlphabet, 1) => w("8-bit data", "8 位数据"),
        (DcsAlphabet, 2) => same("UCS-2"),
        (DcsClass, 0) => w("class 0 (flash)", "类别 0（闪信）"),
        (DcsClass, 1) => w("class 1 (for the phone)", "类别 1（存入手机）"),
        (DcsClass, 2) => w("class 2 (for the SIM)", "类别 2（存入 SIM 卡）"),
        (DcsClass, _) => w("class 3 (for attached equipment)", "类别 3（交给终端设备）"),
        (DcsWaitingKind | WaitingKind, 0) => w("voicemail", "语音信箱"),
        (DcsWaitingKind | WaitingKind, 1) => w("fax", "传真"),
        (DcsWaitingKind | WaitingKind, 2) => w("e-mail", "电子邮件"),
        (DcsWaitingKind, _) => w("other message", "其他消息"),
        (WaitingKind, _) => w("see the extended type", "见扩展类型"),
        (WaitingExtendedKind, 0) => w("none", "无"),
        (WaitingExtendedKind, 1) => w("video message", "视频留言"),

        (TpCt, 0) => w("enquire about the message", "查询消息"),
        (TpCt, 1) => w("cancel the status report request", "取消状态报告请求"),
        (TpCt, 2) => w("delete the message", "删除消息"),
        (TpCt, 3) => w("request a status report", "请求状态报告"),
        (TpCt, 0xE0..) => w("specific to the service centre", "短信中心自定义"),
        (TpFcs, _) => failure_cause(number),
        (Element | ElementId, _) => element(number),
        (DestinationPort | SourcePort, _) => return port(number),
        (VpFormat | NumberType | NumberingPlan | DcsGroup | DcsAlphabet | WaitingExtendedKind | TpCt, _) => RESERVED,
        _ => return None,
    })
}

#[rustfmt::skip]
pub(crate) fn failure_cause(cause: u32) -> Words {
    match cause {
        0x80 => w("telematic interworking not supported", "不支持远程信息互通"),
        0x81 => w("short message type 0 not supported", "不支持类型 0 短信"),
        0x82 => w("cannot replace the message", "无法替换消息"),
        0x8F => w("unspecified TP-PID error", "未指明的 TP-PID 错误"),
        0x90 => w("alphabet not supported", "不支持该字符集"),
        0x91 => w("message class not supported", "不支持该消息类别"),
        0x9F => w("unspecified TP-DCS error", "未指明的 TP-DCS 错误"),
        0xA0 => w("the command cannot be carried out", "无法执行命令"),
        0xA1 => w("command not supported", "不支持该命令"),
        0xAF => w("unspecified command error", "未指明的命令错误"),
        0xB0 => w("TPDU not supported", "不支持该 TPDU"),
        0xC0 => w("the service centre is busy", "短信中心忙"),
        0xC1 => w("no subscription with the service centre", "未在该短信中心签约"),
        0xC2 => w("service centre failure", "短信中心系统故障"),
        0xC3 => w("invalid address", "地址无效"),
        0xC4 => w("the recipient is barred", "接收方被禁止"),
        0xC5 => w("rejected as a duplicate", "重复消息，已拒绝"),
        0xC6 => w("TP-VPF not supported", "不支持该 TP-VPF"),
        0xC7 => w("TP-VP not supported", "不支持该 TP-VP"),
        0xD0 => w("the SIM's message storage is full", "SIM 卡短信存储已满"),
        0xD1 => w("the SIM cannot store messages", "SIM 卡不能存储短信"),
        0xD2 => w("error in the phone", "手机出错"),
        0xD3 => w("memory capacity exceeded", "存储空间不足"),
        0xD4 => w("the SIM toolkit is busy", "SIM 工具包忙"),
        0xD5 => w("SIM data download error", "SIM 数据下载出错"),
        0xE0..=0xFE => w("specific to an application", "应用自定义"),
        0xFF => w("unspecified error", "未指明的错误"),
        _ => RESERVED,
    }
}

#[rustfmt::skip]
fn element(id: u32) -> Words {
    match id {
        0x00 => w("concatenation, 8-bit reference", "长短信，8 位参考号"),
        0x01 => w("message waiting", "消息等待指示"),
        0x03 => w("not used, to avoid a line feed", "不使用（避免与换行混淆）"),
        0x04 => w("application ports, 8-bit", "应用端口，8 位"),
        0x05 => w("application ports, 16-bit", "应用端口，16 位"),
        0x06 => w("service centre control", "短信中心控制参数"),
        0x07 => w("header source", "数据头来源"),
        0x08 => w("concatenation, 16-bit reference", "长短信，16 位参考号"),
        0x09 => w("wireless control message protocol", "无线控制消息协议"),
        0x0A => w("text formatting", "文本格式"),
        0x0B => w("predefined sound", "预定义声音"),
        0x0C => w("user-defined sound (iMelody)", "自定义声音（iMelody）"),
        0x0D => w("predefined animation", "预定义动画"),
        0x0E => w("large animation", "大动画"),
        0x0F => w("small animation", "小动画"),
        0x10 => w("large picture", "大图片"),
        0x11 => w("small picture", "小图片"),
        0x12 => w("variable picture", "可变尺寸图片"),
        0x13 => w("user prompt indicator", "用户提示指示"),
        0x14 => w("extended object", "扩展对象"),
        0x15 => w("reused extended object", "重用的扩展对象"),
        0x16 => w("compression control", "压缩控制"),
        0x17 => w("object distribution indicator", "对象分发指示"),
        0x18 => w("standard vector graphic", "标准矢量图形"),
        0x19 => w("character-size vector graphic", "字符大小的矢量图形"),
        0x1A => w("extended object data request", "扩展对象数据请求"),
        0x1B..=0x1F => w("reserved for EMS", "保留给 EMS"),
        0x20 => w("e-mail header (RFC 5322)", "电子邮件头（RFC 5322）"),
        0x21 => w("hyperlink", "超链接"),
        0x22 => w("reply address", "回复地址"),
        0x23 => w("enhanced voicemail", "增强语音信箱"),
        0x24 => w("national single shift table", "本国语言单次切换表"),
        0x25 => w("national locking shift table", "本国语言锁定切换表"),
        0x26 => w("filler", "填充单元"),
        0x70 => w("SIM toolkit security: command", "SIM 工具包安全头：命令"),
        0x71 => w("SIM toolkit security: response", "SIM 工具包安全头：响应"),
        0x72..=0x7F => w("SIM toolkit security", "SIM 工具包安全头"),
        0x80..=0x9F => w("specific to the two parties", "收发双方自定义"),
        0xC0..=0xDF => w("specific to the service centre", "短信中心自定义"),
        _ => RESERVED,
    }
}

fn port(port: u32) -> Option<Words> {
    Some(match port {
        2948 => same("WAP push"),
        2949 => w("WAP push, secure", "WAP push（安全）"),
        9200 => w("WAP session service", "WAP 会话业务"),
        226 | 9204 => same("vCard"),
        228 | 9205 => same("vCalendar"),
        _ => return None,
    })
}
