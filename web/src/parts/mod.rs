//! Each view's code, which a release fetches when the view is first opened.

#[cfg_attr(feature = "split", path = "split.rs")]
#[cfg_attr(not(feature = "split"), path = "whole.rs")]
mod code;

use leptos::prelude::*;
use leptos::task::spawn_local;
use septet_words::{Phrase, w};

use crate::i18n::{say, t};
use crate::widgets::primary_button;

type Draw = fn() -> AnyView;

/// The views that are not needed to show the first PDU.
#[derive(Clone, Copy)]
pub enum Name {
    Compose,
    Modem,
    Reference,
}

#[derive(Clone)]
enum State {
    Absent,
    Loading,
    Failed(Phrase),
    Loaded(Draw),
}

/// It outlasts its view, so that a second visit shows the view at once.
#[derive(Clone, Copy)]
pub struct Part {
    name: Name,
    state: RwSignal<State>,
}

impl Part {
    pub fn new(name: Name) -> Self {
        Self { name, state: RwSignal::new(State::Absent) }
    }

    pub fn show(self) -> AnyView {
        self.load();
        (move || match self.state.get() {
            State::Absent | State::Loading => loading(),
            State::Failed(cause) => self.failure(cause),
            State::Loaded(draw) => untrack(draw),
        })
        .into_any()
    }

    fn load(self) {
        if matches!(self.state.get_untracked(), State::Absent | State::Failed(_)) {
            self.state.set(State::Loading);
            spawn_local(async move {
                self.state.try_set(code::load(self.name).await.map_or_else(State::Failed, State::Loaded));
            });
        }
    }

    fn failure(self, cause: Phrase) -> AnyView {
        let message = w("This view could not be loaded. {0}", "无法加载此视图。{0}").about(cause);
        view! {
            <div class="finding error" role="alert">
                <p>{move || say(message.clone())}</p>
                {primary_button(w("Try again", "重试"), move || self.load())}
            </div>
        }
        .into_any()
    }
}

fn loading() -> AnyView {
    view! { <div class="panel awaited"><label>{t("Loading this view…", "正在加载此视图…")} <progress /></label></div> }.into_any()
}
