//! One search over the errors of modems, networks and SMPP.

use leptos::prelude::*;
use septet_words::{codes, w};

use crate::i18n::{lang, say, t};
use crate::widgets::{panel, text_input};

#[component]
pub fn Codes() -> impl IntoView {
    let (all, query) = (codes::all(), RwSignal::new(String::new()));
    let set_query = Callback::new(move |typed| {
        query.set(typed);
        None
    });
    let row = |code: &codes::Code| {
        view! { <li><code>{code.name()}</code> " " {say(w("{0}. ", "{0}。").about(code.meaning.clone()))} <span class="hint">{say(code.advice)}</span></li> }
    };
    let found = move || {
        let query = query.get();
        let rows: Vec<_> =
            all.iter().filter(|code| !query.trim().is_empty() && code.matches(&query, lang())).map(row).collect();
        if rows.is_empty() {
            let hint = match query.trim() {
                "" => w(
                    "+CMS and +CME errors, TP-ST, TP-FCS, RP causes and SMPP statuses, by number or by word.",
                    "按数字或关键词查找 +CMS 与 +CME 错误、TP-ST、TP-FCS、RP 原因和 SMPP 状态。",
                ),
                _ => w(
                    "No standard code matches. A maker’s own codes are in its manual.",
                    "没有匹配的标准代码。厂商自定义的代码请查阅其手册。",
                ),
            };
            return view! { <p class="hint">{say(hint)}</p> }.into_any();
        }
        view! { <ul class="found-codes" tabindex="0" aria-label=t("Matching codes", "匹配的代码")>{rows}</ul> }
            .into_any()
    };
    let content = (text_input(w("Search", "搜索"), "+CMS ERROR: 500", String::new(), set_query), found);
    panel("error-codes", w("Error codes", "错误代码"), content)
}
