//! The sequence diagram. Each arrow is a button that opens its PDU.

use leptos::prelude::*;
use septet_words::w;
use septet_workbench::sequence::{Arrow, Diagram};

use crate::i18n::{say, t};

pub fn diagram(Diagram { parties, arrows }: Diagram, open: Callback<usize>) -> AnyView {
    let name = |party: usize| parties[party].clone();
    let gaps = parties.len().max(2) - 1;
    let any_inferred = arrows.iter().any(|arrow| arrow.inferred);
    let arrow = |arrow: Arrow| {
        let [left, width] = [arrow.from.min(arrow.to), arrow.from.abs_diff(arrow.to)].map(|count| count.to_string());
        let route =
            if arrow.refused { w("{0}, not sent: ", "{0}，未发出：") } else { w("{0} to {1}: ", "{0}到{1}：") };
        let way = if arrow.from < arrow.to { "rightward" } else { "leftward" };
        view! {
            <button class=format!("arrow {way}") style=("--left", left) style=("--width", width) class:inferred=arrow.inferred class:refused=arrow.refused on:click=move |_| open.run(arrow.pdu)>
                <span class="unseen">{say(route.about(name(arrow.from)).about(name(arrow.to)))}</span>
                <bdi class="label">{say(arrow.label)}</bdi>
                <span class="shaft" />
                <bdi class="hint">{arrow.detail.map(say)}</bdi>
                {arrow.when.map(|when| view! { <bdi class="hint">{say(when)}</bdi> })}
            </button>
        }
    };
    view! {
        <div class="scroll">
            <div class="sequence" style=("--gaps", gaps.to_string())>
                <div class="parties">{parties.iter().map(|party| view! { <b>{say(party.clone())}</b> }).collect_view()}</div>
                <div class="arrows">{arrows.into_iter().map(arrow).collect_view()}</div>
            </div>
        </div>
        <p class="hint">
            {t("Click an arrow to open its PDU. ", "点击箭头可打开对应的 PDU。")}
            {any_inferred.then(|| t("A dashed one was not seen, but follows from the PDU that it opens.", "虚线箭头并未出现在记录中，而是由它所打开的 PDU 推断得出。"))}
        </p>
    }
    .into_any()
}
