//! A tick each second from a worker. Browsers slow a background tab's own timers to one a minute, but not a worker's.

use wasm_bindgen::prelude::{Closure, JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    type Worker;
    #[wasm_bindgen(constructor, catch)]
    fn new(url: &str) -> Result<Worker, JsValue>;
    #[wasm_bindgen(method, setter)]
    fn set_onmessage(this: &Worker, listener: &JsValue);
    #[wasm_bindgen(method)]
    fn terminate(this: &Worker);
}

/// Ticks until it is dropped.
pub struct Heartbeat(Worker);

impl Heartbeat {
    pub fn start(tick: impl Fn() + 'static) -> Option<Self> {
        let worker = Worker::new("./heartbeat.js").ok()?;
        worker.set_onmessage(&Closure::<dyn Fn()>::new(tick).into_js_value());
        Some(Self(worker))
    }
}

impl Drop for Heartbeat {
    fn drop(&mut self) {
        self.0.terminate();
    }
}
