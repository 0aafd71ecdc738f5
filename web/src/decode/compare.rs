//! The PDU in the inspector beside another.

use leptos::prelude::*;
use septet_words::visible::visible;
use septet_words::{label, w};
use septet_workbench::compare::{Row, Side, compare};

use crate::i18n::{say, t};
use crate::state::workbench::Workbench;
use crate::widgets::{button, panel};

/// Takes the neighbouring PDU as the other one, or else keeps this one until another is pasted.
pub fn begin(workbench: Workbench) {
    let (inspection, index) = (workbench.inspection.get_untracked(), untrack(|| workbench.index()));
    workbench.compared.set(inspection.records().get(index).cloned());
    if inspection.records().len() > 1 {
        workbench.current.set(if index + 1 < inspection.records().len() { index + 1 } else { index - 1 });
    }
}

#[component]
pub fn Comparison(workbench: Workbench) -> impl IntoView {
    move || {
        let (kept, current) = (workbench.compared.get()?, workbench.record()?);
        let rows = compare([&kept, &current]);
        let differences = rows.iter().filter(|row| row.differs && row.depth == 0).count();
        let verdict = match differences {
            0 => w(
                "A is kept. Paste or select another PDU, and it becomes B.",
                "已保留 A。粘贴或选择另一个 PDU，它就是 B。",
            )
            .into(),
            count => w(
                "They differ in {0} field(s). B is the PDU in the inspector.",
                "有 {0} 个字段不同。B 是解析器中当前的 PDU。",
            )
            .with(count),
        };
        let content = view! {
            <div class="heading"><p>{say(verdict)}</p> {button(w("Stop comparing", "结束对比"), move || workbench.compared.set(None))}</div>
            <div class="scroll" tabindex="0" role="group" aria-label=t("Differences", "差异")>
                <table class="plain">
                    <thead><tr><th>{t("Field", "字段")}</th> <th>"A"</th> <th>"B"</th></tr></thead>
                    <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
                </table>
            </div>
        };
        Some(panel("comparison", w("Comparison", "对比"), content))
    }
}

fn row(row: Row) -> AnyView {
    view! {
        <tr class:differs=row.differs>
            <th scope="row">{if row.differs { "≠ " } else { "= " }} {"\u{2003}".repeat(row.depth)} {say(label(row.id).full())}</th>
            {row.sides.map(|each| view! { <td>{each.map_or_else(|| view! { <em>{t("absent", "无")}</em> }.into_any(), |each| side(each, row.differs))}</td> })}
        </tr>
    }
    .into_any()
}

fn side(side: Side, differs: bool) -> AnyView {
    let bit = |(index, &(set, is_different)): (usize, &(bool, bool))| {
        let digit = if set { "1" } else { "0" };
        (
            (index > 0 && index % 8 == 0).then_some(" "),
            if is_different { view! { <mark>{digit}</mark> }.into_any() } else { digit.into_any() },
        )
    };
    let (before, after) = (side.clipped.0.then_some("… "), side.clipped.1.then_some(" …"));
    let bits = (differs && !side.bits.is_empty())
        .then(|| view! { <code>{before} {side.bits.iter().enumerate().map(bit).collect_view()} {after}</code> });
    view! { <bdi>{visible(&side.value).into_owned()}</bdi> " " <span class="hint">{side.meaning.map(say)}</span> {bits} }.into_any()
}
