//! Which view the address bar names.

use leptos::prelude::*;
use septet_words::{Words, w};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Decode,
    Compose,
    Modem,
    Reference,
}

/// How the fragment of a link to a draft starts.
pub const DRAFT_LINK: &str = "draft=";

pub const VIEWS: [(View, &str, Words); 4] = [
    (View::Decode, "decode", w("Decode", "解码")),
    (View::Compose, "compose", w("Compose", "编写")),
    (View::Modem, "modem", w("Modem", "模块")),
    (View::Reference, "reference", w("Reference", "参考")),
];

impl View {
    pub fn from_fragment(fragment: &str) -> Self {
        let unnamed = if fragment.starts_with(DRAFT_LINK) { Self::Compose } else { Self::Decode };
        VIEWS.iter().find(|entry| entry.1 == fragment).map_or(unnamed, |entry| entry.0)
    }

    /// Goes to this view, leaving an entry in the browser's history.
    pub fn open(self) {
        if let Some((_, fragment, _)) = VIEWS.iter().find(|entry| entry.0 == self) {
            window().location().set_hash(fragment).ok();
        }
    }
}
