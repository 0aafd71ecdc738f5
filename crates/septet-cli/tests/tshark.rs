//! Wireshark, as an independent decoder, reads what we encode.

use std::io::Write;
use std::process::{Command, Stdio};

use septet::header::Element;
use septet::{Direction, Encoding, Kind, Layout};
use septet_inspect::Record;
use septet_workbench::compose::{Draft, Split};

/// For each PDU, the values of `fields` with `|` between them.
fn tshark(dissector: &str, records: &[Record], fields: &[&str]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let capture = folder.path().join("pdus.pcapng");
    let mut convert = Command::new("text2pcap");
    convert.args(["-q", "-D", "-l", "147", "-"]).arg(&capture).stdin(Stdio::piped());
    let mut convert = convert.spawn().expect("text2pcap, which `cargo xtask test` installs");
    for record in records {
        let way = if record.direction == Direction::Mt { 'O' } else { 'I' };
        let octets: String = record.octets.iter().map(|octet| format!(" {octet:02x}")).collect();
        writeln!(convert.stdin.as_mut().unwrap(), "{way} 0000{octets}").unwrap();
    }
    assert!(convert.wait().unwrap().success());

    let mut read = Command::new("tshark");
    read.arg("-r").arg(&capture).args(["-T", "fields", "-E", "separator=|", "-o"]);
    // Texts are compared part by part, but a push is read only once it is joined.
    read.args([
        if fields[0].starts_with("mmse") { "gsm_sms.reassemble:TRUE" } else { "gsm_sms.reassemble:FALSE" },
        "-o",
    ]);
    read.arg(format!(r#"uat:user_dlts:"User 0 (DLT=147)","{dissector}","0","","0","""#));
    let output = read.args(fields.iter().flat_map(|field| ["-e", field])).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

fn compose(layout: Layout, kind: Kind, text: &str, change: impl FnOnce(&mut Draft)) -> Vec<Record> {
    let mut draft = Draft::new("+15550100142", text);
    (draft.layout, draft.kind) = (layout, kind);
    draft.timestamp = "2025-03-14T09:26:53-03:30".into();
    change(&mut draft);
    draft.compose().unwrap().into_iter().map(|part| part.record).collect()
}

fn gsm(kind: Kind, text: &str, change: impl FnOnce(&mut Draft), fields: &str) -> Vec<String> {
    let fields: Vec<String> = fields.split(' ').map(|field| format!("gsm_sms.{field}")).collect();
    tshark(
        "gsm_sms",
        &compose(Layout::Tpdu, kind, text, change),
        &fields.iter().map(String::as_str).collect::<Vec<_>>(),
    )
}

#[test]
fn long_texts_with_escapes_and_in_chinese() {
    let fields = "tp-da udh.mm.msg_id udh.mm.msg_parts udh.mm.msg_part sms_text";
    let (a, water) = ("a".repeat(152), "水".repeat(66));
    let parts = gsm(Kind::Submit, &format!("{a}€ [ok] @£ΔÑü_"), |draft| draft.concat_reference = 7, fields);
    assert_eq!(parts, [format!("15550100142|7|2|1|{a}"), "15550100142|7|2|2|€ [ok] @£ΔÑü_".into()]);
    let parts = gsm(Kind::Submit, &format!("{water}阀门已关闭"), |draft| draft.concat_reference = 300, fields);
    assert_eq!(parts, [format!("15550100142|300|2|1|{water}"), "15550100142|300|2|2|阀门已关闭".into()]);
}

#[test]
fn text_after_a_header_of_each_length() {
    let with_header = |length| {
        compose(Layout::Tpdu, Kind::Submit, "Gate up", |draft| {
            draft.elements = vec![Element::new(0x80, vec![0xFF; length])]
        })
    };
    let records: Vec<_> = (0..7).flat_map(with_header).collect();
    assert_eq!(tshark("gsm_sms", &records, &["gsm_sms.sms_text"]), ["Gate up"; 7]);
}

#[test]
fn a_deliver_from_a_name() {
    let fields =
        "tp-oa scts.year scts.month scts.day scts.hour scts.minutes scts.seconds scts.timezone tp-dcs sms_text";
    let change = |draft: &mut Draft| (draft.address, draft.class) = ("TeaShop".into(), Some(0));
    assert_eq!(gsm(Kind::Deliver, "Open", change, fields), ["TeaShop|25|3|14|9|26|53|14|16|Open"]);
}

#[test]
fn validity_in_each_format() {
    let fields = "tp-vpf vp.validity_period vp.validity_period.hour vp.validity_period.minutes scts.day sms_text";
    let with = |validity: &str, enhanced| {
        gsm(Kind::Submit, "Hi", |draft| (draft.validity, draft.enhanced_validity) = (validity.into(), enhanced), fields)
    };
    assert_eq!(with("30d", false), ["2|196||||Hi"]);
    assert_eq!(with("2025-03-15T00:00:00Z", false), ["3||||15|Hi"]);
    assert_eq!(with("90s", true), ["1|90||||Hi"]);
}

#[test]
fn reports_and_commands() {
    let status = |draft: &mut Draft| (draft.reference, draft.status) = (42, 0x46);
    let fields = "tp-mr tp-ra dis_field.st_error dis.field_st_reason";
    assert_eq!(gsm(Kind::StatusReport, "", status, fields), ["42|15550100142|2|6"]);
    let command = |draft: &mut Draft| (draft.command_type, draft.message_number) = (2, 42);
    assert_eq!(gsm(Kind::Command, "", command, "tp.command_type tp.message_number tp-da"), ["2|42|15550100142"]);
    let refusal = |draft: &mut Draft| (draft.failure_cause, draft.encoding) = (Some(0xD3), Some(Encoding::Ucs2));
    assert_eq!(gsm(Kind::DeliverReport, "Full", refusal, "tp-fcs sms_text"), ["0xd3|Full"]);
    assert_eq!(gsm(Kind::SubmitReport, "OK", |_| {}, "tp-fcs scts.day sms_text"), ["|14|OK"]);
}

fn cdma(kind: Kind, text: &str, change: impl FnOnce(&mut Draft), fields: &str) -> Vec<String> {
    let fields: Vec<String> = fields.split(' ').map(|field| format!("ansi_637_{field}")).collect();
    tshark(
        "ansi_637_trans",
        &compose(Layout::Cdma, kind, text, change),
        &fields.iter().map(String::as_str).collect::<Vec<_>>(),
    )
}

#[test]
fn cdma_text_in_each_encoding_alone_and_in_parts() {
    let fields = "trans.tele_id tele.msg_id tele.user_data.encoding tele.user_data.text";
    let texts = [
        (Encoding::Ascii, 2, "Gate up"),
        (Encoding::Ia5, 3, "Gate up"),
        (Encoding::Ucs2, 4, "水位"),
        (Encoding::LatinHebrew, 7, "מים"),
        (Encoding::Latin, 8, "¡Olé!"),
        (Encoding::Gsm7, 9, "5€ Δ"),
    ];
    for (encoding, code, text) in texts {
        assert_eq!(
            cdma(Kind::Submit, text, |draft| draft.encoding = Some(encoding), fields),
            [format!("4098|0|{code}|{text}")]
        );
    }
    for (encoding, code, letter, capacity) in
        [(Encoding::Ascii, 2, "a", 153), (Encoding::Gsm7, 9, "a", 153), (Encoding::Ucs2, 4, "水", 67)]
    {
        let parts = cdma(Kind::Submit, &letter.repeat(capacity + 10), |draft| draft.encoding = Some(encoding), fields);
        assert_eq!(
            parts,
            [format!("4101|0|{code}|{}", letter.repeat(capacity)), format!("4101|1|{code}|{}", letter.repeat(10))]
        );
    }
}

#[test]
fn cdma_addresses_as_android_forms_them() {
    let fields =
        "trans.addr_param.digit_mode trans.addr_param.number_mode trans.addr_param.ton trans.addr_param.number";
    let to = |address: &str, north_american| {
        cdma(
            Kind::Submit,
            "Hi",
            |draft| (draft.address, draft.north_american) = (address.into(), north_american),
            fields,
        )
    };
    assert_eq!(to("(555) 010-0142", false), ["0|0||5550100142"]);
    assert_eq!(to("+447700900123", false), ["1|0|1|447700900123"]);
    assert_eq!(to("+447700900123", true), ["0|0||011447700900123"]);
    assert_eq!(to("pump@example.com", false), ["1|1|2|pump@example.com"]);
}

#[test]
fn cdma_options_broadcasts_and_acknowledges() {
    let options = |draft: &mut Draft| {
        let cdma = &mut draft.cdma;
        (cdma.priority, cdma.privacy, cdma.alert, cdma.language, cdma.display_mode) =
            (Some(2), Some(1), Some(3), Some(6), Some(2));
        (cdma.callback, cdma.message_count, draft.status_report) = ("5550100143".into(), Some(12), true);
    };
    let fields = "tele.priority_indicator tele.privacy_indicator tele.alert_msg_delivery.priority tele.language tele.msg_display_mode tele.cb_num.number tele.num_messages.count tele.reply_option.dak_req";
    assert_eq!(cdma(Kind::Deliver, "Hi", options, fields), ["2|1|3|6|2|5550100143|12|1"]);
    // Wireshark takes every broadcast's user data for a CMAS record, so it finds the text but cannot read it.
    let fields = "trans.srvc_cat tele.msg_type tele.subparam_id";
    assert_eq!(cdma(Kind::Deliver, "Hi", |draft| draft.cdma.category = 24, fields), ["24|1|0,1,3"]);
    let refusal = |draft: &mut Draft| (draft.cdma.bearer_reply, draft.cdma.cause) = (Some(5), Some(33));
    assert_eq!(
        cdma(
            Kind::Acknowledge,
            "",
            refusal,
            "trans.cause_codes.seq_num trans.cause_codes.error_class trans.cause_codes.code"
        ),
        ["5|3|33"]
    );
}

#[test]
fn an_exported_capture_opens_with_no_set_up() {
    let log = "0001000C91447700091032000002C834\n0791447700090000040B915155100041F200085230419062354002 6C34\n00032000700108103C7C3D32A0EBC0";
    let capture = tempfile::NamedTempFile::new().unwrap();
    let export = Command::new(env!("CARGO_BIN_EXE_septet")).args(["decode", "--pcap", log]).output().unwrap();
    std::fs::write(&capture, export.stdout).unwrap();
    let fields = ["gsm_sms.tp-da", "gsm_sms.tp-oa", "gsm_sms.sms_text", "ansi_637_tele.user_data.text"];
    let mut read = Command::new("tshark");
    read.arg("-r")
        .arg(capture.path())
        .args(["-T", "fields", "-E", "separator=|"])
        .args(fields.iter().flat_map(|field| ["-e", field]));
    assert_eq!(
        String::from_utf8(read.output().unwrap().stdout).unwrap(),
        "447700900123||Hi|\n|15550100142|水|\n|||Gate up\n"
    );
}

#[test]
fn relay_and_control_layers() {
    let all = |layout, kinds: &[Kind]| {
        let change = |draft: &mut Draft| {
            (draft.smsc, draft.reference, draft.relay_cause) = ("+447700900000".into(), 7, 22);
            draft.failure_cause = (draft.kind == Kind::DeliverReport).then_some(0xD3);
        };
        kinds.iter().flat_map(|&kind| compose(layout, kind, "Hi", change)).collect::<Vec<_>>()
    };
    let relay = all(Layout::Rp, &[Kind::Submit, Kind::Deliver, Kind::SubmitReport, Kind::DeliverReport, Kind::RpSmma]);
    let fields = [
        "gsm_a.rp.msg_type",
        "gsm_a.rp.rp_message_reference",
        "gsm_a.dtap.cld_party_bcd_num",
        "gsm_a.rp.cause",
        "gsm_sms.tp-fcs",
        "gsm_sms.sms_text",
    ];
    let expected = [
        "0x00|0x07|447700900000|||Hi",
        "0x01|0x07|447700900000|||Hi",
        "0x03|0x07||||Hi",
        "0x04|0x07||22|0xd3|Hi",
        "0x06|0x07||||",
    ];
    assert_eq!(tshark("gsm_a_rp", &relay, &fields), expected);
    let control = all(Layout::Cp, &[Kind::Submit, Kind::CpAck, Kind::CpError]);
    let fields = ["gsm_a.dtap.msg_sms_type", "gsm_a.dtap.cp_cause", "gsm_sms.sms_text"];
    assert_eq!(tshark("gsm_a_dtap", &control, &fields), ["0x01||Hi", "0x04||", "0x10|22|"]);
}

#[test]
fn an_mms_notification_in_two_parts() {
    let (from, location) = ("a.rather.long.sender.name@example.com", format!("http://mms.example/{}", "t".repeat(90)));
    let notification = septet::payload::MmsNotification {
        transaction: "t42",
        from,
        size: 300_000,
        expiry_seconds: 86_400,
        location: &location,
    };
    let parts = compose(Layout::Tpdu, Kind::Deliver, &septet::hex::encode(&notification.encode()), |draft| {
        draft.encoding = Some(Encoding::Octets);
        draft.elements.push(septet::header::Ports { destination: 2948, source: 9200 }.into());
    });
    let fields = ["mmse.from", "mmse.message_size", "mmse.expiry.rel", "mmse.content_location"];
    assert_eq!(tshark("gsm_sms", &parts, &fields), ["|||".into(), format!("{from}|300000|86400.000000000|{location}")]);
    let ours =
        septet_inspect::inspect(&parts.iter().map(Record::hex).collect::<Vec<_>>().join("\n"), Default::default())
            .message(0)
            .payload
            .unwrap();
    assert_eq!(
        [&ours["mms-from"], &ours["mms-size"], &ours["expiry"], &ours["location"]],
        [from, "300000", "86400", &location]
    );
}

fn smpp(kind: Kind, text: &str, change: impl FnOnce(&mut Draft), fields: &str) -> Vec<String> {
    let fields: Vec<String> = fields.split(' ').map(|field| format!("smpp.{field}")).collect();
    tshark("smpp", &compose(Layout::Smpp, kind, text, change), &fields.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn an_smpp_submit_and_deliver() {
    let fields = "command_id sequence_number source_addr_ton source_addr dest_addr_ton destination_addr \
                  regdel.receipt validity_period_r data_coding message";
    let change = |draft: &mut Draft| {
        (draft.smpp.own_address, draft.smpp.sequence) = ("Pumps".into(), 7);
        (draft.status_report, draft.validity) = (true, "90m".into());
    };
    assert_eq!(
        smpp(Kind::Submit, "Hi@", change, fields),
        ["0x00000004|7|0x05|Pumps|0x01|15550100142|0x01|5400.000000000|0x00|486900"]
    );
    let fields = "command_id source_addr_ton source_addr destination_addr data_coding message";
    let change = |draft: &mut Draft| draft.smpp.own_address = "4242".into();
    assert_eq!(smpp(Kind::Deliver, "你好", change, fields), ["0x00000005|0x01|15550100142|4242|0x08|4f60597d"]);
}

#[test]
fn a_long_text_over_smpp_in_each_form() {
    let text = "a".repeat(161);
    let split = |split| move |draft: &mut Draft| (draft.smpp.split, draft.concat_reference) = (split, 7);
    let fields = "sequence_number esm.submit.features sm_length";
    assert_eq!(smpp(Kind::Submit, &text, split(Split::Header), fields), ["1|0x01|159", "2|0x01|14"]);
    let fields = "esm.submit.features sm_length sar_msg_ref_num sar_total_segments sar_segment_seqnum";
    assert_eq!(smpp(Kind::Submit, &text, split(Split::Sar), fields), ["0x00|152|7|2|1", "0x00|9|7|2|2"]);
    assert_eq!(smpp(Kind::Submit, &text, split(Split::Payload), "sm_length opt_param_len"), ["0|161"]);
}

#[test]
fn an_smpp_receipt() {
    let change = |draft: &mut Draft| (draft.smpp.message_id, draft.smpp.stat) = ("1A2B".into(), "undeliv".into());
    let fields = "command_id esm.submit.msg_type source_addr receipted_message_id message_state message";
    let text =
        "id:1A2B sub:001 dlvrd:000 submit date:2503140926 done date:2503140926 stat:UNDELIV err:000 text:Gate up";
    let text = septet::hex::encode(text.as_bytes()).to_lowercase();
    assert_eq!(
        smpp(Kind::StatusReport, "Gate up", change, fields),
        [format!("0x00000005|0x01|15550100142|1A2B|5|{text}")]
    );
}

#[test]
fn an_exported_smpp_pdu_needs_no_set_up() {
    let hex = compose(Layout::Smpp, Kind::Submit, "Hi", |_| {})[0].hex();
    let export = Command::new(env!("CARGO_BIN_EXE_septet")).args(["decode", "--pcap", &hex]).output().unwrap();
    let mut capture = tempfile::NamedTempFile::new().unwrap();
    capture.write_all(&export.stdout).unwrap();
    let mut read = Command::new("tshark");
    read.arg("-r").arg(capture.path()).args(["-T", "fields", "-e", "smpp.destination_addr"]);
    assert_eq!(read.output().unwrap().stdout, b"15550100142\n");
}

#[test]
fn cell_broadcast_pages() {
    let pages = |text: &str, language: &str| {
        let change = |draft: &mut Draft| {
            (draft.broadcast.channel, draft.broadcast.serial) = (4370, 0xC011);
            draft.broadcast.language = language.into();
        };
        let fields = ["message-identifier", "message_code", "current_page", "total_pages", "page_content"]
            .map(|field| format!("gsm_cbs.{field}"));
        tshark("gsm_cbs", &compose(Layout::Cbs, Kind::Broadcast, text, change), &fields.each_ref().map(String::as_str))
    };
    let (a, water) = ("a".repeat(92), "水".repeat(41));
    assert_eq!(pages(&format!("{a}€ ok"), ""), [format!("4370|1|1|2|{a}"), "4370|1|2|2|€ ok".into()]);
    assert_eq!(pages(&format!("{water}位"), ""), [format!("4370|1|1|2|{water}"), "4370|1|2|2|位".into()]);
    // Wireshark leaves the language in the text.
    assert_eq!(pages("Flood", "en"), [r"4370|1|1|1|en\rFlood"]);
}

#[test]
fn ussd_strings() {
    for text in ["*100#", "Balance: 5 €", "余额"] {
        let string = compose(Layout::Ussd, Kind::Ussd, text, |_| {}).remove(0).octets;
        let element = |tag: u8, parts: &[&[u8]]| [&[tag, parts.concat().len() as u8], &parts.concat()[..]].concat();
        // A REGISTER whose facility invokes processUnstructuredSS-Request (TS 24.080).
        let argument = element(0x30, &[&element(4, &[&string[..1]]), &element(4, &[&string[1..]])]);
        let register =
            [vec![0x0B, 0x3B], element(0x1C, &[&element(0xA1, &[&[2, 1, 1, 2, 1, 59], &argument])])].concat();
        let record = Record::new(register, Default::default());
        assert_eq!(tshark("gsm_a_dtap", &[record], &["gsm_map.ussd_string"]), [text]);
    }
}

#[test]
fn a_service_indication_and_a_service_loading() {
    let push = |kind, action: &str| {
        let change = |draft: &mut Draft| {
            let payload = &mut draft.payload;
            (payload.kind, payload.action) = (Some(kind), action.into());
            (payload.url, payload.id) = ("https://www.example.com/a".into(), "g7".into());
            payload.expires = "2025-03-14T10:00:00+01:00".into();
        };
        let fields = ["wsp.header.content_type", "wbxml.known_attrstart", "wbxml.str_i", "wbxml.opaque_data"];
        tshark("gsm_sms", &compose(Layout::Tpdu, Kind::Submit, "Hé", change), &fields)
    };
    let attributes = "href='https://www.',action='signal-high',si-id=,si-expires=";
    let indication = format!("application/vnd.wap.sic|{attributes}|example.com/a,g7,Hé|c3052025031409");
    assert_eq!(push(Kind::ServiceIndication, "signal-high"), [indication]);
    let loading = "application/vnd.wap.slc|href='https://www.',action='cache'|example.com/a|";
    assert_eq!(push(Kind::ServiceLoading, "cache"), [loading]);
}

#[test]
fn a_vcard_and_korean_text() {
    let card = |draft: &mut Draft| draft.payload.kind = Some(Kind::VCard);
    let octets = septet::hex::encode(b"BEGIN:VCARD\r\nVERSION:2.1\r\nN:Ann\r\nEND:VCARD\r\n").to_lowercase();
    assert_eq!(gsm(Kind::Submit, "Ann", card, "destination_port tp-dcs sms_body"), [format!("9204|4|{octets}")]);
    let korean = |draft: &mut Draft| draft.encoding = Some(Encoding::Korean);
    assert_eq!(smpp(Kind::Submit, "안녕 ok", korean, "message_text"), ["안녕 ok"]);
}
