//! The page's language. Text is written as a pair where it is used, so a missing translation does not compile.

use leptos::prelude::*;
use septet_words::{Lang, Phrase, Words, w};

use crate::browser;

const SETTING: &str = "septet.language";

thread_local! {
    static LANG: ArcRwSignal<Lang> = ArcRwSignal::new(Lang::from_tag(
        &browser::setting(SETTING).or_else(|| window().navigator().language()).unwrap_or_default(),
    ));
}

pub fn lang() -> Lang {
    LANG.with(|lang| lang.get())
}

pub fn switch_language() {
    let other = if untrack(lang) == Lang::En { Lang::Zh } else { Lang::En };
    browser::remember(SETTING, other.tag());
    LANG.with(|lang| lang.set(other));
}

/// English and Chinese text that follows the switch.
pub fn t(en: &'static str, zh: &'static str) -> impl Fn() -> &'static str + Copy + Send + Sync {
    tr(w(en, zh))
}

pub fn tr(words: Words) -> impl Fn() -> &'static str + Copy + Send + Sync {
    move || words.get(lang())
}

/// A phrase in the current language. Call it where a change of language runs the caller again.
pub fn say(phrase: impl Into<Phrase>) -> String {
    phrase.into().text(lang())
}
