//! Small things that the browser does for the page.

use leptos::prelude::*;
use septet::DateTime;
use septet_words::{Phrase, w};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Element, HtmlAnchorElement, Url};

/// `undefined` if there is none.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Calls a method that web-sys lacks, or that the browser may.
pub fn call(object: &JsValue, method: &str, arguments: &[&JsValue]) -> Result<JsValue, JsValue> {
    property(object, method).dyn_into::<js_sys::Function>()?.apply(object, &arguments.iter().collect())
}

pub async fn sleep(duration: std::time::Duration) {
    let woken = js_sys::Promise::new(&mut |wake, _| set_timeout(move || _ = wake.call0(&JsValue::NULL), duration));
    JsFuture::from(woken).await.ok();
}

pub fn error_name(error: &JsValue) -> String {
    property(error, "name").as_string().unwrap_or_else(|| "Error".into())
}

/// Settings are a convenience, so a browser that refuses storage is no error.
pub fn setting(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(key).ok()?
}

pub fn remember(key: &str, value: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        storage.set_item(key, value).ok();
    }
}

/// The URL's fragment, decoded and without its `#`.
pub fn fragment() -> String {
    let raw = window().location().hash().unwrap_or_default();
    let raw = raw.trim_start_matches('#');
    js_sys::decode_uri_component(raw).map_or_else(|_| raw.to_owned(), String::from)
}

/// Shows `fragment` in the address bar without navigating, and returns the whole URL.
pub fn show_fragment(fragment: &str) -> String {
    if let Ok(history) = window().history() {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&format!("#{fragment}"))).ok();
    }
    window().location().href().unwrap_or_default()
}

/// Whether the text reached the clipboard, which needs a secure context.
pub async fn copy(text: &str) -> bool {
    window().is_secure_context() && JsFuture::from(window().navigator().clipboard().write_text(text)).await.is_ok()
}

/// Milliseconds since 1970.
pub fn wall_clock() -> u64 {
    js_sys::Date::now() as u64
}

pub fn now() -> DateTime {
    local_time(wall_clock())
}

/// A moment, given in milliseconds since 1970, in the user's zone.
pub fn local_time(milliseconds: u64) -> DateTime {
    let offset = js_sys::Date::new(&(milliseconds as f64).into()).get_timezone_offset();
    DateTime::from_unix((milliseconds / 1000) as u32, -offset as i16)
}

/// A file that is put together outside the wasm memory, piece by piece.
#[derive(Default)]
pub struct Download(js_sys::Array);

impl Download {
    pub fn append(&mut self, piece: &[u8]) -> &mut Self {
        let blob = Blob::new_with_u8_array_sequence(&js_sys::Array::of1(&js_sys::Uint8Array::from(piece)));
        blob.iter().for_each(|blob| _ = self.0.push(blob));
        self
    }

    pub fn offer(&self, name: &str) {
        let url = Blob::new_with_blob_sequence(&self.0).and_then(|blob| Url::create_object_url_with_blob(&blob));
        if let (Ok(url), Ok(link)) = (url, document().create_element("a")) {
            let link: HtmlAnchorElement = link.unchecked_into();
            link.set_href(&url);
            link.set_download(name);
            link.click();
            set_timeout(move || _ = Url::revoke_object_url(&url), std::time::Duration::from_secs(60));
        }
    }
}

pub async fn read(blob: &Blob) -> Result<Vec<u8>, Phrase> {
    let unreadable =
        |_| w("The file cannot be read. It may have been moved or changed.", "无法读取文件，它可能已被移动或修改。");
    Ok(js_sys::Uint8Array::new(&JsFuture::from(blob.array_buffer()).await.map_err(unreadable)?).to_vec())
}

pub fn random_octet() -> u8 {
    (js_sys::Math::random() * 256.0) as u8
}

/// As many random bits as a JSON number holds, so that no two tabs or browsers choose the same.
pub fn random_id() -> u64 {
    (js_sys::Math::random() * js_sys::Number::MAX_SAFE_INTEGER) as u64
}

/// The number in `attribute` of the event's target or its nearest ancestor that has one. One listener on a
/// pane thus serves hundreds of cells.
pub fn index_at(event: &web_sys::Event, attribute: &str) -> Option<usize> {
    let target: Element = event.target()?.dyn_into().ok()?;
    target.closest(&format!("[{attribute}]")).ok()??.get_attribute(attribute)?.parse().ok()
}

/// The text that the user has selected, if it starts within `pane`.
pub fn selected_text(pane: &Element) -> Option<String> {
    let selection = property(&window(), "getSelection").dyn_into::<js_sys::Function>().ok()?.call0(&window()).ok()?;
    let is_within = pane.contains(property(&selection, "anchorNode").dyn_ref());
    is_within
        .then(|| String::from(selection.unchecked_into::<js_sys::Object>().to_string()))
        .filter(|text| !text.is_empty())
}

/// Scrolls `pane`, and not the page, until the first match of `selector` in it can be seen.
pub fn reveal(pane: &Element, selector: &str) {
    let Ok(Some(target)) = pane.query_selector(selector) else { return };
    let (outer, inner) = (pane.get_bounding_client_rect(), target.get_bounding_client_rect());
    let excess = |before: f64, after: f64| {
        if before < 0.0 {
            before - 8.0
        } else if after > 0.0 {
            after + 8.0
        } else {
            0.0
        }
    };
    pane.scroll_by_with_x_and_y(
        excess(inner.left() - outer.left(), inner.right() - outer.right()),
        excess(inner.top() - outer.top(), inner.bottom() - outer.bottom()),
    );
}

pub fn files(list: Option<web_sys::FileList>) -> Vec<web_sys::File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}
