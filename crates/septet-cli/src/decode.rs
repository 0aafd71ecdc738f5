//! `septet decode`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use septet::{Direction, Layout, Severity};
use septet_inspect::export::Format;
use septet_inspect::report::Style;
use septet_inspect::{Inspection, Inspector, Notice, Options, check_size};
use septet_words::{Lang, Phrase, w};

use crate::{Failure, one_of, parallel, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// Hex, a file, or - for standard input
    #[arg(value_name = "HEX | FILE | -", default_value = "-")]
    input: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print the messages as CSV
    #[arg(long, conflicts_with_all = ["json", "pcap"])]
    csv: bool,
    /// Print the PDUs as a capture file for Wireshark
    #[arg(long, conflicts_with = "json")]
    pcap: bool,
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
    let mut options = Options::new(arguments.layout, arguments.direction);
    options.join_numbered = arguments.join_numbered;
    let inspection = read(&arguments.input.join(" "), options)?;
    let style = Style::new(lang, arguments.fields);
    let formats = [(arguments.json, Format::Json), (arguments.csv, Format::Csv), (arguments.pcap, Format::Pcap)];
    let has_error = match formats.into_iter().find(|(is_chosen, _)| *is_chosen) {
        Some((_, format)) => {
            let json_has_error = parallel::write(inspection.export(format, style), out)?;
            if format == Format::Json { json_has_error } else { has_error(&inspection) }
        }
        None => print::inspection(&inspection, style, out).map(|()| has_error(&inspection))?,
    };
    let status = u8::from(has_error || inspection.records().is_empty());
    // Freeing a million records one by one would only delay the exit.
    std::mem::forget(inspection);
    Ok(ExitCode::from(status))
}

fn has_error(inspection: &Inspection) -> bool {
    let is_error = |notice: &Notice| notice.severity == Severity::Error;
    inspection.notices().iter().any(is_error)
        || inspection.records().iter().any(|record| record.diagnose().iter().any(is_error))
}

fn read(input: &str, options: Options) -> Result<Inspection, Phrase> {
    let unreadable = |error: io::Error| w("cannot read {0}: {1}", "无法读取 {0}：{1}").with(input).with(error);
    // A mistyped PDU is still hex to its user, and should get a finding rather than "no such file".
    let is_hex = input.bytes().filter(|byte| byte.is_ascii_hexdigit() || byte.is_ascii_whitespace()).count() * 10
        >= input.len() * 7
        && !input.contains(['.', '/', '\\']);
    let mut source: Box<dyn Read> = match (input, File::open(input)) {
        ("-", _) => Box::new(io::stdin().lock()),
        (_, Ok(file)) => {
            check_size(file.metadata().map_err(unreadable)?.len())?;
            Box::new(file)
        }
        _ if is_hex || input.contains('\n') => Box::new(input.as_bytes()),
        (_, Err(error)) => return Err(unreadable(error)),
    };
    let (mut inspector, mut buffer) = (Inspector::new(options), vec![0; 1 << 16]);
    loop {
        match source.read(&mut buffer).map_err(unreadable)? {
            0 => return inspector.finish(),
            count => inspector.push(&buffer[..count])?,
        }
    }
}
