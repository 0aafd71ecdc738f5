//! A report as a text file.

use std::fmt;
use std::str::FromStr;

use septet_modem::Way;
use septet_words::{Lang, Phrase, w};

use super::facts::Fact;
use super::record::{LONGEST, Record};
use super::report::Report;

const TITLE: &str = "septet-modem-report";
const VERSION: u64 = 1;
/// Redaction leaves no `<`, so these cannot be mistaken.
const CONTROLS: [(&str, &str); 4] = [("\r", "<CR>"), ("\n", "<LF>"), ("\x1A", "<SUB>"), ("\x1B", "<ESC>")];

/// Why a file is no report that can be replayed. Lines count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    NoReport,
    LaterVersion(u64),
    BadLine(usize),
    BadTime(usize),
    NoCheck,
}

impl Unreadable {
    pub fn phrase(self) -> Phrase {
        match self {
            Self::NoReport => w(
                "This is no modem report: it does not begin with \"{0}\" and a version.",
                "这不是模块报告：开头不是“{0}”和版本号。",
            )
            .with(TITLE),
            Self::LaterVersion(version) => {
                w("The report is of version {0}, and needs a later Septet.", "此报告的版本为 {0}，需要更新的 Septet。")
                    .with(version)
            }
            Self::BadLine(line) => {
                w("Line {0} is no note, expectation or traffic.", "第 {0} 行不是备注、预期结果或通信记录。").with(line)
            }
            Self::BadTime(line) => {
                w("The time on line {0} goes back, or is beyond 30 days.", "第 {0} 行的时间倒退或超过 30 天。")
                    .with(line)
            }
            Self::NoCheck => w("The report has no check.", "报告中没有检查结果。").into(),
        }
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.phrase().text(Lang::En))
    }
}

impl std::error::Error for Unreadable {}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{TITLE} {VERSION}")?;
        writeln!(out, "# Numbers, texts, identities and codes are made up. Times are seconds from the first line.")?;
        self.notes.iter().try_for_each(|note| writeln!(out, "note {note}"))?;
        writeln!(out)?;
        for Fact { id, words } in &self.facts {
            if words.is_empty() { writeln!(out, "{id}") } else { writeln!(out, "{id} # {words}") }?;
        }
        writeln!(out)?;
        for Record { time, way, text } in &self.records {
            let text = CONTROLS.iter().fold(text.clone(), |text, (control, name)| text.replace(control, name));
            let arrow = if *way == Way::ToModem { "-->" } else { "<--" };
            writeln!(out, "[{:04}.{:03}] {arrow} '{text}'", time / 1000, time % 1000)?;
        }
        Ok(())
    }
}

impl FromStr for Report {
    type Err = Unreadable;

    fn from_str(file: &str) -> Result<Self, Unreadable> {
        let lines = file.trim_start_matches('\u{FEFF}').lines().map(str::trim).zip(1..);
        let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
        match lines.next().and_then(|(line, _)| line.strip_prefix(TITLE)?.trim().parse().ok()) {
            Some(VERSION) => {}
            Some(0) | None => return Err(Unreadable::NoReport),
            Some(later) => return Err(Unreadable::LaterVersion(later)),
        }
        let mut report = Self { notes: Vec::new(), facts: Vec::new(), records: Vec::new() };
        for (line, number) in lines {
            match line.split_once(' ') {
                Some(("note", note)) => report.notes.push(note.to_owned()),
                Some(("check" | "received" | "send", _)) => {
                    let (id, words) = line.split_once(" # ").unwrap_or((line, ""));
                    let id = id.split_whitespace().collect::<Vec<_>>().join(" ");
                    report.facts.push(Fact { id, words: words.to_owned() });
                }
                _ => {
                    let record = record(line).ok_or(Unreadable::BadLine(number))?;
                    if record.time > LONGEST || report.records.last().is_some_and(|last| last.time > record.time) {
                        return Err(Unreadable::BadTime(number));
                    }
                    report.records.push(record);
                }
            }
        }
        let has_check = report.facts.iter().any(|fact| fact.id.starts_with("check "));
        if has_check { Ok(report) } else { Err(Unreadable::NoCheck) }
    }
}

fn record(line: &str) -> Option<Record> {
    let (time, rest) = line.strip_prefix('[')?.split_once("] ")?;
    let (seconds, thousandths) = time.split_once('.').filter(|parts| parts.1.len() == 3)?;
    let time = seconds.parse::<u64>().ok()?.saturating_mul(1000).saturating_add(thousandths.parse().ok()?);
    let (way, text) = match rest.strip_suffix('\'')?.split_once(" '")? {
        ("-->", text) => (Way::ToModem, text),
        ("<--", text) => (Way::FromModem, text),
        _ => return None,
    };
    let text = CONTROLS.iter().fold(text.to_owned(), |text, (control, name)| text.replace(name, control));
    Some(Record { time, way, text })
}
