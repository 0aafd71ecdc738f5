//! CDMA in the workbench. The PDUs are worked out from C.S0015 and from Android's field order.

use septet::{Id, Layout, hex};
use septet_inspect::tree::Tree;
use septet_inspect::{Options, Record, inspect};
use septet_workbench::compose::Draft;
use septet_workbench::edit;
use septet_workbench::packing::Packing;

const TRANSPORT: &str = "0000021002040702955686A85080080F00032000700108103C7C3D32A0EBC0";
const BEARER: &str = "00032000700108103C7C3D32A0EBC0";
const ANDROID: &str = "000010020000000000000000000000000A0505050A010A0A0104020000000F00032000700108103C7C3D32A0EBC0";

fn record(pdu: &str) -> Record {
    Record::new(hex::decode(pdu).unwrap(), Options::default())
}

/// Bearer data whose user data is these bits, which spaces may separate.
fn bearer(header_flag: bool, bits: &str) -> String {
    let bits: Vec<u8> = bits.bytes().filter(|&bit| bit != b' ').map(|bit| bit - b'0').collect();
    let octet = |bits: &[u8]| (0..8).fold(0, |octet, place| octet << 1 | bits.get(place).unwrap_or(&0));
    let value: Vec<u8> = bits.chunks(8).map(octet).collect();
    format!("000310007{}01{:02X}{}", if header_flag { 8 } else { 0 }, value.len(), hex::encode(&value))
}

fn text(pdus: &str) -> String {
    inspect(pdus, Options::default()).message(0).text.unwrap()
}

#[test]
fn the_layouts_are_detected_and_convert_into_one_another() {
    let all = [(TRANSPORT, Layout::Cdma), (BEARER, Layout::CdmaBearer), (ANDROID, Layout::AndroidCdma)];
    for (pdu, layout) in all {
        assert_eq!(record(pdu).layout, layout);
        assert_eq!(septet_inspect::convert(&record(TRANSPORT), layout).unwrap().hex(), pdu);
        assert_eq!(septet_inspect::convert(&record(ANDROID), layout).unwrap().hex(), pdu);
    }
    assert_eq!(
        septet_inspect::convert(&record(BEARER), Layout::Cdma).unwrap().hex(),
        format!("000002100204020000080F{BEARER}")
    );
}

#[test]
fn the_rarer_encodings_are_read() {
    assert_eq!(text(&bearer(false, "00101 00000010 10010000 10000101")), "水");
    assert_eq!(text(&bearer(false, "00110 00000010 10111001 10110000")), "물");
    assert_eq!(text(&bearer(false, "00001 10000101 00000010 101000 101001")), "HI");
    assert_eq!(text(&bearer(false, "00001 10000100 00000011 0101 1010 1011")), "50*");
    assert_eq!(text(&bearer(false, "01010 00001000 00000001 01101100 00110100")), "水");
}

#[test]
fn utf16_after_an_odd_header_is_read_with_the_zero_octet_on_either_side() {
    let (header, water) = ("00000010 10000000 00000000", "01101100 00110100");
    assert_eq!(text(&bearer(true, &format!("00100 00000011 {header} {water} 00000000"))), "水");
    assert_eq!(text(&bearer(true, &format!("00100 00000011 {header} 00000000 {water}"))), "水");
}

#[test]
fn parts_stripped_of_their_headers_are_read_whole_and_joined_on_request() {
    let part = |text: &str| {
        bearer(
            true,
            &format!("00010 {:08b} {}", text.len(), text.bytes().map(|b| format!("{b:07b}")).collect::<String>()),
        )
    };
    let input = format!("{}\n{}", part("2/20 litres"), part("1/2Level: 4"));
    let apart = inspect(&input, Options::default());
    assert!(apart.could_join_numbered());
    assert_eq!(apart.message(1).text.unwrap(), "1/2Level: 4");
    let mut options = Options::default();
    options.join_numbered = true;
    assert_eq!(inspect(&input, options).message(0).text.unwrap(), "Level: 40 litres");
}

#[test]
fn an_edit_puts_every_enclosing_length_right() {
    let tree = Tree::new(record(TRANSPORT));
    let set =
        |id, typed| hex::encode(&edit::set(&tree.record, &tree.nodes[tree.last(id).unwrap()].field, typed).unwrap());
    assert_eq!(set(Id::Text, "水"), "0000021002040702955686A85080080B00032000700104200B61A0");
    assert_eq!(set(Id::DestinationAddress, "55"), format!("00000210020403009540080F{BEARER}"));
    assert_eq!(text(&set(Id::CdmaEncoding, "4")), "Gate up");
}

#[test]
fn the_bit_view_shows_characters_straddling_octets() {
    let tree = Tree::new(record(TRANSPORT));
    let packing = Packing::new(&tree, Packing::subject(&tree, None).unwrap()).unwrap();
    assert_eq!(
        packing.units[2].explain(&tree).to_string(),
        "“G” is 0x47: 100 from the bottom of 3C, then 0111 from the top of 7C."
    );
}

#[test]
fn a_message_for_an_e_mail_address_can_go_by_a_gateway() {
    for layout in [Layout::Modem, Layout::Cdma] {
        let mut draft = Draft::new("pump@example.com", "Hi");
        (draft.layout, draft.gateway) = (layout, "5550100199".into());
        let message = inspect(&draft.compose().unwrap()[0].hex, Options::default()).message(0);
        assert_eq!(
            (message.address.unwrap(), message.text.unwrap()),
            ("5550100199".into(), "pump@example.com Hi".into())
        );
    }
}
