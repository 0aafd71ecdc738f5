//! Which public warning a PDU is, and what its fields say.

use septet::broadcast::Format;
use septet::{Field, Id, Pdu, Value};
use septet_words::{self as words, Phrase, w};

use crate::Record;

/// The alert's kind by its name in JSON, and in words. A channel or a CDMA category tells it (TS 23.041 9.4.1.2.2,
/// C.R1001 9.3.3).
pub(crate) fn kind(pdu: &Pdu) -> Option<(&'static str, Phrase)> {
    let (id, number) = match pdu.cdma() {
        Some(facts) => (Id::ServiceCategory, facts.category?),
        None => (Id::Channel, pdu.broadcast()?.page()?.message_id),
    };
    let name = match (id == Id::Channel, number) {
        (true, 4352) => "earthquake",
        (true, 4353) => "tsunami",
        (true, 4354) => "earthquake-and-tsunami",
        (true, 4370 | 4383) | (false, 0x1000) => "presidential",
        (true, 4371 | 4372 | 4384 | 4385) | (false, 0x1001) => "extreme",
        (true, 4373..=4378 | 4386..=4391) | (false, 0x1002) => "severe",
        (true, 4379 | 4392) | (false, 0x1003) => "child-abduction",
        (true, 4355 | 4380 | 4393 | 4398 | 4399) | (false, 0x1004) => "test",
        (true, 4381 | 4394) => "exercise",
        (true, 4382 | 4395) => "operator",
        (true, 4396 | 4397) => "public-safety",
        (true, 4400) => "geo-fencing-trigger",
        (true, 4356..=6400) | (false, 0x1005..=0x10FF) => "other",
        _ => return None,
    };
    Some((name, words::meaning(id, &Value::Number(number.into()))?))
}

/// The field tree of an alert or of a UMTS broadcast. Other PDUs are not dissected.
pub(crate) struct Details(Vec<Field>);

impl Details {
    pub fn new(record: &Record, pdu: &Pdu) -> Self {
        let is_umts = pdu.broadcast().is_some_and(|broadcast| broadcast.format() == Some(Format::Umts));
        Self(if is_umts || kind(pdu).is_some() { record.fields() } else { Vec::new() })
    }

    /// The outermost fields with this id.
    pub fn all(&self, id: Id) -> Vec<&Field> {
        fn collect<'a>(fields: &'a [Field], id: Id, found: &mut Vec<&'a Field>) {
            for field in fields {
                if field.id == id { found.push(field) } else { collect(&field.children, id, found) }
            }
        }
        let mut found = Vec::new();
        collect(&self.0, id, &mut found);
        found
    }

    pub fn texts(&self, id: Id) -> Vec<String> {
        let text = |field: &Field| if let Value::Text(text) = &field.value { Some(text.clone()) } else { None };
        self.all(id).into_iter().filter_map(text).collect()
    }

    pub fn number(&self, id: Id) -> Option<u32> {
        number(self.all(id).first()?, id)
    }

    /// What a summary says after the alert's kind, which is `named`.
    pub fn summary(&self, named: Option<&Phrase>) -> Vec<Option<Phrase>> {
        let meaning = |id| words::meaning(id, &Value::Number(self.number(id)?));
        let counted = |id, words: words::Words| {
            Some(self.all(id).len()).filter(|&count| count > 0).map(|count| words.with(count))
        };
        let warning_type = meaning(Id::WarningType);
        vec![
            warning_type.as_ref().map(|_| w("primary notification", "主通知").into()),
            warning_type.filter(|warning_type| Some(warning_type) != named),
            meaning(Id::CmasCategory),
            meaning(Id::CmasResponse),
            counted(Id::Polygon, w("{0} polygon(s)", "{0} 个多边形区域")),
            counted(Id::Circle, w("{0} circle(s)", "{0} 个圆形区域")),
            counted(Id::TriggeredAlert, w("for {0} alert(s)", "涉及 {0} 条警报")),
        ]
    }
}

/// The first number with this id. A group that is named after its value is passed through.
pub(crate) fn number(field: &Field, id: Id) -> Option<u32> {
    match field.value {
        Value::Number(number) if field.id == id => Some(number),
        _ => field.children.iter().find_map(|child| number(child, id)),
    }
}
