//! USSD (TS 27.007 7.15).

use septet::{Body, broadcast, hex};

use super::mode::{resting_mode, use_mode};
use crate::at::{Charset, ucs2_hex};
use crate::event::Failure;
use crate::maker::Maker;
use crate::modem::{Modem, NETWORK, QUICK};

const MAX_CHARACTERS: usize = 160;

/// The answer comes by itself, before or after the `OK`.
pub(super) async fn ask(modem: &Modem, code: &str) -> Result<(), Failure> {
    // A quote would end the string, and let the rest become a command.
    if code.is_empty()
        || code.len() > MAX_CHARACTERS
        || !code.chars().all(|c| c.is_ascii_alphanumeric() || "*#+ .,-".contains(c))
    {
        return Err(Failure::BadInput);
    }
    use_mode(modem, resting_mode(modem)).await?;
    let charset = modem.ask("AT+CSCS?", QUICK).await.ok();
    let is_ucs2 = charset.is_some_and(|reply| reply.text(0).map(Charset::address).as_deref() == Some("UCS2"));
    let string = match modem.state().maker() {
        Maker::Huawei => hex::encode(&broadcast::ussd_octets(&Body::from_text(code))),
        _ if is_ucs2 => ucs2_hex(code),
        _ => code.to_owned(),
    };
    modem.ask(&format!("AT+CUSD=1,\"{string}\",15"), NETWORK).await.map(drop)
}
