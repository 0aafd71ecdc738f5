//! A report on the modem, which is shown before it can be saved.

use leptos::prelude::*;
use septet_words::w;
use septet_workbench::modem_report::Report;

use crate::browser::Download;
use crate::i18n::t;
use crate::state::modem::{Check, Modem};
use crate::widgets::{button, primary_button};

/// Shows the report once it is wanted and a check has ended.
pub fn preview(modem: Modem, is_wanted: RwSignal<bool>) -> AnyView {
    let shown = move || {
        if !is_wanted.get() || modem.check.get() != Check::Done {
            return None;
        }
        // It does not follow later traffic, so that what is saved is what was read.
        let text = Report::new(&modem.status.read_untracked(), &modem.session_transcript()).to_string();
        let file = text.clone();
        let save = move || Download::default().append(file.as_bytes()).offer("septet-report.txt");
        let pane = NodeRef::<leptos::html::Pre>::new();
        pane.on_load(|pane| request_animation_frame(move || _ = pane.focus()));
        Some(view! {
            <div class="report">
                <p class="hint">{t(
                    "Numbers, texts, IMEI, ICCID and PINs have been replaced. Read it before you share it. Saving sends it nowhere.",
                    "号码、正文、IMEI、ICCID 和 PIN 已被替换。分享前请先通读。保存不会把它发往任何地方。",
                )}</p>
                <pre tabindex="0" role="group" aria-label=t("The report", "报告内容") node_ref=pane>{text}</pre>
                <div class="actions">
                    {primary_button(w("Save as septet-report.txt", "保存为 septet-report.txt"), save)}
                    {button(w("Close the report", "关闭报告"), move || is_wanted.set(false))}
                </div>
            </div>
        })
    };
    shown.into_any()
}
