//! All that there is to say against one PDU: its repairs, the codec's findings, and what the log around it shows.

use septet::{Decoded, Kind, Layout, Severity};
use septet_words::{modem_error, w};

use crate::record::Context;
use crate::{Notice, Options, Record, repair};

impl Record {
    /// The findings, with the likeliest repair first.
    pub fn diagnose(&self) -> Vec<Notice> {
        self.diagnose_decoded(&self.decode())
    }

    pub(crate) fn diagnose_decoded(&self, decoded: &Decoded) -> Vec<Notice> {
        let is_rebuilt = self.context.as_ref().is_some_and(|context| context.rebuilt);
        let mut notices = if is_rebuilt { Vec::new() } else { repair::notices(self, decoded) };
        let has_repair = !notices.is_empty();
        for own in decoded.findings.iter().map(Notice::from) {
            if !notices.iter().any(|other| other.repair.is_some() && other.code == own.code) {
                notices.push(own);
            }
        }
        if !has_repair && notices.iter().any(|notice| notice.severity == Severity::Error) {
            notices.push(Notice::new(
                "no-repair",
                Severity::Note,
                w(
                    "No known mistake explains this, so no repair is offered.",
                    "没有已知的错误能解释这一问题，因此不提供修复。",
                ),
            ));
        }
        if let Some(context) = &self.context {
            notices.extend(self.check_command(context, decoded));
            notices.extend(remarks(context));
        }
        notices
    }

    fn check_command(&self, context: &Context, decoded: &Decoded) -> Option<Notice> {
        if context.wrong_way {
            let words = w(
                "This is a PDU that a phone receives. A modem can only send an SMS-SUBMIT, which has other fields.",
                "这是手机接收的 PDU。模块只能发送 SMS-SUBMIT，其字段与此不同。",
            );
            return Some(Notice { clause: "TS 27.005 4.3", ..Notice::new("not-a-submit", Severity::Error, words) });
        }
        let (right, is_whole) = (self.stated_length(), septet_find::weigh::is_whole(decoded));
        let (code, phrase, octets) =
            if context.send.is_some() && self.layout == Layout::Tpdu && decoded.pdu.kind() == Some(Kind::Submit) {
                let words = w(
                    "The SMSC field is missing. A modem wants it before the TPDU; 00 stands for the modem's own.",
                    "缺少短信中心字段。模块要求它位于 TPDU 之前；00 表示使用模块自身的设置。",
                );
                ("missing-smsc", words.into(), [&[0], &self.octets[..]].concat())
            } else {
                let stated = context.stated_length.filter(|_| is_whole && context.send.is_some())?;
                let (code, words) = match usize::from(stated) {
                    length if length == self.octets.len() => (
                        "cmgs-length-counts-smsc",
                        w(
                            "The command's length is {0}, which counts the SMSC field. It must leave that out: {1}.",
                            "命令中的长度为 {0}，把短信中心字段也算进去了。应不含该字段：{1}。",
                        ),
                    ),
                    _ => (
                        "cmgs-length",
                        w(
                            "The command's length is {0}, but it must count the octets after the SMSC field: {1}.",
                            "命令中的长度为 {0}，但应为短信中心字段之后的字节数：{1}。",
                        ),
                    ),
                };
                (code, words.with(stated).with(right), self.octets.to_vec())
            };
        let layout = if self.layout == Layout::Tpdu { Layout::Modem } else { self.layout };
        let repair = Record::new(octets, Options::new(Some(layout), Some(self.direction)));
        Some(Notice { clause: "TS 27.005 4.3", repair: Some(repair), ..Notice::new(code, Severity::Error, phrase) })
    }
}

fn remarks(context: &Context) -> impl Iterator<Item = Notice> {
    let refusal = context.answer.as_ref().and_then(|answer| answer.as_ref().err());
    let refusal = refusal.map(|error| {
        Notice::new(
            "modem-error",
            Severity::Warning,
            w("The modem refused this. {0}", "模块拒绝了此短信。{0}").about(modem_error(error)),
        )
    });
    let masked = w("Digits that are masked with X are read as 0.", "被 X 遮盖的数字按 0 解析。");
    let rebuilt = w(
        "The log shows this as text. The PDU was rebuilt from that, so its other fields are defaults.",
        "日志中这条内容是文本形式。PDU 是据此重建的，其余字段为默认值。",
    );
    let notes = [(context.masked, "masked-digits", masked), (context.rebuilt, "text-mode", rebuilt)];
    refusal
        .into_iter()
        .chain(notes.into_iter().filter(|note| note.0).map(|(_, code, words)| Notice::new(code, Severity::Note, words)))
}
