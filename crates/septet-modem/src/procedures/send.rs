//! Sending. A part is handed to the modem once, whatever happens next.

use septet::gsm::{Flags, Tpdu, Validity};
use septet::{Body, Direction, Encoding, Kind, Layout, Pdu, hex};

use super::{catch_up, resting_mode, use_mode};
use crate::at::{Charset, Error};
use crate::channel::Payload;
use crate::modem::{Modem, NETWORK, QUICK};
use crate::{Event, Failure, Mode, Outcome, Outgoing};

pub(super) async fn send(modem: &Modem, message: Outgoing) {
    let Outgoing { id, parts, layout, mode } = message;
    let mut going = true;
    for (part, pdu) in parts {
        let report = |outcome| modem.state().emit(Event::Part { id, part, outcome });
        catch_up(modem).await;
        if !going || modem.state().cancelled.contains(&id) {
            report(Outcome::Skipped);
            continue;
        }
        report(Outcome::Sending);
        let mode = if mode == Mode::Text { mode } else { resting_mode(modem) };
        let outcome = send_part(modem, &pdu, layout, mode).await.unwrap_or_else(Outcome::Failed);
        going = matches!(outcome, Outcome::Sent(_));
        modem.state().unanswered =
            matches!(outcome, Outcome::Unknown(Failure::TimedOut | Failure::NoResult)).then_some((id, part));
        report(outcome);
    }
    modem.state().cancelled.retain(|&other| other != id);
    use_mode(modem, resting_mode(modem)).await.ok();
}

/// An error means that nothing went out.
async fn send_part(modem: &Modem, octets: &[u8], layout: Layout, mode: Mode) -> Result<Outcome, Failure> {
    use_mode(modem, mode).await?;
    if layout != if modem.state().status.cdma { Layout::Cdma } else { Layout::Modem } {
        return Err(Failure::WrongNetwork);
    }
    let pdu = septet::decode(octets, layout, Direction::Mo).pdu;
    let (command, payload) = match (mode, pdu.kind()) {
        (Mode::Text, _) => prepare_text(modem, &pdu).await?,
        (Mode::Pdu, Some(_)) if layout == Layout::Cdma => (format!("AT^HCMGS={}", octets.len()), hex::encode(octets)),
        (Mode::Pdu, Some(Kind::Submit)) => (format!("AT+CMGS={}", tpdu_length(octets)?), hex::encode(octets)),
        (Mode::Pdu, Some(Kind::Command)) => (format!("AT+CMGC={}", tpdu_length(octets)?), hex::encode(octets)),
        _ => return Err(Failure::BadInput),
    };
    let exchange = modem.exchange(&command, modem.payload(payload), NETWORK).await?;
    let written = exchange.payload_written;
    if let Some(refusal) = exchange.lines.iter().find(|line| line.starts_with("^HCMGSF")) {
        return Err(Failure::Refused(Error::Worded(refusal.clone())));
    }
    // Only the reference shows a send: a cancelled prompt is answered with `OK` too.
    let reference = crate::modem::Reply(exchange.lines.clone()).number(0);
    match (reference, exchange.into_reply().err().unwrap_or(Failure::NoResult)) {
        (Some(reference), _) if written => Ok(Outcome::Sent(reference)),
        // The network may have taken the message, and only its answer been lost.
        (_, failure @ Failure::Refused(Error::Cms(332) | Error::Cme(31))) if written => Ok(Outcome::Unknown(failure)),
        (_, failure @ Failure::Refused(_)) => Err(failure),
        (_, failure) if written => Ok(Outcome::Unknown(failure)),
        (_, failure) => Err(failure),
    }
}

/// The octets after the SMSC field.
pub(super) fn tpdu_length(pdu: &[u8]) -> Result<usize, Failure> {
    pdu.first().and_then(|&smsc| pdu.len().checked_sub(1 + usize::from(smsc))).ok_or(Failure::BadInput)
}

/// Sets the parameters of a text-mode send, and returns its command and its body.
async fn prepare_text(modem: &Modem, pdu: &Pdu<'_>) -> Result<(String, String), Failure> {
    let Some(Tpdu::Submit(submit)) = pdu.tpdu() else { return Err(Failure::NeedsPduMode) };
    let plain = !submit.user_data.has_header() && !submit.recipient.is_alphanumeric() && pdu.smsc().is_none();
    let text = submit.user_data.text().filter(|_| plain).ok_or(Failure::NeedsPduMode)?;
    let (first_octet, validity) = match submit.validity {
        Validity::None => (0x11, 0xA7),
        Validity::Relative(value) => (0x11, value),
        _ => return Err(Failure::NeedsPduMode),
    };
    let as_hex = |text: &str| hex::encode(&Body::ucs2(text).units);
    let (number, charset) = (submit.recipient.text(), modem.state().charset);
    let (number, body) = match (charset, submit.dcs.encoding()) {
        (Charset::Ucs2, _) => (as_hex(&number), as_hex(&text)),
        (_, Encoding::Ucs2) => (number, as_hex(&text)),
        // Without a prompt, the text would be on the command line if the command were refused.
        _ if modem.payload(String::new()) == Payload::AtOnce(String::new()) => return Err(Failure::NeedsPduMode),
        // These have the same code in every character set, and none of them ends or cancels a text.
        _ if text.chars().all(|c| c.is_ascii_alphanumeric() || " !\"#%&'()*+,-./:;<=>?".contains(c)) => (number, text),
        _ => return Err(Failure::NeedsPduMode),
    };
    let first_octet =
        first_octet | submit.flags.0 & (Flags::STATUS_REPORT.0 | Flags::REPLY_PATH.0 | Flags::REJECT_DUPLICATES.0);
    modem.ask(&format!("AT+CSMP={first_octet},{validity},{},{}", submit.pid, submit.dcs.0), QUICK).await?;
    Ok((format!("AT+CMGS=\"{number}\""), body))
}
