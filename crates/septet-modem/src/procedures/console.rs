//! Commands that the user types.

use std::time::Duration;

use crate::Failure;
use crate::at::{ESC, Line};
use crate::channel::Payload;
use crate::modem::{Job, Modem, NETWORK, SLOW};

/// An open prompt holds up everything else, so it is not left open for long.
const PROMPT_PATIENCE: Duration = Duration::from_secs(60);

pub(super) async fn command(modem: &Modem, line: &str) -> Result<(), Failure> {
    if line.trim().is_empty() || line.contains(char::is_control) {
        return Err(Failure::BadInput);
    }
    let waits_for_network = |name: &str| {
        ["+CMGS", "+CMSS", "+CMGC", "+COPS", "+CUSD", "+CGATT", "+CMGL"]
            .iter()
            .any(|slow| slow.eq_ignore_ascii_case(name))
    };
    let timeout =
        if matches!(Line::parse(line), Line::Command(name, _) if waits_for_network(name)) { NETWORK } else { SLOW };
    modem.state().forget_settings();
    let mut exchange = modem.exchange_now(line, Payload::StopAtPrompt, timeout).await;
    if exchange.prompted {
        modem.state().status.at_prompt = true;
        modem.state().channel.has_stray_result = false;
        let typed = modem.at_most(PROMPT_PATIENCE, |state| {
            // Some modems close an idle prompt by themselves.
            if state.channel.has_stray_result || state.needs_start {
                return Some(String::new());
            }
            let at = state.jobs.iter().position(|job| matches!(job, Job::Payload(_)))?;
            if let Some(Job::Payload(text)) = state.jobs.remove(at) { Some(text) } else { None }
        });
        let typed = typed.await.filter(|text| !text.is_empty() && !text.contains(char::is_control));
        modem.state().status.at_prompt = false;
        let Some(text) = typed else {
            let mut state = modem.state();
            state.channel.write("", &[ESC]);
            state.channel.out_of_step = true;
            return Ok(());
        };
        modem.state().unanswered = None;
        exchange = modem.exchange_now("", Payload::AtOnce(text), NETWORK).await;
    }
    // A refusal stands in the transcript, with its explanation.
    match exchange.into_reply() {
        Ok(_) | Err(Failure::Refused(_)) => Ok(()),
        Err(failure) => Err(failure),
    }
}
