//! From files and text to finds.

pub mod charset;
pub mod open;
mod options;
pub mod weigh;
pub mod writing;

pub use options::Options;
