//! Editing and composing SMPP, and its septet view. Expected octets are worked out from SMPP 3.4.

use septet::{Id, Kind, Layout};
use septet_inspect::tree::Tree;
use septet_inspect::{Inspection, Options, Record};
use septet_workbench::compare::compare;
use septet_workbench::compose::{Draft, Split};
use septet_workbench::edit;
use septet_workbench::packing::Packing;

/// A submit_sm from its command_id up to its data_coding.
const SUBMIT: &str = "00000004 00000000 00000001 00 000000 0101 34343737303039303031323300 000000 0000 0000";

/// The PDU with these octets after its command_length.
fn record(rest: &str) -> Record {
    let rest = septet::hex::decode(rest).unwrap();
    Record::new([&(rest.len() as u32 + 4).to_be_bytes(), &rest[..]].concat(), Options::default())
}

fn submit(rest: &str) -> Record {
    record(&format!("{SUBMIT} {rest}"))
}

fn set(record: Record, id: Id, typed: &str) -> String {
    let tree = Tree::new(record);
    let field = &tree.nodes[tree.last(id).unwrap()].field;
    assert!(edit::current(&tree.record, field).is_some());
    edit::set(&tree.record, field, typed)
        .map_or_else(|problem| problem.to_string(), |octets| septet::hex::encode(&octets))
}

fn draft(text: &str) -> Draft {
    let mut draft = Draft::new("+447700900123", text);
    draft.layout = Layout::Smpp;
    draft
}

#[test]
fn edits_keep_the_lengths_right() {
    for (before, id, typed, after) in [
        ("00 00 02 4869", Id::Text, "Test@", "00 00 05 5465737400"),
        ("00 00 00", Id::Text, "Hi", "00 00 02 4869"),
        ("00 00 02 4869 0204 0002 0007", Id::Text, "你", "08 00 02 4F60 0204 0002 0007"),
        ("00 00 04 D4F29C0E", Id::Text, "Hi", "00 00 02 C834"),
        ("00 00 00 0424 0002 4869", Id::Text, "H", "00 00 00 0424 0001 48"),
        ("00 00 02 4869", Id::DataCoding, "8", "08 00 04 00480069"),
        ("04 00 01 FF", Id::Data, "0102", "04 00 02 0102"),
        ("00 00 00 0204 0002 0007", Id::UserMessageReference, "258", "00 00 00 0204 0002 0102"),
        ("00 00 00 001E 0002 3100", Id::ReceiptedMessageId, "123", "00 00 00 001E 0004 31323300"),
        ("00 00 00 1400 0001 01 1401 0001 02", Id::TlvValue, "AABB", "00 00 00 1400 0001 01 1401 0002 AABB"),
        ("00 00 00 0381 0004 010101 31", Id::TlvValue, "3233", "00 00 00 0381 0005 010101 3233"),
    ] {
        assert_eq!(set(submit(before), id, typed), submit(after).hex(), "{id}");
    }
    let long = submit(&format!("00 00 00 0424 012C {}", "61".repeat(300)));
    assert_eq!(set(submit("00 00 02 4869"), Id::Text, &"a".repeat(300)), long.hex());
    let shorter = record(&format!("{} 00 00 00", SUBMIT.replace("343437373030393030313233", "3132")));
    assert_eq!(set(submit("00 00 00"), Id::DestinationAddr, "12"), shorter.hex());
}

#[test]
fn a_password_is_neither_offered_for_editing_nor_compared_bit_by_bit() {
    let [one, other] = ["78", "79"].map(|password| record(&format!("0000000B 00000000 00000001 6100 {password}00")));
    assert_eq!(edit::current(&one, one.fields().last().unwrap()).unwrap(), "");
    assert_eq!(set(one.clone(), Id::Password, "y"), other.hex());
    let row = compare([&one, &other]).pop().unwrap();
    assert!(row.differs && row.sides.iter().flatten().all(|side| side.bits.is_empty() && side.value == "••••••••"));
}

#[test]
fn the_septet_view_shows_packed_and_unpacked_text() {
    for (rest, title, width) in [("00 00 04 54657374", "Octets", 8), ("00 00 04 D4F29C0E", "Septets", 7)] {
        let tree = Tree::new(submit(rest));
        let packing = Packing::new(&tree, Packing::subject(&tree, None).unwrap()).unwrap();
        assert_eq!((&*packing.title.to_string(), packing.units[0].bits.len()), (title, width));
        assert_eq!(packing.sums.last().unwrap().result.to_string(), "Octets: 4");
    }
}

#[test]
fn a_long_text_comes_back_however_it_is_split() {
    assert_eq!(draft("Hi").compose().unwrap()[0].hex, submit("00 00 02 4869").hex());
    for text in ["The north pump is ready {again}. ".repeat(12), "阀门已关闭".repeat(30)] {
        for (split, packed) in Split::ALL.iter().flat_map(|&split| [(split, false), (split, true)]) {
            let mut draft = draft(&text);
            (draft.smpp.split, draft.smpp.packed) = (split, packed);
            let parts = draft.compose().unwrap();
            assert_eq!(parts.len(), if split == Split::Payload { 1 } else { 3 });
            let detected = parts.into_iter().map(|part| Record::new(part.record.octets, Options::default()));
            assert_eq!(Inspection::of(detected, Options::default()).message(0).text.as_ref(), Some(&text));
        }
    }
}

#[test]
fn what_cannot_be_composed_names_its_field() {
    let problem = |change: fn(&mut Draft)| {
        let mut draft = draft("Hi");
        change(&mut draft);
        draft.compose().unwrap_err().to_string()
    };
    assert_eq!(
        problem(|draft| draft.smpp.own_address = "North pump crew".into()),
        "Sender: it has 15 characters, but at most 11 fit"
    );
    assert_eq!(problem(|draft| draft.kind = Kind::StatusReport), "Message id: it is empty");
    assert_eq!(problem(|draft| draft.smpp.sequence = 0), "Sequence number: write a number from 1 to 2147483647");
}
