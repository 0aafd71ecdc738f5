//! The live count: what the text costs, where it breaks, and how to make it cheaper.

use leptos::prelude::*;
use septet::Encoding;
use septet::alphabet::Language;
use septet_words::{Named, w};
use septet_workbench::compose::{Advice, Plan, Share};
use septet_workbench::ems;

use crate::enhanced::enhanced;
use crate::i18n::{say, t};
use crate::state::composer::Composer;
use crate::widgets::{message_text, primary_button};

#[component]
pub fn Meter(composer: Composer) -> impl IntoView {
    move || {
        let draft = composer.draft.read().as_shown();
        let (plan, advice) = (draft.plan().ok(), draft.advice());
        let parts = if draft.elements.is_empty() { Vec::new() } else { draft.compose().unwrap_or_default() };
        let enhanced = ems::lay_out(&parts.into_iter().map(|part| part.record).collect::<Vec<_>>()).map(enhanced);
        view! {
            <div class="meter">
                {plan.as_ref().map(count)}
                {plan.iter().flat_map(|plan| plan.shares.iter().zip(1..)).filter(|(share, _)| share.used > 0).map(|(each, number)| share(each, number, &advice.outsiders)).collect_view()}
                {enhanced}
                {offers(composer, advice)}
            </div>
        }
    }
}

fn count(plan: &Plan) -> AnyView {
    let unit = match plan.encoding {
        Encoding::Gsm7 => w("septets", "个七位组"),
        Encoding::Ucs2 => w("UTF-16 units", "个 UTF-16 单元"),
        Encoding::Octets | Encoding::Compressed => w("octets", "个字节"),
        _ => w("characters", "个字符"),
    };
    let used: usize = plan.shares.iter().map(|share| share.used).sum();
    let (left, header) = plan.shares.last().map_or((0, 0), |last| (last.capacity - last.used, last.header_octets));
    let parts = w("{0} part(s)", "{0} 段").with(plan.shares.len());
    view! {
        <ul class="facts" aria-live="polite">
            <li><strong>{say(parts)}</strong></li>
            <li>{say(plan.encoding.words())}</li>
            <li>{say(w("{0} {1}, room for {2} more", "{0} {1}，还可容纳 {2} 个").with(used).about(unit).with(left))}</li>
            {(header > 0).then(|| view! { <li>{say(w("{0} octets of header in each", "每段数据头占 {0} 字节").with(header))}</li> })}
        </ul>
    }
    .into_any()
}

fn share(share: &Share, number: usize, outsiders: &[char]) -> AnyView {
    view! {
        <div class="share">
            <span class="hint">{say(w("Part {0}: {1} of {2}", "第 {0} 段：{1} / {2}").with(number).with(share.used).with(share.capacity))}</span>
            <p>{message_text(&share.text, outsiders)}</p>
        </div>
    }
    .into_any()
}

fn offers(composer: Composer, advice: Advice) -> Option<AnyView> {
    let draft = composer.draft;
    let replace = advice.look_alikes.map(|saving| {
        let label = w("Replace look-alikes: {0} part(s)", "替换为形近字符：{0} 段").with(saving.parts);
        primary_button(label, move || draft.write().text = saving.change.clone())
    });
    let tables = advice.tables.map(|saving| {
        let tables = saving.change;
        let language = if tables.locking == Language::Default { tables.single_shift } else { tables.locking };
        let label = w("Use the {0} table: {1} part(s)", "使用{0}表：{1} 段").about(language.words()).with(saving.parts);
        primary_button(label, move || draft.write().tables = tables)
    });
    let cause = t(
        "The marked characters are not in the 7-bit alphabet, so the whole text needs UCS-2.",
        "标出的字符不在 7 位字符集中，因此全文需要使用 UCS-2。",
    );
    (!advice.outsiders.is_empty())
        .then(|| view! { <div class="offers"><span class="hint">{cause}</span> {replace} {tables}</div> }.into_any())
}
