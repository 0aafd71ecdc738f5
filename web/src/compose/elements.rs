//! Header elements that the user adds. Their inputs come from the codec's own fields.

use leptos::prelude::*;
use septet::header::Element;
use septet::{Field, Id, Value, hex};
use septet_words::{self as words, Phrase, label, w};
use septet_workbench::compose::sample_elements;
use septet_workbench::edit;

use crate::i18n::say;
use crate::state::composer::Composer;
use crate::widgets::{button, choice};

fn title(id: u8) -> Phrase {
    let meaning = words::meaning(Id::ElementId, &Value::Number(id.into()));
    words::same("{0}  {1}").with(format_args!("{id:02X}")).about(meaning.unwrap_or(Phrase::literal("")))
}

#[component]
pub fn Elements(composer: Composer) -> impl IntoView {
    let draft = composer.draft;
    let count = Memo::new(move |_| draft.read().elements.len());
    let samples = sample_elements().into_iter().map(|sample| (Some(sample.clone()), title(sample.id)));
    let samples = [(None, w("Choose…", "请选择…").into())].into_iter().chain(samples).collect();
    let nothing_chosen = move || {
        count.track();
        None
    };
    view! {
        {move || (0..count.get()).map(|index| element(composer, index)).collect_view()}
        <div class="form">
            {choice(w("Add a header element", "添加数据头单元"), samples, nothing_chosen, move |sample| draft.write().elements.extend(sample))}
        </div>
    }
}

fn element(composer: Composer, index: usize) -> Option<AnyView> {
    let element = composer.draft.read_untracked().elements.get(index)?.clone();
    let id = composer.input(label(Id::ElementId).words, "", format!("0x{:02X}", element.id), move |draft, typed| {
        draft.elements[index].id = edit::parse_number(typed, 255)? as u8;
        Ok(())
    });
    let mut inputs = Vec::new();
    let fields = element.fields();
    let numbers =
        fields.iter().take_while(|field| field.children.is_empty() && matches!(field.value, Value::Number(_)));
    let mut fixed_bits = 0;
    for field in numbers {
        fixed_bits += field.positions().count();
        inputs.extend((field.id != Id::Reserved).then(|| number(composer, index, &element, field.clone())));
    }
    let fixed = fixed_bits / 8;
    inputs.extend((fixed < element.data.len()).then(|| {
        composer.input(
            w("Data, in hex", "数据（十六进制）"),
            "",
            hex::encode(&element.data[fixed..]),
            move |draft, typed| {
                let data = &mut draft.elements[index].data;
                *data = [&data[..fixed], &hex::decode(typed)?].concat().into();
                Ok(())
            },
        )
    }));
    let heading = move || composer.draft.read().elements.get(index).map(|element| say(title(element.id)));
    let remove = button(w("Remove", "移除"), move || drop(composer.draft.write().elements.remove(index)));
    Some(view! { <fieldset class="form"><legend>{heading}</legend> {id} {inputs} {remove}</fieldset> }.into_any())
}

fn number(composer: Composer, index: usize, element: &Element, field: Field) -> AnyView {
    composer.input(label(field.id).words, "", words::value(&field, &element.data), move |draft, typed| {
        let data = &mut draft.elements[index].data;
        *data = edit::overwrite(data, &field, typed)?.into();
        Ok(())
    })
}
