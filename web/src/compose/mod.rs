//! The Compose view.

mod elements;
mod form;
mod meter;
mod options;
mod output;

use leptos::prelude::*;
use septet::{Encoding, Kind};
use septet_words::w;

use crate::i18n::{lang, t};
use crate::widgets::panel;

pub use form::Composer;

#[component]
pub fn ComposeView() -> impl IntoView {
    let composer = expect_context::<Composer>();
    let draft = composer.draft;
    let kind = Memo::new(move |_| draft.read().kind);
    let is_cdma = Memo::new(move |_| draft.read().layout.is_cdma());
    let address = move || match kind.get() {
        Kind::DeliverReport | Kind::SubmitReport if !is_cdma.get() => None,
        Kind::RpAck | Kind::RpError | Kind::RpSmma | Kind::CpAck | Kind::CpError => None,
        Kind::Deliver => Some(composer.text(w("From", "发送方"), "+15550100142", |draft| &mut draft.address)),
        _ => Some(composer.text(w("To", "接收方"), "+15550100142", |draft| &mut draft.address)),
    };
    let text_label = move || match draft.read().fixed_encoding() {
        Some(Encoding::Octets | Encoding::Compressed) => w("Data, in hex", "数据（十六进制）").get(lang()),
        _ => w("Text", "正文").get(lang()),
    };
    let form = view! {
        {address}
        <label class="input">
            <span>{text_label}</span>
            <textarea
                rows="5"
                dir="auto"
                prop:value=move || draft.read().text.clone()
                on:input=move |event| draft.write().text = event_target_value(&event)
            />
        </label>
        <meter::Meter composer />
        <details class="options">
            <summary>{t("Type and options", "类型与选项")}</summary>
            <options::Options composer />
        </details>
    };
    view! {
        <div class="columns">
            {panel("draft", w("Message", "短信"), form)}
            <output::Output composer />
        </div>
    }
}
