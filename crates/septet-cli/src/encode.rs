//! `septet encode`.

use std::io::Write;
use std::process::ExitCode;
use std::time::{SystemTime, UNIX_EPOCH};

use septet::alphabet::{Language, Tables};
use septet::{DateTime, Encoding, Kind, Layout};
use septet_workbench::compose::{Draft, Split};

use crate::{Failure, one_of};

#[derive(clap::Args)]
pub struct Arguments {
    /// The recipient, or a deliver's sender
    #[arg(long, visible_alias = "from", value_name = "NUMBER", allow_hyphen_values = true)]
    to: String,
    /// The text; hex with --encoding 8bit
    #[arg(long, allow_hyphen_values = true)]
    text: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[arg(long, default_value = "modem", value_parser = one_of!(Layout))]
    layout: Layout,
    #[arg(long = "type", value_name = "TYPE", default_value = "submit", value_parser = one_of!(Kind))]
    kind: Kind,
    /// The service centre [default: the modem's own]
    #[arg(long, value_name = "NUMBER")]
    smsc: Option<String>,
    /// 5m, 24h, 30d, 63w (rounded up to the next period there is), or a time
    #[arg(long)]
    validity: Option<String>,
    /// Ask for a status report
    #[arg(long)]
    status_report: bool,
    /// Dial a leading + as North America does: 011, or nothing before its own code 1
    #[arg(long)]
    north_american: bool,
    /// The gateway that takes a message for an e-mail address
    #[arg(long, value_name = "NUMBER")]
    gateway: Option<String>,
    /// TP-MR, or CDMA's message id
    #[arg(long, value_name = "N", default_value_t = 0)]
    reference: u16,
    /// What ties the parts of a long message together; over 255 takes 16 bits [default: from the clock]
    #[arg(long, value_name = "N")]
    concat_ref: Option<u16>,
    /// [default: the most compact that the text fits]
    #[arg(long, value_parser = one_of!(Encoding))]
    encoding: Option<Encoding>,
    /// The national locking shift table
    #[arg(long, value_name = "LANGUAGE", default_value = "default", value_parser = one_of!(Language))]
    locking_shift: Language,
    /// The national single shift table
    #[arg(long, value_name = "LANGUAGE", default_value = "default", value_parser = one_of!(Language))]
    single_shift: Language,
    /// The message class; 0 is a flash message
    #[arg(long, value_parser = clap::value_parser!(u8).range(0..4))]
    class: Option<u8>,
    /// The time stamp, as RFC 3339, for the types that have one [default: now]
    #[arg(long)]
    timestamp: Option<String>,
    #[command(flatten)]
    smpp: SmppArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "With --layout smpp")]
struct SmppArguments {
    /// A submit's source, or the destination of a deliver or a receipt [default: empty]
    #[arg(long, value_name = "NUMBER | NAME")]
    own_address: Option<String>,
    /// The sequence number of the first part
    #[arg(long, value_name = "N", default_value_t = 1)]
    sequence: u32,
    /// Pack the default alphabet, eight septets in seven octets
    #[arg(long)]
    packed: bool,
    /// How a long text is sent
    #[arg(long, default_value = "header", value_parser = one_of!(Split))]
    split: Split,
    /// The message that a receipt (--type status-report) is about
    #[arg(long, value_name = "ID")]
    message_id: Option<String>,
    /// What a receipt says became of it
    #[arg(long, default_value = "DELIVRD")]
    stat: String,
}

pub fn run(arguments: Arguments, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    let mut draft = Draft::new(&arguments.to, &arguments.text);
    draft.layout = arguments.layout;
    draft.kind = arguments.kind;
    draft.smsc = arguments.smsc.unwrap_or_default();
    draft.validity = arguments.validity.unwrap_or_default();
    draft.status_report = arguments.status_report;
    draft.north_american = arguments.north_american;
    draft.gateway = arguments.gateway.unwrap_or_default();
    draft.reference = arguments.reference;
    // A fixed reference would let a phone mix the parts of two messages.
    draft.concat_reference = arguments.concat_ref.unwrap_or(now.as_millis() as u8 as u16);
    draft.encoding = arguments.encoding;
    draft.tables = Tables { locking: arguments.locking_shift, single_shift: arguments.single_shift };
    draft.class = arguments.class;
    draft.timestamp = arguments.timestamp.unwrap_or_else(|| DateTime::from_unix(now.as_secs() as u32, 0).to_string());
    draft.smpp.own_address = arguments.smpp.own_address.unwrap_or_default();
    draft.smpp.sequence = arguments.smpp.sequence;
    draft.smpp.packed = arguments.smpp.packed;
    draft.smpp.split = arguments.smpp.split;
    draft.smpp.message_id = arguments.smpp.message_id.unwrap_or_default();
    draft.smpp.stat = arguments.smpp.stat;

    let parts = draft.compose()?;
    if arguments.json {
        writeln!(out, "{}", serde_json::json!({ "parts": parts }))?;
        return Ok(ExitCode::SUCCESS);
    }
    for part in &parts {
        part.record.command().iter().try_for_each(|command| writeln!(out, "{command}"))?;
        writeln!(out, "{}", part.hex)?;
    }
    Ok(ExitCode::SUCCESS)
}
