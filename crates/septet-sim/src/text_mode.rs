//! Text mode (TS 27.005 3).

use septet::gsm::{self, Address, Dcs, Flags, Smsc, Submit, Timestamp, Tpdu, UserData, Validity};
use septet::{Body, Direction, Encoding, Layout, hex};

use crate::Simulator;
use crate::centre::CENTRE_NUMBER;

pub(crate) const STATUS_NAMES: [&str; 5] = ["REC UNREAD", "REC READ", "STO UNSENT", "STO SENT", "ALL"];

fn time(stamp: Timestamp) -> String {
    let [year, month, day, hour, minute, second, zone] = stamp.0.map(|octet| octet.rotate_left(4));
    let sign = if zone & 0x80 == 0 { '+' } else { '-' };
    format!("\"{year:02X}/{month:02X}/{day:02X},{hour:02X}:{minute:02X}:{second:02X}{sign}{:02X}\"", zone & 0x7F)
}

impl Simulator {
    pub(crate) fn in_charset(&self, text: &str) -> String {
        if self.set.is_ucs2() { hex::encode(&Body::ucs2(text).units) } else { text.to_owned() }
    }

    pub(crate) fn out_of_charset(&self, text: &str) -> Option<String> {
        match self.set.is_ucs2() {
            true => Body::new(Encoding::Ucs2, hex::decode(text).ok()?).content().text().map(str::to_owned),
            false => Some(text.to_owned()),
        }
    }

    pub(crate) fn submit_from_text(&self, number: &str, payload: &str) -> Option<Vec<u8>> {
        let [first_octet, validity, pid, dcs] = self.set.parameters;
        let body = match Dcs(dcs).encoding() {
            Encoding::Gsm7 => Body::gsm7(&self.out_of_charset(payload)?, Default::default()).ok()?,
            other => Body::new(other, hex::decode(payload).ok()?),
        };
        let submit =
            Submit::new(self.out_of_charset(number)?.parse::<Address>().ok()?, UserData::new(&[], &body).ok()?);
        let submit =
            Submit { flags: Flags(first_octet), validity: Validity::Relative(validity), pid, dcs: Dcs(dcs), ..submit };
        Some(gsm::Pdu::new(Some(Smsc::default()), Tpdu::Submit(submit)).encode())
    }

    /// The values after the status, and the text on its own line.
    pub(crate) fn as_text(&self, pdu: &[u8], with_details: bool) -> String {
        let is_submit = pdu.get(1 + usize::from(pdu[0])).is_some_and(|first| first & 3 == 1);
        let pdu = septet::decode(pdu, Layout::Modem, if is_submit { Direction::Mo } else { Direction::Mt }).pdu;
        let address = self.in_charset(&pdu.address().unwrap_or_default());
        let body = |data: &UserData| match data.text().filter(|_| data.encoding() == Encoding::Gsm7) {
            Some(text) => self.in_charset(&text),
            None => hex::encode(data.octets()),
        };
        match pdu.tpdu() {
            Some(Tpdu::StatusReport(report)) => {
                let times = format!("{},{}", time(report.timestamp), time(report.discharge_time));
                format!(
                    "6,{},\"{address}\",{},{times},{}",
                    report.reference, report.recipient.type_octet, report.status
                )
            }
            Some(Tpdu::Deliver(deliver)) => {
                let (kind, data, centre) =
                    (deliver.sender.type_octet, &deliver.user_data, self.in_charset(CENTRE_NUMBER));
                let details = format!(
                    ",{kind},{},{},{},\"{centre}\",145,{}",
                    deliver.flags.0,
                    deliver.pid,
                    deliver.dcs.0,
                    data.length()
                );
                let details = if with_details { &details } else { "" };
                format!("\"{address}\",{},{}{details}\r\n{}", self.quirks.alpha, time(deliver.timestamp), body(data))
            }
            other => format!("\"{address}\",\r\n{}", other.and_then(Tpdu::user_data).map(body).unwrap_or_default()),
        }
    }
}
