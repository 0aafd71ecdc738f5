//! Asking before an SMPP password leaves the page.

use leptos::prelude::*;
use septet_inspect::CARRIES_PASSWORD;

use crate::i18n::say;

pub fn may_leave(has_password: bool) -> bool {
    !has_password || window().confirm_with_message(&untrack(|| say(CARRIES_PASSWORD))).unwrap_or(false)
}
