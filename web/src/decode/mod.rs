//! The Decode view.

mod list;
mod paste;
mod state;
mod summary;

use leptos::prelude::*;

pub use state::Workbench;

use crate::inspector::{Inspector, Selection};

#[component]
pub fn DecodeView() -> impl IntoView {
    let workbench = expect_context::<Workbench>();
    let selection = Selection::new(Signal::derive(move || workbench.record()));
    let several = Memo::new(move |_| workbench.inspection.read().message_count() > 1);
    let any = Memo::new(move |_| !workbench.inspection.read().records().is_empty());
    let on_edit = Callback::new(move |octets: Vec<u8>| workbench.edit(&octets));
    view! {
        <paste::PasteBox workbench />
        <summary::InputFindings workbench />
        {move || several.get().then(|| view! { <list::MessageList workbench /> })}
        {move || any.get().then(|| view! {
            <summary::Summary workbench selection />
            <Inspector selection on_edit />
        })}
    }
}
