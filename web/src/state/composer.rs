//! What the Compose view is working on.

use leptos::prelude::*;
use septet_words::{Phrase, Words, w};
use septet_workbench::compose::{Draft, Part};

use crate::browser;

#[derive(Clone, Copy)]
pub struct Composer {
    pub draft: RwSignal<Draft>,
    /// Inputs whose text has not reached the draft. While there are any, no PDU is shown, since it would not
    /// be what the form says.
    pub unusable: RwSignal<Vec<Words>>,
    /// Whether the draft came from a message that it does not match in every octet. The form is made anew when
    /// this is set.
    pub is_approximate: RwSignal<bool>,
}

impl Composer {
    pub fn new() -> Self {
        let mut draft = Draft::new("+447700900123", "Gate 3 is open. Reply YES to close it.");
        draft.timestamp = browser::now().to_string();
        draft.concat_reference = browser::random_octet().into();
        Self { draft: RwSignal::new(draft), unusable: RwSignal::default(), is_approximate: RwSignal::default() }
    }

    pub fn load(self, mut draft: Draft, is_approximate: bool) {
        if draft.timestamp.is_empty() {
            draft.timestamp = browser::now().to_string();
        }
        self.draft.set(draft);
        self.is_approximate.set(is_approximate);
    }

    pub fn parts(self) -> Result<Vec<Part>, Phrase> {
        match self.unusable.read().first() {
            Some(&label) => Err(w("Correct “{0}” first.", "请先更正“{0}”。").about(label)),
            None => self.draft.read().as_shown().compose(),
        }
    }
}
