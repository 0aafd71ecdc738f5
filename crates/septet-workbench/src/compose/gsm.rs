//! A draft as GSM PDUs.

use septet::gsm::*;
use septet::relay::{Carrier, Cp, Rp};
use septet::{Body, DateTime, Encoding, Id, Kind, Layout, Segment};
use septet_words::{Named, Phrase, w};

use super::{Draft, blame, validity};

pub(super) fn compose(draft: &Draft, address: &str, segments: &[Segment]) -> Result<Vec<Vec<u8>>, Phrase> {
    if segments.len() > 1 && !matches!(draft.kind, Kind::Submit | Kind::Deliver) {
        let words = w("an {0} cannot be split, and this needs {1} parts", "{0} 不能分段，而这些内容需要 {1} 段");
        return Err(blame(Id::TpUd)(words.about(draft.kind.words()).with(segments.len())));
    }
    let smsc = match draft.smsc.trim() {
        "" => Smsc::default(),
        number => number.parse::<Address>().map_err(blame(Id::Smsc))?.into(),
    };
    let reference = u8::try_from(draft.reference).map_err(|_| blame(Id::TpMr)(w("at most 255 fits", "最大为 255")))?;
    let part = |segment| {
        let tpdu = tpdu(draft, address, reference, segment)?;
        Ok(match (draft.layout, tpdu) {
            (Layout::Tpdu, Some(tpdu)) => tpdu.encode(),
            (Layout::Modem, Some(tpdu)) => Pdu::new(Some(smsc.clone()), tpdu).encode(),
            (Layout::Sim, Some(tpdu)) => {
                const RECORD_OCTETS: usize = 176;
                let status = if draft.kind == Kind::Submit { 0x07 } else { 0x03 };
                let mut record = [vec![status], Pdu::new(Some(smsc.clone()), tpdu).encode()].concat();
                record.resize(RECORD_OCTETS.max(record.len()), 0xFF);
                record
            }
            (_, tpdu) => carrier(draft, reference, smsc.clone(), tpdu).encode(),
        })
    };
    segments.iter().map(part).collect()
}

/// TP-UD alone. With no TP-UDL to say where the text ends, it ends as a USSD string does (TS 23.038 6.1.2.3.1).
pub(super) fn bare_user_data(segment: &Segment) -> Vec<u8> {
    let Segment { header, body, .. } = segment;
    if body.encoding != Encoding::Gsm7 {
        return [header, &body.units[..]].concat();
    }
    let septets = [&vec![0; septet::packing::header_septets(header.len())], &body.units[..]].concat();
    let mut octets = septet::broadcast::ussd_octets(&Body::new(Encoding::Gsm7, septets));
    octets[..header.len()].copy_from_slice(header);
    octets
}

fn carrier<'a>(draft: &Draft, reference: u8, centre: Smsc<'a>, tpdu: Option<Tpdu<'a>>) -> Carrier<'a> {
    let direction = draft.kind.direction();
    let is_report = matches!(draft.kind, Kind::DeliverReport | Kind::SubmitReport);
    let rp = match (draft.kind, tpdu) {
        (Kind::CpAck, _) => return Carrier::new(Some(Cp::ack(0)), None),
        (Kind::CpError, _) => return Carrier::new(Some(Cp::error(0, draft.relay_cause)), None),
        (Kind::RpSmma, _) => Rp::memory_available(reference),
        (kind, report) if kind == Kind::RpError || (is_report && draft.failure_cause.is_some()) => {
            Rp::error(direction, reference, draft.relay_cause, report)
        }
        (_, Some(tpdu)) if !is_report => Rp::data(direction, reference, centre, tpdu),
        (_, report) => Rp::ack(direction, reference, report),
    };
    // An answer goes to the side that began the transaction, which the top bit says.
    let transaction = if (2..6).contains(&rp.message_type) { 8 } else { 0 };
    Carrier::new((draft.layout == Layout::Cp).then(|| Cp::data(transaction)), Some(rp))
}

/// `None` for the relay and control layers' own messages.
fn tpdu(draft: &Draft, address: &str, reference: u8, segment: &Segment) -> Result<Option<Tpdu<'static>>, Phrase> {
    let user_data = UserData::new(&segment.header, &segment.body).map_err(blame(Id::TpUd))?;
    let dcs = draft.dcs.map_or(Dcs::new(user_data.encoding(), draft.class), Dcs);
    let Draft { pid, status, failure_cause, command_type, message_number, .. } = *draft;
    let recipient = || address.parse::<Address>().map_err(blame(Id::TpDa));
    let timestamp = || time(&draft.timestamp, Id::TpScts);

    let asks = Flags(0).with(Flags::STATUS_REPORT, draft.status_report);
    let to_phone =
        asks.with(Flags::NO_MORE_MESSAGES, !draft.more_messages).with(Flags::LOOP_PREVENTION, draft.loop_prevention);
    let has_data = user_data.length() > 0;
    let parameters = Parameters {
        pid: (pid != 0).then_some(pid),
        dcs: (has_data || draft.dcs.is_some()).then_some(dcs),
        user_data: has_data.then(|| user_data.clone()),
        ..Parameters::default()
    };
    if failure_cause.is_some_and(|cause| cause < 0x80) {
        return Err(blame(Id::TpFcs)(w("values below 0x80 are reserved", "小于 0x80 的值为保留值")));
    }

    Ok(Some(match draft.kind {
        Kind::Submit => Tpdu::Submit(Submit {
            flags: asks
                .with(Flags::REPLY_PATH, draft.reply_path)
                .with(Flags::REJECT_DUPLICATES, draft.reject_duplicates),
            reference,
            recipient: recipient()?,
            pid,
            dcs,
            validity: validity::parse(draft).map_err(blame(Id::TpVp))?,
            user_data,
        }),
        Kind::Deliver => Tpdu::Deliver(Deliver {
            flags: to_phone.with(Flags::REPLY_PATH, draft.reply_path),
            sender: Address::number_or_name(address).map_err(blame(Id::TpOa))?,
            pid,
            dcs,
            timestamp: timestamp()?,
            user_data,
        }),
        Kind::StatusReport => Tpdu::StatusReport(StatusReport {
            flags: to_phone,
            reference,
            recipient: recipient()?,
            timestamp: timestamp()?,
            discharge_time: if draft.discharge_time.is_empty() {
                timestamp()?
            } else {
                time(&draft.discharge_time, Id::TpDt)?
            },
            status,
            parameters: Some(parameters).filter(|parameters| *parameters != Parameters::default()),
        }),
        Kind::Command => Tpdu::Command(Command {
            flags: asks,
            reference,
            pid,
            command_type,
            message_number,
            recipient: recipient()?,
            data: user_data,
        }),
        Kind::DeliverReport => Tpdu::DeliverReport(DeliverReport { flags: Flags(0), failure_cause, parameters }),
        Kind::SubmitReport => {
            Tpdu::SubmitReport(SubmitReport { flags: Flags(0), failure_cause, timestamp: timestamp()?, parameters })
        }
        _ => return Ok(None),
    }))
}

fn time(text: &str, id: Id) -> Result<Timestamp, Phrase> {
    text.parse::<DateTime>().and_then(Timestamp::try_from).map_err(blame(id))
}
