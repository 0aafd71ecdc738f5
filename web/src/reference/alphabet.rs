//! The 7-bit alphabet tables.

use leptos::prelude::*;
use septet::alphabet::{ESCAPE, Language};
use septet_words::{Words, w};

use crate::i18n::{t, tr};
use crate::widgets::{choice, named, panel};

#[component]
pub fn Alphabets() -> impl IntoView {
    let language = RwSignal::new(Language::Default);
    let tables = move || {
        let language = language.get();
        let main = match language.has_locking_table() && language != Language::Default {
            true => w("Locking shift table: one septet each", "锁定切换表：每个字符一个七位组"),
            false => w("Default table: one septet each", "默认表：每个字符一个七位组"),
        };
        let shifted = w("After an escape (1B): two septets each", "转义符（1B）之后：每个字符两个七位组");
        (table(main, &|code| language.locking(code)), table(shifted, &|code| language.single_shift(code)))
    };
    let content = view! {
        <div class="toolbar">
            {choice(w("Language", "语言"), named(Language::ALL), move || language.get(), move |chosen| language.set(chosen))}
            <span class="hint">{t("A code is its row plus its column. TS 23.038 6.2.1 and annex A.", "编码等于行值加列值。见 TS 23.038 6.2.1 及附录 A。")}</span>
        </div>
        <div class="tables">{tables}</div>
    };
    panel("alphabets", w("GSM 7-bit alphabets", "GSM 7 位字符集"), content)
}

fn table(title: Words, lookup: &dyn Fn(u8) -> Option<char>) -> AnyView {
    let cell = |code: u8| {
        let (class, text) = match lookup(code) {
            None if code == ESCAPE => ("escape", "ESC".into()),
            None => ("empty", String::new()),
            Some('\n') => ("spare", "LF".into()),
            Some('\r') => ("spare", "CR".into()),
            Some('\x0C') => ("spare", "FF".into()),
            Some(' ') => ("spare", "SP".into()),
            Some(character) => ("", character.to_string()),
        };
        let title = lookup(code).map(|character| format!("0x{code:02X} = U+{:04X}", u32::from(character)));
        view! { <td class=class title=title>{text}</td> }
    };
    code_table(title, 8, &|code| cell(code).into_any())
}

/// Sixteen codes to a row.
pub(super) fn code_table(title: Words, rows: u8, cell: &dyn Fn(u8) -> AnyView) -> AnyView {
    let row = |row: u8| view! { <tr><th scope="row">{format!("{row:X}0")}</th> {(0..16).map(|column| cell(row << 4 | column)).collect_view()}</tr> };
    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=tr(title)>
            <table class="codes">
                <caption>{tr(title)}</caption>
                <thead><tr><td /> {(0..16).map(|column| view! { <th scope="col">{format!("{column:X}")}</th> }).collect_view()}</tr></thead>
                <tbody>{(0..rows).map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
