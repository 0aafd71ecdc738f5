//! How the tabs that share the store keep out of each other's way: they tell each other of changes, and a message
//! is sent by the one that holds its lock.

use js_sys::{Function, Promise};
use leptos::prelude::window;
use wasm_bindgen::prelude::{Closure, JsCast, JsValue, wasm_bindgen};
use wasm_bindgen_futures::JsFuture;

use crate::browser::{call, property};

#[wasm_bindgen]
extern "C" {
    type BroadcastChannel;
    #[wasm_bindgen(constructor, catch)]
    fn new(name: &str) -> Result<BroadcastChannel, JsValue>;
    #[wasm_bindgen(method, setter)]
    fn set_onmessage(this: &BroadcastChannel, listener: &JsValue);
    #[wasm_bindgen(method, catch, js_name = postMessage)]
    fn post_message(this: &BroadcastChannel, text: &str) -> Result<(), JsValue>;
}

/// Lines of text to and from the other tabs.
pub struct Channel(Option<BroadcastChannel>);

impl Channel {
    pub fn open(name: &str, hear: impl Fn(&str) + 'static) -> Self {
        let listener = move |event: JsValue| hear(&property(&event, "data").as_string().unwrap_or_default());
        let listener = Closure::<dyn Fn(JsValue)>::new(listener).into_js_value();
        Self(BroadcastChannel::new(name).ok().inspect(|channel| channel.set_onmessage(&listener)))
    }

    pub fn tell(&self, lines: &[String]) {
        self.0.iter().for_each(|channel| _ = channel.post_message(&lines.join("\n")));
    }
}

/// Held until it is dropped or the tab is gone. It holds nothing on a page without Web Locks, which has no Web
/// Serial either.
#[derive(Default)]
pub struct Lock {
    release: Option<Function>,
}

impl Lock {
    /// Waits until no tab is sending this message.
    pub async fn on_message(id: u64) -> Self {
        let granted = Promise::new(&mut |grant, refuse| {
            let hold = Closure::once_into_js(move || {
                Promise::new(&mut |release, _| _ = grant.call1(&JsValue::NULL, &release))
            });
            let name = format!("septet.sending.{id}");
            let request = call(&property(&window().navigator(), "locks"), "request", &[&name.into(), &hold]);
            if request.and_then(|request| call(&request, "catch", &[&refuse])).is_err() {
                refuse.call0(&JsValue::NULL).ok();
            }
        });
        Self { release: JsFuture::from(granted).await.ok().map(JsCast::unchecked_into) }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        self.release.iter().for_each(|release| _ = release.call0(&JsValue::NULL));
    }
}
