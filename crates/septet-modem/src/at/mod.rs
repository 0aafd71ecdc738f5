//! The syntax of AT lines, for the driver and for whoever reads a log.

mod carrier;
mod charset;
mod line;
mod text_mode;
mod text_page;

pub use carrier::Carrier;
pub use charset::Charset;
pub use line::{Error, Line, Values};
pub use text_mode::TextMessage;

pub(crate) const CTRL_Z: u8 = 0x1A;
pub(crate) const ESC: u8 = 0x1B;

/// Replaces what follows a command that takes a PIN or a password, so that the line can be shown and kept.
///
/// ```
/// assert_eq!(septet_modem::at::conceal("at+cpin=\"1234\"\r"), "at+cpin=****\r");
/// ```
pub fn conceal(line: &str) -> String {
    let upper = line.to_ascii_uppercase();
    let secret = ["PIN", "+CLCK", "+CPWD"].into_iter().filter_map(|name| {
        let start = upper.find(name)?;
        Some(start + upper[start..].find('=')? + 1)
    });
    let end = line.trim_end_matches(['\r', '\n']).len();
    match secret.min().filter(|&start| line[start..].contains(|c: char| c.is_ascii_digit())) {
        Some(start) => [&line[..start], "****", &line[end..]].concat(),
        None => line.to_owned(),
    }
}
