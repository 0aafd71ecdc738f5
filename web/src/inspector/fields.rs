//! The field tree.

use leptos::html::Div;
use leptos::prelude::*;
use septet::Id;
use septet_inspect::tree::Tree;
use septet_words::visible::visible;
use septet_words::{self as words, label, w};
use septet_workbench::colour::colour;

use super::selection::Selection;
use crate::browser;
use crate::i18n::{lang, say, t};
use crate::widgets::{keyed, panel};

/// The fields that the user has opened or closed, against their usual state.
type Toggled = RwSignal<Vec<(usize, Id)>>;

fn is_open(tree: &Tree, node: usize, toggled: &[(usize, Id)], selected: Option<usize>) -> bool {
    let id = tree.nodes[node].field.id;
    let usually = matches!(
        id,
        Id::TpUd
            | Id::Header
            | Id::BearerData
            | Id::CdmaUserData
            | Id::RpUserData
            | Id::CpUserData
            | Id::Content
            | Id::Data
            | Id::Mms
            | Id::Wbxml
            | Id::WspHeaders
            | Id::SecurityHeader
    );
    let holds_selection = selected.is_some_and(|selected| selected != node && tree.is_within(selected, node));
    // The septet view shows characters better than 160 rows would.
    usually != toggled.contains(&(node, id)) || (holds_selection && id != Id::Text)
}

#[component]
pub fn FieldTree(selection: Selection) -> impl IntoView {
    let toggled = Toggled::default();
    let shown = Memo::new(move |_| {
        let (tree, toggled, selected) = (selection.tree.read(), toggled.read(), selection.selected.get());
        let next = |&node: &usize| {
            Some(if is_open(&tree, node, &toggled, selected) { node + 1 } else { tree.nodes[node].end })
        };
        let within = |node: &usize| *node < tree.nodes.len();
        std::iter::successors(Some(0).filter(within), |node| next(node).filter(within)).collect::<Vec<_>>()
    });
    // A selected character has no row, so its text stands for it.
    let active = Memo::new(move |_| {
        selection.tree.read().lineage(selection.selected.get()?).find(|node| shown.read().contains(node))
    });
    let toggle = move |node: usize| {
        let Some(id) = selection.tree.read_untracked().nodes.get(node).map(|node| node.field.id) else { return };
        toggled.update(|toggled| match toggled.iter().position(|&entry| entry == (node, id)) {
            Some(at) => drop(toggled.remove(at)),
            None => toggled.push((node, id)),
        });
    };
    let on_key = move |event: web_sys::KeyboardEvent| {
        let rows = shown.get_untracked();
        let at = active.get_untracked().and_then(|active| rows.iter().position(|&row| row == active));
        let current = at.map(|at| rows[at]);
        let parent = |node: usize| selection.tree.read_untracked().nodes[node].parent;
        let open = at.is_some_and(|at| rows.get(at + 1).is_some_and(|&next| parent(next) == current));
        let target = match (event.key().as_str(), current) {
            ("ArrowDown", _) => rows.get(at.map_or(0, |at| at + 1)).copied(),
            ("ArrowUp", _) => rows.get(at.unwrap_or(0).saturating_sub(1)).copied(),
            ("Home", _) => rows.first().copied(),
            ("End", _) => rows.last().copied(),
            ("ArrowLeft", Some(node)) if !open => parent(node),
            ("ArrowRight", Some(node)) if open => Some(node + 1),
            ("ArrowLeft" | "ArrowRight" | "Enter", Some(node)) => {
                toggle(node);
                current
            }
            _ => return,
        };
        event.prevent_default();
        selection.selected.set(target.or(current));
    };
    let pane = NodeRef::<Div>::new();
    Effect::new(move || {
        if let (Some(node), Some(pane)) = (active.get(), pane.get()) {
            request_animation_frame(move || browser::reveal(&pane, &format!("#field-{node}")));
        }
    });
    let tree = view! {
        <div
            class="tree"
            role="tree"
            tabindex="0"
            node_ref=pane
            aria-label=t("Fields", "字段")
            aria-activedescendant=move || active.get().map(|node| format!("field-{node}"))
            on:keydown=on_key
            on:click=move |event| browser::index_at(&event, "data-toggle").into_iter().for_each(toggle)
        >
            {keyed(move || shown.get(), move |node| row(selection, toggled, active, node))}
        </div>
    };
    panel("fields", w("Fields", "字段"), tree)
}

#[derive(Clone, Default, PartialEq)]
struct Row {
    depth: usize,
    colour: &'static str,
    open: Option<bool>,
    mask: Option<String>,
    short: &'static str,
    name: &'static str,
    value: String,
    meaning: Option<String>,
}

fn row(selection: Selection, toggled: Toggled, active: Memo<Option<usize>>, index: usize) -> AnyView {
    let row = Memo::new(move |_| {
        let tree = selection.tree.read();
        let Some(node) = tree.nodes.get(index) else { return Row::default() };
        let (field, octets, label) = (&node.field, &tree.record.octets, label(node.field.id));
        let gist = words::gist(field);
        let value = if selection.shows_passwords.get() { words::revealed_value } else { words::value };
        Row {
            depth: node.depth,
            colour: colour(&tree, index),
            open: (!field.children.is_empty())
                .then(|| is_open(&tree, index, &toggled.read(), selection.selected.get())),
            mask: words::mask(field, octets).filter(|mask| mask.contains('.')),
            short: label.short,
            name: label.words.get(lang()),
            value: visible(&value(gist, octets)).into_owned(),
            meaning: words::meaning(gist.id, &gist.value).map(say),
        }
    });
    let pointed_at =
        Memo::new(move |_| selection.hovered.get().is_some_and(|node| selection.tree.read().is_within(node, index)));
    let is_active = Memo::new(move |_| active.get() == Some(index));
    let cells = move || {
        let row = row.get();
        view! {
            <span class="twisty" aria-hidden="true" data-toggle=row.open.map(|_| index)>{row.open.map(|open| if open { "▾" } else { "▸" })}</span>
            <span class="name">
                {row.mask.map(|mask| view! { <code class="mask">{mask}</code> })}
                {row.name} " " <abbr>{row.short}</abbr>
            </span>
            <span class="value"><bdi>{row.value}</bdi> " " <span class="meaning">{row.meaning}</span></span>
        }
    };
    view! {
        <div
            id=format!("field-{index}")
            role="treeitem"
            data-node=index
            class=move || format!("node {}{}", row.read().colour, if pointed_at.get() { " hovered" } else { "" })
            aria-expanded=move || row.read().open.map(|open| open.to_string())
            aria-selected=move || is_active.get().to_string()
        >
            {cells}
        </div>
    }
    .attr("aria-level", move || row.read().depth + 1)
    .into_any()
}
