//! Between the layouts of CDMA.

use septet::cdma::{self, Address, id};
use septet::{Layout, Pdu};
use septet_words::{Phrase, w};

use crate::{Options, Record};

/// The same CDMA message in another CDMA layout. Bearer data alone gets the text teleservice and no address.
pub fn convert(record: &Record, layout: Layout) -> Result<Record, Phrase> {
    let decoded = record.decode();
    let (Pdu::Cdma(pdu), true) = (&decoded.pdu, layout.is_cdma()) else {
        return Err(w("only the CDMA layouts convert into one another", "只有 CDMA 的几种格式之间可以互相转换").into());
    };
    let mut message = pdu.message().clone();
    let direction = decoded
        .pdu
        .kind()
        .filter(|_| record.layout == Layout::CdmaBearer)
        .map_or(record.direction, |kind| kind.direction());
    if record.layout == Layout::CdmaBearer {
        let kind = decoded.pdu.kind().unwrap_or(septet::Kind::Deliver);
        let bearer = message.bearer().encode()?;
        message = cdma::Message::new(kind, &Address::default(), 0, pdu.facts().user_data.as_ref())?;
        message.parameters.set(id::BEARER_DATA, bearer);
    }
    Ok(Record::new(message.encode(layout, direction)?, Options::new(Some(layout), Some(direction))))
}
