//! Where and when a capture shows a PDU.

use std::net::IpAddr;

use super::json::{Json, object, quote};
use crate::origin::CaptureTime;
use crate::{Endpoint, Packet};

object! {
    pub struct CaptureReport {
        pub time: CaptureTime,
        pub from: Option<Endpoint>,
        pub to: Option<Endpoint>,
        pub via: &'static str,
    }
}

impl CaptureReport {
    pub(super) fn new(packet: &Packet) -> Self {
        let [from, to] = [packet.from, packet.to].map(|end| packet.from.address.and(Some(end)));
        Self { time: CaptureTime(packet.time), from, to, via: packet.via.name() }
    }
}

impl Json for CaptureTime {
    fn write(&self, out: &mut Vec<u8>) {
        quote(out, |out| _ = std::io::Write::write_fmt(out, format_args!("{self}")));
    }
}

impl Json for Endpoint {
    fn write(&self, out: &mut Vec<u8>) {
        // `Display` takes several times as long, and a capture has two ends for every PDU.
        let (Some(IpAddr::V4(address)), Some(port)) = (self.address, self.port) else {
            return self.to_string().write(out);
        };
        quote(out, |out| {
            for (number, sign) in address.octets().into_iter().zip(b"...:") {
                number.write(out);
                out.push(*sign);
            }
            port.write(out);
        });
    }
}
