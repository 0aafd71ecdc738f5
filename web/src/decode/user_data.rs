//! What bare user data cannot say about itself, for the user to choose.

use leptos::prelude::*;
use septet::{Encoding, Id, Layout};
use septet_words::{Phrase, w};

use crate::i18n::t;
use crate::inspector::Selection;
use crate::state::workbench::Workbench;
use crate::widgets::{checkbox, choice, named};

#[component]
pub fn Choices(workbench: Workbench, selection: Selection) -> impl IntoView {
    let applies = Memo::new(move |_| workbench.record().is_some_and(|record| record.layout == Layout::UserData));
    move || applies.get().then(|| controls(workbench, selection))
}

/// Each control shows how the data is being read, whether that was chosen or detected.
fn controls(workbench: Workbench, selection: Selection) -> AnyView {
    let hints = move || selection.tree.read().record.hints;
    let width = move |id| {
        let tree = selection.tree.read();
        tree.last(id).map_or(0, |node| tree.nodes[node].field.positions().count())
    };
    let encoding = Memo::new(move |_| hints().encoding.unwrap_or(Encoding::Gsm7));
    let alphabet = choice(
        w("Alphabet", "字符集"),
        named(&[Encoding::Gsm7, Encoding::Ucs2, Encoding::Octets]),
        move || encoding.get(),
        move |chosen| workbench.change_hints(|hints| hints.encoding = Some(chosen)),
    );
    let length = checkbox(
        w("Starts with TP-UDL", "以 TP-UDL 开头"),
        Signal::derive(move || width(Id::TpUdl) > 0),
        Callback::new(move |chosen| workbench.change_hints(|hints| hints.has_length = Some(chosen))),
    );
    let header = checkbox(
        w("Has a header", "含数据头"),
        Signal::derive(move || hints().has_header.unwrap_or_else(|| width(Id::Header) > 0)),
        // The fill bits follow from the header's size, until they are chosen again.
        Callback::new(move |chosen| {
            workbench.change_hints(|hints| (hints.has_header, hints.fill_bits) = (Some(chosen), None))
        }),
    );
    let fill_bits = move || {
        choice(
            w("Fill bits", "填充位"),
            (0..7).map(|bits| (bits, Phrase::literal(bits))).collect(),
            move || hints().fill_bits.unwrap_or_else(|| width(Id::FillBits) as u8),
            move |chosen| workbench.change_hints(|hints| hints.fill_bits = Some(chosen)),
        )
    };
    view! {
        <div class="toolbar" role="group" aria-label=t("How to read the user data", "用户数据的解析方式")>
            {alphabet} {length} {header} {move || (encoding.get() == Encoding::Gsm7).then(fill_bits)}
        </div>
    }
    .into_any()
}
