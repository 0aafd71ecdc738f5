//! `septet replay`: its exit status, and that `septet decode` reads the same file.

use std::process::Command;

const REPORT: &str = include_str!("../../septet-workbench/tests/reports/simulated-huawei.txt");

/// The exit status, and all that is printed.
fn septet(command: &str, report: &str) -> (i32, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, report).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_septet")).arg(command).arg(file.path()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_exit_status_tells_same_from_different_and_unreadable() {
    for (report, status, words) in [
        (REPORT.to_owned(), 0, "same        check sim passed"),
        (REPORT.replace("check sim passed", "check sim skipped"), 1, "missing     check sim skipped"),
        (REPORT.replace("report 1", "report 2"), 2, "version 2"),
    ] {
        let (code, printed) = septet("replay", &report);
        assert!(code == status && printed.contains(words), "{code}: {printed}");
    }
}

#[test]
fn decode_reads_a_report() {
    let (code, printed) = septet("decode", REPORT);
    assert!(code == 0 && printed.contains("+1555010") && printed.contains("xxxx"), "{code}: {printed}");
}
