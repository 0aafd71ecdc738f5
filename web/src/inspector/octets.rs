//! The octets, each above its bits.

use leptos::html::Div;
use leptos::prelude::*;
use septet_words::w;

use super::selection::{Paint, Selection};
use crate::browser;
use crate::i18n::t;
use crate::widgets::{cells, panel};

#[component]
pub fn Octets(selection: Selection) -> impl IntoView {
    let pane = NodeRef::<Div>::new();
    Effect::new(move || {
        if let (Some(_), Some(pane)) = (selection.selected.get(), pane.get()) {
            request_animation_frame(move || browser::reveal(&pane, ".selected"));
        }
    });
    let grid = view! {
        <div class="grid" tabindex="0" role="group" aria-label=t("Octets and their bits", "字节及其各位") node_ref=pane>
            {cells(move || octets(selection), draw)}
        </div>
    };
    panel("octets", w("Octets and bits", "字节与位"), grid)
}

/// Bits of one octet that belong to one field.
#[derive(Clone, Copy, PartialEq)]
struct Run {
    node: usize,
    start: usize,
    len: usize,
    paint: Paint,
}

#[derive(Clone, PartialEq)]
struct Octet {
    offset: usize,
    /// `None` in a password that is concealed.
    value: Option<u8>,
    runs: Vec<Run>,
}

fn octets(selection: Selection) -> Vec<Octet> {
    let tree = selection.tree.read();
    let paint = selection.painter(&tree);
    let concealed =
        tree.record.password().filter(|_| !selection.shows_passwords.get()).map_or(0..0, |bits| bits.range());
    let octet = |(offset, &value): (usize, &u8)| {
        let mut runs: Vec<Run> = Vec::new();
        for (start, node) in (0..8).filter_map(|place| Some((place, tree.owner(offset * 8 + place)?))) {
            match runs.last_mut() {
                Some(run) if run.node == node => run.len += 1,
                _ => runs.push(Run { node, start, len: 1, paint: paint(node) }),
            }
        }
        Octet { offset, value: (!concealed.contains(&(offset * 8))).then_some(value), runs }
    };
    tree.record.octets.iter().enumerate().map(octet).collect()
}

fn draw(Octet { offset, value, runs }: Octet) -> AnyView {
    let (hex, bits) =
        value.map_or(("**".into(), "********".into()), |value| (format!("{value:02X}"), format!("{value:08b}")));
    let main = runs.iter().max_by_key(|run| run.len).map(|run| run.node);
    let class = match (runs.iter().any(|run| run.paint.selected), runs.iter().any(|run| run.paint.hovered)) {
        (true, _) => "octet chosen",
        (_, true) => "octet near",
        _ => "octet",
    };
    let run = |run: &Run| view! { <span class=run.paint.class() data-node=run.node>{bits[run.start..run.start + run.len].to_owned()}</span> };
    view! {
        <div class=class data-offset=offset data-node=main>
            <b>{hex}</b>
            <code>{runs.iter().map(run).collect_view()}</code>
        </div>
    }
    .into_any()
}
