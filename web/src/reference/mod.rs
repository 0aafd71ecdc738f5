//! The Reference view. Everything in it is drawn from the codec's own data.

mod alphabet;
mod codes;
mod dcs;
mod way;

use leptos::prelude::*;

#[component]
pub fn ReferenceView() -> impl IntoView {
    view! {
        <codes::Codes />
        <alphabet::Alphabets />
        <dcs::DcsExplorer />
        <way::Way />
    }
}
