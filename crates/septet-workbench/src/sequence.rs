//! The way of a message, as arrows between a phone, its service centre and the other party.

use septet::{Direction, Kind, Layout};
use septet_inspect::Record;
use septet_words::visible::visible;
use septet_words::{self as words, Named, Phrase, same, w};

use crate::compose::Draft;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Party {
    Phone,
    Centre,
    Other,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrow {
    pub from: Party,
    pub to: Party,
    pub label: Phrase,
    pub detail: Option<Phrase>,
    /// The PDU that it is, or that it is known from.
    pub pdu: usize,
    /// It must have happened, but the PDU itself was not seen.
    pub inferred: bool,
}

fn arrow(from: Party, to: Party, record: &Record, index: usize) -> Option<Arrow> {
    let pdu = record.decode().pdu;
    let text = pdu.body().and_then(|body| Some(visible(body.content().text()?).chars().take(40).collect::<String>()));
    let part = pdu.concat().map(|part| format!("{}/{} ", part.sequence, part.total)).unwrap_or_default();
    let detail = words::status(&pdu).or(text.filter(|text| !text.is_empty()).map(|text| Phrase::literal(part + &text)));
    Some(Arrow {
        from,
        to,
        label: words::smpp::headline(&pdu).unwrap_or(words::headline(Some(pdu.kind()?), pdu.address().as_deref())),
        detail,
        pdu: index,
        inferred: false,
    })
}

/// The arrows for PDUs that one phone saw. `first` is the index of the first of them.
pub fn arrows(records: &[Record], first: usize) -> Vec<Arrow> {
    use Party::*;
    let mut arrows = Vec::new();
    for (record, index) in records.iter().zip(first..) {
        let inferred = |from, to, kind: Kind, detail| Arrow {
            from,
            to,
            label: kind.words().into(),
            detail,
            pdu: index,
            inferred: true,
        };
        let pdu = record.decode().pdu;
        if pdu.kind() == Some(Kind::Deliver) {
            arrows.push(inferred(Other, Centre, Kind::Submit, None));
        } else if pdu.progress() == Some(septet::Progress::Delivered) {
            arrows.extend([
                inferred(Centre, Other, Kind::Deliver, None),
                inferred(Other, Centre, Kind::DeliverReport, None),
            ]);
        }
        let (from, to) = if record.direction == Direction::Mo { (Phone, Centre) } else { (Centre, Phone) };
        arrows.extend(arrow(from, to, record, index));
        // A modem shows the submit report only as its answer to the command.
        match record.answer() {
            Some(Ok(reference)) => {
                arrows.push(inferred(Centre, Phone, Kind::SubmitReport, Some(same("+CMGS: {0}").with(reference))))
            }
            Some(Err(error @ septet_modem::at::Error::Cms(..256))) => {
                arrows.push(inferred(Centre, Phone, Kind::SubmitReport, Some(words::modem_error(error))))
            }
            Some(Err(error)) => {
                arrows.last_mut().into_iter().for_each(|last| last.detail = Some(words::modem_error(error)))
            }
            None => {}
        }
    }
    arrows
}

/// One message from sending to its status report, with every PDU on the way.
pub fn worked_example() -> (Vec<Record>, Vec<Arrow>) {
    use Party::*;
    let (sender, recipient) = ("+15550100142", "+447700900123");
    let steps = [
        (
            Kind::Submit,
            Phone,
            Centre,
            recipient,
            w("The phone hands the message over, and asks for a report.", "手机提交短信，并请求状态报告。"),
        ),
        (
            Kind::SubmitReport,
            Centre,
            Phone,
            "",
            w("Taken. A modem shows this as +CMGS: 42.", "已受理。模块将其显示为 +CMGS: 42。"),
        ),
        (Kind::Deliver, Centre, Other, sender, w("As soon as the recipient can be reached.", "在对方可达时投递。")),
        (
            Kind::DeliverReport,
            Other,
            Centre,
            "",
            w("Stored. A host that acknowledges sends AT+CNMA.", "已保存。需要确认的主机会发送 AT+CNMA。"),
        ),
        (
            Kind::StatusReport,
            Centre,
            Phone,
            recipient,
            w("Delivered. Its TP-MR, 42, names the message.", "已送达。其 TP-MR（42）指明是哪条短信。"),
        ),
    ];
    let mut example = (Vec::new(), Vec::new());
    for (kind, from, to, address, detail) in steps {
        let mut draft = Draft::new(address, if matches!(kind, Kind::Submit | Kind::Deliver) { "Gate up" } else { "" });
        (draft.kind, draft.layout, draft.reference, draft.status_report) =
            (kind, Layout::Rp, 42, matches!(kind, Kind::Submit | Kind::Deliver));
        (draft.smsc, draft.timestamp) = ("+447700900000".into(), "2025-03-14T09:26:53+01:00".into());
        for part in draft.compose().unwrap_or_default() {
            example.1.extend(
                arrow(from, to, &part.record, example.0.len())
                    .map(|arrow| Arrow { detail: Some(detail.into()), ..arrow }),
            );
            example.0.push(part.record);
        }
    }
    example
}
