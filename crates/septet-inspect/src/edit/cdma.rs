//! Changes to CDMA PDUs.

use septet::cdma::{self, Address, UserData, id, sub, time_octets};
use septet::header::Header;
use septet::{Body, Field, Id, Layout, Pdu};
use septet_words::{Phrase, w};

use super::{NO_USER_DATA, NOT_AS_TEXT, edit_user_data};
use crate::{Options, Record};

pub(super) fn set(record: &Record, pdu: &cdma::Pdu, field: &Field, typed: &str) -> Result<Vec<u8>, Phrase> {
    let mut message = pdu.message().clone();
    let time = || time_octets(typed.parse()?);
    match field.id {
        Id::OriginatingAddress => message.parameters.set(id::ORIGINATING_ADDRESS, typed.parse::<Address>()?.encode()),
        Id::DestinationAddress => message.parameters.set(id::DESTINATION_ADDRESS, typed.parse::<Address>()?.encode()),
        Id::Callback => message.set_sub(sub::CALLBACK, &typed.parse::<Address>()?.encode_callback())?,
        Id::CentreTime => message.set_sub(sub::TIME_STAMP, &time()?)?,
        Id::ValidUntil => message.set_sub(sub::VALID_UNTIL, &time()?)?,
        Id::DeferredUntil => message.set_sub(sub::DEFERRED_UNTIL, &time()?)?,
        Id::Text | Id::Data | Id::ElementData => {
            let old = pdu.facts().user_data.as_ref().ok_or(NO_USER_DATA)?;
            let (header, body) = edit_user_data(record, Header::new(&old.header), old.body.borrowed(), field, typed)?;
            let mut new = UserData::new(&header, &body);
            (new.message_type, new.datagram) =
                (old.message_type.filter(|_| body.encoding == old.body.encoding), old.datagram);
            message.set_user_data(&new)?;
        }
        _ => return Err(NOT_AS_TEXT.into()),
    }
    Ok(message.encode(record.layout, record.direction)?)
}

/// The same text in the encoding that `changed` names, if that is another and can hold it.
pub(super) fn recode(record: &Record, before: &Pdu, changed: &[u8]) -> Option<Vec<u8>> {
    let Pdu::Cdma(pdu) = before else { return None };
    let old = pdu.facts().user_data.as_ref()?;
    let encoding = septet::decode(changed, record.layout, record.direction).pdu.body()?.encoding;
    let body =
        Body::encode(old.body.content().text().filter(|_| encoding != old.body.encoding)?, encoding, old.body.tables)
            .ok()?;
    let mut message = pdu.message().clone();
    message.set_user_data(&UserData::new(&old.header, &body)).ok()?;
    message.encode(record.layout, record.direction).ok()
}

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
