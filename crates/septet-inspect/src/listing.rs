//! The list of messages: what each row says, and which rows a search keeps.

use septet::{Direction, Kind, Layout, Severity};
use septet_words::{self as words, Phrase, Words, w};

use crate::Inspection;
use crate::report::MessageReport;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    #[default]
    All,
    Received,
    Sent,
    Reports,
    Incomplete,
    Faulty,
}

impl Filter {
    pub const ALL: &[Self] = &[Self::All, Self::Received, Self::Sent, Self::Reports, Self::Incomplete, Self::Faulty];
}

impl words::Named for Filter {
    fn words(self) -> Words {
        match self {
            Self::All => w("all", "全部"),
            Self::Received => w("received", "收到的"),
            Self::Sent => w("sent", "发出的"),
            Self::Reports => w("status reports", "状态报告"),
            Self::Incomplete => w("incomplete", "不完整的"),
            Self::Faulty => w("with findings", "有问题的"),
        }
    }
}

impl Inspection {
    /// The worst of the findings about a message's parts, notes aside.
    pub fn severity(&self, message: &MessageReport) -> Option<Severity> {
        let notices = message.parts.iter().flat_map(|&part| self.records()[part].diagnose());
        notices.map(|notice| notice.severity).max().filter(|&worst| worst > Severity::Note)
    }

    /// What became of a message that was sent, or what a status report says.
    pub fn outcome(&self, message: &MessageReport) -> Option<Phrase> {
        let is_smpp = message.parts.first().is_some_and(|&part| self.records()[part].layout == Layout::Smpp);
        if is_smpp && message.kind != Some(Kind::StatusReport) {
            return self.smpp_fate(message);
        }
        let status = |pdu: usize| words::status(&self.records()[pdu].decode().pdu);
        let answers = || message.parts.iter().filter_map(|&part| self.records()[part].answer());
        let refusal = message.parts.iter().find_map(|&part| self.records()[part].refusal());
        let reported =
            || message.parts.iter().rev().find_map(|&part| status(part).or_else(|| status(self.counterpart(part)?)));
        let accepted = || {
            answers()
                .next_back()?
                .as_ref()
                .ok()
                .map(|reference| w("sent, with reference {0}", "已发送，参考号 {0}").with(reference))
        };
        refusal.or_else(reported).or_else(accepted)
    }

    /// Whether a message passes the filter and has `needle`, which is in lower case, in its address, text or time.
    pub fn matches(&self, index: usize, filter: Filter, needle: &str) -> bool {
        let message = self.message(index);
        let has = |text: &Option<String>| text.as_ref().is_some_and(|text| text.to_lowercase().contains(needle));
        let direction = message.parts.first().map(|&part| self.records()[part].direction);
        (needle.is_empty() || [&message.address, &message.text, &message.data, &message.timestamp].into_iter().any(has))
            && match filter {
                Filter::All => true,
                Filter::Received => direction == Some(Direction::Mt) && message.status.is_none(),
                Filter::Sent => direction == Some(Direction::Mo),
                Filter::Reports => message.status.is_some(),
                Filter::Incomplete => !message.complete,
                Filter::Faulty => self.severity(&message).is_some(),
            }
    }
}
