//! The message store in IndexedDB: one JSON string per PDU, under the entry's key.

use js_sys::{Array, Function, Object, Promise, Reflect};
use leptos::prelude::window;
use septet_words::Phrase;
use septet_workbench::mailbox::Entry;
use wasm_bindgen::prelude::{Closure, JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransaction};

use crate::browser::{call, error_name, property};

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
        // By default Chrome reports a commit before the disk is written, and the modem's copy is deleted next.
        let options = Object::new();
        Reflect::set(&options, &"durability".into(), &"strict".into())?;
        let transaction: IdbTransaction =
            call(&database, "transaction", &[&STORE.into(), &"readwrite".into(), &options])?.unchecked_into();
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

/// Writes each entry unless the store has the same or later news of it, as it may from another tab.
pub async fn save(entries: &[Entry]) -> Result<(), Phrase> {
    transact(&|store| entries.iter().try_for_each(|entry| put_if_newer(store, entry)).map(|()| None)).await.map(drop)
}

fn put_if_newer(store: &IdbObjectStore, entry: &Entry) -> Result<(), JsValue> {
    let request = store.get(&entry.key().into())?;
    let (store, entry, reading) = (store.clone(), entry.clone(), request.clone());
    let put = Closure::once_into_js(move || {
        let stored = reading.result().ok().and_then(|record| record.as_string());
        let is_newer = stored.is_none_or(|json| Entry::from_json(&json).is_ok_and(|stored| entry.supersedes(&stored)));
        if is_newer && store.put_with_key(&entry.to_json().into(), &entry.key().into()).is_err() {
            store.transaction().abort().ok();
        }
    });
    request.set_onsuccess(Some(put.unchecked_ref()));
    Ok(())
}

pub async fn erase(keys: &[String]) -> Result<(), Phrase> {
    transact(&|store| keys.iter().try_fold(None, |_, key| store.delete(&key.into()).map(Some))).await.map(drop)
}

pub async fn load() -> Result<Vec<String>, Phrase> {
    let records = Array::from(&transact(&|store| store.get_all().map(Some)).await?);
    Ok(records.iter().map(|record| record.as_string().unwrap_or_default()).collect())
}

/// Asks the browser not to evict the store when the disk fills up, and returns whether it agrees.
pub async fn persist() -> bool {
    let Ok(answer) = call(&property(&window().navigator(), "storage"), "persist", &[]) else { return false };
    JsFuture::from(answer.unchecked_into::<Promise>()).await.is_ok_and(|granted| granted.is_truthy())
}
