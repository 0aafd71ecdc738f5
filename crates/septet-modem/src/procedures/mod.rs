//! What the driver does, one job at a time.

mod console;
mod receive;
mod send;
mod start;
mod storage;
mod ussd;

pub(crate) use receive::take_unsolicited;

use crate::at::Charset;
use crate::modem::{Job, Modem, QUICK};
use crate::{Failure, Mode, Notice, Phase};

pub(crate) async fn run(modem: Modem) {
    loop {
        modem
            .until(|state| {
                (state.needs_start || !state.jobs.is_empty() || !state.acknowledgements.is_empty()).then_some(())
            })
            .await;
        catch_up(&modem).await;
        let Some(job) = modem.state().jobs.pop_front() else { continue };
        let notice = match job {
            Job::Start => {
                modem.state().needs_start = true;
                None
            }
            Job::Send(message) => {
                send::send(&modem, message).await;
                None
            }
            Job::Pin(pin) => start::enter_pin(&modem, &pin).await.err().map(Notice::PinFailed),
            Job::List => storage::list(&modem).await.err().map(Notice::ReadFailed),
            Job::Fetch { slot, to_delete } => {
                storage::fetch(&modem, slot, to_delete).await.err().map(Notice::ReadFailed)
            }
            Job::Erase(message) => storage::erase(&modem, message).await.err().map(Notice::DeleteFailed),
            Job::Write(pdu) => {
                Some(storage::write(&modem, &pdu).await.map_or_else(Notice::WriteFailed, Notice::Written))
            }
            Job::Ussd(code) => ussd::ask(&modem, &code).await.err().map(Notice::UssdFailed),
            Job::Payload(_) => Some(Notice::PromptClosed),
            Job::Command(line) => console::command(&modem, &line).await.err().map(Notice::CommandFailed),
        };
        let mut state = modem.state();
        notice.filter(|_| !state.closed).into_iter().for_each(|notice| state.notify(notice));
    }
}

/// What cannot wait for a job's turn, nor for the end of a long message.
async fn catch_up(modem: &Modem) {
    while std::mem::take(&mut modem.state().needs_start) {
        start::start(modem).await;
    }
    receive::acknowledge(modem).await;
}

/// The mode in which messages are read.
fn resting_mode(modem: &Modem) -> Mode {
    if modem.state().status.pdu_mode { Mode::Pdu } else { Mode::Text }
}

async fn use_mode(modem: &Modem, mode: Mode) -> Result<(), Failure> {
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

async fn set_mode(modem: &Modem, mode: Mode) -> Result<(), Failure> {
    modem.state().mode = None;
    modem.ask(if mode == Mode::Pdu { "AT+CMGF=0" } else { "AT+CMGF=1" }, QUICK).await?;
    if mode == Mode::Text {
        // As hex, no text can be taken for a command or a result.
        let is_hex = modem.ask("AT+CSCS=\"UCS2\"", QUICK).await.is_ok();
        modem.state().charset = if is_hex { Charset::Ucs2 } else { Charset::Plain };
        modem.ask("AT+CSDH=1", QUICK).await.ok();
    } else if modem.state().charset == Charset::Ucs2 && modem.ask("AT+CSCS=\"IRA\"", QUICK).await.is_ok() {
        modem.state().charset = Charset::Plain;
    }
    modem.state().mode = Some(mode);
    Ok(())
}
