//! The message store in IndexedDB: one JSON string per PDU, under the entry's key.

use js_sys::{Array, Function, Promise};
use leptos::prelude::window;
use septet_words::Phrase;
use septet_workbench::mailbox::Entry;
use wasm_bindgen::prelude::{Closure, JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

use crate::browser::error_name;

const DATABASE: &str = "septet";
const STORE: &str = "messages";

/// Waits for whichever of the two handlers that `listen` sets is called. It is `true` for the first.
async fn first_of(listen: impl Fn(&Function, &Function)) -> bool {
    JsFuture::from(Promise::new(&mut |succeed, fail| listen(&succeed, &fail))).await.is_ok()
}

async fn open() -> Result<IdbDatabase, JsValue> {
    let request = window().indexed_db()?.ok_or(JsValue::NULL)?.open_with_u32(DATABASE, 1)?;
    let opening = request.clone();
    let create = Closure::<dyn Fn()>::new(move || {
        _ = opening.result().and_then(|database| database.unchecked_into::<IdbDatabase>().create_object_store(STORE))
    });
    request.set_onupgradeneeded(Some(create.as_ref().unchecked_ref()));
    let is_open = first_of(|succeed, fail| {
        request.set_onsuccess(Some(succeed));
        request.set_onerror(Some(fail));
    });
    if is_open.await { request.result().map(JsCast::unchecked_into) } else { Err(request.error()?.into()) }
}

/// Runs one transaction, and returns the result of its last request once it has been committed. The database
/// is opened each time, so that no connection blocks a later release's upgrade.
async fn transact(
    requests: &dyn Fn(&IdbObjectStore) -> Result<Option<IdbRequest>, JsValue>,
) -> Result<JsValue, Phrase> {
    let committed = async {
        let database = open().await?;
        let transaction = database.transaction_with_str_and_mode(STORE, IdbTransactionMode::Readwrite)?;
        database.close();
        let last = requests(&transaction.object_store(STORE)?)?;
        let is_complete = first_of(|succeed, fail| {
            transaction.set_oncomplete(Some(succeed));
            transaction.set_onabort(Some(fail));
        });
        if is_complete.await {
            last.map_or(Ok(JsValue::NULL), |last| last.result())
        } else {
            Err(transaction.error().into())
        }
    };
    committed.await.map_err(|error| Phrase::literal(error_name(&error)))
}

pub async fn save(entries: &[Entry]) -> Result<(), Phrase> {
    let put = |store: &IdbObjectStore| {
        entries
            .iter()
            .try_fold(None, |_, entry| store.put_with_key(&entry.to_json().into(), &entry.key().into()).map(Some))
    };
    transact(&put).await.map(drop)
}

pub async fn erase() -> Result<(), Phrase> {
    transact(&|store| store.clear().map(Some)).await.map(drop)
}

/// Each record as an entry, or why it is none. Such a record stays in the store.
pub async fn load() -> Result<Vec<Result<Entry, Phrase>>, Phrase> {
    let records = Array::from(&transact(&|store| store.get_all().map(Some)).await?);
    Ok(records.iter().map(|record| Entry::from_json(&record.as_string().unwrap_or_default())).collect())
}
