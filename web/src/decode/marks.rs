//! The marks of the input, tied to the selection that the panes share.

use leptos::prelude::*;
use septet_inspect::Marked;
use septet_words::{Phrase, label, w};
use septet_workbench::marking::{Marking, field_at, mark_at};

use crate::inspector::Selection;
use crate::state::workbench::Workbench;

pub fn marking(workbench: Workbench, selection: Selection) -> Marking {
    Marking::new(&workbench.inspection.read(), workbench.index(), &selection.tree.read(), selection.selected.get())
}

/// Makes the PDU at a byte of the input current and selects the field there. Says what is there, if anything.
pub fn point_at(workbench: Workbench, selection: Selection, offset: usize) -> Option<Phrase> {
    let inspection = workbench.inspection.get_untracked();
    let mark = mark_at(&inspection, offset)?;
    let make_current = |record: usize| {
        if record != untrack(|| workbench.index()) {
            workbench.current.set(record);
        }
    };
    match &mark.what {
        Marked::Pdu(record) => {
            make_current(*record);
            let node = field_at(mark, &selection.tree.read_untracked(), offset)?;
            selection.select(node);
            let tree = selection.tree.read_untracked();
            let names: Vec<Phrase> =
                tree.lineage(node).map(|node| label(tree.nodes[node].field.id).words.into()).collect();
            let path = Phrase::list(names.into_iter().rev(), septet_words::same(" › "))?;
            Some(w("PDU {0}: {1}", "第 {0} 个 PDU：{1}").with(record + 1).about(path))
        }
        Marked::Rebuilt(record) => {
            make_current(*record);
            Some(w("PDU {0}, rebuilt from this text", "第 {0} 个 PDU，由这段文本重建").with(record + 1))
        }
        Marked::PassedOver(reason) => Some(w("Passed over: {0}", "已跳过：{0}").about(reason.clone())),
    }
}
