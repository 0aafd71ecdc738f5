//! The wasm half of the npm package. Its types and documentation are in package/index.d.ts.
//!
//! Options come in through serde-wasm-bindgen. Results go out as JSON, which the engine turns into objects
//! quicker than they can be built property by property from this side. The commonest reports of
//! `decode` go out packed, which is quicker still.

mod encode;
mod packed;

use septet::{Direction, Encoding, Layout, hex};
use septet_inspect::export::Format;
use septet_inspect::report::{PduReport, Style};
use septet_inspect::{BARE_ALPHABETS, Inspection, Inspector, MOST_FILL_BITS, Options, Record};
use septet_words::{Lang, Phrase};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

pub use encode::encode;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct ReadOptions {
    layout: Option<String>,
    direction: Option<String>,
    fields: bool,
    lang: String,
    join_numbered: bool,
    show_passwords: bool,
    hints: Option<GivenHints>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct GivenHints {
    alphabet: Option<String>,
    fill_bits: Option<u8>,
    header: Option<bool>,
    packed: Option<bool>,
}

fn named<T>(what: &str, name: Option<&str>, lookup: fn(&str) -> Option<T>) -> Result<Option<T>, JsError> {
    name.map(|name| lookup(name).ok_or_else(|| JsError::new(&format!("unknown {what} {name:?}")))).transpose()
}

fn read_options(value: JsValue) -> Result<(Options, Style), JsError> {
    check_options(serde_wasm_bindgen::from_value::<Option<ReadOptions>>(value)?.unwrap_or_default())
}

fn check_options(given: ReadOptions) -> Result<(Options, Style), JsError> {
    let layout = named("layout", given.layout.as_deref(), Layout::from_name)?;
    let mut options = Options::new(layout, named("direction", given.direction.as_deref(), Direction::from_name)?);
    options.join_numbered = given.join_numbered;
    if let Some(hints) = given.hints {
        if hints.fill_bits > Some(MOST_FILL_BITS) {
            return Err(JsError::new(&format!("fillBits must be from 0 to {MOST_FILL_BITS}")));
        }
        let alphabet = |name: &str| Encoding::from_name(name).filter(|encoding| BARE_ALPHABETS.contains(encoding));
        options.hints.encoding = named("alphabet", hints.alphabet.as_deref(), alphabet)?;
        (options.hints.fill_bits, options.hints.has_header) = (hints.fill_bits, hints.header);
        options.hints.packed = hints.packed;
    }
    let mut style = Style::new(Lang::from_tag(&given.lang), given.fields);
    style.show_passwords = given.show_passwords;
    Ok((options, style))
}

#[wasm_bindgen]
pub fn decode(digits: &str, options: JsValue) -> Result<String, JsError> {
    report(digits, read_options(options)?)
}

/// The quickest way in: even `undefined` takes time to hand over, and a string is copied a character at a time.
#[wasm_bindgen(js_name = decodeWithoutOptions)]
pub fn decode_without_options(digits: &[u8]) -> Result<String, JsError> {
    report(str::from_utf8(digits)?, check_options(ReadOptions::default())?)
}

/// Packed if it can be, or else as JSON.
fn report(digits: &str, (options, style): (Options, Style)) -> Result<String, JsError> {
    let octets = hex::decode(digits).map_err(|error| JsError::new(&Phrase::from(error).text(style.lang)))?;
    let report = PduReport::new(&Record::new(octets, options), style);
    Ok(packed::pack(&report, digits).map_or_else(|| serde_json::to_string(&report), Ok)?)
}

/// An input that is handed over piece by piece, so that a large capture is never copied whole.
#[wasm_bindgen]
pub struct Input {
    inspector: Inspector,
    style: Style,
}

#[wasm_bindgen]
impl Input {
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue) -> Result<Self, JsError> {
        let (options, style) = read_options(options)?;
        Ok(Self { inspector: Inspector::new(options), style })
    }

    pub fn begin(&mut self, name: Option<String>, size: f64) -> Result<(), JsError> {
        self.inspector.begin(name.as_deref(), Some(size as u64)).map_err(refusal(self.style))
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<(), JsError> {
        self.inspector.push(bytes).map_err(refusal(self.style))
    }

    pub fn finish(self) -> Result<String, JsError> {
        let inspection = self.inspector.finish().map_err(refusal(self.style))?;
        let (mut export, mut json) = (inspection.export(Format::Json, self.style), Vec::new());
        while export.write_next(&mut json) {}
        Ok(String::from_utf8(json)?)
    }
}

fn refusal(style: Style) -> impl Fn(Phrase) -> JsError {
    move |reason| JsError::new(&reason.text(style.lang))
}

#[wasm_bindgen]
pub fn join(pdus: Vec<String>, options: JsValue) -> Result<String, JsError> {
    let (options, style) = read_options(options)?;
    let record = |(index, digits): (usize, &String)| match hex::decode(digits) {
        Ok(octets) => Ok(Record::new(octets, options)),
        Err(error) => Err(JsError::new(&format!("PDU {index}: {}", Phrase::from(error).text(style.lang)))),
    };
    let inspection = Inspection::of(pdus.iter().enumerate().map(record).collect::<Result<Vec<_>, _>>()?, options);
    Ok(serde_json::to_string(
        &(0..inspection.message_count()).map(|index| inspection.message(index)).collect::<Vec<_>>(),
    )?)
}
