//! GSM behaviour, with expected values worked out from TS 23.038 and TS 23.040.

use septet::gsm::{Address, Dcs, Deliver, Timestamp, Tpdu, UserData, Validity};
use septet::header::{Concat, Element, Header};
use septet::{Body, Code, DateTime, Direction, Encoding, Error, Id, Layout, Pdu, Span, SplitOptions, gsm, hex};

fn findings(tpdu: &str, direction: Direction) -> Vec<(Code, Id, usize, usize)> {
    let octets = hex::decode(tpdu).unwrap();
    let found = septet::decode(&octets, Layout::Tpdu, direction).findings;
    found.iter().map(|finding| (finding.code, finding.field, finding.expected, finding.found)).collect()
}

fn part(sender: &str, time: &str, (reference, total, sequence): (u16, u8, u8), body: Body) -> Pdu<'static> {
    let header = Header::encode([&Element::from(Concat { reference, wide: false, total, sequence })]).unwrap();
    let stamp = Timestamp::try_from(format!("2025-03-{time}:00Z").parse::<DateTime>().unwrap()).unwrap();
    let deliver = Deliver::new(sender.parse().unwrap(), stamp, UserData::new(&header, &body).unwrap());
    gsm::Pdu::new(None, Tpdu::Deliver(deliver)).into()
}

fn texts(pdus: &[Pdu]) -> Vec<(String, Vec<u8>)> {
    septet::join(pdus)
        .iter()
        .map(|message| (message.content.text().unwrap().to_owned(), message.parts.missing()))
        .collect()
}

#[test]
fn a_straddling_septet_has_two_ranges_with_the_high_bits_first() {
    let octets = hex::decode("0100039121F3000002C834").unwrap();
    let (_, fields) = septet::dissect(&octets, Layout::Tpdu, Direction::Mo);
    let data = fields.last().unwrap();
    let text = data.find(Id::Text).unwrap();
    assert_eq!(text.children[0].bits, [Span::new(73, 7)]);
    assert_eq!(text.children[1].bits, [Span::new(82, 6), Span::new(72, 1)]);
    assert_eq!(data.find(Id::SpareBits).unwrap().bits, [Span::new(80, 2)]);
}

#[test]
fn text_starts_on_a_septet_boundary_after_a_header_of_any_length() {
    for (size, fill) in [(3, 4), (4, 3), (5, 2), (6, 1), (7, 0), (8, 6), (9, 5)] {
        let header = Header::encode([&Element::new(0x80, vec![0xFF; size - 3])]).unwrap();
        let data = UserData::new(&header, &Body::from_text("à")).unwrap();
        let after = data.octets()[size..].iter().rev().fold(0, |bits, &octet| bits << 8 | u32::from(octet));
        assert_eq!(after, 0x7F << fill, "after {size} octets");
        assert_eq!(usize::from(data.length()), (size * 8 + fill) / 7 + 1);
    }
}

#[test]
fn parts_hold_what_the_specification_says() {
    let sizes = |body: Body, reference| {
        let options = SplitOptions::with_reference(reference);
        body.split(&options).unwrap().iter().map(|segment| segment.body.units.len()).collect::<Vec<_>>()
    };
    assert_eq!(sizes(Body::from_text(&"a".repeat(160)), 1), [160]);
    assert_eq!(sizes(Body::from_text(&"a".repeat(161)), 256), [152, 9]);
    assert_eq!(sizes(Body::from_text(&"水".repeat(70)), 1), [140]);
    assert_eq!(sizes(Body::from_text(&"水".repeat(71)), 1), [134, 8]);
    assert_eq!(sizes(Body::from_text(&"水".repeat(71)), 256), [132, 10]);
    assert_eq!(sizes(Body::from_text(&"🚲".repeat(36)), 1), [132, 12]);
    assert_eq!(sizes(Body::new(Encoding::Octets, vec![0; 141]), 256), [133, 8]);
    let too_long = Body::from_text(&"a".repeat(153 * 255 + 1));
    assert_eq!(too_long.split(&SplitOptions::default()), Err(Error::TooManyParts(256)));
}

#[test]
fn joining_keeps_senders_and_reused_references_apart() {
    let pdus = [
        part("+15550100142", "14T09:00", (7, 2, 2), Body::from_text("two")),
        part("+15550100143", "14T09:00", (7, 2, 1), Body::from_text("other ")),
        part("+15550100142", "14T11:00", (7, 2, 2), Body::from_text("again")),
        part("+15550100142", "14T09:00", (7, 2, 1), Body::from_text("one ")),
        part("+15550100142", "14T09:00", (7, 2, 1), Body::from_text("one ")),
        part("+15550100142", "20T09:00", (7, 2, 1), Body::from_text("days later")),
    ];
    let expected = [("one two", vec![]), ("other ", vec![2]), ("again", vec![1]), ("days later", vec![2])];
    assert_eq!(texts(&pdus), expected.map(|(text, missing)| (text.to_owned(), missing)));
}

#[test]
fn a_character_that_straddles_parts_is_joined_before_it_is_decoded() {
    let halves = |encoding, first: &'static [u8], second: &'static [u8]| {
        let half = |sequence, units| part("+15550100142", "14T09:00", (1, 2, sequence), Body::new(encoding, units));
        texts(&[half(1, first), half(2, second)]).remove(0).0
    };
    assert_eq!(halves(Encoding::Ucs2, &[0xD8, 0x3D], &[0xDE, 0xB2]), "🚲");
    assert_eq!(halves(Encoding::Gsm7, &[0x35, 0x1B], &[0x65]), "5€");
}

#[test]
fn findings_say_what_was_expected_and_what_was_there() {
    let mo = |tpdu| findings(tpdu, Direction::Mo);
    assert_eq!(mo("0100039121F3000804004F"), [(Code::Truncated, Id::TpUd, 4, 2)]);
    assert_eq!(mo("0100039121F3000001480102"), [(Code::TrailingOctets, Id::Trailing, 0, 2)]);
    assert_eq!(mo("0100039121F300000148FFFF"), [(Code::FfPadding, Id::Padding, 0, 2)]);
    assert_eq!(mo("01000491F13200000148"), [(Code::FillerInside, Id::TpDa, 1, 4)]);
    assert_eq!(mo("4100039121F30004020900"), [(Code::HeaderOverrun, Id::HeaderLength, 1, 9)]);
    assert_eq!(mo("4100039121F3000406050003070203"), [(Code::BadConcatenation, Id::ConcatSequence, 2, 3)]);
    assert_eq!(mo("4100039121F300000805000307020191"), [(Code::FillBitsSet, Id::FillBits, 1, 1)]);
    assert_eq!(mo("0100039121F30008034F6000"), [(Code::OddUcs2, Id::TpUd, 0, 3)]);
    assert_eq!(mo("0100039121F3002001AB"), [(Code::Compressed, Id::TpUd, 0, 1)]);
    assert_eq!(findings("010052200390623540", Direction::Mt), [(Code::ImpossibleTime, Id::TpScts, 0, 0)]);
}

#[test]
fn a_truncated_pdu_gives_what_could_be_read() {
    let octets = hex::decode("040C9144770009103241085230").unwrap();
    let pdu = septet::decode(&octets, Layout::Tpdu, Direction::Mt).pdu;
    let tpdu = pdu.tpdu().unwrap();
    assert_eq!(pdu.address().as_deref(), Some("+447700900123"));
    assert_eq!((tpdu.pid(), tpdu.dcs(), tpdu.timestamp()), (Some(0x41), Some(Dcs(8)), None));
}

#[test]
fn every_dcs_group_has_its_encoding() {
    use Encoding::*;
    let expected = [
        (0x00, Gsm7),
        (0x15, Octets),
        (0x48, Ucs2),
        (0x0C, Gsm7),
        (0x24, Compressed),
        (0x88, Gsm7),
        (0xC8, Gsm7),
        (0xD8, Gsm7),
        (0xE0, Ucs2),
        (0xF0, Gsm7),
        (0xF6, Octets),
    ];
    for (dcs, encoding) in expected {
        assert_eq!(Dcs(dcs).encoding(), encoding, "{dcs:02X}");
    }
}

#[test]
fn relative_validity_changes_step_at_each_boundary() {
    let minutes = [0, 143, 144, 167, 168, 196, 197].map(Validity::relative_minutes);
    assert_eq!(minutes, [5, 720, 750, 1440, 2 * 1440, 30 * 1440, 35 * 1440]);
}

#[test]
fn addresses_refuse_what_they_cannot_hold() {
    assert_eq!("*100#".parse::<Address>().unwrap().text(), "*100#");
    assert_eq!("+".parse::<Address>(), Err(Error::EmptyAddress));
    assert_eq!("1".repeat(21).parse::<Address>(), Err(Error::AddressTooLong { length: 21, limit: 20 }));
    assert_eq!(Address::alphanumeric("茶"), Err(Error::NotInAlphabet('茶')));
}

#[test]
fn times_convert_across_leap_days_and_zones() {
    assert_eq!(DateTime::from_unix(1_709_251_199, 0).to_string(), "2024-02-29T23:59:59+00:00");
    assert_eq!(DateTime::from_unix(1_709_251_199, -210).to_string(), "2024-02-29T20:29:59-03:30");
    assert_eq!("2025-02-29T00:00:00Z".parse::<DateTime>(), Err(Error::BadTime));
    let west: DateTime = "2025-01-10T04:45:00-03:30".parse().unwrap();
    assert_eq!(hex::encode(&Timestamp::try_from(west).unwrap().0), "52100140540049");
}
