//! Sending. A part is handed to the modem once, whatever happens next.

use std::time::Duration;

use septet::gsm::{Flags, Tpdu, Validity};
use septet::{Body, Direction, Encoding, Kind, Layout, Pdu, hex};

use super::mode::{resting_mode, use_mode};
use super::reading::tpdu_length;
use super::watch::catch_up;
use crate::at::{Charset, Error};
use crate::channel::Payload;
use crate::event::{Event, Failure, Outcome};
use crate::modem::{Modem, NETWORK, Reply};
use crate::request::{Mode, Outgoing};

/// How long after an error its `+CMGS` may still follow. One that is no `+CMS ERROR` may well be another
/// command's, and the send then takes its usual time.
const AFTER_CMS_ERROR: Duration = Duration::from_secs(2);
const AFTER_OTHER_ERROR: Duration = Duration::from_secs(15);

pub(super) async fn send(modem: &Modem, message: Outgoing) {
    let Outgoing { id, parts, layout, mode } = message;
    let mut going = true;
    for (part, pdu) in parts {
        let report = |outcome| modem.state().emit(Event::Part { id, part, outcome });
        catch_up(modem).await;
        if !going || modem.state().is_leaving || modem.state().cancelled.contains(&id) {
            report(Outcome::Skipped);
            continue;
        }
        report(Outcome::Sending);
        let mode = if mode == Mode::Text { mode } else { resting_mode(modem) };
        let outcome = match send_part(modem, &pdu, layout, mode).await {
            Ok(Ok(reference)) => Some(Outcome::Sent(reference)),
            Ok(Err(failure)) => await_late_answer(modem, (id, part), failure).await,
            Err(failure) => Some(Outcome::Failed(failure)),
        };
        going = matches!(outcome, None | Some(Outcome::Sent(_)));
        outcome.into_iter().for_each(report);
    }
    modem.state().cancelled.retain(|&other| other != id);
    use_mode(modem, resting_mode(modem)).await.ok();
}

/// What has become of a part that was handed over and got no reference. `None` if that has come after all, and has
/// been reported.
async fn await_late_answer(modem: &Modem, part: (u64, usize), failure: Failure) -> Option<Outcome> {
    modem.state().unanswered = (failure != Failure::Reset).then_some(part);
    let Failure::Refused(error) = &failure else { return Some(Outcome::Unknown(failure)) };
    let patience = if matches!(error, Error::Cms(_)) { AFTER_CMS_ERROR } else { AFTER_OTHER_ERROR };
    if modem.at_most(patience, |state| state.unanswered.is_none().then_some(())).await.is_some() {
        // Its OK is still to come.
        modem.state().channel.out_of_step = true;
        return None;
    }
    // These, and makers' own codes, say nothing of the network, which may have taken the message.
    let is_open = matches!(error, Error::Cms(332 | 500..) | Error::Cme(31 | 100)) || modem.state().needs_start;
    Some(if is_open { Outcome::Unknown(failure) } else { Outcome::Failed(failure) })
}

/// The outer error means that the modem never had the message. Inside is what it answered once it had.
async fn send_part(modem: &Modem, octets: &[u8], layout: Layout, mode: Mode) -> Result<Result<u16, Failure>, Failure> {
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
    modem.state().unanswered = None;
    let exchange = modem.exchange(&command, modem.payload(payload), NETWORK).await?;
    let written = exchange.payload_written;
    if let Some(refusal) = exchange.lines.iter().find(|line| line.starts_with("^HCMGSF")) {
        return Err(Failure::Refused(Error::Worded(refusal.clone())));
    }
    // Only the reference shows a send: a cancelled prompt is answered with `OK` too.
    let reference = Reply(exchange.lines.clone()).number(0);
    let failure = exchange.into_reply().err().unwrap_or(Failure::NoResult);
    if written { Ok(reference.ok_or(failure)) } else { Err(failure) }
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
    modem.set("+CSMP", &format!("{first_octet},{validity},{},{}", submit.pid, submit.dcs.0)).await?;
    Ok((format!("AT+CMGS=\"{number}\""), body))
}
