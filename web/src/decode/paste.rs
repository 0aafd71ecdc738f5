//! The paste box and its controls.

use leptos::prelude::*;
use septet::{Direction, Layout};
use septet_words::visible::visible;
use septet_words::{Phrase, w};
use septet_workbench::examples::EXAMPLES;

use super::progress::progress;
use crate::i18n::{say, t};
use crate::state::file::{File, excerpt};
use crate::state::workbench::Workbench;
use crate::widgets::{button, button_if, choice, file_button, named_or, panel};

/// A text area gets slow with more than this, so a longer paste is treated like a file.
const FITS_THE_BOX: usize = 64 * 1024;

#[component]
pub fn PasteBox(workbench: Workbench) -> impl IntoView {
    let source = workbench.source;
    let examples = EXAMPLES.iter().map(|&(title, text)| (Some(text), title.into()));
    let examples = [(None, w("Choose…", "请选择…").into())].into_iter().chain(examples).collect();
    let shown_example =
        move || source.with(|source| EXAMPLES.iter().map(|example| example.1).find(|&text| text == source.text));
    let detect = w("detect", "自动识别");
    let open = move |file: web_sys::File| workbench.load_file(File::new(file));
    let dropped = window_event_listener(leptos::ev::drop, move |event| {
        if let Some(file) = event.data_transfer().and_then(|transfer| transfer.files()?.get(0)) {
            event.prevent_default();
            open(file);
        }
    });
    let dragged = window_event_listener(leptos::ev::dragover, |event| event.prevent_default());
    on_cleanup(move || [dropped, dragged].into_iter().for_each(WindowListenerHandle::remove));
    let on_paste = move |event: web_sys::ClipboardEvent| {
        let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if text.len() > FITS_THE_BOX {
            event.prevent_default();
            workbench.load_file(File::from_text(&text.into()));
        }
    };
    let file_name = move || {
        let file = source.read().file.clone()?;
        let name = if file.name.is_empty() {
            w("The pasted text", "粘贴的文本").into()
        } else {
            Phrase::literal(&file.name)
        };
        Some(
            view! { <p class="file"><bdi>{say(w("{0} ({1} KiB)", "{0}（{1} KiB）").about(name).with(file.size().div_ceil(1024)))}</bdi></p> },
        )
    };
    let stopped = move || {
        let is_unread = workbench.job.stopped.get() && workbench.inspection.read().records().is_empty();
        is_unread.then(|| view! { <div class="job">{t("Reading was cancelled.", "已取消读取。")} {button(w("Read it again", "重新读取"), move || workbench.read_as(|_| {}))}</div> })
    };
    view! {
        <section class="paste">
            <textarea
                id="paste"
                rows=move || if source.read().file.is_some() { 1 } else { 4 }
                spellcheck="false"
                autocapitalize="off"
                aria-label=t("A PDU, a transcript or a log", "PDU、AT 记录或日志")
                placeholder=t("Paste a PDU, a transcript or a log, or drop a file", "粘贴 PDU、AT 记录或日志，也可以拖入文件")
                prop:value=move || source.read().text.clone()
                on:paste=on_paste
                on:input=move |event| workbench.type_text(event_target_value(&event))
            />
            <div class="toolbar">
                {choice(w("Examples", "示例"), examples, shown_example, move |text| {
                    if let Some(text) = text {
                        workbench.load(text.into());
                    }
                })}
                {choice(
                    w("Read as", "格式"),
                    named_or(detect, Layout::ALL),
                    move || source.read().options.layout,
                    move |layout| workbench.choose_layout(layout),
                )}
                {choice(
                    w("Direction", "方向"),
                    named_or(detect, Direction::ALL),
                    move || source.read().options.direction,
                    move |direction| workbench.read_as(|options| options.direction = direction),
                )}
                <div class="actions">
                    {file_button(w("Open a file…", "打开文件…"), Callback::new(open))}
                    {button_if(w("Undo", "撤销"), move || workbench.can_undo(), move || workbench.undo())}
                    {button(w("Clear", "清空"), move || workbench.load(String::new()))}
                </div>
            </div>
            {file_name} {progress(workbench.job)} {stopped}
        </section>
    }
}

/// The lines of the input around the one that was asked for.
#[component]
pub fn Excerpt(workbench: Workbench) -> impl IntoView {
    let lines = RwSignal::new(Ok(Vec::new()));
    Effect::new(move || {
        if let Some(line) = workbench.shown_line.get() {
            let found = excerpt(workbench.source.read_untracked().contents(), workbench.marks.get_value(), line);
            leptos::task::spawn_local(async move { _ = lines.try_set(found.await) });
        }
    });
    move || {
        let wanted = workbench.shown_line.get()?;
        let line = |(number, text): (u32, String)| view! { <p aria-current=(number == wanted).then_some("true")><span>{number}</span> <code>{visible(&text).into_owned()}</code></p> };
        let shown = match lines.get() {
            Ok(lines) => lines.into_iter().map(line).collect_view().into_any(),
            Err(problem) => view! { <p class="problem">{say(problem)}</p> }.into_any(),
        };
        let close = button(w("Close", "关闭"), move || workbench.shown_line.set(None));
        Some(panel("excerpt", w("In the input", "在输入中的位置"), view! { <div>{shown}</div> <div>{close}</div> }))
    }
}
