//! Gammu, which knows nothing of our driver, uses the simulator.
#![cfg(unix)]

use std::process::{Child, Command, Stdio};
use std::time::Duration;

struct KillOnDrop(Child);

impl Drop for KillOnDrop {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn wait_for<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let attempt = |_| {
        check().or_else(|| {
            std::thread::sleep(Duration::from_millis(500));
            None
        })
    };
    (0..60).find_map(attempt).expect(what)
}

#[test]
fn gammu_identifies_it_sends_a_long_message_and_lists_it() {
    let folder = tempfile::tempdir().unwrap();
    let (link, settings) = (folder.path().join("modem"), folder.path().join("gammurc"));
    let simulator = Command::new(env!("CARGO_BIN_EXE_septet"))
        .args(["simulate", "--link"])
        .arg(&link)
        .stderr(Stdio::null())
        .spawn();
    let _simulator = KillOnDrop(simulator.unwrap());
    wait_for("the link", || link.exists().then_some(()));
    std::fs::write(&settings, format!("[gammu]\ndevice = {}\nconnection = at\n", link.display())).unwrap();
    let gammu = |arguments: &[&str]| {
        let output = Command::new("gammu").env("LC_ALL", "C.UTF-8").arg("-c").arg(&settings).args(arguments).output();
        let output = output.expect("gammu, which `cargo xtask test` installs");
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{printed}");
        printed
    };

    let identity = gammu(&["identify"]);
    assert!(identity.contains("Septet") && identity.contains("001010000000008"), "{identity}");

    let text = "北泵站水位正常，阀门已关闭。".repeat(11);
    let sent = gammu(&["sendsms", "TEXT", septet_sim::OWN_NUMBER, "-unicode", "-len", "400", "-text", &text]);
    assert!(sent.contains("message reference=3"), "{sent}");
    wait_for("the joined message in Gammu's listing", || gammu(&["geteachsms"]).contains(&text).then_some(()));
}
