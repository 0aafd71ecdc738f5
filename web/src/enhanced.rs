//! An enhanced message as a phone shows it: pictures, melodies and formatted text.

use leptos::prelude::*;
use septet_workbench::ems::{Bitmap, Piece, Style};

use crate::i18n::{say, t};
use crate::widgets::message_text;

/// In the order of TS 23.040 9.2.3.24.10.1.1.
const COLOURS: [&str; 16] = [
    "#000", "#555", "#800", "#880", "#080", "#088", "#008", "#808", "#aaa", "#fff", "#e00", "#ff0", "#0d0", "#0ff",
    "#00f", "#f0f",
];
const PIXEL: usize = 3;

pub fn enhanced(pieces: Vec<Piece>) -> AnyView {
    let piece = |piece| match piece {
        Piece::Text(text, style) => styled(&text, style),
        Piece::Picture(frames) => picture(&frames),
        Piece::Melody(text) => view! { <pre>"♪ " {message_text(&text.replace('\r', ""), &[])}</pre> }.into_any(),
        Piece::Named(name) => view! { <span class="object">{say(name)}</span> }.into_any(),
        _ => ().into_any(),
    };
    view! { <div class="content screen">{pieces.into_iter().map(piece).collect_view()}</div> }.into_any()
}

fn styled(text: &str, style: Style) -> AnyView {
    let side = style.alignment.map_or("", |side| ["left", "centre", "right"][usize::from(side) % 3]);
    let flags = [
        (style.size == 1, "large"),
        (style.size == 2, "small"),
        (style.bold, "bold"),
        (style.italic, "italic"),
        (style.underline, "underline"),
        (style.strikethrough, "struck"),
        (true, side),
    ];
    let class = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).collect::<Vec<_>>().join(" ");
    let colour = |pick: fn((u8, u8)) -> u8| style.colours.map_or("", |both| COLOURS[usize::from(pick(both)) % 16]);
    view! { <span class=class style:color=colour(|both| both.0) style:background=colour(|both| both.1)>{message_text(text, &[])}</span> }.into_any()
}

fn picture(frames: &[Bitmap]) -> AnyView {
    let (width, height) = frames.first().map_or((0, 0), |rows| (rows.first().map_or(0, Vec::len), rows.len()));
    let path = |rows: &Bitmap| {
        let pixels = rows.iter().enumerate().flat_map(|(y, row)| {
            row.iter().enumerate().filter(|pixel| *pixel.1).map(move |(x, _)| format!("M{x} {y}h1v1h-1z"))
        });
        let outline: String = pixels.collect();
        view! { <path d=outline /> }
    };
    let is_animated = frames.len() > 1;
    view! {
        <svg
            role="img"
            aria-label=if is_animated { t("Animation", "动画") } else { t("Picture", "图片") }
            class:animated=is_animated
            width=width * PIXEL
            height=height * PIXEL
            viewBox=format!("0 0 {width} {height}")
        >
            {frames.iter().map(path).collect_view()}
        </svg>
    }
    .into_any()
}
