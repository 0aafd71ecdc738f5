//! The draft, and the inputs for its settings.

use leptos::prelude::*;
use septet_words::{Phrase, Words, w};
use septet_workbench::compose::{Draft, Form, Part, Setting};

use crate::browser;
use crate::widgets::{checkbox, choice, text_input};

#[derive(Clone, Copy)]
pub struct Composer {
    pub draft: RwSignal<Draft>,
    /// Inputs whose text has not reached the draft. While there are any, no PDU is shown, since it would not
    /// be what the form says.
    unusable: RwSignal<Vec<Words>>,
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

    /// An input whose text `take` puts into the draft, or refuses.
    pub fn input(
        self,
        label: Words,
        hint: &'static str,
        initial: String,
        take: impl Fn(&mut Draft, &str) -> Result<(), Phrase> + Send + Sync + 'static,
    ) -> AnyView {
        let forget = move || self.unusable.try_update(|labels| labels.retain(|&other| other != label));
        on_cleanup(move || _ = forget());
        let take = move |typed: String| {
            let problem = take(&mut self.draft.write(), &typed).err();
            forget();
            self.unusable.write().extend(problem.is_some().then_some(label));
            problem
        };
        text_input(label, hint, initial, Callback::new(take))
    }

    /// The input for a setting, while the layout and the type have it.
    pub fn control(self, setting: Setting) -> AnyView {
        let shape = Memo::new(move |_| {
            self.draft.with(|draft| draft.applies(setting).then_some((draft.layout, draft.kind, draft.payload.kind)))
        });
        (move || shape.get().map(|_| untrack(|| self.fitting_input(setting)))).into_any()
    }

    fn fitting_input(self, setting: Setting) -> AnyView {
        let ((label, example), choices) = self.draft.with(|draft| (draft.caption(setting), draft.choices(setting)));
        let get = move || self.draft.read().get(setting);
        let put = move |value: &str| _ = self.draft.write().put(setting, value);
        if setting.form() == Form::Flag {
            checkbox(
                label,
                Signal::derive(move || !get().is_empty()),
                Callback::new(move |on| put(if on { "1" } else { "" })),
            )
        } else if choices.is_empty() {
            self.input(label, example, get(), move |draft, typed| draft.put(setting, typed))
        } else {
            choice(label, choices, get, move |value| put(&value))
        }
    }
}
