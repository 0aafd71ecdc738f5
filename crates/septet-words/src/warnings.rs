//! The code points of public warnings: TS 23.041, ATIS-0700041 and TIA-1149.

use septet::Id::{self, *};

use crate::common::RESERVED;
use crate::phrase::{Phrase, Words, w};

pub(crate) fn wait(seconds: u32) -> Phrase {
    match seconds {
        0 => w("use the position at hand", "使用现有位置").into(),
        255 => w("the phone's default", "手机默认").into(),
        _ => w("{0} s", "{0} 秒").with(seconds),
    }
}

#[rustfmt::skip]
pub(crate) fn code(id: Id, number: u32) -> Option<Words> {
    let names: &[Words] = match id {
        Channel => return channel(number),
        // The types are in the order of their channels.
        WarningType if number <= 4 => return channel(4352 + number),
        WarningType => &[],
        BroadcastType => const { &[RESERVED, w("a message in the UMTS and LTE format", "UMTS 和 LTE 格式的消息")] },
        AreaElementType => const { &[RESERVED, w("longest wait", "最长等待时间"), w("polygon", "多边形"), w("circle", "圆形")] },
        TriggerType => const { &[RESERVED, w("each alert has its own area", "各警报使用各自的区域"), w("the alerts share their areas", "各警报共用区域")] },
        CmasRecordType => const { &[w("text", "正文"), w("the threat", "威胁情况"), w("identifier and expiry", "标识与失效时间")] },
        CmasCategory => const { &[
            w("geophysical", "地质"), w("weather", "气象"), w("public safety", "公共安全"), w("security", "治安"),
            w("rescue", "救援"), w("fire", "火灾"), w("health", "卫生"), w("environment", "环境"), w("transport", "交通"),
            w("infrastructure", "基础设施"), w("chemical, biological, nuclear or explosive", "化学、生物、核或爆炸"),
            w("other hazard", "其他灾害"),
        ] },
        CmasResponse => const { &[
            w("take shelter", "就地避险"), w("evacuate", "撤离"), w("prepare", "做好准备"), w("follow the plan", "执行预案"),
            w("follow the news", "关注消息"), w("avoid the hazard", "避开危险"), w("assess", "评估情况"), w("no action", "无需行动"),
        ] },
        CmasSeverity => const { &[w("extreme", "极端"), w("severe", "严重")] },
        CmasUrgency => const { &[w("immediate", "立即"), w("within the hour", "一小时内")] },
        CmasCertainty => const { &[w("observed", "已观测到"), w("likely", "很可能")] },
        _ => return None,
    };
    Some(names.get(number as usize).copied().unwrap_or(RESERVED))
}

/// TS 23.041 9.4.1.2.2. From 4383 the alerts repeat, for a second language.
#[rustfmt::skip]
fn channel(number: u32) -> Option<Words> {
    Some(match number {
        4096..=4351 => w("data download to the SIM", "下载数据到 SIM 卡"),
        4352 => w("earthquake warning (ETWS)", "地震预警（ETWS）"),
        4353 => w("tsunami warning (ETWS)", "海啸预警（ETWS）"),
        4354 => w("earthquake and tsunami warning (ETWS)", "地震及海啸预警（ETWS）"),
        4355 => w("test (ETWS)", "测试（ETWS）"),
        4356 => w("other emergency (ETWS)", "其他紧急情况（ETWS）"),
        4370 | 4383 => w("alert of the highest level (presidential, EU level 1)", "最高级别警报（总统级、欧盟 1 级）"),
        4371 | 4372 | 4384 | 4385 => w("extreme alert", "极端警报"),
        4373..=4378 | 4386..=4391 => w("severe alert", "严重警报"),
        4379 | 4392 => w("child abduction alert", "儿童绑架警报"),
        4380 | 4393 => w("monthly test", "每月测试"),
        4381 | 4394 => w("exercise", "演习"),
        4382 | 4395 => w("alert defined by the operator", "运营商自定义警报"),
        4396 | 4397 => w("public safety message", "公共安全消息"),
        4398 | 4399 => w("state or local test", "地方测试"),
        4400 => w("geo-fencing trigger", "地理围栏触发"),
        4357..=6399 => w("public warning", "公共预警"),
        6400 => w("EU information", "欧盟信息"),
        _ => return None,
    })
}
