//! Which format a broadcast has. Nothing in it says so: the radio that it came by does.

use super::{dcs, etws};
use crate::reader::{Reader, is_padding};
use crate::{Code, Encoding, Id, Span};

pub(super) const CONTENT_OCTETS: usize = 82;
pub(super) const MOST_PAGES: u8 = 15;
const GSM_PAGE_OCTETS: usize = 6 + CONTENT_OCTETS;
const UMTS_HEAD_OCTETS: usize = 7;
/// The message type of a broadcast, as against a schedule (TS 25.324 11.1).
const CBS_MESSAGE: u8 = 1;

named! {
    /// The formats of the layout `cbs`, which are told apart by their sizes and their first octets.
    #[non_exhaustive]
    pub enum Format {
        /// One page (TS 23.041 9.4.1.2).
        Gsm = "gsm",
        /// All the pages of a message, and perhaps its warning area (TS 23.041 9.4.2.2). Modems give LTE's and
        /// NR's broadcasts in this format too.
        Umts = "umts",
        /// The first notice of an earthquake or a tsunami, which has no text (TS 23.041 9.4.1.3).
        EtwsPrimary = "etws-primary",
    }
}

impl Format {
    /// The format of the octets at the cursor. A close call is reported.
    pub(super) fn tell(reader: &mut Reader) -> Self {
        let octets = reader.peek();
        let other = if etws::is_primary(octets) { Self::EtwsPrimary } else { Self::Gsm };
        let Some(head @ &[CBS_MESSAGE, .., pages]) = octets.first_chunk::<UMTS_HEAD_OCTETS>() else { return other };
        let is_counted = (1..=MOST_PAGES).contains(&pages);
        if !is_padding(octets.get(GSM_PAGE_OCTETS..).unwrap_or_default()) {
            let fills_pages = (octets.len() - UMTS_HEAD_OCTETS).is_multiple_of(CONTENT_OCTETS + 1);
            return if is_counted || fills_pages { Self::Umts } else { other };
        }
        if !is_counted || other == Self::EtwsPrimary {
            return other;
        }
        let is_page_sized = octets.len() >= GSM_PAGE_OCTETS;
        let (for_umts, for_gsm) = signs(head, is_page_sized);
        if for_umts > for_gsm {
            return Self::Umts;
        }
        if for_umts > 0 {
            let channel = u16::from_be_bytes([head[1], head[2]]);
            reader.report(Code::MayBeUmts, Id::Channel, Span::new(8, 16), 0, channel.into());
        }
        Self::Gsm
    }
}

/// How much speaks for a UMTS message that is cut short, and how much for a GSM page whose serial number starts
/// with 01 and whose content starts like a count of pages.
fn signs(head: &[u8; UMTS_HEAD_OCTETS], is_page_sized: bool) -> (u8, u8) {
    let &[_, first, second, third, gsm_dcs, parameter, _] = head;
    let is_warning = |channel| matches!(channel, 4352..=4356 | 4370..=4400);
    let (umts_channel, gsm_channel) = (u16::from_be_bytes([first, second]), u16::from_be_bytes([second, third]));
    let is_numbered = (1..=parameter & 15).contains(&(parameter >> 4));
    // Few texts start with one of the septets 1 to 15, but all Greek, Cyrillic or Arabic ones with such an octet.
    let is_septets = dcs::encoding(gsm_dcs) == Encoding::Gsm7;
    // Operators' own services are on the channels below 1000 (TS 23.041 9.4.1.2.2).
    let is_usual = |channel| is_warning(channel) || channel < 1000;
    let count = |signs: &[bool]| signs.iter().map(|&holds| u8::from(holds)).sum::<u8>();
    let has_only_umts_channel = is_usual(umts_channel) && !is_usual(gsm_channel);
    (
        2 * u8::from(is_warning(umts_channel)) + count(&[has_only_umts_channel, !is_numbered, is_septets]),
        2 * u8::from(is_usual(gsm_channel)) + count(&[is_numbered && !is_septets, is_numbered && is_page_sized]),
    )
}
