//! What the user has yet to be told. A notice stays until it is dismissed.

use leptos::prelude::*;
use septet_words::Phrase;

/// The latest first.
#[derive(Clone, Copy, Default)]
pub struct Notices(pub RwSignal<Vec<Phrase>>);

impl Notices {
    pub fn add(self, phrase: impl Into<Phrase>) {
        let phrase = phrase.into();
        self.0.try_maybe_update(|notices| {
            let is_new = notices.first() != Some(&phrase);
            notices.retain(|other| *other != phrase);
            notices.insert(0, phrase);
            (is_new, ())
        });
    }
}
