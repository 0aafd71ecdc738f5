//! The marks over an input, and the way back from a caret to a field.

use septet::Id;
use septet_inspect::tree::Tree;
use septet_inspect::{Inspection, Marked, Options, inspect};
use septet_workbench::examples::EXAMPLES;
use septet_workbench::marking::{Look, Marking, Piece, extent, field_at, mark_at, quote};
use septet_workbench::text_box::lines;

const HI: &str = "0001000C91447700091032000002C834";
const TEST: &str = "0011000C914477000910320000C404D4F29C0E";

fn read(text: &str) -> (Inspection, Tree) {
    let inspection = inspect(text, Options::default());
    let tree = Tree::new(inspection.records()[0].clone());
    (inspection, tree)
}

fn pieces(text: &str, selected: Option<Id>) -> Vec<Piece> {
    let (inspection, tree) = read(text);
    let marking = Marking::new(&inspection, 0, &tree, selected.and_then(|id| tree.last(id)));
    lines(text).flat_map(|(start, line)| marking.pieces(line, start)).collect()
}

fn text_of(pieces: &[Piece], wanted: impl Fn(Look) -> bool) -> String {
    pieces.iter().filter(|piece| wanted(piece.look)).map(|piece| piece.text.as_str()).collect()
}

fn is_selected(look: Look) -> bool {
    matches!(look, Look::Field { is_selected: true, .. })
}

#[test]
fn the_current_pdu_has_its_fields_and_another_is_only_marked() {
    let pieces = pieces(&format!("发送😀 {HI}\r\n发送😀 {TEST}"), Some(Id::TpUdl));
    assert_eq!(text_of(&pieces, |look| matches!(look, Look::Field { .. })), HI);
    assert_eq!(text_of(&pieces, is_selected), "02");
    assert_eq!(text_of(&pieces, |look| look == Look::Pdu), TEST);
    assert!(pieces.iter().any(|piece| piece.text == "0C91447700091032"), "the address is one piece: {pieces:?}");
}

#[test]
fn digits_are_found_however_they_are_spelt() {
    let octets: Vec<String> = (0..HI.len()).step_by(2).map(|at| format!("0x{}", &HI[at..at + 2])).collect();
    let text = format!("{},\n{}", octets[..15].join(", "), octets[15]);
    assert_eq!(text_of(&pieces(&text, Some(Id::Text)), is_selected), "0xC80x34");
    assert_eq!(text_of(&pieces(&text, Some(Id::TpMti)), is_selected), "0x01");
}

#[test]
fn a_caret_finds_its_field() {
    let text = format!("收到 {HI} 完");
    let (inspection, tree) = read(&text);
    let start = text.find(HI).unwrap();
    let id_at = |offset| Some(tree.nodes[field_at(mark_at(&inspection, offset)?, &tree, offset)?].field.id);
    assert_eq!(id_at(start + 26), Some(Id::TpUdl));
    assert_eq!(id_at(start + 28), Some(Id::Character));
    assert_eq!(id_at(start + HI.len()), Some(Id::Character));
    assert_eq!(id_at(0), None);
}

#[test]
fn text_mode_is_marked_without_fields() {
    let pieces = pieces("+CMT: \"+15550100142\",,\"25/03/14,09:26:53+04\"\nLamp on\n", Some(Id::Text));
    assert!(text_of(&pieces, |look| look == Look::Rebuilt { is_current: true }).ends_with("Lamp on"));
    assert_eq!(text_of(&pieces, |look| matches!(look, Look::Field { .. })), "");
}

#[test]
fn what_was_passed_over_can_be_quoted() {
    let hash = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    let text = format!("{HI}\n固件 {hash}\n");
    let (inspection, _) = read(&text);
    let mark = inspection.marks().iter().find(|mark| matches!(mark.what, Marked::PassedOver(_))).unwrap();
    assert_eq!(&text[extent(mark)], hash);
    assert_eq!(lines(&text).map(|(start, line)| quote(mark, line, start)).collect::<String>(), hash);
    assert_eq!(text_of(&pieces(&text, None), |look| look == Look::PassedOver), hash);
}

#[test]
fn pieces_add_up_to_their_line_even_if_it_is_not_the_one_that_was_read() {
    let other = "水😀a".repeat(40);
    for (_, text) in EXAMPLES.iter().filter(|(_, text)| !inspect(text, Options::default()).records().is_empty()) {
        let (inspection, tree) = read(text);
        let marking = Marking::new(&inspection, 0, &tree, Some(0));
        for (start, line) in lines(text).chain([(1, other.as_str())]) {
            assert_eq!(text_of(&marking.pieces(line, start), |_| true), line);
        }
    }
}
