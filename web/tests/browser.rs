//! The codec and the components, compiled to wasm and run in a browser.

use leptos::prelude::*;
use septet::{Direction, Layout, hex};
use wasm_bindgen::JsCast;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{Event, EventInit, HtmlElement, HtmlTextAreaElement};

wasm_bindgen_test_configure!(run_in_browser);

#[wasm_bindgen_test]
fn the_codec_packs_the_same_on_32_bits() {
    let pdu = septet::gsm::submit("+447700900123", "hellohello", 0).unwrap()[0].encode();
    assert_eq!(hex::encode(&pdu), "0001000C9144770009103200000AE8329BFD4697D9EC37");
    let decoded = septet::decode(&pdu, Layout::Modem, Direction::Mo);
    assert_eq!(decoded.pdu.body().unwrap().content().text(), Some("hellohello"));
}

async fn settle() {
    for _ in 0..20 {
        leptos::task::tick().await;
    }
}

#[wasm_bindgen_test]
async fn the_panes_follow_typing_and_clicks() {
    let _app = leptos::mount::mount_to(document().body().unwrap(), septet_web::App);
    let find =
        |selector: &str| document().query_selector(selector).unwrap().expect(selector).unchecked_into::<HtmlElement>();
    settle().await;

    let paste = find("#paste").unchecked_into::<HtmlTextAreaElement>();
    paste.set_value("0001000C91447700091032000002C834");
    let bubbling = EventInit::new();
    bubbling.set_bubbles(true);
    paste.dispatch_event(&Event::new_with_event_init_dict("input", &bubbling).unwrap()).unwrap();
    settle().await;
    assert_eq!(find(".content").text_content().unwrap(), "Hi");
    assert_eq!(document().query_selector_all(".octet").unwrap().length(), 16);

    find(r#".octet[data-offset="13"]"#).click();
    settle().await;
    assert!(find(r#"[aria-selected="true"]"#).text_content().unwrap().contains("TP-UDL"));
}
