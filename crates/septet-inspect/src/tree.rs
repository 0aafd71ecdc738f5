//! A PDU's fields in a flat list, so that one index can stand for the selection in every pane.

use septet::{Field, Id, Span};

use crate::Record;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    pub field: Field,
    pub parent: Option<usize>,
    pub depth: usize,
    /// Its descendants are the nodes from its own index up to this one.
    pub end: usize,
    /// Its position among its siblings.
    pub rank: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    pub record: Record,
    /// Parents come before their children.
    pub nodes: Vec<Node>,
    owners: Vec<u32>,
}

impl Tree {
    pub fn new(record: Record) -> Self {
        let fields = record.fields();
        let mut tree = Self { owners: vec![0; record.octets.len() * 8], record, nodes: Vec::new() };
        tree.add(&fields, None, 0);
        tree
    }

    fn add(&mut self, fields: &[Field], parent: Option<usize>, depth: usize) {
        for (rank, field) in fields.iter().enumerate() {
            let index = self.nodes.len();
            field.positions().for_each(|bit| self.owners[bit] = index as u32);
            self.nodes.push(Node { field: field.clone(), parent, depth, end: 0, rank });
            self.add(&field.children, Some(index), depth + 1);
            self.nodes[index].end = self.nodes.len();
        }
    }

    /// The leaf that a bit belongs to.
    pub fn owner(&self, bit: usize) -> Option<usize> {
        self.owners.get(bit).map(|&owner| owner as usize)
    }

    pub fn bit(&self, bit: usize) -> bool {
        self.record.octets.get(bit / 8).is_some_and(|octet| octet & 0x80 >> (bit % 8) != 0)
    }

    /// Whether `node` is `ancestor` or lies under it.
    pub fn is_within(&self, node: usize, ancestor: usize) -> bool {
        self.nodes.get(ancestor).is_some_and(|found| (ancestor..found.end).contains(&node))
    }

    /// The node and its ancestors, innermost first.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors((node < self.nodes.len()).then_some(node), |&node| self.nodes[node].parent)
    }

    /// The smallest field that holds all of `bits`, or else the one where they start.
    pub fn covering(&self, bits: Span) -> Option<usize> {
        let (first, last) = (self.owner(bits.start)?, self.owner(bits.range().last()?)?);
        self.lineage(first).find(|&node| self.is_within(last, node)).or(Some(first))
    }

    /// The last field with this id.
    pub fn last(&self, id: Id) -> Option<usize> {
        self.nodes.iter().rposition(|node| node.field.id == id)
    }
}
