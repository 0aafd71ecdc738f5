//! The field tree, whose leaves own every bit of a PDU exactly once.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use crate::{Id, Kind};

/// A run of bits. Bit 0 is the most significant bit of the first octet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The first bit.
    pub start: usize,
    /// How many bits.
    pub len: usize,
}

impl Span {
    /// `len` bits from `start`.
    pub const fn new(start: usize, len: usize) -> Self {
        Self { start, len }
    }

    /// The position of each bit.
    pub const fn range(self) -> Range<usize> {
        self.start..self.start + self.len
    }
}

/// What a field holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// Nothing beyond its bits or its children.
    #[default]
    None,
    /// The field's bits as an integer.
    Number(u32),
    /// Decimal digits, read in the field's own order.
    Decimal(i32),
    /// One character or digit.
    Char(char),
    /// A text, an address or a time.
    Text(String),
    /// A message type, which the bits alone do not settle.
    Kind(Kind),
}

/// A node of the tree that [`dissect`](crate::dissect) returns.
///
/// ```
/// use septet::{Direction, Id, Layout, Span};
/// let (_, fields) = septet::dissect(&[0x00, 0x00], Layout::Tpdu, Direction::Mo);
/// let mti = fields[0].find(Id::TpMti).unwrap();
/// assert_eq!(mti.bits, [Span::new(6, 2)]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Which field this is.
    pub id: Id,
    /// What it holds.
    pub value: Value,
    /// Its bits. A leaf lists the most significant run first: a septet that straddles two octets has two.
    pub bits: Vec<Span>,
    /// Its parts, which together have the same bits.
    pub children: Vec<Field>,
}

impl Field {
    /// The first field with this id: this one or a descendant.
    pub fn find(&self, id: Id) -> Option<&Self> {
        if self.id == id { Some(self) } else { self.children.iter().find_map(|child| child.find(id)) }
    }

    /// The position of each of its bits, in the order of [`bits`](Self::bits).
    pub fn positions(&self) -> impl Iterator<Item = usize> + '_ {
        self.bits.iter().flat_map(|span| span.range())
    }
}

/// Collects fields while a parser runs.
#[derive(Default)]
pub(crate) struct Recorder {
    pub(crate) roots: Vec<Field>,
    open: Vec<Field>,
}

impl Recorder {
    pub(crate) fn leaf(&mut self, id: Id, bits: &[Span], value: Value) {
        let bits = bits.iter().copied().filter(|span| span.len > 0).collect();
        self.add(Field { id, value, bits, children: Vec::new() });
    }

    #[cold]
    pub(crate) fn open(&mut self, id: Id) {
        self.open.push(Field { id, value: Value::None, bits: Vec::new(), children: Vec::new() });
    }

    pub(crate) fn describe(&mut self, value: Value) {
        if let Some(group) = self.open.last_mut() {
            group.value = value;
        }
    }

    #[cold]
    pub(crate) fn close(&mut self) {
        let Some(mut group) = self.open.pop() else { return };
        group.bits = group.children.iter().flat_map(|child| child.bits.iter().copied()).collect();
        group.bits.sort_unstable();
        group.bits.dedup_by(|next, last| {
            let adjacent = last.range().end == next.start;
            last.len += if adjacent { next.len } else { 0 };
            adjacent
        });
        self.add(group);
    }

    /// Adds fields whose bits are counted from `origin`.
    pub(crate) fn graft(&mut self, fields: Vec<Field>, origin: usize) {
        fn shift(field: &mut Field, origin: usize) {
            field.bits.iter_mut().for_each(|span| span.start += origin);
            field.children.iter_mut().for_each(|child| shift(child, origin));
        }
        for mut field in fields {
            shift(&mut field, origin);
            self.add(field);
        }
    }

    fn add(&mut self, field: Field) {
        // An empty text stays in the tree, so that it can be edited.
        if !field.bits.is_empty() || field.id == Id::Text {
            self.open.last_mut().map_or(&mut self.roots, |group| &mut group.children).push(field);
        }
    }
}
