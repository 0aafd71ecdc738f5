//! The selection and the colours that all panes share.

use leptos::prelude::*;
use septet::Id;
use septet_inspect::tree::Tree;
use septet_inspect::{Options, Record};
use septet_workbench::colour::colour;

use crate::browser;

#[derive(Clone, Copy)]
pub struct Selection {
    pub tree: Memo<Tree>,
    pub selected: RwSignal<Option<usize>>,
    pub hovered: RwSignal<Option<usize>>,
    /// The user has asked to see SMPP passwords.
    pub shows_passwords: RwSignal<bool>,
    /// The ids of the tree in which `selected` was chosen.
    chosen_among: StoredValue<Vec<Id>>,
}

impl Selection {
    pub fn new(record: Signal<Option<Record>>) -> Self {
        let record = Memo::new(move |_| record.get().unwrap_or_else(|| Record::new([], Options::default())));
        let tree = Memo::new_with_compare(move |_| Tree::new(record.get()), |_, _| true);
        let selection = Self {
            tree,
            selected: RwSignal::new(None),
            hovered: RwSignal::new(None),
            shows_passwords: RwSignal::new(false),
            chosen_among: StoredValue::default(),
        };
        selection.follow_edits();
        selection
    }

    /// An edit may add or remove fields before the selected one, which is then found again by its id.
    fn follow_edits(self) {
        Effect::new(move || {
            let ids = self.ids();
            let before = std::mem::replace(&mut *self.chosen_among.write_value(), ids.clone());
            if let Some(selected) = self.selected.get_untracked() {
                let places =
                    |ids: &[Id]| (0..ids.len()).filter(|&at| ids.get(at) == before.get(selected)).collect::<Vec<_>>();
                let rank = places(&before).iter().position(|&at| at == selected);
                let now = rank.and_then(|rank| places(&ids).get(rank).copied());
                if now != Some(selected) {
                    self.selected.set(now);
                }
            }
        });
    }

    fn ids(self) -> Vec<Id> {
        self.tree.read().nodes.iter().map(|node| node.field.id).collect()
    }

    /// Selects a field of a PDU that may only just have become current.
    pub fn select(self, node: usize) {
        self.chosen_among.set_value(untrack(|| self.ids()));
        if self.selected.get_untracked() != Some(node) {
            self.selected.set(Some(node));
        }
    }

    pub(super) fn hover(self, event: &web_sys::Event) {
        let node = browser::index_at(event, "data-node");
        if node != self.hovered.get_untracked() {
            self.hovered.set(node);
        }
    }

    pub(super) fn click(self, event: &web_sys::Event) {
        if let Some(node) = browser::index_at(event, "data-node") {
            self.selected.set(Some(node));
        }
    }

    /// The colour of a field's bits, and whether they are selected or pointed at.
    pub(super) fn painter(self, tree: &Tree) -> impl Fn(usize) -> Paint {
        let (selected, hovered) = (self.selected.get(), self.hovered.get());
        move |node| {
            let under = |ancestor: Option<usize>| ancestor.is_some_and(|ancestor| tree.is_within(node, ancestor));
            Paint { colour: colour(tree, node), selected: under(selected), hovered: under(hovered) }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Paint {
    pub colour: &'static str,
    pub selected: bool,
    pub hovered: bool,
}

impl Paint {
    pub fn class(self) -> String {
        [self.colour, if self.selected { " selected" } else { "" }, if self.hovered { " hovered" } else { "" }].concat()
    }
}
