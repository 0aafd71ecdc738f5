//! Public warnings, and other contents that are easily misread. The octets are laid out by hand from the
//! specifications; the CMAS values are those that tshark 4.0 shows.

use septet::{Id, Layout};
use septet_inspect::report::{PduReport, Style};
use septet_inspect::{Options, Record, inspect};
use septet_words::Lang;

const DAM_OPEN: &str = "C4701BF48697DD";
/// A wait of 30 s, a triangle and a circle, whose coordinates are simple fractions of 2 to the 22.
const AREA: &str = "2000 100C1E 204CC0000100000C0000180000600002200000 302880000300000000A0";
const FLOOD: &str = "010102100108260003100070011F00E8000040A261DA837F0CBB800820080808801050015000C81870A8D1A808";

/// A page of the UMTS format, filled with zeros, and its length.
fn page(content: &str) -> String {
    format!("{content:0<164}{:02X}", content.len() / 2)
}

fn umts(channel: u16, dcs: u8, pages: &[&str]) -> String {
    let head = format!("01{channel:04X}4011{dcs:02X}{:02X}", pages.len());
    pages.iter().fold(head, |all, content| all + &page(content))
}

fn only(input: &str, layout: Option<Layout>) -> Record {
    let inspection = inspect(input, Options::new(layout, None));
    assert_eq!(inspection.records().len(), 1, "{input}");
    inspection.records()[0].clone()
}

fn report(record: &Record) -> PduReport {
    PduReport::new(record, Style::default())
}

fn sound(input: &str) -> PduReport {
    let report = report(&only(input, None));
    assert_eq!(report.findings, [], "{input}");
    report
}

fn codes(input: &str, layout: Layout) -> Vec<String> {
    only(input, Some(layout)).decode().findings.iter().map(|finding| finding.code.to_string()).collect()
}

fn summary(input: &str, lang: Lang) -> String {
    only(input, None).summary().iter().map(|fact| fact.text(lang)).collect::<Vec<_>>().join(" | ")
}

fn values(input: &str, layout: Layout, id: Id) -> Vec<String> {
    let record = only(input, Some(layout));
    let (mut fields, mut found) = (record.fields(), Vec::new());
    while let Some(mut field) = fields.pop() {
        if field.id == id {
            found.insert(0, septet_words::value(&field, &record.octets));
        }
        fields.append(&mut field.children);
    }
    found
}

#[test]
fn a_umts_broadcast_is_found_and_named() {
    let input = umts(4379, 0x01, &[DAM_OPEN]);
    let pdu = sound(&input);
    assert_eq!((pdu.message_id, pdu.serial, pdu.dcs), (Some(4379), Some(0x4011), Some(1)));
    assert_eq!((pdu.broadcast_format, pdu.page, pdu.pages), (Some("umts"), None, Some(1)));
    assert_eq!((pdu.text.unwrap().as_str(), pdu.alert.unwrap().kind), ("Dam open", "child-abduction"));
    assert_eq!(summary(&input, Lang::En), "Cell broadcast | channel 4379 | child abduction alert | GSM 7-bit");
    assert!(summary(&input, Lang::Zh).contains("儿童绑架警报"));
    assert_eq!(sound(&umts(50, 0x01, &[DAM_OPEN])).alert, None);
}

#[test]
fn the_pages_make_one_text_without_their_languages_or_spare_bits() {
    let text = |dcs, pages: &[&str]| sound(&umts(4371, dcs, pages)).text.unwrap();
    assert_eq!(text(0x48, &["6D2AD83C", "DF0A"]), "洪🌊");
    assert_eq!(text(0x11, &["7A346D2A", "7A346C34"]), "洪水");
    assert_eq!(text(0x11, &["7A346D2A", "6C34"]), "洪水");
    assert_eq!(text(0x10, &["657783186E8300", "6577E30D2FBB01"]), "Dam open");
    assert_eq!(text(0x10, &["657783186E8300", "6F78D90D"]), "Dam open");
    let inspection = inspect(&umts(4371, 0x48, &["6D2A", "6C34"]), Options::default());
    assert!(inspection.message(0).complete);
}

#[test]
fn the_warning_area_is_given_in_degrees() {
    let input = umts(4370, 0x01, &[DAM_OPEN]) + &AREA.replace(' ', "");
    for input in [input.clone(), input.replace("2000100C", "0020100C")] {
        let area = sound(&input).area.unwrap();
        assert_eq!(area.polygons, ["45,-90 45,-45 -22.5,11.25"]);
        assert_eq!((area.circles, area.wait), (vec!["0,90 2.5".to_owned()], Some(30)));
    }
    assert_eq!(codes(&input.replace("100C1E", "10001E"), Layout::Cbs), ["impossible-length"]);
    assert_eq!(codes(&input[..input.len() - 2], Layout::Cbs)[0], "truncated");
}

#[test]
fn fifteen_pages_are_found_however_they_are_wrapped() {
    let input = umts(4370, 0x01, &[DAM_OPEN; 15]) + &AREA.replace(' ', "");
    for width in [32, 64, 80, input.len()] {
        let lines: Vec<_> = input.as_bytes().chunks(width).map(String::from_utf8_lossy).collect();
        let pdu = sound(&lines.join("\n"));
        assert_eq!((pdu.text, pdu.area.is_some()), (Some("Dam open".repeat(15)), true), "{width}");
    }
}

#[test]
fn a_damaged_umts_broadcast_is_never_a_sound_page() {
    for (channel, dcs) in [(4352, 0x48), (4352, 0x11), (4370, 0x01), (4379, 0x0F), (50, 0x40), (919, 0x48)] {
        let whole = umts(channel, dcs, &[DAM_OPEN, DAM_OPEN]);
        for end in (14..whole.len()).step_by(2) {
            assert!(!codes(&whole[..end], Layout::Cbs).is_empty(), "{}", &whole[..end]);
        }
    }
    let whole = umts(4370, 0x01, &[DAM_OPEN]);
    assert_eq!(report(&only(&whole[..60], None)).message_id, Some(4370));
    assert_eq!(codes(&format!("{}53", &whole[..178]), Layout::Cbs), ["too-long"]);
    assert_eq!(codes(&whole.replace("40110101", "40110100"), Layout::Cbs), ["reserved-value"]);
}

#[test]
fn a_gsm_page_may_start_as_the_umts_format_does() {
    let pdu = sound(&format!("0110 0032 48 11 0414 0430{}", " 000D".repeat(39)));
    assert_eq!((pdu.broadcast_format, pdu.message_id, pdu.text.as_deref()), (Some("gsm"), Some(50), Some("Да")));
}

#[test]
fn an_etws_primary_notification_has_a_type_and_no_text() {
    let signed = format!("30001101030052304190623540{}", "A5".repeat(43));
    for (input, popup) in [("300011010380", true), ("110130000380", true), (&signed, false)] {
        let pdu = sound(input);
        assert_eq!((pdu.message_id, pdu.serial, pdu.dcs, pdu.text), (Some(4353), Some(0x3000), None, None));
        let alert = pdu.alert.unwrap();
        assert_eq!((alert.kind, alert.warning_type), ("tsunami", Some(1)));
        assert_eq!((alert.user_alert, alert.popup), (Some(true), Some(popup)));
    }
    assert_eq!(values(&signed, Layout::Cbs, Id::WarningTime), ["2025-03-14T09:26:53+01:00"]);
    assert!(summary(&signed, Lang::En).ends_with("4353 | tsunami warning (ETWS) | primary notification"));
    assert_eq!(report(&only("3000 1101 48 11 6D25 6CE2", Some(Layout::Cbs))).text.as_deref(), Some("津波"));
}

#[test]
fn a_trigger_names_alerts_and_is_no_text() {
    let trigger = "2140111204D2111304D3";
    for input in [umts(4400, 0x01, &[trigger]), format!("401111300111{trigger}"), format!("40111130011101{trigger}")] {
        let pdu = sound(&input);
        let named = pdu.alert.unwrap().triggers.unwrap();
        let named: Vec<_> = named.iter().map(|alert| (alert.message_id, alert.serial)).collect();
        assert_eq!((named, pdu.text, pdu.data), (vec![(4370, 1234), (4371, 1235)], None, None));
    }
}

#[test]
fn cmas_records_give_the_text_and_the_threat() {
    let pdu = sound(FLOOD);
    let alert = pdu.alert.unwrap();
    assert_eq!((pdu.text.as_deref(), alert.kind), (Some("Dam open"), "extreme"));
    let numbers = [alert.hazard, alert.response, alert.severity, alert.urgency, alert.certainty, alert.identifier];
    assert_eq!(numbers, [1, 1, 0, 1, 1, 42].map(Some));
    assert_eq!(alert.expires.as_deref(), Some("2025-03-14T21:26:53"));
    assert!(summary(FLOOD, Lang::En).contains("extreme threat | weather | evacuate"));
    assert!(summary(FLOOD, Lang::Zh).contains("极端威胁 | 气象 | 撤离"));

    let (category, bearer) = FLOOD[2..].split_at(8);
    assert_eq!(sound(&format!("01{bearer}{category}")).text.as_deref(), Some("Dam open"));
    assert_eq!(sound(&bearer[4..]).text.as_deref(), Some("Dam open"));
    assert_eq!(sound(&FLOOD.replace("01021001", "01020020")).text, None);
}

#[test]
fn cmas_text_has_no_count() {
    let texts = [
        ("010102100108110003100070010A0040000028A369E59400", "Fire"),
        ("010102100108110003100070010A00400000291B4A9B0D00", "洪水"),
        ("010102100108140003100070010D0058000042711C06FD21A5F740", "Dam open"),
        // The text leaves seven bits of its last octet.
        ("01010210010818000310007001110078000060A261DA834F341BF865DCB800", "Dam is open."),
    ];
    texts.into_iter().for_each(|(input, text)| assert_eq!(sound(input).text.as_deref(), Some(text)));
}

#[test]
fn both_forms_of_cdma_runs_and_results_are_read() {
    for runs in ["1008481B098884052348", "1008481B09888080A469"] {
        let pdu = report(&only(&format!("0003100010{runs}"), Some(Layout::CdmaBearer)));
        assert_eq!((pdu.text.as_deref(), pdu.findings), (Some("ab¡Hi"), vec![]), "{runs}");
    }
    let results = |results: &str| values(&format!("0003100010{results}"), Layout::CdmaBearer, Id::CategoryResult);
    assert_eq!(results("1303 100130"), ["3"]);
    assert_eq!(results("1304 10010130"), ["3"]);
    assert_eq!(results("130C 100100 100210 100320 100430"), ["0", "1", "2", "3"]);
    assert_eq!(results("130C 10010100 10020110 10030120"), ["0", "1", "2"]);
}

#[test]
fn a_toolkit_response_that_cannot_be_clear_shows_no_status() {
    let response = |header_length, secured| format!("40077FF619 027100 0014 {header_length} B00010 {secured}");
    let clear = response("0A", "0000000007 00 02 019000A1A2A3A4A5A6");
    assert_eq!(sound(&clear).layout, Layout::Tpdu);
    assert_eq!(values(&clear, Layout::Tpdu, Id::ResponseStatus), ["2"]);
    // Too much padding for the data; then a padding count that could be, with a status that could not.
    for secured in ["5A17C3E8D1 9B 02 64F0B7A1C95E3D8872", "5A17C3E8D1 03 7E 64F0B7A1C95E3D8872"] {
        let input = response("0A", secured);
        assert_eq!(only(&input, None).layout, Layout::Tpdu);
        assert_eq!(codes(&input, Layout::Tpdu), ["looks-ciphered"]);
        assert!(values(&input, Layout::Tpdu, Id::ResponseStatus).is_empty());
    }
    for header_length in ["09", "14"] {
        let input = response(header_length, "0000000007 00 02 019000A1A2A3A4A5A6");
        assert_eq!(codes(&input, Layout::Tpdu), ["impossible-length"]);
    }
}

#[test]
fn one_fault_that_shows_twice_does_not_hide_a_pdu() {
    let digit_in_both_zones = "062A0C91447700091032 5230419062354A 5230419072504A 00";
    assert_eq!(report(&only(digit_in_both_zones, None)).address.as_deref(), Some("+447700900123"));
    let far_too_long = "0041010C915155100041F20008A0050003000301 6D2A6C34";
    assert_eq!(report(&only(far_too_long, None)).text.as_deref(), Some("洪水"));
}
