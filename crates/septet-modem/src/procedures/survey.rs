//! Questions that change nothing: who the modem is, and how it stands with the network.

use crate::at::{Charset, Line};
use crate::maker::STANDARD_PIN_ATTEMPTS;
use crate::modem::{Modem, QUICK, SLOW};
use crate::status::{Registrations, is_registered};

pub(super) async fn read_identity(modem: &Modem) {
    let maker = (line(modem, "AT+CGMI").await, line(modem, "AT+CGMM").await, line(modem, "AT+CGMR").await);
    let imei = line(modem, "AT+CGSN").await;
    let capabilities = modem.ask("AT+GCAP", QUICK).await.map(|reply| reply.0.concat()).unwrap_or_default();
    let status = &mut modem.state().status;
    status.cdma = capabilities.contains("IS707") && !capabilities.contains("CGSM");
    ((status.manufacturer, status.model, status.revision), status.imei) = (maker, imei);
}

/// A reply's one value, with or without its name.
async fn line(modem: &Modem, command: &str) -> String {
    let lines = modem.ask(command, QUICK).await.map(|reply| reply.0).unwrap_or_default();
    let value = |line: &String| match Line::parse(line) {
        Line::Reply(_, values) => values.text(0).unwrap_or_default().to_owned(),
        _ => line.trim_start_matches("Revision:").trim().to_owned(),
    };
    lines.first().map(value).unwrap_or_default()
}

async fn number(modem: &Modem, command: &str, index: usize) -> Option<u16> {
    modem.ask(command, QUICK).await.ok()?.number(index)
}

pub(super) async fn read_pin_attempts(modem: &Modem) {
    let own = modem.state().maker().pin_attempts();
    let mut attempts = number(modem, own.0, own.1).await;
    if attempts.is_none() && own != STANDARD_PIN_ATTEMPTS {
        attempts = number(modem, STANDARD_PIN_ATTEMPTS.0, STANDARD_PIN_ATTEMPTS.1).await;
    }
    modem.state().status.pin_attempts = attempts;
}

/// What the SIM holds.
pub(super) async fn read_subscription(modem: &Modem) {
    read_centre(modem).await;
    let commands = modem.state().maker().iccid_commands();
    for command in commands {
        let iccid = line(modem, command).await;
        if !iccid.is_empty() {
            modem.state().status.iccid = iccid.trim_end_matches(['F', 'f']).to_owned();
            break;
        }
    }
}

pub(super) async fn read_centre(modem: &Modem) {
    let reply = modem.ask("AT+CSCA?", SLOW).await.ok();
    modem.state().status.smsc = reply.map(|reply| reply.text(0).map(Charset::address).unwrap_or_default());
}

/// A SIM that has just woken answers some questions later than others.
pub(super) async fn fill_gaps(modem: &Modem) {
    let has_gap = {
        let state = modem.state();
        (state.status.smsc.is_none() || state.status.iccid.is_empty()) && state.may_be_booting()
    };
    if has_gap {
        read_subscription(modem).await;
    }
}

pub(super) async fn read_network(modem: &Modem) {
    let signal = read_signal(modem).await;
    let mut all = Registrations { circuit: number(modem, "AT+CREG?", 1).await, ..Registrations::default() };
    // The others matter only where circuits, which always carry SMS, are not to be had.
    if !all.circuit.is_some_and(is_registered) {
        (all.lte, all.nr) = (number(modem, "AT+CEREG?", 1).await, number(modem, "AT+C5GREG?", 1).await);
        all.ims = read_ims(modem).await;
    }
    let is_attached = all.best().is_some_and(is_registered);
    let is_radio_off = !is_attached && matches!(number(modem, "AT+CFUN?", 0).await, Some(0 | 4));
    let has_changed = {
        let status = &modem.state().status;
        status.registrations != all || status.operator.is_empty()
    };
    let new_operator = match (is_attached, has_changed) {
        (false, _) => Some(String::new()),
        (true, true) => Some(read_operator(modem).await),
        (true, false) => None,
    };
    let state = &mut *modem.state();
    // What a reset has cut short says nothing.
    if !state.needs_start {
        let status = &mut state.status;
        (status.signal, status.registrations, status.is_radio_off) = (signal, all, is_radio_off);
        if let Some(operator) = new_operator {
            status.operator = operator;
        }
    }
}

/// In dBm (TS 27.007 8.5 and 8.69).
async fn read_signal(modem: &Modem) -> Option<i16> {
    match number(modem, "AT+CSQ", 0).await {
        Some(level @ ..=31) => Some(level as i16 * 2 - 113),
        _ => number(modem, "AT+CESQ", 5).await.filter(|&rsrp| rsrp <= 97).map(|rsrp| rsrp as i16 - 141),
    }
}

/// TS 27.007 8.71. A modem that lists no services is taken at its word that it is registered.
async fn read_ims(modem: &Modem) -> Option<bool> {
    const SMS: u32 = 4;
    let reply = modem.ask("AT+CIREG?", QUICK).await.ok()?;
    let values = reply.values()?;
    let services = values.text(2).and_then(|mask| u32::from_str_radix(mask, 16).ok());
    Some(values.number(1)? == 1 && services.is_none_or(|services| services & SMS != 0))
}

async fn read_operator(modem: &Modem) -> String {
    let reply = modem.ask("AT+COPS?", QUICK).await.ok();
    reply.and_then(|reply| Some(Charset::address(reply.text(2)?))).unwrap_or_default()
}
