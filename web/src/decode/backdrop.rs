//! The marks behind the paste box: the same text in the same place, invisible but for its backgrounds.

use leptos::prelude::*;
use septet_workbench::marking::{Look, Piece};
use web_sys::Element;

pub fn class(look: Look) -> String {
    match look {
        Look::Plain => String::new(),
        Look::Pdu => "found".into(),
        Look::Field { colour, is_selected: false } => format!("current {colour}"),
        Look::Field { colour, is_selected: true } => format!("current selected {colour}"),
        Look::Rebuilt { is_current: false } => "rebuilt".into(),
        Look::Rebuilt { is_current: true } => "rebuilt current".into(),
        Look::PassedOver => "passed".into(),
    }
}

/// The lines that are drawn. A keystroke redraws only those that it changes, however many move down.
#[derive(Default)]
pub struct Backdrop(Vec<(Vec<Piece>, Element)>);

impl Backdrop {
    /// While the text is still being read, a line keeps the marks that it had, so that they do not flicker.
    pub fn show(&mut self, parent: &Element, mut lines: Vec<Vec<Piece>>, is_read: bool) -> Option<()> {
        let stays = |old: &[Piece], new: &[Piece]| if is_read { old == new } else { has_same_text(old, new) };
        let tail = self.0.iter().rev().zip(lines.iter().rev()).take_while(|(old, new)| stays(&old.0, new)).count();
        lines.truncate(lines.len() - tail);
        let mut tail = self.0.split_off(self.0.len() - tail);
        self.0.drain(lines.len().min(self.0.len())..).for_each(|(_, element)| element.remove());
        for (index, line) in lines.into_iter().enumerate() {
            match self.0.get_mut(index) {
                Some((old, _)) if stays(old, &line) => {}
                Some((old, element)) => {
                    draw(element, &line);
                    *old = line;
                }
                None => {
                    let element = document().create_element("div").ok()?;
                    draw(&element, &line);
                    parent.insert_before(&element, tail.first().map(|(_, next)| next.as_ref())).ok();
                    self.0.push((line, element));
                }
            }
        }
        self.0.append(&mut tail);
        Some(())
    }
}

fn has_same_text(old: &[Piece], new: &[Piece]) -> bool {
    old.iter().flat_map(|piece| piece.text.bytes()).eq(new.iter().flat_map(|piece| piece.text.bytes()))
}

fn draw(line: &Element, pieces: &[Piece]) -> Option<()> {
    line.set_text_content(None);
    for piece in pieces {
        let span = document().create_element("span").ok()?;
        span.set_class_name(&class(piece.look));
        span.set_text_content(Some(&piece.text));
        line.append_child(&span).ok()?;
    }
    Some(())
}
