//! The page in one wasm file, as Trunk serves it.

use leptos::prelude::*;
use septet_words::Phrase;

use super::{Draw, Name};
use crate::compose::ComposeView;
use crate::modem::ModemView;
use crate::reference::ReferenceView;

pub async fn load(name: Name) -> Result<Draw, Phrase> {
    Ok(match name {
        Name::Compose => || ComposeView().into_any(),
        Name::Modem => || ModemView().into_any(),
        Name::Reference => || ReferenceView().into_any(),
    })
}
