//! The list of messages. Only the rows in sight exist.

use leptos::prelude::*;
use septet_inspect::visible::visible;
use septet_inspect::words::{self, w};

use super::Workbench;
use crate::i18n::say;
use crate::widgets::panel;

#[component]
pub fn MessageList(workbench: Workbench) -> impl IntoView {
    let row = move |index: usize| {
        let message = workbench.inspection.read().message(index);
        let (first, parts) = (message.parts[0], message.parts.clone());
        view! {
            <button class="row" aria-pressed=move || parts.contains(&workbench.current.get()).to_string() on:click=move |_| workbench.current.set(first)>
                <span class="who">{say(words::headline(message.kind, message.address.as_deref()))}</span>
                <bdi class="what">{visible(&message.text.or(message.data).unwrap_or_default()).into_owned()}</bdi>
            </button>
        }
    };
    let rows = move || (0..workbench.inspection.read().message_count()).map(row).collect_view();
    panel("messages", w("Messages", "短信"), view! { <div class="rows">{rows}</div> })
}
