//! PDU mode and text mode.

use crate::at::Charset;
use crate::event::Failure;
use crate::modem::Modem;
use crate::request::Mode;
use crate::status::Phase;

/// The mode in which messages are read.
pub(super) fn resting_mode(modem: &Modem) -> Mode {
    if modem.state().status.pdu_mode { Mode::Pdu } else { Mode::Text }
}

pub(super) async fn use_mode(modem: &Modem, mode: Mode) -> Result<(), Failure> {
    if modem.state().closed {
        return Err(Failure::Disconnected);
    }
    if modem.state().status.phase != Phase::Ready {
        return Err(Failure::NotReady);
    }
    if modem.state().mode != Some(mode) {
        set_mode(modem, mode).await?;
    }
    Ok(())
}

pub(super) async fn set_mode(modem: &Modem, mode: Mode) -> Result<(), Failure> {
    modem.state().mode = None;
    modem.set("+CMGF", if mode == Mode::Pdu { "0" } else { "1" }).await?;
    if mode == Mode::Text {
        // As hex, no text can be taken for a command or a result.
        let is_hex = modem.set("+CSCS", "\"UCS2\"").await.is_ok();
        modem.state().charset = if is_hex { Charset::Ucs2 } else { Charset::Plain };
        modem.set("+CSDH", "1").await.ok();
    } else if modem.state().charset == Charset::Ucs2 && modem.set("+CSCS", "\"IRA\"").await.is_ok() {
        modem.state().charset = Charset::Plain;
    }
    modem.state().mode = Some(mode);
    Ok(())
}
