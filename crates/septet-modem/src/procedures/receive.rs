//! Unsolicited lines, and the acknowledgements that some of them need.

use std::time::Duration;

use septet::{Direction, Kind, Layout, hex};

use crate::at::{Line, TextMessage, Values};
use crate::channel::Unsolicited;
use crate::modem::{FollowUp, Job, Modem, QUICK, State};
use crate::{Event, Failure, Message, Mode, Notice, Outcome, Phase, Slot};

/// Modems wait 15 to 17 seconds.
const ACKNOWLEDGEMENT_TIMEOUT: Duration = Duration::from_secs(20);

/// Acts on unsolicited lines at once, whatever job is running.
pub(crate) fn take_unsolicited(modem: &Modem) {
    let state = &mut *modem.state();
    while let Some(Unsolicited { line, body }) = state.channel.unsolicited.pop_front() {
        match Line::parse(&line) {
            Line::Banner => take_banner(state, &line),
            Line::Reply("+CMTI" | "+CDSI", values) => {
                let slot = values.text(0).and_then(store_name).zip(values.number(1));
                state
                    .jobs
                    .extend(slot.map(|(store, index)| Job::Fetch { slot: Slot { store, index }, to_delete: false }));
            }
            Line::Reply(name @ ("+CMT" | "+CDS" | "^HCMT" | "^HCDS"), values) => {
                let mut messages = messages(state, name, values, &body, None).into_iter().peekable();
                // What did not arrive whole is refused, so that the network sends it again.
                state.acknowledgements.extend(messages.peek().is_none().then_some(false));
                while let Some(message) = messages.next() {
                    state.hand_over(
                        message,
                        if messages.peek().is_none() { FollowUp::Acknowledge } else { FollowUp::Nothing },
                    );
                }
            }
            Line::Reply("+CMGS" | "^HCMGS" | "^HCMGSS", values) => {
                if let Some(((id, part), reference)) = state.unanswered.take().zip(values.number(0)) {
                    state.emit(Event::Part { id, part, outcome: Outcome::Sent(reference) });
                }
            }
            Line::Reply(name @ "+CBM", values) => {
                for page in messages(state, name, values, &body, None) {
                    state.hand_over(
                        Message { layout: Layout::Cbs, direction: Direction::Mt, ..page },
                        FollowUp::Nothing,
                    );
                }
            }
            Line::Reply("+CUSD", _) => state.emit(Event::Ussd(line.clone())),
            Line::Reply("^SMMEMFULL", _) => state.notify(Notice::StorageFull),
            _ => {}
        }
    }
}

fn take_banner(state: &mut State, banner: &str) {
    // The later banners of a boot also come after a PIN, or during our own start-up. They mean that SMS
    // commands work now, and set-up is simply run again.
    let is_boot = matches!(banner, "RDY" | "^SYSSTART");
    if state.status.phase == Phase::Ready && !state.needs_start {
        state.notify(Notice::Reset);
    }
    if is_boot {
        state.forget_acknowledgements();
        state.channel.abort(Failure::Reset);
    }
    state.needs_start = true;
}

/// A store's name, which goes back into a command and so must be letters alone.
pub(super) fn store_name(name: &str) -> Option<String> {
    let decoded = hex::decode(name).ok().filter(|octets| octets.len() >= 4);
    let name = decoded
        .map_or_else(|| name.to_owned(), |octets| octets.into_iter().filter(|&b| b != 0).map(char::from).collect());
    (!name.is_empty() && name.bytes().all(|b| b.is_ascii_alphabetic() || b == b'_')).then_some(name)
}

/// What a header line and the line after it hold, in either mode.
pub(super) fn messages(state: &State, name: &str, values: Values, body: &str, slot: Option<Slot>) -> Vec<Message> {
    let message = |pdu, direction| Message { pdu, layout: Layout::Modem, direction, slot: slot.clone() };
    if let Some(text) = TextMessage::parse(name, values) {
        return text.pdus(body, state.charset).into_iter().map(|pdu| message(pdu, text.direction())).collect();
    }
    // Some modems add `,0` after the PDU.
    let pdu = body.split(',').next().and_then(|digits| hex::decode(digits).ok()).filter(|pdu| !pdu.is_empty());
    let Some(pdu) = pdu else { return Vec::new() };
    let as_cdma = septet::decode(&pdu, Layout::Cdma, Direction::Mt).pdu;
    let cdma_kind = as_cdma
        .cdma()
        .filter(|facts| facts.teleservice.is_some() || facts.category.is_some())
        .and_then(|facts| facts.kind);
    drop(as_cdma);
    if cdma_kind.is_some() || name.starts_with("^HC") {
        let direction = cdma_kind.filter(|_| slot.is_some()).map_or(Direction::Mt, Kind::direction);
        return vec![Message { layout: Layout::Cdma, ..message(pdu, direction) }];
    }
    // The status may be left out, but the type bits tell too: no stored message to the phone has 01.
    let is_submit = slot.is_some() && pdu.get(1 + usize::from(pdu[0])).is_some_and(|first| first & 3 == 1);
    vec![message(pdu, if is_submit { Direction::Mo } else { Direction::Mt })]
}

pub(super) async fn acknowledge(modem: &Modem) {
    loop {
        let Some(saved) = modem.state().acknowledgements.pop_front() else { return };
        if !modem.state().status.acknowledges {
            continue;
        }
        let mode = modem.state().mode;
        let result = match (saved, mode) {
            (true, _) => modem.ask("AT+CNMA", QUICK).await.map(drop),
            (false, Some(Mode::Pdu)) => modem.ask("AT+CNMA=2", QUICK).await.map(drop),
            // Text mode cannot refuse, but silence makes the network keep the message.
            (false, _) => {
                modem.sleep(ACKNOWLEDGEMENT_TIMEOUT).await;
                Err(Failure::TimedOut)
            }
        };
        // A modem that gave up waiting has also switched its announcements off (TS 27.005 3.4.4).
        if let Err(Failure::Refused(_) | Failure::TimedOut) = result {
            let restore = format!("AT+CNMI={}", modem.state().status.announcements);
            modem.state().forget_acknowledgements();
            modem.ask(&restore, QUICK).await.ok();
            modem.state().notify(Notice::MissedAcknowledgement);
        }
    }
}
