//! East Asian character sets. Their tables are large, so in a browser or in Node the host's own are used.

use septet::{Body, Content, Encoding};

/// Decodes text in the character set with this WHATWG label.
#[cfg(not(target_arch = "wasm32"))]
pub fn decode(label: &str, octets: &[u8]) -> Option<String> {
    Some(encoding_rs::Encoding::for_label(label.as_bytes())?.decode_without_bom_handling(octets).0.into_owned())
}

#[cfg(target_arch = "wasm32")]
pub fn decode(label: &str, octets: &[u8]) -> Option<String> {
    web_sys::TextDecoder::new_with_label(label).ok()?.decode_with_u8_array(octets).ok()
}

/// Like [`Body::join`], and also decodes the character sets that the codec leaves as octets.
pub fn content<'a>(parts: impl IntoIterator<Item = Option<Body<'a>>>) -> Option<Content> {
    let mut parts = parts.into_iter().skip_while(Option::is_none).peekable();
    let first = parts.next()??;
    let encoding = first.encoding;
    let joined =
        if parts.peek().is_none() { first.content() } else { Body::join([Some(first)].into_iter().chain(parts)) };
    let label = match encoding {
        Encoding::ShiftJis => "shift_jis",
        Encoding::Korean => "euc-kr",
        _ => return Some(joined),
    };
    Some(joined.data().and_then(|data| decode(label, data)).map_or(joined, Content::Text))
}
