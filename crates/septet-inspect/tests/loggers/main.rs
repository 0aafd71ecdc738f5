//! Seeded dialogues in the wrappings of many loggers. `cargo test --test loggers -- --nocapture` prints the figures in
//! docs/diagnosis.md, and with `SHOW_MISSES=1` the logs that went wrong.

mod development;
mod dialogue;
mod style;

use fastrand::Rng;
use septet::Severity;
use septet_inspect::{Options, Record, inspect};

use dialogue::Dialogue;
use style::Layout;

const LOGS_PER_LAYOUT: usize = 300;

#[derive(Debug, Default)]
struct Tally {
    right: usize,
    /// Wrong, with a warning or an error.
    flagged: usize,
    silent: usize,
}

fn tally(name: &str, layouts: &[Layout]) -> Tally {
    let (mut random, mut tally) = (Rng::with_seed(27_005), Tally::default());
    for &layout in layouts.iter().flat_map(|layout| std::iter::repeat_n(layout, LOGS_PER_LAYOUT)) {
        let dialogue = Dialogue::new(&mut random);
        let log = style::log(&dialogue, layout, &mut random);
        let inspection = inspect(&log, Options::default());
        let messages = (0..inspection.message_count()).map(|index| inspection.message(index));
        let read: Vec<_> = messages
            .map(|message| {
                (
                    message.kind.map_or("", |kind| kind.name()),
                    message.address.unwrap_or_default(),
                    message.text.unwrap_or_default(),
                )
            })
            .collect();
        let notices =
            inspection.notices().iter().cloned().chain(inspection.records().iter().flat_map(Record::diagnose));
        let worst = notices.map(|notice| notice.severity).max();
        let (count, verdict) = match (read == dialogue.messages, worst) {
            (true, None | Some(Severity::Note | Severity::Warning)) => (&mut tally.right, "right"),
            (_, Some(Severity::Warning | Severity::Error)) => (&mut tally.flagged, "flagged"),
            _ => (&mut tally.silent, "silent"),
        };
        *count += 1;
        if verdict != "right" && std::env::var_os("SHOW_MISSES").is_some() {
            println!("==== {verdict}: {}\n{log}want {:?}\nread {read:?}", layout.line, dialogue.messages);
        }
    }
    println!("{name}: {:.2}% right; {tally:?}", tally.right as f64 * 100.0 / (layouts.len() * LOGS_PER_LAYOUT) as f64);
    tally
}

#[test]
fn the_development_layouts_come_out_right_or_with_a_finding() {
    let tally = tally("development", development::LAYOUTS);
    assert!(tally.silent == 0 && tally.flagged * 100 <= tally.right, "{tally:?}");
}
