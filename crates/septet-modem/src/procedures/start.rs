//! Start-up: finds out what the modem can do.

use std::time::Duration;

use super::{set_mode, storage};
use crate::at::{Charset, Error, Line, Values};
use crate::modem::{Modem, QUICK, SLOW};
use crate::{Failure, Mode, Notice, Phase, Status};

/// A SIM answers "busy" for some seconds after power-up or a PIN.
const BUSY_RETRIES: usize = 15;
const BUSY_PAUSE: Duration = Duration::from_secs(2);

pub(super) async fn start(modem: &Modem) {
    modem.state().status = Status::default();
    modem.state().forget_settings();
    let phase = match get_an_answer(modem).await {
        Ok(()) => set_up(modem).await,
        Err(phase) => phase,
    };
    modem.state().status.phase = phase;
}

async fn get_an_answer(modem: &Modem) -> Result<(), Phase> {
    let (usual, before) = {
        let state = modem.state();
        (state.settings.line_feed, state.channel.bytes_received)
    };
    let answers = async |with_line_feed| {
        modem.state().channel.with_line_feed = with_line_feed;
        modem.get_in_step(3).await
    };
    // A modem that answers only in the second round may just have been slow to boot, and LF breaks some.
    if answers(usual).await || (answers(true).await && (answers(usual).await || answers(true).await)) {
        return Ok(());
    }
    let mut state = modem.state();
    state.channel.with_line_feed = usual;
    state.channel.flush();
    Err(if state.channel.bytes_received == before { Phase::Silent } else { Phase::Garbled })
}

async fn set_up(modem: &Modem) -> Phase {
    for command in ["ATE0", "AT+CMEE=1"] {
        modem.ask(command, QUICK).await.ok();
    }
    let identity =
        (identity(modem, "AT+CGMI").await, identity(modem, "AT+CGMM").await, identity(modem, "AT+CGMR").await);
    let capabilities = modem.ask("AT+GCAP", QUICK).await.map(|reply| reply.0.concat()).unwrap_or_default();
    {
        let status = &mut modem.state().status;
        status.cdma = capabilities.contains("IS707") && !capabilities.contains("CGSM");
        (status.manufacturer, status.model, status.revision) = identity;
    }
    let sim = patiently(modem, async || modem.ask("AT+CPIN?", SLOW).await).await;
    read_network(modem).await;
    match sim.as_ref().map(|reply| reply.values().and_then(|values| values.text(0))) {
        Ok(Some("SIM PIN")) | Err(Failure::Refused(Error::Cme(11) | Error::Cms(311))) => return Phase::NeedsPin,
        Ok(Some(code)) if code.contains("NOT") => return Phase::NoSim,
        Ok(Some(code)) if code != "READY" => return Phase::Blocked,
        Err(Failure::Refused(Error::Cme(10 | 13) | Error::Cms(310 | 313))) => return Phase::NoSim,
        // A modem with no SIM slot may not know the command.
        _ => {}
    }

    let pdu_mode = patiently(modem, async || set_mode(modem, Mode::Pdu).await).await.is_ok();
    modem.state().status.pdu_mode = pdu_mode;
    let has_mode = pdu_mode || set_mode(modem, Mode::Text).await.is_ok();
    let smsc = patiently(modem, async || modem.ask("AT+CSCA?", SLOW).await).await;
    modem.state().status.smsc =
        smsc.ok().and_then(|reply| Some(Charset::address(reply.values()?.text(0)?))).unwrap_or_default();
    let service = modem.ask("AT+CSMS?", QUICK).await;
    modem.state().status.acknowledges = service.is_ok_and(|reply| reply.number(0) == Some(1));
    patiently(modem, async || storage::read_usage(modem).await).await.ok();
    if !has_mode {
        return Phase::NoSms;
    }
    if !choose_announcements(modem).await && !modem.state().needs_start {
        modem.state().notify(Notice::NoAnnouncements);
    }
    Phase::Ready
}

async fn patiently<T>(modem: &Modem, attempt: impl AsyncFn() -> Result<T, Failure>) -> Result<T, Failure> {
    for _ in 0..BUSY_RETRIES {
        match attempt().await {
            Err(Failure::Refused(Error::Cms(314) | Error::Cme(14))) => modem.sleep(BUSY_PAUSE).await,
            result => return result,
        }
    }
    attempt().await
}

async fn identity(modem: &Modem, command: &str) -> String {
    let lines = modem.ask(command, QUICK).await.map(|reply| reply.0).unwrap_or_default();
    let value = |line: &String| match Line::parse(line) {
        Line::Reply(_, values) => values.text(0).unwrap_or_default().to_owned(),
        _ => line.trim_start_matches("Revision:").trim().to_owned(),
    };
    lines.first().map(value).unwrap_or_default()
}

async fn read_network(modem: &Modem) {
    let level = modem.ask("AT+CSQ", QUICK).await.ok().and_then(|reply| reply.number(0));
    modem.state().status.signal = level.filter(|&level| level <= 31).map(|level| level as i16 * 2 - 113);
    // An LTE-only modem is registered under `+CEREG` alone.
    for command in ["AT+CREG?", "AT+CEREG?"] {
        let registration = modem.ask(command, QUICK).await.ok().and_then(|reply| reply.number(1));
        let status = &mut modem.state().status;
        status.registration = registration.or(status.registration);
        if matches!(registration, Some(1 | 5)) {
            break;
        }
    }
}

/// Takes the best setting that the modem both lists and accepts; storage comes before direct delivery.
async fn choose_announcements(modem: &Modem) -> bool {
    let listed = modem.ask("AT+CNMI=?", QUICK).await.ok();
    let listed = listed.as_ref().and_then(|reply| reply.values()).unwrap_or(Values("(0-2),(0-2),(0),(0-2),(0)"));
    let allowed = |index: usize, preferred: &[u16]| -> Vec<u16> {
        preferred
            .iter()
            .copied()
            .filter(|&value| listed.list(index).map_or(value == 0, |list| list.allows(value)))
            .collect()
    };
    let first = |index, preferred| allowed(index, preferred).first().copied().unwrap_or(0);
    let (mode, buffer) = (first(0, &[2, 1, 3]), first(4, &[0, 1]));
    for messages in allowed(1, &[1, 2]) {
        for reports in allowed(3, &[2, 1, 0]) {
            for broadcasts in allowed(2, &[2, 0]) {
                let values = format!("{mode},{messages},{broadcasts},{reports},{buffer}");
                if announce(modem, &values, messages == 2 || reports == 1).await {
                    modem.state().status.announcements = values;
                    return true;
                }
            }
        }
    }
    false
}

async fn announce(modem: &Modem, values: &str, is_direct: bool) -> bool {
    let command = format!("AT+CNMI={values}");
    if modem.ask(&command, QUICK).await.is_ok() {
        return true;
    }
    // Some modems deliver directly only to a host that acknowledges.
    if !is_direct || modem.state().status.acknowledges || modem.ask("AT+CSMS=1", QUICK).await.is_err() {
        return false;
    }
    modem.state().status.acknowledges = true;
    modem.ask(&command, QUICK).await.is_ok()
}

pub(super) async fn enter_pin(modem: &Modem, pin: &str) -> Result<(), Failure> {
    if !(4..=8).contains(&pin.len()) || !pin.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(Failure::BadInput);
    }
    if modem.state().status.phase != Phase::NeedsPin {
        return Err(Failure::NotReady);
    }
    let result = modem.ask(&format!("AT+CPIN=\"{pin}\""), SLOW).await;
    modem.state().needs_start = true;
    result.map(drop)
}
