//! Changes to CDMA PDUs.

use septet::cdma::{self, Address, UserData, id, sub, time_octets};
use septet::header::Header;
use septet::{Body, Field, Id, Pdu};
use septet_inspect::Record;
use septet_words::Phrase;

use super::{NO_USER_DATA, NOT_AS_TEXT, edit_user_data};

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
    if encoding == old.body.encoding {
        return None;
    }
    let body = Body::encode(old.body.content().text()?, encoding, old.body.tables).ok()?;
    let mut message = pdu.message().clone();
    message.set_user_data(&UserData::new(&old.header, &body)).ok()?;
    message.encode(record.layout, record.direction).ok()
}
