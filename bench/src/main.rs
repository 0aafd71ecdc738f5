//! Times the codec beside the sms-pdu crate, and writes the PDUs that the other comparisons use.

use std::hint::black_box;
use std::time::Instant;

use septet::gsm::{self, Address, Deliver, Timestamp, Tpdu, UserData};
use septet::{Body, DateTime, Direction, Layout, hex};
use sms_pdu::gsm_encoding::GsmMessageData;
use sms_pdu::pdu::{DeliverPdu, PduAddress, SubmitPdu};

const LATIN: &str =
    "the pump at north gate stopped water level is steady please call back before Friday your code is 482913";
const CHINESE: &str = "北泵站 水位 正常 阀门 已关闭 您的 验证码 请勿 告诉 他人 明天 下午 开会 设备 电量 不足 ， 。";
const RECIPIENT: &str = "+447700900123";

/// Every other text is Chinese. `size` is about how many octets it takes.
fn text(random: &mut fastrand::Rng, index: usize, size: usize) -> String {
    let (words, space, characters) =
        if index.is_multiple_of(2) { (LATIN, " ", size * 8 / 7) } else { (CHINESE, "", size / 2) };
    let words: Vec<&str> = words.split(' ').collect();
    std::iter::repeat_with(|| words[random.usize(..words.len())])
        .flat_map(|word| word.chars().chain(space.chars()))
        .take(characters)
        .collect()
}

fn deliver(random: &mut fastrand::Rng, index: usize) -> Vec<u8> {
    let size = random.usize(16..81);
    let data = UserData::new(&[], &Body::from_text(&text(random, index, size))).unwrap();
    let time = Timestamp::try_from(DateTime::from_unix(1_741_940_813 + index as u32, 60)).unwrap();
    let deliver = Deliver::new(format!("+447700900{:03}", index % 1000).parse().unwrap(), time, data);
    gsm::Pdu::new(Some("+447700900000".parse::<Address>().unwrap().into()), Tpdu::Deliver(deliver)).encode()
}

fn our_decode(octets: &[u8]) -> (String, String) {
    let decoded = septet::decode(octets, Layout::Modem, Direction::Mt);
    let tpdu = decoded.pdu.tpdu().unwrap();
    (tpdu.address().unwrap().text(), tpdu.user_data().unwrap().text().unwrap())
}

fn their_decode(octets: &[u8]) -> (String, String) {
    let pdu = DeliverPdu::try_from(octets).unwrap();
    (pdu.originating_address.to_string(), pdu.get_message_data().decode_message().unwrap().text)
}

fn our_encode(text: &str) -> Vec<Vec<u8>> {
    gsm::submit(RECIPIENT, text, 7).unwrap().iter().map(gsm::Pdu::encode).collect()
}

fn their_encode(text: &str) -> Vec<Vec<u8>> {
    let recipient: PduAddress = RECIPIENT.parse().unwrap();
    GsmMessageData::encode_message(text)
        .into_iter()
        .map(|part| SubmitPdu::make_simple_message(recipient.clone(), part).as_bytes().0)
        .collect()
}

/// The two take turns, and each counts its best round, so that a busy machine slows neither unfairly.
fn compare<I: ?Sized, T>(name: &str, inputs: &[&I], contenders: [fn(&I) -> T; 2]) {
    let mut best = [f64::MAX; 2];
    for _ in 0..60 {
        for (best, run) in best.iter_mut().zip(contenders) {
            let start = Instant::now();
            inputs.iter().for_each(|input| drop(black_box(run(black_box(input)))));
            *best = best.min(start.elapsed().as_nanos() as f64 / inputs.len() as f64);
        }
    }
    println!("{name}: {:.0} ns, sms-pdu {:.0} ns, {:.1} times as fast", best[0], best[1], best[1] / best[0]);
}

fn main() -> std::io::Result<()> {
    let (mut random, path) = (fastrand::Rng::with_seed(7), std::env::args().nth(1));
    let pdus: Vec<Vec<u8>> =
        (0..if path.is_some() { 1_000_000 } else { 5000 }).map(|index| deliver(&mut random, index)).collect();
    if let Some(path) = path {
        std::fs::write(path, pdus.iter().map(|pdu| hex::encode(pdu) + "\n").collect::<String>())?;
    }

    let sample: Vec<&[u8]> = pdus[..5000].iter().map(Vec::as_slice).collect();
    // sms-pdu adds or drops a character at the end of some 7-bit texts.
    let agree = |pdu: &&[u8]| {
        let (ours, theirs) = (our_decode(pdu), their_decode(pdu));
        ours.0 == theirs.0 && (theirs.1.starts_with(&ours.1) || ours.1.starts_with(&theirs.1))
    };
    assert!(sample.iter().all(agree), "the two must be doing the same work");
    let average = sample.iter().map(|pdu| pdu.len()).sum::<usize>() / sample.len();
    compare(&format!("Native decode, {average} octets on average"), &sample, [our_decode, their_decode]);

    let texts: Vec<String> = (0..2000).map(|index| text(&mut random, index, 16 + index * 7 % 400)).collect();
    compare(
        "Native encode and split, 1 to 4 parts",
        &texts.iter().map(String::as_str).collect::<Vec<_>>(),
        [our_encode, their_encode],
    );
    Ok(())
}
