//! The lines of the input around the one that was asked for, marked as in the paste box.

use leptos::html::Div;
use leptos::prelude::*;
use septet_inspect::Place;
use septet_words::visible::visible;
use septet_words::w;
use septet_workbench::marking::{Look, Marking};

use super::backdrop::class;
use super::marks::{marking, point_at};
use crate::browser;
use crate::i18n::say;
use crate::inspector::Selection;
use crate::state::file;
use crate::state::workbench::Workbench;
use crate::widgets::{button, panel};

/// The lines shown on either side of the one that is looked for.
const NEIGHBOURS: u32 = 4;
const LONGEST_LINE: usize = 4000;

#[component]
pub fn Excerpt(workbench: Workbench, selection: Selection) -> impl IntoView {
    let (lines, pane) = (RwSignal::new(Ok(Vec::new())), NodeRef::<Div>::new());
    Effect::new(move || {
        if let Some(line) = workbench.shown_line.get() {
            let wanted = line.saturating_sub(NEIGHBOURS)..=line.saturating_add(NEIGHBOURS);
            let found =
                file::lines(workbench.source.read_untracked().contents(), workbench.bookmarks.get_value(), wanted);
            leptos::task::spawn_local(async move { _ = lines.try_set(found.await) });
        }
    });
    let on_click = move |event: web_sys::MouseEvent| {
        // Drawing the marks again would let go of text that has just been selected.
        if let (Some(offset), None) = (browser::index_at(&event, "data-byte"), selected_in(pane)) {
            point_at(workbench, selection, offset);
        }
    };
    move || {
        let wanted = workbench.shown_line.get()?;
        let shown = move || match &*lines.read() {
            Ok(lines) => {
                let marking = marking(workbench, selection);
                lines.iter().map(|(place, text)| line(*place, text, &marking, wanted)).collect_view().into_any()
            }
            Err(problem) => view! { <p class="problem">{say(problem.clone())}</p> }.into_any(),
        };
        let read = move || {
            let whole_line =
                || Some(lines.get_untracked().ok()?.into_iter().find(|(place, _)| place.line == wanted)?.1);
            selected_in(pane).or_else(whole_line).into_iter().for_each(|text| workbench.read_only(text));
        };
        let content = view! {
            <div class="marked" node_ref=pane on:click=on_click>{shown}</div>
            <div class="actions">
                {button(w("Read the selection, or this line", "只解析选中部分或此行"), read)}
                {button(w("Close", "关闭"), move || workbench.shown_line.set(None))}
            </div>
        };
        Some(panel("excerpt", w("In the input", "在输入中的位置"), content))
    }
}

/// With the control characters back that were shown as their pictures.
fn selected_in(pane: NodeRef<Div>) -> Option<String> {
    let original = |shown: char| match u32::from(shown) {
        code @ 0x2400..0x2420 => char::from((code - 0x2400) as u8),
        _ => shown,
    };
    let pane = pane.get_untracked()?;
    Some(browser::selected_text(&pane)?.chars().map(original).collect())
}

fn line(place: Place, text: &str, marking: &Marking, wanted: u32) -> AnyView {
    let mut next = place.start as usize;
    let pieces = marking.pieces(&text[..text.floor_char_boundary(LONGEST_LINE)], next).into_iter().map(|piece| {
        let (byte, shown) = (next, visible(&piece.text).into_owned());
        next += piece.text.len();
        view! { <span class=class(piece.look) data-byte=(piece.look != Look::Plain).then_some(byte)>{shown}</span> }
    });
    view! { <p aria-current=(place.line == wanted).then_some("true")><span>{place.line}</span> <code>{pieces.collect_view()}</code></p> }.into_any()
}
