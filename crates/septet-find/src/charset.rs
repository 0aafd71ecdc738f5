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
        Encoding::Iso2022Jp => "iso-2022-jp",
        Encoding::EucJp => "euc-jp",
        _ => return Some(joined),
    };
    Some(joined.data().and_then(|data| decode(label, data)).map_or(joined, Content::Text))
}

/// Bytes in no stated character set: UTF-8 if they are that, else GBK, else Latin-1.
pub(crate) fn guess(bytes: &[u8]) -> String {
    let gbk = || decode("gbk", bytes).filter(|text| bytes.len() > 1 && !text.contains(char::REPLACEMENT_CHARACTER));
    let utf8 = str::from_utf8(bytes).ok().map(str::to_owned);
    utf8.or_else(gbk).unwrap_or_else(|| bytes.iter().copied().map(char::from).collect())
}
