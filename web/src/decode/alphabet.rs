//! SMPP's `data_coding` 0 does not say what it is, so the user can.

use leptos::prelude::*;
use septet::{Encoding, Hints, Layout};
use septet_words::{Words, w};

use crate::state::workbench::Workbench;
use crate::widgets::choice;

/// The encoding, and whether it is packed.
type Way = (Option<Encoding>, Option<bool>);

const WAYS: [(Way, Words); 4] = [
    ((None, None), w("detect", "自动识别")),
    ((Some(Encoding::Gsm7), Some(false)), w("GSM, one octet each", "GSM，每字符一个字节")),
    ((Some(Encoding::Gsm7), Some(true)), w("GSM, packed", "GSM，七位压缩")),
    ((Some(Encoding::Latin), Some(false)), w("Latin-1", "Latin-1")),
];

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
        let ways = WAYS.map(|(way, title)| (way, title.into())).into();
        view! { <div class="toolbar">{choice(w("SMPP’s default alphabet", "SMPP 默认字符集"), ways, chosen, choose)}</div> }
    };
    move || applies.get().then(control)
}
