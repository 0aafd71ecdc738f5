//! The code points of C.S0015 and C.R1001.

use septet::Id::{self, *};
use septet::gsm::Validity;

use crate::common::{RESERVED, period};
use crate::phrase::{Phrase, Words, same, w};

pub(crate) fn relative_time(id: Id, value: u32) -> Phrase {
    match value {
        ..=244 => return period(Validity::relative_minutes(value as u8)),
        245 => w("indefinite", "无限期"),
        246 => w("immediate", "立即"),
        247 if id == ValidFor => w("until the phone becomes inactive", "直到手机不再活动"),
        247 => w("when the phone is next active", "手机下次活动时"),
        248 => w("until the registration area changes", "直到注册区域改变"),
        _ => RESERVED,
    }
    .into()
}

/// The octet of the message status subparameter.
pub(crate) fn status(status: u8) -> Phrase {
    let words = |id, number: u8| code(id, number.into()).unwrap_or(RESERVED);
    match status >> 6 {
        0 => words(StatusCode, status).into(),
        class => w("{0}: {1}", "{0}：{1}").about(words(ErrorClass, class)).about(words(StatusCode, status & 63)),
    }
}

#[rustfmt::skip]
pub(crate) fn code(id: Id, number: u32) -> Option<Words> {
    let names: &[Words] = match id {
        TransportType => const { &[w("point-to-point", "点对点"), w("broadcast", "广播"), w("acknowledge", "确认")] },
        DigitMode => const { &[w("4-bit DTMF", "4 位 DTMF"), w("8-bit characters", "8 位字符")] },
        NumberMode => const { &[w("a phone number", "电话号码"), w("a data network address", "数据网络地址")] },
        DataAddressType => const { &[w("unknown", "未知"), w("IP address", "IP 地址"), w("e-mail address", "电子邮件地址")] },
        SubaddressType => const { &[same("NSAP"), w("user-specified", "用户自定义")] },
        ErrorClass => const { &[w("no error", "无错误"), RESERVED, w("temporary error", "临时错误"), w("permanent error", "永久错误")] },
        Priority => const { &[w("normal", "普通"), w("interactive", "交互"), w("urgent", "加急"), w("emergency", "紧急")] },
        Privacy => const { &[w("not restricted", "不受限"), w("restricted", "受限"), w("confidential", "机密"), w("secret", "绝密")] },
        Alert => const { &[w("the phone's default", "手机默认"), w("low priority", "低优先级"), w("medium priority", "中优先级"), w("high priority", "高优先级")] },
        DisplayMode => const { &[w("show at once", "立即显示"), w("the phone's default", "手机默认"), w("when the user asks", "由用户调出")] },
        CdmaLanguage if number > 7 => return None,
        CdmaLanguage => const { &[
            w("unknown", "未知"), w("English", "英语"), w("French", "法语"), w("Spanish", "西班牙语"),
            w("Japanese", "日语"), w("Korean", "韩语"), w("Chinese", "汉语"), w("Hebrew", "希伯来语"),
        ] },
        CdmaEncoding | CmasEncoding if number == 16 => return Some(w("Korean (KS C 5601)", "韩文（KS C 5601）")),
        CdmaEncoding | CmasEncoding => const { &[
            w("octets", "字节"), same("IS-91"), w("7-bit ASCII", "7 位 ASCII"), same("IA5"), same("Unicode"), same("Shift-JIS"),
            w("Korean", "韩文"), w("Latin/Hebrew", "拉丁/希伯来"), w("Latin", "拉丁"), w("GSM 7-bit", "GSM 7 位"),
            w("as the GSM DCS says", "由 GSM DCS 决定"),
        ] },
        CategoryOperation => const { &[w("delete", "删除"), w("add", "添加"), w("clear all", "全部清除")] },
        CategoryAlert => const { &[
            w("none", "无"), w("the phone's default", "手机默认"), w("vibrate once", "振动一次"), w("vibrate repeatedly", "反复振动"),
            w("visual, once", "视觉提示一次"), w("visual, repeated", "反复视觉提示"), w("low priority, once", "低优先级一次"),
            w("low priority, repeated", "低优先级反复"), w("medium priority, once", "中优先级一次"), w("medium priority, repeated", "中优先级反复"),
            w("high priority, once", "高优先级一次"), w("high priority, repeated", "高优先级反复"),
        ] },
        CategoryResult => const { &[
            w("success", "成功"), w("memory limit exceeded", "超出存储限制"), w("too many categories", "类别过多"),
            w("already programmed", "已经设置"), w("not programmed", "尚未设置"), w("invalid message limit", "条数上限无效"),
            w("invalid alert option", "提示方式无效"), w("invalid name", "名称无效"), w("unspecified failure", "未指明的失败"),
        ] },
        Teleservice => return Some(teleservice(number)),
        ServiceCategory => return category(number),
        CauseCode => return Some(cause(number)),
        StatusCode => return Some(match number {
            0 => w("accepted", "已接受"),
            1 => w("deposited to the Internet", "已投递到互联网"),
            2 => w("delivered", "已送达"),
            3 => w("cancelled", "已取消"),
            4 => w("network congestion", "网络拥塞"),
            5 => w("network error", "网络错误"),
            6 => w("cancelling failed", "取消失败"),
            7 => w("blocked destination", "目的地被屏蔽"),
            8 => w("text too long", "正文过长"),
            9 => w("duplicate message", "重复消息"),
            10 => w("invalid destination", "目的地无效"),
            13 => w("expired", "已过期"),
            31 => w("unknown error", "未知错误"),
            _ => RESERVED,
        }),
        Is91Type => return Some(match number {
            0x82 => w("voicemail status", "语音信箱状态"),
            0x83 => w("short message, full", "短信（完整）"),
            0x84 => w("calling number", "主叫号码"),
            0x85 => w("short message", "短信"),
            _ => RESERVED,
        }),
        _ => return None,
    };
    Some(names.get(number as usize).copied().unwrap_or(RESERVED))
}

fn teleservice(number: u32) -> Words {
    match number {
        4096 => w("IS-91 extended protocol", "IS-91 扩展协议"),
        4097 => w("paging (WPT)", "寻呼（WPT）"),
        4098 => w("text messaging (WMT)", "文本短信（WMT）"),
        4099 => w("voicemail notification (VMN)", "语音信箱通知（VMN）"),
        4100 => same("WAP"),
        4101 => w("enhanced messaging (WEMT)", "增强短信（WEMT）"),
        4102 => w("service category programming (SCPT)", "业务类别设置（SCPT）"),
        4103 => w("card application toolkit (CATPT)", "卡应用工具包（CATPT）"),
        49152.. => w("specific to the operator", "运营商自定义"),
        _ => RESERVED,
    }
}

fn category(number: u32) -> Option<Words> {
    Some(match number {
        1 => w("emergency broadcast", "紧急广播"),
        2 => w("administrative", "管理"),
        3 => w("maintenance", "维护"),
        0x1000 => w("presidential alert", "总统级警报"),
        0x1001 => w("extreme threat", "极端威胁"),
        0x1002 => w("severe threat", "严重威胁"),
        0x1003 => w("child abduction", "儿童绑架警报"),
        0x1004 => w("test alert", "测试警报"),
        0x1005..=0x10FF => w("public warning", "公共预警"),
        _ => return None,
    })
}

#[rustfmt::skip]
fn cause(number: u32) -> Words {
    match number {
        0 => w("address vacant", "空号"),
        1 => w("address translation failure", "地址转换失败"),
        2 => w("network resource shortage", "网络资源不足"),
        3 => w("network failure", "网络故障"),
        4 => w("invalid teleservice", "电信业务无效"),
        5 => w("other network problem", "其他网络问题"),
        6 => w("unsupported network interface", "不支持的网络接口"),
        32 => w("no page response", "寻呼无响应"),
        33 => w("destination busy", "目的地忙"),
        34 => w("no acknowledgement", "没有确认"),
        35 => w("destination resource shortage", "目的地资源不足"),
        36 => w("delivery postponed", "投递被推迟"),
        37 => w("destination out of service", "目的地不在服务区"),
        38 => w("no longer at this address", "已不在此地址"),
        39 => w("other terminal problem", "其他终端问题"),
        64 => w("radio resource shortage", "无线资源不足"),
        65 => w("radio incompatibility", "无线接口不兼容"),
        66 => w("other radio problem", "其他无线问题"),
        67 => w("unsupported base station capability", "基站不支持"),
        96 => w("encoding problem", "编码问题"),
        97 => w("sending denied", "禁止发送"),
        98 => w("receiving denied", "禁止接收"),
        99 => w("supplementary service not supported", "不支持补充业务"),
        100 => w("SMS not supported", "不支持短信"),
        102 => w("an expected parameter is missing", "缺少预期参数"),
        103 => w("a mandatory parameter is missing", "缺少必选参数"),
        104 => w("unrecognised value", "无法识别的值"),
        105 => w("unexpected value", "意外的值"),
        106 => w("user data size error", "用户数据长度错误"),
        107 => w("other general problem", "其他一般问题"),
        108 => w("session not active", "会话未激活"),
        _ => RESERVED,
    }
}
