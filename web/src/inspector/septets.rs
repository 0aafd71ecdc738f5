//! The septet view: the arithmetic, a diagram of one row of the packing, and the steps through it.

use leptos::html::Div;
use leptos::prelude::*;
use septet::Id;
use septet_words::w;
use septet_workbench::colour::colour;
use septet_workbench::packing::{Packing, Sum, Unit};

use super::diagram::diagram;
use super::selection::{Paint, Selection};
use crate::browser;
use crate::i18n::{lang, say, t};
use crate::widgets::{button_if, cells};

#[component]
pub fn Septets(selection: Selection) -> impl IntoView {
    let subject = Memo::new(move |_| Packing::subject(&selection.tree.read(), selection.selected.get()));
    let packing = Memo::new(move |_| Packing::new(&selection.tree.read(), subject.get()?));
    let exists = Memo::new(move |_| packing.read().is_some());
    move || exists.get().then(|| steps(selection, packing))
}

fn steps(selection: Selection, packing: Memo<Option<Packing>>) -> AnyView {
    let count = Memo::new(move |_| packing.read().as_ref().map_or(0, |packing| packing.units.len()));
    // A header is one field but several steps, so the selection alone does not say which.
    let stepped_to = RwSignal::new(0);
    let step = Memo::new(move |_| {
        let (tree, packing) = (selection.tree.read(), packing.read());
        let units = packing.as_ref().map_or(&[][..], |packing| &packing.units);
        let is_selected =
            |&index: &usize| units.get(index).is_some_and(|unit| Some(unit.node) == selection.selected.get());
        let telling =
            |&index: &usize| tree.nodes.get(units[index].node).is_some_and(|node| node.field.id != Id::Header);
        let chosen = Some(stepped_to.get()).filter(is_selected).or_else(|| (0..units.len()).find(is_selected));
        chosen.or_else(|| (0..units.len()).find(telling)).unwrap_or(0)
    });
    let go = move |index: usize| {
        let node = packing.read_untracked().as_ref().and_then(|packing| packing.units.get(index)).map(|unit| unit.node);
        if node.is_some() {
            stepped_to.set(index);
            selection.selected.set(node);
        }
    };
    let on_key = move |event: web_sys::KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" => go(step.get_untracked().saturating_sub(1)),
        "ArrowRight" => go(step.get_untracked() + 1),
        _ => {}
    };
    let scroller = NodeRef::<Div>::new();
    Effect::new(move || {
        step.track();
        if let Some(scroller) = scroller.get() {
            request_animation_frame(move || browser::reveal(&scroller, ".step"));
        }
    });
    let heading = Memo::new(move |_| {
        packing.read().as_ref().map(|packing| (say(packing.title.clone()), say(packing.rule.clone())))
    });
    let sums = move || {
        packing.read().iter().flat_map(|packing| packing.sums.clone()).map(|each| sum(selection, each)).collect_view()
    };
    let sentence = move || Some(say(packing.read().as_ref()?.units.get(step.get())?.explain(&selection.tree.read())));
    view! {
        <section class="panel septets" on:keydown=on_key on:click=move |event| browser::index_at(&event, "data-step").into_iter().for_each(go)>
            {move || heading.get().map(|(title, rule)| view! { <h2>{title} <small>{rule}</small></h2> })}
            <div class="diagram" tabindex="0" role="group" aria-label=t("Packing diagram", "打包示意图") node_ref=scroller>
                {diagram(selection, packing, step)}
            </div>
            <div class="stepper">
                {button_if(w("← Back", "← 上一步"), move || step.get() > 0, move || go(step.get_untracked().saturating_sub(1)))}
                {button_if(w("Next →", "下一步 →"), move || step.get() + 1 < count.get(), move || go(step.get_untracked() + 1))}
                <p aria-live="polite">{sentence}</p>
            </div>
            <div class="sums">{sums}</div>
            <div class="strip" aria-hidden="true">
                {cells(move || chips(selection, packing, step.get()), draw)}
            </div>
        </section>
    }
    .into_any()
}

fn sum(selection: Selection, sum: Sum) -> AnyView {
    let colour = sum.node.map_or("spare", |node| colour(&selection.tree.read(), node));
    view! { <p class=format!("sum {colour}") data-node=sum.node><strong>{say(sum.result)}</strong> {say(sum.working)}</p> }.into_any()
}

/// One unit in the strip.
#[derive(Clone, PartialEq)]
struct Chip {
    index: usize,
    node: usize,
    caption: String,
    paint: Paint,
    is_step: bool,
}

fn chips(selection: Selection, packing: Memo<Option<Packing>>, step: usize) -> Vec<Chip> {
    let (packing, tree, lang) = (packing.read(), selection.tree.read(), lang());
    let paint = selection.painter(&tree);
    let chip = |(index, unit): (usize, &Unit)| Chip {
        index,
        node: unit.node,
        caption: unit.caption(&tree).text(lang),
        paint: paint(unit.node),
        is_step: index == step,
    };
    packing.iter().flat_map(|packing| &packing.units).enumerate().map(chip).collect()
}

fn draw(chip: Chip) -> AnyView {
    let class = chip.paint.class() + if chip.is_step { " step" } else { "" };
    view! { <span class=class data-step=chip.index data-node=chip.node>{chip.caption}</span> }.into_any()
}
