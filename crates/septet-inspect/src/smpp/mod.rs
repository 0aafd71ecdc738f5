//! What is particular to SMPP: its mistakes, the ties between its PDUs, and its passwords.

mod ledger;
mod password;
mod structure;
mod text;

use septet::smpp::{Command, Pdu};
use septet::{Decoded, Id, Severity};
use septet_words::{self as words, w};

use crate::{Notice, Record};

pub(crate) use ledger::{Ledger, Step};
pub use password::CARRIES_PASSWORD;
pub(crate) use password::password_in;

/// The findings that have a repair, and those that take more than the codec knows.
pub(crate) fn notices(record: &Record, decoded: &Decoded, pdu: &Pdu) -> Vec<Notice> {
    let mut notices = structure::notices(record, decoded, pdu);
    notices.extend(text::notices(record, decoded, pdu));
    notices.extend(ledger::respelt_id(record, &decoded.pdu));
    notices.extend(refusal(pdu));
    notices
}

fn refusal(pdu: &Pdu) -> Option<Notice> {
    let status = pdu.number(Id::CommandStatus).filter(|_| pdu.command().is_some_and(Command::is_response))?;
    let advice = words::smpp::advice(status)?;
    let phrase = w("The request was refused: {0}. {1}", "请求被拒绝：{0}。{1}").about(words::smpp::status(status));
    Some(Notice::new("smpp-refused", Severity::Warning, phrase.about(advice)).about(pdu, Id::CommandStatus))
}
