//! SMPP's `data_coding` 0 does not say what it is, so the user can.

use leptos::prelude::*;
use septet::{Encoding, Hints, Layout};
use septet_inspect::SMPP_ALPHABETS;
use septet_words::{self as words, w};

use crate::state::workbench::Workbench;
use crate::widgets::choice;

/// The encoding, and whether it is packed.
type Way = (Option<Encoding>, Option<bool>);

#[component]
pub fn DefaultAlphabet(workbench: Workbench) -> impl IntoView {
    let applies = Memo::new(move |_| {
        workbench.record().is_some_and(|record| record.layout == Layout::Smpp && record.hints.encoding.is_some())
    });
    let chosen = move || workbench.source.with(|source| (source.options.hints.encoding, source.options.hints.packed));
    let choose = move |way: Way| {
        let mut hints = Hints::default();
        (hints.encoding, hints.packed) = way;
        workbench.choose_alphabet(hints);
    };
    let control = move || {
        let ways = SMPP_ALPHABETS.map(|way| ((Some(way.0), Some(way.1)), words::smpp::alphabet(way.0, way.1).into()));
        let ways = [((None, None), w("detect", "自动识别").into())].into_iter().chain(ways).collect();
        view! { <div class="toolbar">{choice(w("SMPP’s default alphabet", "SMPP 默认字符集"), ways, chosen, choose)}</div> }
    };
    move || applies.get().then(control)
}
