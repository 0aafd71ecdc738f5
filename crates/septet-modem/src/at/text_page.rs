//! A cell broadcast page as text mode prints it: `+CBM: <sn>,<mid>,<dcs>,<page>,<pages>` (TS 27.005 3.4.1).

use septet::{Body, Encoding, broadcast, hex, packing};

use super::charset::Charset;
use super::line::Values;

const PAGE_SEPTETS: usize = 93;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextPage {
    serial: u16,
    message_id: u16,
    dcs: u8,
    parameter: u8,
}

impl TextPage {
    pub(super) fn parse(values: Values) -> Option<Self> {
        let octet = |index| u8::try_from(values.number(index)?).ok();
        let half = |index| octet(index).filter(|&half| half < 16);
        let parameter = half(3)? << 4 | half(4)?;
        Some(Self { serial: values.number(0)?, message_id: values.number(1)?, dcs: octet(2)?, parameter })
    }

    /// The page in the layout `cbs`. What is not 7-bit text is printed as hex.
    pub(super) fn octets(self, body: &str, charset: Charset) -> Vec<u8> {
        let is_septets = broadcast::encoding(self.dcs) == Encoding::Gsm7;
        let (dcs, content) = match (hex::decode(body), Body::from_text(&charset.text(body))) {
            (Ok(octets), _) if !is_septets => (self.dcs, octets),
            (_, text) if text.encoding == Encoding::Gsm7 => {
                let mut septets = text.units.into_owned();
                septets.resize(septets.len().max(PAGE_SEPTETS), b'\r');
                (if is_septets { self.dcs } else { broadcast::DCS_GSM7 }, packing::pack(&septets))
            }
            (_, text) => (broadcast::DCS_UCS2, text.units.into_owned()),
        };
        [&self.serial.to_be_bytes()[..], &self.message_id.to_be_bytes(), &[dcs, self.parameter], &content].concat()
    }
}
