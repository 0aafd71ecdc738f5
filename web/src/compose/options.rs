//! The options that each type of message has.

use leptos::prelude::*;
use septet::alphabet::Language;
use septet::{Encoding, Id, Kind, Layout, Value};
use septet_inspect::Phrase;
use septet_inspect::words::{self, label, w};

use super::Composer;
use super::elements::Elements;
use crate::widgets::{named, named_or};

#[component]
pub fn Options(composer: Composer) -> impl IntoView {
    let kind = Memo::new(move |_| composer.draft.read().kind);
    view! {
        <div class="form">
            {composer.choice(w("Layout", "格式"), named(Layout::ALL), |draft| &mut draft.layout)}
            {composer.choice(w("Type", "类型"), named(Kind::ALL), |draft| &mut draft.kind)}
            {move || gsm(composer, kind.get())}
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

fn gsm(composer: Composer, kind: Kind) -> Vec<AnyView> {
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
