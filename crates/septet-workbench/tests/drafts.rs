//! Drafts as links, drafts from decoded messages, and the ways to copy a PDU.

use septet::header::Element;
use septet::{Id, Kind, Layout};
use septet_inspect::{Options, Record, inspect};
use septet_workbench::compose::{Draft, Setting, Spelling};
use septet_workbench::edit;

const HI: &str = "0001000C91447700091032000002C834";

fn records(input: &str) -> Vec<Record> {
    inspect(input, Options::default()).records().to_vec()
}

#[test]
fn a_link_has_only_what_was_changed_and_is_safe_in_any_url() {
    let mut draft = Draft::new("+15550100142", "a&b=~%41 #\n你");
    (draft.pid, draft.status_report, draft.cdma.priority) = (0x41, true, Some(1));
    draft.elements.push(Element::new(1, vec![0x80, 2]));
    let fragment = draft.to_fragment();
    let text = "a~26b~3D~7E~2541~20~23~0A~E4~BD~A0";
    assert_eq!(
        fragment,
        format!("draft=modem&type=submit&to=+15550100142&text={text}&status-report=1&pid=65&element=01:8002")
    );
    assert_eq!(Draft::from_fragment(&fragment), Some(draft.as_shown()));
}

#[test]
fn nonsense_in_a_link_is_left_out() {
    let draft = Draft::from_fragment("draft=cbs&type=submit&channel=99999&text=~~4你~&x&serial=7").unwrap();
    assert_eq!((draft.kind, draft.broadcast.channel, draft.broadcast.serial), (Kind::Broadcast, 0, 7));
    assert_eq!(draft.text, "~~4你~");
    assert_eq!(Draft::from_fragment("draft=nothing"), None);
}

#[test]
fn every_choice_of_every_form_can_be_taken() {
    for &layout in Draft::LAYOUTS {
        for &kind in Draft::kinds(layout) {
            let mut draft = Draft::default();
            (draft.layout, draft.kind) = (layout, kind);
            for &setting in Setting::ALL {
                for (value, _) in draft.choices(setting) {
                    let mut changed = draft.clone();
                    assert_eq!((changed.put(setting, &value), changed.get(setting)), (Ok(()), value), "{setting:?}");
                }
            }
        }
    }
}

#[test]
fn what_the_form_hides_has_no_effect() {
    let mut draft = Draft::new("+447700900123", "Hi");
    draft.elements.push(Element::new(1, vec![0x80, 2]));
    draft.change_layout(Layout::Ussd);
    assert_eq!(draft.as_shown().compose().unwrap()[0].hex, "0FC834");
}

#[test]
fn a_decoded_message_becomes_the_draft_that_makes_it() {
    let long = "0041000C9144770009103200080A05000307020100610062\n0041010C9144770009103200080A05000307020200630064";
    let cases = [
        (HI, true),
        ("00312A0C914477000910324110A702C834", true),
        ("0791447700090000040C914477000910320008523041906235400400480069", true),
        ("0001000C9144770009103200F102C834", true),
        // Its parts are not full.
        (long, false),
    ];
    for (input, is_exact) in cases {
        let draft = Draft::of(&records(input)).unwrap();
        assert_eq!((draft.address.as_str(), draft.makes(&records(input))), ("+447700900123", is_exact), "{input}");
    }
    let draft = Draft::of(&records(cases[1].0)).unwrap();
    assert_eq!((draft.reference, draft.pid, draft.class, draft.validity.as_str()), (42, 0x41, Some(0), "1440m"));
    assert_eq!(Draft::of(&records(HI)).unwrap().encoding, None);
    assert_eq!(Draft::of(&records(long)).unwrap().text, "abcd");
}

#[test]
fn a_pdu_is_spelt_for_each_language() {
    let record = &records(HI)[0];
    assert_eq!(Spelling::At.spell(record), format!("AT+CMGS=15\n{HI}"));
    assert!(Spelling::C.spell(record).ends_with("0x32, 0x00,\n    0x00, 0x02, 0xC8, 0x34,\n};"));
    assert!(Spelling::Java.spell(record).starts_with("byte[] pdu = {\n    0x00, 0x01, 0x00, 0x0C, (byte) 0x91, 0x44,"));
    assert!(Spelling::Python.spell(record).ends_with("0xC8, 0x34,\n])"));
}

#[test]
fn a_code_offers_each_meaning_once_and_a_length_offers_none() {
    let fields = records(HI)[0].fields();
    let choices = |id| edit::choices(fields.iter().find_map(|root| root.find(id)).unwrap());
    let ucs2: Vec<u32> = choices(Id::TpDcs)
        .iter()
        .filter(|choice| choice.1.to_string().ends_with("  UCS-2"))
        .map(|choice| choice.0)
        .collect();
    assert_eq!(ucs2, [0x08]);
    assert_eq!(choices(Id::TpUdl), []);
}
