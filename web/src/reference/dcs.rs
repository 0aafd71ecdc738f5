//! The DCS explorer.

use leptos::prelude::*;
use septet::gsm::Dcs;
use septet::{Encoding, Field};
use septet_words::{self as words, label, w};

use super::alphabet::code_table;
use crate::browser;
use crate::i18n::{say, t};
use crate::widgets::panel;

#[component]
pub fn DcsExplorer() -> impl IntoView {
    let chosen = RwSignal::new(0x08_u8);
    let cell = move |code: u8| {
        let (colour, text) = match Dcs(code).encoding() {
            _ if Dcs(code).is_reserved() => ("empty", "·"),
            Encoding::Gsm7 => ("blue", "7"),
            Encoding::Octets => ("green", "8"),
            Encoding::Ucs2 => ("pink", "U"),
            _ => ("olive", "Z"),
        };
        view! { <td class=colour class:step=move || chosen.get() == code data-code=code>{text}</td> }.into_any()
    };
    let switch = move |place: u8| {
        let bit = move || chosen.get() >> place & 1;
        view! {
            <button
                aria-label=move || say(w("Flip bit {0}, now {1}", "翻转第 {0} 位，当前为 {1}").with(place).with(bit()))
                on:click=move |_| chosen.update(|code| *code ^= 1 << place)
            >
                {bit}
            </button>
        }
    };
    let explanation = move || {
        let code = chosen.get();
        let field = Dcs(code).field()?;
        let row = |part: &Field| {
            let meaning = words::meaning(part.id, &part.value).map(say);
            view! { <tr><td><code>{words::mask(part, &[code])}</code></td> <td>{say(label(part.id).words)}</td> <td>{meaning}</td></tr> }
        };
        Some(view! {
            <h3>{format!("0x{code:02X}: ")} {words::meaning(field.id, &field.value).map(say)}</h3>
            <table class="plain"><tbody>{field.children.iter().map(row).collect_view()}</tbody></table>
        })
    };
    let legend =
        w("7: 7-bit, 8: data, U: UCS-2, Z: compressed, ·: reserved", "7：7 位，8：数据，U：UCS-2，Z：压缩，·：保留");
    let content = view! {
        <div class="tables">
            <div class="pickable" on:click=move |event| browser::index_at(&event, "data-code").into_iter().for_each(|code| chosen.set(code as u8))>
                {code_table(legend, 16, &cell)}
            </div>
            <div>
                <div class="flip">
                    <span class="switches">{(0..8).rev().map(switch).collect_view()}</span>
                    <span class="hint">{t("Flip a bit, or pick a value in the table.", "翻转某一位，或在表中选择一个值。")}</span>
                </div>
                <div aria-live="polite">{explanation}</div>
            </div>
        </div>
    };
    panel("dcs", w("Data coding scheme (TP-DCS)", "数据编码方案（TP-DCS）"), content)
}
