//! Ways to keep a text out of UCS-2.

use septet::alphabet::{Language, Tables};

use super::Draft;

/// What forces a text into UCS-2, and what would help.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// The characters that the chosen tables lack, each once.
    pub outsiders: Vec<char>,
    /// The text with its look-alikes replaced, if that makes all of it fit.
    pub look_alikes: Option<Saving<String>>,
    /// The national tables that need the fewest parts, if they need fewer than UCS-2.
    pub tables: Option<Saving<Tables>>,
}

/// A change, and the parts that the message would then take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Saving<T> {
    pub change: T,
    pub parts: usize,
}

impl Draft {
    pub fn advice(&self) -> Advice {
        if self.layout.is_cdma()
            || self.carried().is_some()
            || self.fixed_encoding().is_some_and(|encoding| encoding != septet::Encoding::Gsm7)
        {
            return Advice::default();
        }
        let mut outsiders = Vec::new();
        for character in self.text.chars().filter(|&character| self.tables.code(character).is_none()) {
            if !outsiders.contains(&character) {
                outsiders.push(character);
            }
        }
        if outsiders.is_empty() {
            return Advice::default();
        }
        let parts = |text: &str, tables| {
            let draft = Self { text: text.into(), tables, encoding: Some(septet::Encoding::Gsm7), ..self.clone() };
            draft.plan().ok().map(|plan| plan.shares.len())
        };
        let mut replaced = String::new();
        for character in self.text.chars() {
            match look_alike(character).filter(|_| outsiders.contains(&character)) {
                Some(plain) => replaced.push_str(&plain),
                None => replaced.push(character),
            }
        }
        let now = self.plan().map_or(usize::MAX, |plan| plan.shares.len());
        let national = Language::ALL.iter().flat_map(|&language| {
            let locking = if language.has_locking_table() { language } else { Language::Default };
            let pairs = [(Language::Default, language), (locking, Language::Default), (locking, language)];
            pairs.map(|(locking, single_shift)| Tables { locking, single_shift })
        });
        let covering = national.filter(|tables| outsiders.iter().all(|&c| tables.code(c).is_some()));
        let tables = covering.filter_map(|tables| Some(Saving { change: tables, parts: parts(&self.text, tables)? }));
        Advice {
            look_alikes: parts(&replaced, self.tables).map(|parts| Saving { change: replaced, parts }),
            tables: tables.min_by_key(|saving| saving.parts).filter(|saving| saving.parts < now),
            outsiders,
        }
    }
}

fn look_alike(character: char) -> Option<String> {
    let plain = match character {
        '‘' | '’' | '‚' | '′' | '`' | '´' => "'",
        '“' | '”' | '„' | '″' | '«' | '»' => "\"",
        '‐'..='―' | '−' | '•' => "-",
        '…' => "...",
        '\t' | '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => " ",
        '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}' => "",
        '。' | '·' => ".",
        '、' => ",",
        '×' => "x",
        '！'..='～' => return char::from_u32(u32::from(character) - 0xFEE0).map(String::from),
        'á' | 'â' | 'ã' => "a",
        'ê' | 'ë' => "e",
        'í' | 'î' | 'ï' => "i",
        'ó' | 'ô' | 'õ' => "o",
        'ú' | 'û' => "u",
        'ç' => "c",
        _ => return None,
    };
    Some(plain.into())
}
