//! A small file with control characters in it is either the octets of PDUs, or text in UTF-16 or with noise.

use septet::Layout;

use crate::open::{Lines, is_mostly_binary};
use crate::options::Options;
use crate::stages::Stages;
use crate::weigh::{Find, Weigher};

pub(crate) fn finds(bytes: &[u8], options: Options) -> Vec<Find> {
    let as_text = read(bytes, options);
    let says_something = as_text.iter().any(|find| matches!(find, Find::Pdu(_) | Find::Said(_) | Find::Missing(_)));
    if (is_mostly_binary(bytes) && !says_something) || is_all_pdus(bytes) {
        let mut finds = read(septet::hex::encode(bytes).as_bytes(), options);
        finds.insert(0, Find::Octets);
        return finds;
    }
    as_text
}

fn is_all_pdus(bytes: &[u8]) -> bool {
    let sound_length = |find: Find| match find {
        Find::Pdu(found) if found.reading.is_sound() && found.reading.layout != Layout::UserData => found.octets.len(),
        _ => 0,
    };
    let finds = read(septet::hex::encode(bytes).as_bytes(), Options::default());
    finds.into_iter().map(sound_length).sum::<usize>() == bytes.len()
}

fn read(text: &[u8], options: Options) -> Vec<Find> {
    let (mut lines, mut stages) = (Lines::default(), Stages::new(options));
    lines.push(text, &mut |text, place| stages.line(text, place));
    lines.finish(&mut |text, place| stages.line(text, place));
    stages.finish();
    let (mut weigher, mut finds) = (Weigher::new(options), Vec::new());
    stages.leads.into_iter().for_each(|lead| weigher.take(lead, &mut finds));
    finds
}
