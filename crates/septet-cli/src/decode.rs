//! `septet decode`.

use std::io::{self, Write};
use std::process::ExitCode;

use septet::{Direction, Layout, Severity};
use septet_inspect::report::Style;
use septet_inspect::words::w;
use septet_inspect::{Lang, Options, inspect};

use crate::{Failure, one_of, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// Hex, a file, or - for standard input
    #[arg(value_name = "HEX | FILE | -", default_value = "-")]
    input: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Show every field and its bits
    #[arg(long)]
    fields: bool,
    /// What the octets are [default: detected]
    #[arg(long, value_parser = one_of!(Layout))]
    layout: Option<Layout>,
    /// To the phone (mt) or from it (mo) [default: detected]
    #[arg(long, value_parser = one_of!(Direction))]
    direction: Option<Direction>,
    /// Join CDMA parts that a module has stripped of their headers and numbered 1/2, 2/2
    #[arg(long)]
    join_numbered: bool,
}

pub fn run(arguments: &Arguments, lang: Lang, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let input = arguments.input.join(" ");
    let is_hex = input.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace());
    let text = match input.as_str() {
        "-" => io::read_to_string(io::stdin()),
        path if !is_hex || std::path::Path::new(path).is_file() => std::fs::read_to_string(path),
        hex => Ok(hex.to_owned()),
    };
    let text = text.map_err(|error| w("cannot read {0}: {1}", "无法读取 {0}：{1}").with(&input).with(error))?;
    let mut options = Options::new(arguments.layout, arguments.direction);
    options.join_numbered = arguments.join_numbered;
    let inspection = inspect(&text, options);
    let style = Style::new(lang, arguments.fields);
    if arguments.json {
        serde_json::to_writer(&mut *out, &inspection.report(style)).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        print::inspection(&inspection, style, out)?;
    }
    let faulty = |record: &septet_inspect::Record| {
        record.decode().findings.iter().any(|finding| finding.code.severity() == Severity::Error)
    };
    let failed = inspection.records().is_empty()
        || inspection.records().iter().any(faulty)
        || inspection.notices().iter().any(|notice| notice.severity == Severity::Error);
    Ok(ExitCode::from(u8::from(failed)))
}
