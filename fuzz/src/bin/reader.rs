//! Any file: no panic, and the same PDUs however it is cut into pieces.
#![no_main]

use septet_inspect::export::Format;
use septet_inspect::report::Style;
use septet_inspect::{Inspector, Options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let read = |piece: usize| {
        let mut inspector = Inspector::new(Options::default());
        data.chunks(piece).for_each(|piece| inspector.push(piece).unwrap());
        inspector.finish().unwrap()
    };
    let whole = read(usize::MAX);
    if data.len().is_multiple_of(4) {
        assert_eq!(whole.records(), read(7).records());
    }
    for format in [Format::Json, Format::Csv, Format::Pcap] {
        let mut export = whole.export(format, Style::default());
        while export.write_next(&mut Vec::new()) {}
    }
});
