//! The paste box and its controls.

use leptos::prelude::*;
use septet::{Direction, Layout};
use septet_inspect::examples::EXAMPLES;
use septet_inspect::words::w;

use super::Workbench;
use crate::i18n::t;
use crate::widgets::{button, button_if, choice, named_or};

#[component]
pub fn PasteBox(workbench: Workbench) -> impl IntoView {
    let source = workbench.source;
    let examples = EXAMPLES.iter().map(|&(title, text)| (Some(text), title.into()));
    let examples = [(None, w("Choose…", "请选择…").into())].into_iter().chain(examples).collect();
    let shown_example =
        move || source.with(|source| EXAMPLES.iter().map(|example| example.1).find(|&text| text == source.text));
    let detect = w("detect", "自动识别");
    view! {
        <section class="paste">
            <textarea
                id="paste"
                rows="4"
                spellcheck="false"
                autocapitalize="off"
                aria-label=t("PDUs to decode", "要解码的 PDU")
                placeholder=t("Paste one or several PDUs", "粘贴一个或多个 PDU")
                prop:value=move || source.read().text.clone()
                on:input=move |event| workbench.type_text(event_target_value(&event))
            />
            <div class="toolbar">
                {choice(w("Examples", "示例"), examples, shown_example, move |text| {
                    if let Some(text) = text {
                        workbench.load(text.into(), None);
                    }
                })}
                {choice(
                    w("Read as", "格式"),
                    named_or(detect, Layout::ALL),
                    move || source.read().options.layout,
                    move |layout| workbench.read_as(|options| options.layout = layout),
                )}
                {choice(
                    w("Direction", "方向"),
                    named_or(detect, Direction::ALL),
                    move || source.read().options.direction,
                    move |direction| workbench.read_as(|options| options.direction = direction),
                )}
                <div class="actions">
                    {button_if(w("Undo", "撤销"), move || workbench.can_undo(), move || workbench.undo())}
                    {button(w("Clear", "清空"), move || workbench.load(String::new(), None))}
                </div>
            </div>
        </section>
    }
}
