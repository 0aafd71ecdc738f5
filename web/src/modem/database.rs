//! The message store in IndexedDB: one JSON string per PDU, under the entry's key.

use idb::{Database, DatabaseEvent, Error, Factory, ObjectStoreParams, TransactionMode};
use septet_inspect::Phrase;
use septet_inspect::mailbox::Entry;
use wasm_bindgen::JsValue;

const DATABASE: &str = "septet";
const STORE: &str = "messages";

/// Opened for each use, so that no connection blocks a later release's upgrade.
async fn open() -> Result<Database, Error> {
    let mut request = Factory::new()?.open(DATABASE, Some(1))?;
    request.on_upgrade_needed(|event| {
        if let Ok(database) = event.database() {
            database.create_object_store(STORE, ObjectStoreParams::new()).ok();
        }
    });
    request.await
}

/// Succeeds only once the transaction has been committed.
async fn write(change: impl FnOnce(&idb::ObjectStore) -> Result<(), Error>) -> Result<(), Phrase> {
    let committed = async {
        let database = open().await?;
        let transaction = database.transaction(&[STORE], TransactionMode::ReadWrite)?;
        change(&transaction.object_store(STORE)?)?;
        database.close();
        Ok::<_, Error>(transaction.await?.is_committed())
    };
    committed.await.map_err(Phrase::literal)?.then_some(()).ok_or(Phrase::literal("AbortError"))
}

pub async fn save(entries: &[Entry]) -> Result<(), Phrase> {
    write(|store| {
        entries.iter().try_for_each(|entry| store.put(&entry.to_json().into(), Some(&entry.key().into())).map(drop))
    })
    .await
}

pub async fn erase() -> Result<(), Phrase> {
    write(|store| store.clear().map(drop)).await
}

/// Each record as an entry, or why it is none. Such a record stays in the store.
pub async fn load() -> Result<Vec<Result<Entry, Phrase>>, Phrase> {
    let records = async {
        let database = open().await?;
        let request =
            database.transaction(&[STORE], TransactionMode::ReadOnly)?.object_store(STORE)?.get_all(None, None)?;
        database.close();
        request.await
    };
    let records: Vec<JsValue> = records.await.map_err(Phrase::literal)?;
    Ok(records.iter().map(|record| Entry::from_json(&record.as_string().unwrap_or_default())).collect())
}
