//! The PDUs that come out.

use leptos::prelude::*;
use septet_words::{Phrase, w};
use septet_workbench::compose::{Part, Spelling};

use crate::browser;
use crate::i18n::{say, t};
use crate::state::composer::Composer;
use crate::state::modem::Modem;
use crate::state::route::View;
use crate::state::workbench::Workbench;
use crate::widgets::{button, button_if, choice, copy_button, named, panel};

#[component]
pub fn Output(
    composer: Composer,
    parts: Memo<Result<Vec<Part>, Phrase>>,
    shown: Memo<usize>,
    chosen: RwSignal<usize>,
) -> impl IntoView {
    let workbench = expect_context::<Workbench>();
    let modem = expect_context::<Modem>();
    let spelling = RwSignal::new(Spelling::At);
    let content = move || {
        match parts.get() {
        Ok(parts) => {
            let total = parts.len();
            let for_modem = parts.iter().any(|part| part.record.command().is_some());
            let how = t(
                "End the command with CR alone, wait for “>”, send the hex, then Ctrl-Z.",
                "命令只以 CR 结尾；等到“>”出现后发送十六进制内容，再发送 Ctrl-Z。",
            );
            let actions = for_modem.then(|| modem_actions(&parts, composer, modem));
            let title = move |index: usize| {
                let title = say(w("Part {0} of {1}", "第 {0} 段，共 {1} 段").with(index + 1).with(total));
                match total {
                    1 => view! { <h3>{title}</h3> }.into_any(),
                    _ => view! { <button aria-pressed=move || (shown.get() == index).to_string() on:click=move |_| chosen.set(index)>{title}</button> }.into_any(),
                }
            };
            let parts = parts.into_iter().enumerate().map(|(index, each)| part(each, title(index), spelling.get(), workbench));
            (actions, parts.collect_view(), for_modem.then(|| view! { <p class="hint">{how}</p> })).into_any()
        }
        Err(_) if composer.draft.with(|draft| draft.address.is_empty() && draft.text.is_empty()) => {
            view! { <p class="hint">{t("Type a number and a text, and the PDU appears here.", "输入号码和正文，PDU 就会显示在这里。")}</p> }.into_any()
        }
        Err(problem) => view! { <p class="problem" role="alert">{say(problem)}</p> }.into_any(),
    }
    };
    let toolbar = view! {
        <div class="toolbar">
            {choice(w("Show as", "显示为"), named(Spelling::ALL), move || spelling.get(), move |chosen| spelling.set(chosen))}
            <div class="actions">
                {copy_button(w("Copy link", "复制链接"), move || browser::show_fragment(&composer.draft.read_untracked().to_fragment()))}
            </div>
        </div>
    };
    panel("output", w("PDUs", "PDU"), (toolbar, content))
}

fn modem_actions(parts: &[Part], composer: Composer, modem: Modem) -> AnyView {
    let records: Vec<_> = parts.iter().map(|part| part.record.clone()).collect();
    let to_write = records.clone();
    let send = move || {
        modem.send(records.clone());
        // The next long message must not share this one's reference.
        composer.draft.write().concat_reference = browser::random_octet().into();
        View::Modem.open();
    };
    let write = move || {
        to_write.iter().for_each(|record| modem.drive(|driver| driver.write(record.octets.to_vec())));
        View::Modem.open();
    };
    let target = move || match (modem.is_ready(), modem.is_simulated()) {
        (false, _) => {
            Some(view! { <a href="#modem">{t("Connect a modem to send", "连接模块后即可发送")}</a> }.into_any())
        }
        (_, simulated) => simulated.then(|| view! { <span class="badge">{t("simulated", "模拟")}</span> }.into_any()),
    };
    view! {
        <div class="offers">
            {button_if(w("Send", "发送"), move || modem.is_ready(), send)}
            {button_if(w("Write to the modem's storage", "写入模块存储"), move || modem.is_ready(), write)}
            {target}
        </div>
    }
    .into_any()
}

fn part(part: Part, title: AnyView, spelling: Spelling, workbench: Workbench) -> AnyView {
    let (shown, hex) = (spelling.spell(&part.record), part.hex.clone());
    let copied = shown.clone();
    view! {
        <article class="part">
            <div class="heading">
                {title}
                <div class="actions">
                    {(shown != hex).then(|| copy_button(w("Copy", "复制"), move || copied.clone()))}
                    {copy_button(w("Copy hex", "复制十六进制"), move || hex.clone())}
                    {button(w("Inspect", "解析"), move || workbench.open(std::slice::from_ref(&part.record)))}
                </div>
            </div>
            <pre>{shown}</pre>
        </article>
    }
    .into_any()
}
