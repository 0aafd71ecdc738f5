//! What is kept about a port between visits. A port is known by its USB ids, since a page is told nothing else.

use septet_modem::at;

use crate::browser;

pub fn baud_rate(port: &str) -> Option<u32> {
    browser::setting(&format!("septet.baud{port}"))?.parse().ok().filter(|&rate| rate > 0)
}

pub fn set_baud_rate(port: &str, rate: u32) {
    browser::remember(&format!("septet.baud{port}"), &rate.to_string());
}

/// One command a line.
pub fn start_up(port: &str) -> String {
    browser::setting(&format!("septet.start-up{port}")).unwrap_or_default()
}

/// Keeps the lines that hold no PIN, and says whether that was all of them.
pub fn set_start_up(port: &str, commands: &str) -> bool {
    let (kept, secret): (Vec<&str>, Vec<&str>) = commands.lines().partition(|&line| at::conceal(line) == line);
    browser::remember(&format!("septet.start-up{port}"), &kept.join("\n"));
    secret.is_empty()
}
