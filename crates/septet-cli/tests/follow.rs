//! `decode --follow` prints each message while its input is still open.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use serde_json::Value;

#[test]
fn each_message_comes_before_the_next_is_sent() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_septet"));
    command.args(["decode", "--follow", "--json"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, lines) = channel();
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    let next = |key: &str| loop {
        let line: Value = serde_json::from_str(&lines.recv_timeout(Duration::from_secs(60)).unwrap()).unwrap();
        assert!(line["message"].is_null() || key == "message", "a message came too early: {line}");
        if !line[key].is_null() {
            return line[key].clone();
        }
    };
    let mut log = |lines: &[&str]| {
        let framed: String =
            lines.iter().map(|line| format!("03-14 09:26:53.100  812  830 D AT      : {line}\n")).collect();
        input.write_all(framed.as_bytes()).unwrap();
    };

    log(&["AT< +CMT: \"+15550100142\",,\"25/03/14,09:26:53+04\"", "AT< Gate up"]);
    assert_eq!(next("message")["text"], "Gate up");
    log(&["AT< +CMGR: 2,,23", "AT< 0041000C9144770009103200080A05000307020100610062"]);
    assert_eq!(next("pdu")["text"], "ab");
    log(&["AT< +CMGR: 2,,23", "AT< 0041010C9144770009103200080A05000307020200630064"]);
    assert_eq!(next("message")["text"], "abcd");
    log(&["AT> AT+CMGS=15", "AT> 0001000C91447700091032000002C834^Z"]);
    std::thread::sleep(Duration::from_secs(1));
    log(&["AT< +CMS ERROR: 330"]);
    assert_eq!(next("pdu")["findings"][0]["code"], "modem-error");
    drop(input);
    assert!(child.wait().unwrap().success());
}
