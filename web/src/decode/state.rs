//! What the Decode view is working on.

use std::sync::Arc;

use leptos::prelude::*;
use septet::{Direction, Layout, hex};
use septet_inspect::examples::EXAMPLES;
use septet_inspect::{Inspection, Options, Record, inspect};

use crate::app::View;

/// What undo brings back.
#[derive(Clone, PartialEq)]
pub struct Source {
    pub text: String,
    /// The user's own choice of layout and direction.
    pub options: Options,
    /// How an edited or opened PDU was read, so that an edit cannot change that. Typing lets go of it.
    pinned: Option<Options>,
}

#[derive(Clone, Copy)]
pub struct Workbench {
    pub source: RwSignal<Source>,
    pub inspection: Memo<Arc<Inspection>>,
    /// The PDU in the inspector.
    pub current: RwSignal<usize>,
    history: RwSignal<Vec<(Source, usize)>>,
}

impl Workbench {
    pub fn new() -> Self {
        let source = RwSignal::new(Source { text: EXAMPLES[0].1.into(), options: Options::default(), pinned: None });
        let read = move |_: Option<&_>| {
            source.with(|source| Arc::new(inspect(&source.text, source.pinned.unwrap_or(source.options))))
        };
        Self {
            source,
            inspection: Memo::new_with_compare(read, |_, _| true),
            current: RwSignal::new(0),
            history: RwSignal::default(),
        }
    }

    pub fn record(self) -> Option<Record> {
        let inspection = self.inspection.read();
        inspection.records().get(self.current.get()).or(inspection.records().first()).cloned()
    }

    pub fn type_text(self, text: String) {
        self.source.update(|source| (source.text, source.pinned) = (text, None));
    }

    pub fn read_as(self, change: impl FnOnce(&mut Options)) {
        self.source.update(|source| {
            change(&mut source.options);
            source.pinned = None;
        });
    }

    /// Replaces the input in a way that undo takes back.
    pub fn load(self, text: String, pinned: Option<Options>) {
        self.replace(Source { text, options: Options::default(), pinned }, 0);
    }

    fn replace(self, source: Source, current: usize) {
        self.history.write().push((self.source.get_untracked(), self.current.get_untracked()));
        self.source.set(source);
        self.current.set(current);
    }

    /// Shows PDUs from another view.
    pub fn open(self, records: &[Record]) {
        self.load(records.iter().map(Record::hex).collect::<Vec<_>>().join("\n"), common_options(records));
        View::Decode.open();
    }

    /// Puts edited octets in place of the current PDU.
    pub fn edit(self, octets: &[u8]) {
        let inspection = self.inspection.get_untracked();
        let records = inspection.records();
        let current = Some(self.current.get_untracked()).filter(|&index| index < records.len()).unwrap_or(0);
        if records.is_empty() {
            return;
        }
        let mut lines: Vec<String> = records.iter().map(Record::hex).collect();
        lines[current] = hex::encode(octets);
        let pinned = common_options(records);
        self.replace(Source { text: lines.join("\n"), pinned, ..self.source.get_untracked() }, current);
    }

    pub fn can_undo(self) -> bool {
        !self.history.read().is_empty()
    }

    pub fn undo(self) {
        if let Some((source, current)) = self.history.try_update(Vec::pop).flatten() {
            self.source.set(source);
            self.current.set(current);
        }
    }

    /// Follows a fragment such as `pdu=HEX,HEX&layout=tpdu&direction=mt`, and ignores any other.
    pub fn open_link(self, fragment: &str) {
        let parameter = |key: &str| fragment.split('&').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
        let Some(pdus) = parameter("pdu") else { return };
        let options = Options::new(
            parameter("layout").and_then(Layout::from_name),
            parameter("direction").and_then(Direction::from_name),
        );
        self.replace(Source { text: pdus.replace(',', "\n"), options, pinned: None }, 0);
    }
}

/// How these PDUs are read, if it is the same for all.
fn common_options(records: &[Record]) -> Option<Options> {
    records.first().map(Record::options).filter(|&options| records.iter().all(|record| record.options() == options))
}

/// The fragment that opens these PDUs. It names the layout only where detection would not find it.
pub fn link(records: &[Record]) -> String {
    let pdus = records.iter().map(Record::hex).collect::<Vec<_>>().join(",");
    match records
        .iter()
        .find(|record| Record::new(record.octets.clone(), Options::default()).options() != record.options())
    {
        Some(record) => format!("pdu={pdus}&layout={}&direction={}", record.layout.name(), record.direction.name()),
        None => format!("pdu={pdus}"),
    }
}
