//! The code points of what a message carries: EMS, SIM toolkit packets and WAP.

use septet::Id::{self, *};

use crate::common::RESERVED;
use crate::phrase::{Words, same, w};

#[rustfmt::skip]
pub(crate) fn code(id: Id, number: u32) -> Option<Words> {
    let names: &[Words] = match id {
        HeaderSource => const { &[RESERVED, w("the original sender", "原发送方"), w("the original recipient", "原接收方"), w("the service centre", "短信中心")] },
        Alignment => const { &[w("left", "左对齐"), w("centre", "居中"), w("right", "右对齐"), w("as the language has it", "随语言默认")] },
        FontSize => const { &[w("normal", "正常"), w("large", "大"), w("small", "小")] },
        Foreground | Background => const { &[
            w("black", "黑"), w("dark grey", "深灰"), w("dark red", "深红"), w("dark yellow", "深黄"), w("dark green", "深绿"), w("dark cyan", "深青"),
            w("dark blue", "深蓝"), w("dark magenta", "深品红"), w("grey", "灰"), w("white", "白"), w("red", "红"), w("yellow", "黄"),
            w("green", "绿"), w("cyan", "青"), w("blue", "蓝"), w("magenta", "品红"),
        ] },
        Sound => const { &[
            w("high chimes", "高音钟声"), w("low chimes", "低音钟声"), w("ding", "叮"), w("ta-da", "嗒哒"), w("notify", "提示音"),
            w("drum", "鼓声"), w("claps", "掌声"), w("fanfare", "号角"), w("high chord", "高音和弦"), w("low chord", "低音和弦"),
        ] },
        Animation => const { &[
            w("flirty", "俏皮"), w("glad", "高兴"), w("sceptical", "怀疑"), w("sad", "难过"), w("wow", "惊叹"), w("crying", "哭泣"),
            w("winking", "眨眼"), w("laughing", "大笑"), w("indifferent", "冷淡"), w("in love", "爱慕"), w("confused", "困惑"),
            w("tongue out", "吐舌"), w("angry", "生气"), w("wearing glasses", "戴眼镜"), w("devil", "魔鬼"),
        ] },
        ObjectType if number == 0xFF => return Some(w("a request for data formats", "数据格式请求")),
        ObjectType => const { &[
            w("predefined sound", "预定义声音"), same("iMelody"), w("black and white picture", "黑白图片"), w("grey picture", "灰度图片"),
            w("colour picture", "彩色图片"), w("predefined animation", "预定义动画"), w("black and white animation", "黑白动画"),
            w("grey animation", "灰度动画"), w("colour animation", "彩色动画"), same("vCard"), same("vCalendar"),
            w("vector graphic", "矢量图形"), w("polyphonic melody", "和弦铃声"),
        ] },
        CompressionMethod => const { &[same("LZSS")] },
        VoicemailAction => const { &[w("notification", "通知"), w("confirms deletion", "删除确认")] },

        Integrity => const { &[w("none", "无"), w("redundancy check", "冗余校验"), w("cryptographic checksum", "加密校验和"), w("digital signature", "数字签名")] },
        CounterRule => const { &[w("no counter", "无计数器"), w("not checked", "不检查"), w("must be higher", "必须更大"), w("must be one higher", "必须恰好大一")] },
        ResponseRule => const { &[w("never", "不需要"), w("always", "总是需要"), w("on an error", "出错时需要")] },
        Algorithm => return Some(match number {
            0 => w("known to both sides", "双方约定"),
            1 => w("DES, or CRC-16 for a redundancy check", "DES（冗余校验时为 CRC-16）"),
            2 => same("AES"),
            5 => w("triple DES with two keys, or CRC-32", "双密钥 3DES（冗余校验时为 CRC-32）"),
            9 => w("triple DES with three keys", "三密钥 3DES"),
            _ => return None,
        }),
        ResponseStatus => const { &[
            w("all is well", "正常"), w("the integrity check failed", "完整性校验失败"), w("the counter is too low", "计数器过小"),
            w("the counter is too high", "计数器过大"), w("the counter is blocked", "计数器已锁"), w("ciphering error", "加密错误"),
            w("unidentified security error", "未知安全错误"), w("not enough memory", "存储不足"), w("more time is needed", "需要更多时间"),
            w("unknown application", "未知应用"), w("security level too low", "安全级别不足"),
            w("the response follows by SMS-SUBMIT", "响应随后通过 SMS-SUBMIT 发送"), w("the response follows by USSD", "响应随后通过 USSD 发送"),
        ] },

        WspType => return matches!(number, 6 | 7).then_some(w("push", "推送")),
        WspApplication => return [(2, w("the browser", "浏览器")), (4, same("MMS")), (7, w("device management", "设备管理"))].into_iter().find(|known| known.0 == number).map(|known| known.1),
        MmsType => return [(2, w("notification", "通知")), (6, w("delivery report", "送达报告")), (8, w("read report", "已读报告"))].into_iter().find(|known| known.0 == number).map(|known| known.1),
        MmsClass => const { &[w("personal", "个人"), w("advertisement", "广告"), w("informational", "信息"), w("automatic", "自动")] },
        Charset => return (number == 106).then_some(same("UTF-8")),
        _ => return None,
    };
    Some(names.get(number as usize).copied().unwrap_or(RESERVED))
}
