//! The draft, and inputs that are bound to one of its fields.

use leptos::prelude::*;
use septet_words::{Phrase, Words, w};
use septet_workbench::compose::{Draft, Part};
use septet_workbench::edit;

use crate::browser;
use crate::widgets::{checkbox, choice, text_input};

/// Picks a field of the draft.
pub type Lens<T> = fn(&mut Draft) -> &mut T;

#[derive(Clone, Copy)]
pub struct Composer {
    pub draft: RwSignal<Draft>,
    /// Inputs whose text has not reached the draft. While there are any, no PDU is shown, since it would not
    /// be what the form says.
    unusable: RwSignal<Vec<Words>>,
}

impl Composer {
    pub fn new() -> Self {
        let mut draft = Draft::new("", "");
        draft.timestamp = browser::now().to_string();
        draft.concat_reference = browser::random_octet().into();
        Self { draft: RwSignal::new(draft), unusable: RwSignal::default() }
    }

    pub fn parts(self) -> Result<Vec<Part>, Phrase> {
        match self.unusable.read().first() {
            Some(&label) => Err(w("Correct “{0}” first.", "请先更正“{0}”。").about(label)),
            None => self.draft.read().compose(),
        }
    }

    fn read<T: Clone>(self, lens: Lens<T>) -> T {
        lens(&mut self.draft.get()).clone()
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

    pub fn text(self, label: Words, hint: &'static str, lens: Lens<String>) -> AnyView {
        self.input(label, hint, untrack(|| self.read(lens)), move |draft, typed| {
            *lens(draft) = typed.into();
            Ok(())
        })
    }

    pub fn number<T: Copy + Into<u32> + TryFrom<u32> + 'static>(self, label: Words, max: T, lens: Lens<T>) -> AnyView {
        let max = max.into();
        self.input(label, "0", untrack(|| self.read(lens)).into().to_string(), move |draft, typed| {
            let number = if typed.trim().is_empty() { 0 } else { edit::parse_number(typed, max)? };
            T::try_from(number).into_iter().for_each(|number| *lens(draft) = number);
            Ok(())
        })
    }

    pub fn optional_octet(self, label: Words, hint: &'static str, lens: Lens<Option<u8>>) -> AnyView {
        let initial = untrack(|| self.read(lens)).map(|octet| format!("0x{octet:02X}"));
        self.input(label, hint, initial.unwrap_or_default(), move |draft, typed| {
            *lens(draft) = if typed.trim().is_empty() { None } else { Some(edit::parse_number(typed, 255)? as u8) };
            Ok(())
        })
    }

    pub fn flag(self, label: Words, lens: Lens<bool>) -> AnyView {
        checkbox(
            label,
            Signal::derive(move || self.read(lens)),
            Callback::new(move |set| *lens(&mut self.draft.write()) = set),
        )
    }

    pub fn choice<T: Clone + PartialEq + Send + Sync + 'static>(
        self,
        label: Words,
        options: Vec<(T, Phrase)>,
        lens: Lens<T>,
    ) -> AnyView {
        choice(label, options, move || self.read(lens), move |value| *lens(&mut self.draft.write()) = value)
    }
}
