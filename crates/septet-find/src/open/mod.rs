//! Open: from bytes to lines.

mod lines;

pub use lines::Lines;
