//! What the Compose view is working on.

use leptos::prelude::*;
use septet_inspect::Record;
use septet_words::{Phrase, Words, w};
use septet_workbench::compose::{Draft, Part};

use super::route::{DRAFT_LINK, View};
use crate::browser;

/// What the next draft is to be made from.
#[derive(Clone)]
enum Model {
    Link(String),
    Message(Vec<Record>),
}

#[derive(Clone, Copy)]
pub struct Composer {
    pub draft: RwSignal<Draft>,
    /// Inputs whose text has not reached the draft. While there are any, no PDU is shown, since it would not
    /// be what the form says.
    pub unusable: RwSignal<Vec<Words>>,
    /// Whether the draft came from a message that it does not match in every octet. The form is made anew when
    /// this is set.
    pub is_approximate: RwSignal<bool>,
    /// It waits for the Compose view, since making a draft takes code that is loaded with that.
    model: RwSignal<Option<Model>>,
}

impl Composer {
    pub fn new() -> Self {
        let mut draft = Draft::new("+447700900123", "Gate 3 is open. Reply YES to close it.");
        draft.timestamp = browser::now().to_string();
        draft.concat_reference = browser::random_octet().into();
        Self {
            draft: RwSignal::new(draft),
            unusable: RwSignal::default(),
            is_approximate: RwSignal::default(),
            model: RwSignal::default(),
        }
    }

    /// Follows a fragment that has a draft, and ignores any other.
    pub fn open_link(self, fragment: &str) {
        if fragment.starts_with(DRAFT_LINK) {
            self.model.set(Some(Model::Link(fragment.to_owned())));
        }
    }

    /// Shows the parts of a message from another view.
    pub fn open(self, parts: Vec<Record>) {
        self.model.set(Some(Model::Message(parts)));
        View::Compose.open();
    }

    /// Makes the draft from what has been opened, now and until the caller's view is left.
    pub fn follow_models(self) {
        self.take_model();
        Effect::new(move || {
            self.model.track();
            self.take_model();
        });
    }

    fn take_model(self) {
        let model = self.model.write_untracked().take();
        match model {
            Some(Model::Link(fragment)) => {
                Draft::from_fragment(&fragment).into_iter().for_each(|draft| self.load(draft, false))
            }
            Some(Model::Message(parts)) => {
                if let Some(draft) = Draft::of(&parts) {
                    let is_approximate = !draft.makes(&parts);
                    self.load(draft, is_approximate);
                }
            }
            None => {}
        }
    }

    fn load(self, mut draft: Draft, is_approximate: bool) {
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
