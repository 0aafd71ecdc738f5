//! One message store.

pub(crate) const UNREAD: u8 = 0;
pub(crate) const READ: u8 = 1;
pub(crate) const UNSENT: u8 = 2;
pub(crate) const ALL: u8 = 4;

/// The places of the three stores of `+CPMS`.
pub(crate) const READING: usize = 0;
pub(crate) const WRITING: usize = 1;
pub(crate) const RECEIVING: usize = 2;

#[derive(Clone)]
pub(crate) struct Stored {
    pub status: u8,
    pub pdu: Vec<u8>,
}

pub(crate) struct Store {
    pub name: &'static str,
    first_index: usize,
    slots: Vec<Option<Stored>>,
}

impl Store {
    pub fn new(name: &'static str, size: usize, first_index: usize) -> Self {
        Self { name, first_index, slots: vec![None; size] }
    }

    pub fn used(&self) -> usize {
        self.slots.iter().flatten().count()
    }

    pub fn unread(&self) -> usize {
        self.slots.iter().flatten().filter(|stored| stored.status == UNREAD).count()
    }

    pub fn occupied(&self) -> Vec<usize> {
        self.with_status(ALL)
    }

    /// The indexes of the messages with this status.
    pub fn with_status(&self, status: u8) -> Vec<usize> {
        let matches = |stored: &Stored| status == ALL || stored.status == status;
        self.indexes()
            .zip(&self.slots)
            .filter(|(_, slot)| slot.as_ref().is_some_and(matches))
            .map(|(index, _)| index)
            .collect()
    }

    /// As `<used>,<total>`.
    pub fn usage(&self) -> String {
        format!("{},{}", self.used(), self.slots.len())
    }

    pub fn indexes(&self) -> std::ops::Range<usize> {
        self.first_index..self.first_index + self.slots.len()
    }

    pub fn slot(&mut self, index: usize) -> Option<&mut Option<Stored>> {
        self.slots.get_mut(index.checked_sub(self.first_index)?)
    }

    /// The index that it got, unless the store is full.
    pub fn put(&mut self, status: u8, pdu: &[u8]) -> Option<usize> {
        let free = self.slots.iter().position(Option::is_none)?;
        self.slots[free] = Some(Stored { status, pdu: pdu.to_vec() });
        Some(free + self.first_index)
    }
}
