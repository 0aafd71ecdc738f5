//! A draft as the fragment of a link, such as `draft=modem&type=submit&to=+15550100142&text=Gate~20up`.

use septet::{Kind, Layout, hex};

use super::{Draft, Setting};

/// Not `%`, which browsers and chat programs decode at different times.
const ESCAPE: char = '~';

impl Draft {
    pub fn to_fragment(&self) -> String {
        let (mut fragment, plain) =
            (format!("draft={}&type={}", self.layout.name(), self.kind.name()), Self::default());
        let settings = Setting::ALL.iter().map(|&setting| (setting, self.get(setting)));
        let elements = self.elements.iter().map(|element| format!("{:02X}:{}", element.id, hex::encode(&element.data)));
        let changed = settings.filter(|(setting, value)| *value != plain.get(*setting));
        for (setting, value) in changed.chain(elements.map(|element| (Setting::Element, element))) {
            if self.applies(setting) {
                fragment += &format!("&{}={}", setting.name(), escape(&value));
            }
        }
        fragment
    }

    /// A parameter that makes no sense is left out.
    pub fn from_fragment(fragment: &str) -> Option<Self> {
        let mut draft = Self::default();
        let (layout, rest) = fragment.strip_prefix("draft=").map(|rest| rest.split_once('&').unwrap_or((rest, "")))?;
        draft.change_layout(Layout::from_name(layout).filter(|layout| Self::LAYOUTS.contains(layout))?);
        for (name, value) in rest.split('&').filter_map(|pair| pair.split_once('=')) {
            if name == "type" {
                let kind = Kind::from_name(value).filter(|kind| Self::kinds(draft.layout).contains(kind));
                draft.kind = kind.unwrap_or(draft.kind);
            } else if let Some(&setting) = Setting::ALL.iter().find(|setting| setting.name() == name) {
                draft.put(setting, &unescape(value)).ok();
            }
        }
        Some(draft)
    }
}

fn escape(text: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"+-:".contains(&byte);
    text.bytes()
        .map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("{ESCAPE}{byte:02X}") })
        .collect()
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split(ESCAPE);
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escaped =
            piece.split_at_checked(2).and_then(|(digits, rest)| Some((u8::from_str_radix(digits, 16).ok()?, rest)));
        let (byte, rest) = escaped.unwrap_or((ESCAPE as u8, piece));
        bytes.extend([byte].into_iter().chain(rest.bytes()));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
