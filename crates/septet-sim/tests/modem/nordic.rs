//! Nordic's AT guide (+CMGS, +CMT, +CNMA) and nRF Connect SDK's lib/sms.

use septet_sim::Profile;

use crate::host::{Host, PDU};

fn client() -> Host {
    let mut host = Host::new(Profile::Nordic);
    assert_eq!(host.write("AT+CNMI=3,2,0,1\r\n"), "OK\r\n");
    host
}

#[test]
fn only_a_client_of_mode_3_may_set_the_mode() {
    let mut host = Host::new(Profile::Nordic);
    assert_eq!(host.write("AT+CNMI?\r"), "");
    assert_eq!(host.write("\n"), "+CNMI: 0,0,0,0,1\r\nOK\r\n");
    assert_eq!(host.write("AT+CMGF=0\r\n"), "+CMS ERROR: 302\r\n");
    assert_eq!(host.write("AT+CNMI=2,2,0,1\r\n"), "+CMS ERROR: 303\r\n");
    let mut host = client();
    assert_eq!(host.write("AT+CMGF=0\r\n"), "OK\r\n");
    for command in ["AT+CNMI=?", "AT+CSMS=1", "AT+CPMS?", "AT+CMGL=4"] {
        assert_eq!(host.write(&format!("{command}\r\n")), "ERROR\r\n", "{command}");
    }
    assert_eq!(host.write("AT%XICCID\r\n"), "%XICCID: 8900100000000000002F\r\nOK\r\n");
}

#[test]
fn the_pdu_is_part_of_the_command() {
    let mut host = client();
    assert_eq!(host.write("AT+CMGS=15\r\n"), "+CMS ERROR: 304\r\n");
    assert_eq!(host.write(&format!("AT+CMGS=15\r{PDU}\x1A")) + &host.wait(1), "");
    assert_eq!(host.write("\r\n") + &host.wait(1), "+CMGS: 1\r\nOK\r\n");
}

#[test]
fn a_client_that_does_not_acknowledge_is_unregistered() {
    let mut host = client();
    assert!(host.receive().starts_with("+CMT: \"+15550100142\",21\r\n07"));
    assert_eq!(host.wait(20), "+CMS ERROR: 524\r\n");
    host.write("AT+CNMI=3,2,0,1\r\n");
    assert!(host.wait(6).starts_with("+CMT:"));
    assert_eq!(host.write("AT+CNMA=1\r\n") + &host.wait(60), "OK\r\n");
}
