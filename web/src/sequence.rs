//! The sequence diagram. Each arrow is a button that opens its PDU.

use leptos::prelude::*;
use septet_words::w;
use septet_workbench::sequence::{Arrow, Party};

use crate::i18n::{say, t};

pub fn diagram(arrows: Vec<Arrow>, open: Callback<usize>) -> AnyView {
    let name = |party| match party {
        Party::Phone => w("Phone", "手机"),
        Party::Centre => w("Service centre", "短信中心"),
        Party::Other => w("Other party", "对方"),
    };
    let any_inferred = arrows.iter().any(|arrow| arrow.inferred);
    let arrow = |arrow: Arrow| {
        let side = if arrow.from.min(arrow.to) == Party::Phone { "near" } else { "far" };
        let way = if arrow.from < arrow.to { "rightward" } else { "leftward" };
        view! {
            <button class=format!("arrow {side} {way}") class:inferred=arrow.inferred on:click=move |_| open.run(arrow.pdu)>
                <span class="unseen">{say(w("{0} to {1}: ", "{0}到{1}：").about(name(arrow.from)).about(name(arrow.to)))}</span>
                <bdi class="label">{say(arrow.label)}</bdi>
                <span class="shaft" />
                <bdi class="hint">{arrow.detail.map(say)}</bdi>
            </button>
        }
    };
    view! {
        <div class="sequence">
            <div class="parties">{[Party::Phone, Party::Centre, Party::Other].map(|party| view! { <b>{say(name(party))}</b> })}</div>
            <div class="arrows">{arrows.into_iter().map(arrow).collect_view()}</div>
        </div>
        <p class="hint">
            {t("Click an arrow to open its PDU. ", "点击箭头可打开对应的 PDU。")}
            {any_inferred.then(|| t("A dashed one was not seen, but follows from the PDU that it opens.", "虚线箭头并未出现在记录中，而是由它所打开的 PDU 推断得出。"))}
        </p>
    }
    .into_any()
}
