//! The Modem view.

mod connect;
mod console;
mod conversations;
mod status;
mod storage;
mod ussd;

use leptos::prelude::*;

use crate::i18n::{say, t};
use crate::state::modem::Modem;

#[component]
pub fn ModemView() -> impl IntoView {
    let modem = expect_context::<Modem>();
    let notice = move |phrase: septet_words::Phrase| {
        let shown = phrase.clone();
        view! {
            <div class="finding warning" role="alert">
                <p>{say(shown)}</p>
                <button on:click=move |_| modem.notices.write().retain(|other| *other != phrase)>{t("Dismiss", "关闭")}</button>
            </div>
        }
    };
    view! {
        {move || match modem.link.get() {
            None => view! { <connect::Connect modem /> }.into_any(),
            Some(link) => view! { <status::StatusPanel modem link /> }.into_any(),
        }}
        {move || modem.notices.get().into_iter().map(notice).collect_view()}
        <div class="columns">
            <div class="side">
                <conversations::Conversations modem />
                {move || modem.link.read().is_some().then(|| view! { <storage::Storage modem /> <ussd::Ussd modem /> })}
            </div>
            <console::Console modem />
        </div>
    }
}
