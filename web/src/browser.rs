//! Small things that the browser does for the page.

use leptos::prelude::*;
use septet::DateTime;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::Element;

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
        history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&format!("#{fragment}"))).ok();
    }
    window().location().href().unwrap_or_default()
}

/// Whether the text reached the clipboard, which needs a secure context.
pub async fn copy(text: &str) -> bool {
    window().is_secure_context() && JsFuture::from(window().navigator().clipboard().write_text(text)).await.is_ok()
}

pub fn now() -> DateTime {
    let date = js_sys::Date::new_0();
    DateTime::from_unix((date.get_time() / 1000.0) as u32, -date.get_timezone_offset() as i16)
}

pub fn random_octet() -> u8 {
    (js_sys::Math::random() * 256.0) as u8
}

/// The number in `attribute` of the event's target or its nearest ancestor that has one. One listener on a
/// pane thus serves hundreds of cells.
pub fn index_at(event: &web_sys::Event, attribute: &str) -> Option<usize> {
    let target: Element = event.target()?.dyn_into().ok()?;
    target.closest(&format!("[{attribute}]")).ok()??.get_attribute(attribute)?.parse().ok()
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
