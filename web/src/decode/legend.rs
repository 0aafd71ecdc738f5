//! How many marks of each kind the input has. Each count is drawn as its marks are.

use leptos::prelude::*;
use septet_inspect::Marked;
use septet_words::w;

use crate::i18n::say;
use crate::state::workbench::Workbench;

#[component]
pub fn Legend(workbench: Workbench) -> impl IntoView {
    let counts = Memo::new(move |before: Option<&([usize; 3], bool)>| {
        let inspection = workbench.inspection.read();
        if let (true, Some(&before)) = (workbench.is_reading() && workbench.source.read().files.is_empty(), before) {
            return before;
        }
        let mut counts = [0; 3];
        for mark in inspection.marks() {
            counts[match mark.what {
                Marked::Pdu(_) => 0,
                Marked::Rebuilt(_) => 1,
                Marked::PassedOver(_) => 2,
            }] += 1;
        }
        (counts, inspection.is_of_text() && counts[0] + counts[1] < inspection.records().len())
    });
    let kinds = [
        ("found", w("{0} PDU(s) found", "找到 {0} 个 PDU")),
        ("rebuilt", w("{0} rebuilt from text", "{0} 个由文本重建")),
        ("passed", w("{0} passed over", "跳过 {0} 处")),
    ];
    let entries = move || {
        let (counts, is_partial) = counts.get();
        let entries = kinds.into_iter().zip(counts).filter(|&(_, count)| count > 0);
        let entries =
            entries.map(|((class, words), count)| view! { <span class=class>{say(words.with(count))}</span> " " });
        (entries.collect_view(), is_partial.then(|| say(w("and more that are not marked", "其余未作标记"))))
    };
    view! { <p id="legend" class="marked" aria-live="polite" aria-atomic="true">{entries}</p> }
}
