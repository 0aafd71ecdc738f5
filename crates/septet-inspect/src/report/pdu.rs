//! One PDU.

use septet::gsm::{Tpdu, Validity};
use septet::{Direction, Encoding, Field, Id, Kind, Layout, Pdu, Span, Value};
use serde::Serialize;
use serde_with::skip_serializing_none;

use super::{FindingReport, Notice, Style};
use crate::visible::visible;
use crate::words::{self, Named, label, w};
use crate::{Lang, Phrase, Record};

#[skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PduReport {
    pub hex: String,
    #[serde(serialize_with = "super::layout")]
    pub layout: Layout,
    #[serde(serialize_with = "super::direction")]
    pub direction: Direction,
    pub line: u32,
    #[serde(rename = "type", serialize_with = "super::kind")]
    pub kind: Option<Kind>,
    pub smsc: Option<String>,
    pub address: Option<String>,
    pub reference: Option<u8>,
    pub pid: Option<u8>,
    pub dcs: Option<u8>,
    #[serde(serialize_with = "super::encoding")]
    pub encoding: Option<Encoding>,
    pub timestamp: Option<String>,
    pub discharge_time: Option<String>,
    pub status: Option<u8>,
    pub failure_cause: Option<u8>,
    pub teleservice: Option<u16>,
    pub category: Option<u16>,
    pub message_id: Option<u16>,
    pub callback: Option<String>,
    pub text: Option<String>,
    pub data: Option<String>,
    pub concat: Option<ConcatReport>,
    pub ports: Option<PortsReport>,
    pub findings: Vec<FindingReport>,
    pub fields: Option<Vec<FieldReport>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct ConcatReport {
    pub reference: u16,
    pub total: u8,
    pub sequence: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct PortsReport {
    pub destination: u16,
    pub source: u16,
}

impl PduReport {
    pub fn new(record: &Record, style: Style) -> Self {
        let decoded = record.decode();
        let (pdu, tpdu, cdma) = (&decoded.pdu, decoded.pdu.tpdu(), decoded.pdu.cdma());
        let body = pdu.body();
        let encoding = body.as_ref().map(|body| body.encoding).or_else(|| Some(tpdu?.dcs()?.encoding()));
        let (text, data) = super::text_and_data(crate::legacy::content(vec![body]));
        let describe = |field| FieldReport::new(&field, &record.octets, style.lang);
        Self {
            hex: record.hex(),
            layout: record.layout,
            direction: record.direction,
            line: record.line,
            kind: pdu.kind(),
            smsc: pdu.smsc().map(|address| address.text()),
            address: pdu.address(),
            reference: tpdu.and_then(Tpdu::reference),
            pid: tpdu.and_then(Tpdu::pid),
            dcs: tpdu.and_then(Tpdu::dcs).map(|dcs| dcs.0),
            encoding,
            timestamp: pdu.timestamp().map(|time| time.to_string()),
            discharge_time: tpdu.and_then(|tpdu| tpdu.discharge_time()?.date_time()).map(|time| time.to_string()),
            status: pdu.status(),
            failure_cause: tpdu.and_then(Tpdu::failure_cause),
            teleservice: cdma.and_then(|facts| facts.teleservice),
            category: cdma.and_then(|facts| facts.category),
            message_id: cdma.and_then(|facts| facts.message_id),
            callback: cdma.and_then(|facts| Some(facts.callback.as_ref()?.digits())),
            text,
            data,
            concat: pdu.concat().map(|part| ConcatReport {
                reference: part.reference,
                total: part.total,
                sequence: part.sequence,
            }),
            ports: pdu.ports().map(|ports| PortsReport { destination: ports.destination, source: ports.source }),
            findings: decoded.findings.iter().map(|finding| Notice::from(finding).report(style.lang)).collect(),
            fields: style.fields.then(|| record.fields().into_iter().map(describe).collect()),
        }
    }
}

impl Record {
    /// The few facts that matter most, starting with the type and the address.
    pub fn summary(&self) -> Vec<Phrase> {
        let pdu = self.decode().pdu;
        let mut facts = vec![words::headline(pdu.kind(), pdu.address().as_deref())];
        facts.extend(pdu.timestamp().map(|time| Phrase::literal(time.to_string().replace('T', " "))));
        facts.extend(
            pdu.concat().map(|part| w("part {0} of {1}", "第 {0} 段，共 {1} 段").with(part.sequence).with(part.total)),
        );
        facts.extend(words::status(&pdu));
        facts.extend(pdu.tpdu().map_or_else(|| other_facts(&pdu), tpdu_facts).into_iter().flatten());
        facts.extend(pdu.ports().map(|ports| w("port {0}", "端口 {0}").with(ports.destination)));
        facts
    }
}

fn code(id: Id, number: Option<impl Into<u32>>) -> Option<Phrase> {
    words::meaning(id, &Value::Number(number?.into()))
}

fn other_facts(pdu: &Pdu) -> Vec<Option<Phrase>> {
    let cdma = pdu.cdma();
    vec![
        code(Id::Teleservice, cdma.and_then(|facts| facts.teleservice))
            .map(|service| w("CDMA {0}", "CDMA {0}").about(service)),
        cdma.and_then(|facts| facts.category)
            .map(|category| w("broadcast, category {0}", "广播，类别 {0}").with(category)),
        pdu.body().map(|body| body.encoding.words().into()),
        cdma.and_then(|facts| facts.callback.as_ref())
            .map(|number| w("call back {0}", "回拨 {0}").with(visible(&number.text()))),
    ]
}

fn tpdu_facts(tpdu: &Tpdu) -> Vec<Option<Phrase>> {
    let mut facts = vec![
        code(Id::TpFcs, tpdu.failure_cause()),
        code(Id::TpDcs, tpdu.dcs().map(|dcs| dcs.0)),
        code(Id::TpPid, tpdu.pid().filter(|&pid| pid != 0)),
    ];
    match tpdu {
        Tpdu::Command(command) => facts.push(code(Id::TpCt, Some(command.command_type))),
        Tpdu::Submit(submit) => facts.extend([
            match submit.validity {
                Validity::Relative(value) => {
                    code(Id::TpVp, Some(value)).map(|period| w("valid {0}", "有效期 {0}").about(period))
                }
                Validity::Absolute(time) => Some(w("valid until {0}", "有效期至 {0}").with(time)),
                _ => None,
            },
            submit.flags.has(septet::gsm::Flags::STATUS_REPORT).then(|| w("report requested", "请求状态报告").into()),
        ]),
        _ => {}
    }
    facts
}

#[skip_serializing_none]
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FieldReport {
    pub id: String,
    pub name: String,
    pub value: String,
    pub meaning: Option<String>,
    #[serde(serialize_with = "super::spans")]
    pub bits: Vec<Span>,
    pub children: Vec<FieldReport>,
}

impl FieldReport {
    pub fn new(field: &Field, octets: &[u8], lang: Lang) -> Self {
        Self {
            id: field.id.to_string(),
            name: label(field.id).full().text(lang),
            value: words::value(field, octets),
            meaning: words::meaning(field.id, &field.value).map(|meaning| meaning.text(lang)),
            bits: field.bits.clone(),
            children: field.children.iter().map(|child| Self::new(child, octets, lang)).collect(),
        }
    }
}
