//! Where `cargo xtask dist` cuts the wasm. What only a `#[wasm_split]` function can reach, code and data alike, goes
//! into that function's file.

use leptos::prelude::*;
use septet_words::{Phrase, w};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use super::{Draw, Name};
use crate::browser::{error_name, property};
use crate::compose::ComposeView;
use crate::modem::ModemView;
use crate::reference::ReferenceView;

#[wasm_split(compose, fallible)]
fn compose() -> Result<Draw, SplitLoaderError> {
    Ok(|| ComposeView().into_any())
}

#[wasm_split(modem, fallible)]
fn modem() -> Result<Draw, SplitLoaderError> {
    Ok(|| ModemView().into_any())
}

#[wasm_split(reference, fallible)]
fn reference() -> Result<Draw, SplitLoaderError> {
    Ok(|| ReferenceView().into_any())
}

#[wasm_bindgen(raw_module = "./parts.js")]
extern "C" {
    /// A `SplitLoaderError` does not say what went wrong.
    #[wasm_bindgen(js_name = latestFailure)]
    fn latest_failure() -> JsValue;
}

pub async fn load(name: Name) -> Result<Draw, Phrase> {
    let loaded = match name {
        Name::Compose => compose().await,
        Name::Modem => modem().await,
        Name::Reference => reference().await,
    };
    loaded.map_err(|_| cause(&latest_failure()))
}

fn cause(error: &JsValue) -> Phrase {
    match (property(error, "status").as_f64().map(|status| status as usize), error_name(error).as_str()) {
        (Some(404), _) => w(
            "The server does not have its file (HTTP 404). If Septet has been updated since this page was opened, reload the page.",
            "服务器上没有它的文件（HTTP 404）。如果打开此页面后 Septet 有过更新，请刷新页面。",
        )
        .into(),
        (Some(status), _) => w("The server answered with HTTP {0}.", "服务器返回了 HTTP {0}。").with(status),
        // That is how `fetch` reports any fault of the network.
        (None, "TypeError") => {
            w("The download failed. Check the connection.", "下载失败，请检查网络连接。").into()
        }
        (None, name) => w("The browser cannot run the file that arrived ({0}).", "浏览器无法运行收到的文件（{0}）。")
            .about(Phrase::literal(name.to_owned())),
    }
}
