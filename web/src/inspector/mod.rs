//! The panes that show one PDU. They share one selection, and one colour per field.

mod detail;
mod diagram;
mod fields;
mod octets;
mod selection;
mod septets;

use leptos::prelude::*;

pub use selection::Selection;

#[component]
pub fn Inspector(selection: Selection, on_edit: Callback<Vec<u8>>) -> impl IntoView {
    view! {
        <div
            class="inspector"
            on:pointerover=move |event| selection.hover(&event)
            on:pointerleave=move |_| selection.hovered.set(None)
            on:click=move |event| selection.click(&event)
        >
            <fields::FieldTree selection />
            <detail::Detail selection on_edit />
            <septets::Septets selection />
            <octets::Octets selection />
        </div>
    }
}
