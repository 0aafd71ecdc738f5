//! `benchmark_captures N FOLDER` writes `smpp.pcap` and `sip.pcap`, each with the same N seeded messages and an answer
//! to each. They use the registered ports, so that tshark needs no settings.

#[path = "../tests/captures/build/mod.rs"]
mod build;

use std::fs::File;
use std::io::{BufWriter, Result, Write};
use std::path::Path;

use build::*;

const WORDS: [&str; 12] =
    ["pump", "valve", "gate", "north", "level", "alarm", "cleared", "tomorrow", "order", "ready", "crew", "battery"];

/// Writes the request and the answer that `exchange` makes of each message's number and text.
fn write(path: &Path, count: usize, mut exchange: impl FnMut(usize, &str) -> [Vec<u8>; 2]) -> Result<()> {
    let (pcap, mut random) = (Pcap::new(ETHERNET), fastrand::Rng::with_seed(1));
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(&pcap.header())?;
    for number in 1..=count {
        let words: Vec<&str> = (0..random.usize(3..16)).map(|_| WORDS[random.usize(..WORDS.len())]).collect();
        for packet in exchange(number, &format!("{number} {}", words.join(" "))) {
            file.write_all(&pcap.record(number as u32, &ethernet(0x0800, &packet)))?;
        }
    }
    file.flush()
}

fn main() -> Result<()> {
    const USAGE: &str = "usage: benchmark_captures N FOLDER";
    let [_, count, folder] = &std::env::args().collect::<Vec<_>>()[..] else { panic!("{USAGE}") };
    let (count, folder) = (count.parse().expect(USAGE), Path::new(folder));

    let mut sent = [1_u32; 2];
    let mut segment = |side: usize, pdu: Vec<u8>| {
        let mut segment = tcp(2775, sent[side], PUSH, &pdu);
        segment[8..12].copy_from_slice(&sent[1 - side].to_be_bytes());
        sent[side] = sent[side].wrapping_add(pdu.len() as u32);
        ipv4(TCP, &segment)
    };
    write(&folder.join("smpp.pcap"), count, |number, text| {
        let request = segment(0, submit_sm(number, &format!("447700900{:03}", number % 1000), text));
        [request, reversed(segment(1, smpp(0x8000_0004, number, format!("{number:08X}\0").as_bytes())))]
    })?;

    write(&folder.join("sip.pcap"), count, |number, text| {
        let headers = sip_with(number, "Content-Length: 0", &[]);
        let first_line = headers.iter().position(|&octet| octet == b'\r').unwrap_or(0);
        let answer = [b"SIP/2.0 202 Accepted", &headers[first_line..]].concat();
        [ipv4(UDP, &udp(5060, &sip(number, &rp_submit(text)))), reversed(ipv4(UDP, &udp(5060, &answer)))]
    })
}
