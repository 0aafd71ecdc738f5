//! The hex that was not taken for a PDU, each with the reason and a way to overrule it.

use std::ops::Range;

use leptos::prelude::*;
use leptos::task::spawn_local;
use septet_inspect::{Mark, Marked};
use septet_words::visible::visible;
use septet_words::{Phrase, w};
use septet_workbench::marking::{extent, quote};

use crate::i18n::{say, t};
use crate::state::file;
use crate::state::workbench::Workbench;
use crate::widgets::button;

const SHOWN_AT_FIRST: usize = 3;
const MORE: usize = 50;
/// Enough to know it by.
const QUOTED: usize = 16;

/// `select` selects bytes of the text in the box.
#[component]
pub fn PassedOver(workbench: Workbench, select: Callback<Range<usize>>) -> impl IntoView {
    let shown = RwSignal::new(SHOWN_AT_FIRST);
    move || {
        let inspection = workbench.inspection.read();
        let mut passed = inspection.marks().iter().filter_map(|mark| match &mark.what {
            Marked::PassedOver(reason) => Some((mark, reason)),
            _ => None,
        });
        let rows: Vec<_> =
            passed.by_ref().take(shown.get()).map(|(mark, reason)| row(workbench, mark, reason, select)).collect();
        let more = Some(passed.take(MORE).count()).filter(|&count| count > 0).map(|count| {
            view! { <li>{button(w("Show {0} more", "再显示 {0} 处").with(count), move || *shown.write() += MORE)}</li> }
        });
        (!rows.is_empty())
            .then(|| view! { <ul class="passed-over" aria-label=t("Passed over", "已跳过的内容")>{rows} {more}</ul> })
    }
}

fn row(workbench: Workbench, mark: &Mark, reason: &Phrase, select: Callback<Range<usize>>) -> AnyView {
    let (source, bytes) = (workbench.source.read_untracked(), extent(mark));
    let (is_file, line) = (!source.files.is_empty(), mark.trace.all().next().map_or(1, |place| place.line));
    let show = move || if is_file { workbench.shown_line.set(Some(line)) } else { select.run(bytes.clone()) };
    let text = quote(mark, &source.text, 0);
    let start = &text[..text.floor_char_boundary(QUOTED)];
    let start = (!is_file).then(|| {
        view! { <code class="passed">{visible(start).into_owned()} {(start != text).then_some("…")}</code> }
    });
    let mark = mark.clone();
    view! {
        <li class="marked">
            {button(w("Line {0}", "第 {0} 行").with(line), show)}
            <p>{start} " " {say(reason.clone())}</p>
            {button(w("Read it anyway", "仍然解析"), move || spawn_local(read_anyway(workbench, mark.clone())))}
        </li>
    }
    .into_any()
}

async fn read_anyway(workbench: Workbench, mark: Mark) {
    let source = workbench.source.get_untracked();
    let Some(file) = source.files.first().cloned() else { return workbench.read_only(quote(&mark, &source.text, 0)) };
    let numbers = || mark.trace.all().map(|place| place.line);
    let (first, last) = (numbers().min().unwrap_or(1), numbers().max().unwrap_or(1));
    match file::lines(file, workbench.bookmarks.get_value(), first..=last).await {
        Ok(lines) => {
            workbench.read_only(lines.iter().map(|(place, text)| quote(&mark, text, place.start as usize)).collect())
        }
        // The excerpt says why the file cannot be read.
        Err(_) => workbench.shown_line.set(Some(first)),
    }
}
