//! The options that each type of message has.

use leptos::prelude::*;
use septet::alphabet::Language;
use septet::{Encoding, Id, Kind, Layout, Value};
use septet_words::{self as words, Phrase, label, w};
use septet_workbench::compose::{Draft, Split};

use super::elements::Elements;
use super::form::Composer;
use crate::widgets::{choice, named, named_or};

#[component]
pub fn Options(composer: Composer) -> impl IntoView {
    let draft = composer.draft;
    let kind = Memo::new(move |_| draft.read().kind);
    let layout = Memo::new(move |_| draft.read().layout);
    let set_layout = move |layout: Layout| {
        draft.update(|draft| {
            let family = |layout: Layout| (layout.is_cdma(), layout == Layout::Smpp);
            if family(layout) != family(draft.layout) {
                (draft.kind, draft.encoding, draft.status, draft.reference) = (Kind::Submit, None, 0, 0);
            }
            draft.kind = if Draft::kinds(layout).contains(&draft.kind) { draft.kind } else { Kind::Submit };
            draft.layout = layout;
        });
    };
    let kinds =
        move || composer.choice(w("Type", "类型"), named(Draft::kinds(layout.get())), |draft| &mut draft.kind);
    view! {
        <div class="form">
            {choice(w("Layout", "格式"), named(Draft::LAYOUTS), move || draft.read().layout, set_layout)}
            {kinds}
            {move || match layout.get() {
                Layout::Smpp => smpp(composer, kind.get()),
                layout if layout.is_cdma() => cdma(composer, kind.get()),
                layout => gsm(composer, kind.get(), layout),
            }}
            {composer.text(w("E-mail gateway", "电子邮件网关"), "5550100199", |draft| &mut draft.gateway)}
            {composer.flag(w("Dial + as 011", "将 + 拨为 011"), |draft| &mut draft.north_american)}
        </div>
        <Elements composer />
    }
}

/// The values of a code that are not reserved, each with its meaning.
pub(super) fn codes(id: Id, values: impl Iterator<Item = u8>) -> Vec<(u8, Phrase)> {
    let titled = |code: u8| {
        let meaning = words::meaning(id, &Value::Number(code.into()))
            .filter(|meaning| !meaning.to_string().ends_with("reserved"))?;
        Some((code, words::same("{0}  {1}").with(format_args!("{code:02X}")).about(meaning)))
    };
    values.filter_map(titled).collect()
}

fn optional(none: Phrase, codes: Vec<(u8, Phrase)>) -> Vec<(Option<u8>, Phrase)> {
    [(None, none)].into_iter().chain(codes.into_iter().map(|(code, title)| (Some(code), title))).collect()
}

fn gsm(composer: Composer, kind: Kind, layout: Layout) -> Vec<AnyView> {
    use Kind::*;
    let name = |id| label(id).words;
    let mut inputs = Vec::new();
    let mut add = |kinds: &[Kind], input: &dyn Fn() -> AnyView| {
        inputs.extend((kinds.is_empty() || kinds.contains(&kind)).then(input))
    };
    let with_dcs = &[Submit, Deliver, StatusReport, DeliverReport, SubmitReport];
    let locking: Vec<_> = Language::ALL.iter().copied().filter(|language| language.has_locking_table()).collect();
    let encodings = [Encoding::Gsm7, Encoding::Ucs2, Encoding::Octets];

    add(&[], &|| composer.text(name(Id::Smsc), "+447700900000", |draft| &mut draft.smsc));
    add(&[Submit], &|| composer.text(name(Id::TpVp), "24h, 30d, 2030-01-01T00:00:00Z", |draft| &mut draft.validity));
    add(&[Deliver, StatusReport, SubmitReport], &|| composer.text(name(Id::TpScts), "", |draft| &mut draft.timestamp));
    add(&[StatusReport], &|| {
        composer.text(name(Id::TpDt), "2025-03-14T09:26:53+01:00", |draft| &mut draft.discharge_time)
    });
    add(&[StatusReport], &|| {
        composer.choice(name(Id::TpSt), codes(Id::TpSt, (0..0x80).filter(|code| code & 0x1F <= 0x10)), |draft| {
            &mut draft.status
        })
    });
    add(&[DeliverReport, SubmitReport], &|| {
        let causes =
            optional(w("none (the ACK form)", "无（ACK 形式）").into(), codes(Id::TpFcs, (0x80..=0xE0).chain([0xFF])));
        composer.choice(name(Id::TpFcs), causes, |draft| &mut draft.failure_cause)
    });
    if matches!(layout, Layout::Rp | Layout::Cp) {
        let cause = |id| composer.choice(name(id), codes(id, 0..128), |draft| &mut draft.relay_cause);
        add(&[DeliverReport, SubmitReport, RpError], &|| cause(Id::RpCause));
        add(&[CpError], &|| cause(Id::CpCause));
        add(&[Deliver, DeliverReport, SubmitReport, RpAck, RpError, RpSmma], &|| {
            composer.number(name(Id::RpReference), 255, |draft| &mut draft.reference)
        });
    }
    add(&[Command], &|| composer.choice(name(Id::TpCt), codes(Id::TpCt, 0..=0xE0), |draft| &mut draft.command_type));
    add(&[Command], &|| composer.number(name(Id::TpMn), 255, |draft| &mut draft.message_number));
    add(with_dcs, &|| {
        composer.choice(w("Encoding", "编码"), named_or(w("automatic", "自动"), &encodings), |draft| {
            &mut draft.encoding
        })
    });
    add(with_dcs, &|| {
        composer.choice(name(Id::DcsClass), optional(w("none", "无").into(), codes(Id::DcsClass, 0..4)), |draft| {
            &mut draft.class
        })
    });
    add(with_dcs, &|| {
        composer.choice(w("Locking shift table", "锁定切换表"), named(&locking), |draft| &mut draft.tables.locking)
    });
    add(with_dcs, &|| {
        composer.choice(w("Single shift table", "单次切换表"), named(Language::ALL), |draft| {
            &mut draft.tables.single_shift
        })
    });
    add(with_dcs, &|| composer.optional_octet(w("Exact TP-DCS", "指定 TP-DCS"), "0xC8", |draft| &mut draft.dcs));
    add(&[], &|| composer.number(words::same("TP-PID"), 255, |draft| &mut draft.pid));
    add(&[Submit, StatusReport, Command], &|| composer.number(name(Id::TpMr), 255, |draft| &mut draft.reference));
    add(&[Submit, Deliver], &|| {
        composer
            .number(w("Reference of the parts", "长短信参考号"), u16::MAX, |draft| &mut draft.concat_reference)
    });

    let report_flag = match kind {
        Deliver => name(Id::TpSri),
        StatusReport => w("Answers a command", "针对命令"),
        _ => w("Ask for a status report", "请求状态报告"),
    };
    add(&[Submit, Deliver, StatusReport, Command], &|| composer.flag(report_flag, |draft| &mut draft.status_report));
    add(&[Submit, Deliver], &|| {
        composer.flag(w("16-bit reference", "16 位参考号"), |draft| &mut draft.wide_reference)
    });
    add(&[Submit, Deliver], &|| composer.flag(name(Id::TpRp), |draft| &mut draft.reply_path));
    add(&[Submit], &|| composer.flag(name(Id::TpRd), |draft| &mut draft.reject_duplicates));
    add(&[Submit], &|| {
        composer.flag(w("Enhanced validity format", "增强有效期格式"), |draft| &mut draft.enhanced_validity)
    });
    add(&[Submit], &|| composer.flag(name(Id::VpSingleShot), |draft| &mut draft.single_shot));
    add(&[Deliver, StatusReport], &|| composer.flag(name(Id::TpMms), |draft| &mut draft.more_messages));
    add(&[Deliver, StatusReport], &|| composer.flag(name(Id::TpLp), |draft| &mut draft.loop_prevention));
    inputs
}

fn smpp(composer: Composer, kind: Kind) -> Vec<AnyView> {
    use Encoding::*;
    let mut inputs = vec![
        composer
            .text(w("The application’s address", "应用的地址"), "Pumps", |draft| &mut draft.smpp.own_address),
        composer.text(words::same("service_type"), "", |draft| &mut draft.smpp.service_type),
        composer.number(words::same("sequence_number"), i32::MAX as u32, |draft| &mut draft.smpp.sequence),
    ];
    if kind == Kind::StatusReport {
        inputs.extend([
            composer.text(words::same("message_id"), "1A2B", |draft| &mut draft.smpp.message_id),
            composer.text(words::same("stat"), "DELIVRD, UNDELIV, EXPIRED", |draft| &mut draft.smpp.stat),
            composer.number(words::same("err"), 255, |draft| &mut draft.status),
            composer.text(words::same("submit date"), "", |draft| &mut draft.timestamp),
            composer.text(words::same("done date"), "2025-03-14T09:26:53+01:00", |draft| &mut draft.discharge_time),
        ]);
        return inputs;
    }
    let encodings = named_or(w("automatic", "自动"), &[Gsm7, Ucs2, Latin, Ascii, Octets]);
    inputs.extend([
        composer.choice(w("Encoding", "编码"), encodings, |draft| &mut draft.encoding),
        composer.optional_octet(w("Exact data_coding", "指定 data_coding"), "0xF1", |draft| &mut draft.dcs),
        composer.choice(w("A long text goes as", "长短信的发送方式"), named(Split::ALL), |draft| {
            &mut draft.smpp.split
        }),
        composer.number(words::same("protocol_id"), 255, |draft| &mut draft.pid),
        composer.flag(w("Pack the septets", "打包七位组"), |draft| &mut draft.smpp.packed),
    ]);
    if kind == Kind::Submit {
        inputs.extend([
            composer.text(words::same("validity_period"), "24h", |draft| &mut draft.validity),
            composer.flag(w("Ask for a receipt", "请求状态报告"), |draft| &mut draft.status_report),
        ]);
    }
    inputs
}

fn cdma(composer: Composer, kind: Kind) -> Vec<AnyView> {
    use Encoding::*;
    let name = |id| label(id).words;
    let pick = |id, last: u8, lens| {
        composer.choice(name(id), optional(w("left out", "不包含").into(), codes(id, 0..=last)), lens)
    };
    let reply = composer.optional_octet(name(Id::ReplySequence), "0–63", |draft| &mut draft.cdma.bearer_reply);
    if kind == Kind::Acknowledge {
        return vec![reply, pick(Id::CauseCode, 108, |draft| &mut draft.cdma.cause)];
    }
    let encodings = named_or(w("automatic", "自动"), &[Ascii, Ucs2, Octets, Ia5, Latin, LatinHebrew, Gsm7, Is91]);
    let mut inputs = vec![
        composer.choice(w("Encoding", "编码"), encodings, |draft| &mut draft.encoding),
        composer.optional_octet(w("GSM DCS instead", "改用 GSM DCS"), "0x08", |draft| &mut draft.dcs),
        composer.number(name(Id::MessageId), u16::MAX, |draft| &mut draft.reference),
        composer.number(w("Teleservice (0: automatic)", "电信业务（0 为自动）"), u16::MAX, |draft| {
            &mut draft.cdma.teleservice
        }),
        composer
            .number(w("Reference of the parts", "长短信参考号"), u16::MAX, |draft| &mut draft.concat_reference),
        reply,
        composer.text(name(Id::ValidFor), "24h", |draft| &mut draft.validity),
        composer.text(name(Id::DeferredFor), "90m", |draft| &mut draft.cdma.deferred),
        composer.text(name(Id::Callback), "5550100142", |draft| &mut draft.cdma.callback),
        pick(Id::Priority, 3, |draft| &mut draft.cdma.priority),
        pick(Id::Privacy, 3, |draft| &mut draft.cdma.privacy),
        pick(Id::Alert, 3, |draft| &mut draft.cdma.alert),
        pick(Id::DisplayMode, 2, |draft| &mut draft.cdma.display_mode),
        pick(Id::CdmaLanguage, 7, |draft| &mut draft.cdma.language),
        composer.optional_octet(name(Id::MessageCount), "0–99", |draft| &mut draft.cdma.message_count),
        composer.optional_octet(name(Id::UserResponse), "", |draft| &mut draft.cdma.response),
    ];
    let timestamp = || composer.text(name(Id::CentreTime), "", |draft| &mut draft.timestamp);
    match kind {
        Kind::Deliver => inputs.extend([
            timestamp(),
            composer.number(w("Broadcast category", "广播类别"), u16::MAX, |draft| &mut draft.cdma.category),
        ]),
        Kind::DeliveryAck => {
            inputs.extend([timestamp(), composer.number(name(Id::MessageStatus), 255, |draft| &mut draft.status)])
        }
        Kind::DeliverReport | Kind::SubmitReport => {
            inputs.push(composer.optional_octet(name(Id::TpFcs), "0xD3", |draft| &mut draft.failure_cause))
        }
        _ => {}
    }
    inputs.extend([
        composer.flag(name(Id::DeliveryAckWanted), |draft| &mut draft.status_report),
        composer.flag(name(Id::UserAckWanted), |draft| &mut draft.cdma.user_ack),
        composer.flag(name(Id::ReadAckWanted), |draft| &mut draft.cdma.read_ack),
    ]);
    inputs
}
