//! Writes an export on every core, in order.

use std::io::{self, Write};
use std::num::NonZero;
use std::sync::mpsc::sync_channel;
use std::thread;

use septet_inspect::export::Export;

const BATCH: usize = 512;
/// The JSON of most entries is smaller.
const ENTRY_BYTES: usize = 640;

/// Returns whether any batch [has an error](Export::has_error).
pub fn write(export: Export, out: &mut impl Write) -> io::Result<bool> {
    let batches: Vec<Export> = export.batches(BATCH).collect();
    let workers = thread::available_parallelism().map_or(1, NonZero::get).min(batches.len());
    let batches = &batches;
    thread::scope(|scope| {
        let start = |worker: usize| {
            // The bound keeps memory flat behind a slow reader.
            let (sender, receiver) = sync_channel(2);
            let own = batches.iter().skip(worker).step_by(workers).cloned();
            thread::Builder::new()
                .spawn_scoped(scope, move || own.map(render).try_for_each(|done| sender.send(done)))?;
            Ok(receiver)
        };
        let receivers = (0..workers).map(start).collect::<io::Result<Vec<_>>>()?;
        let mut has_error = false;
        for receiver in receivers.iter().cycle().take(batches.len()) {
            let (bytes, batch_has_error) = receiver.recv().map_err(io::Error::other)?;
            out.write_all(&bytes)?;
            has_error |= batch_has_error;
        }
        Ok(has_error)
    })
}

fn render(mut batch: Export) -> (Vec<u8>, bool) {
    let mut bytes = Vec::with_capacity(BATCH * ENTRY_BYTES);
    while batch.write_next(&mut bytes) {}
    (bytes, batch.has_error())
}
