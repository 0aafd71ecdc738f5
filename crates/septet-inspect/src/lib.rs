//! From text to a report: finds PDUs, picks their layouts, joins their parts and words it all.
//!
//! The page, the `septet` command and the npm package are thin shells around this crate.
//!
//! ```
//! use septet_inspect::{Options, inspect};
//! let inspection = inspect("00 01 00 0C 91 447700091032 00 00 02 C834", Options::default());
//! assert_eq!(inspection.message(0).text.as_deref(), Some("Hi"));
//! ```

mod convert;
mod diagnosis;
pub mod export;
mod inspection;
pub mod listing;
mod notice;
mod number;
pub mod payload;
mod record;
mod repair;
pub mod report;
mod scan;
mod summary;
pub mod tree;

pub use convert::convert;
pub use inspection::{Inspection, Inspector, check_size, inspect, pdu_in_line};
pub use notice::Notice;
pub use number::same_number;
pub use record::Record;
pub use septet_find::Options;
pub use septet_find::open::Lines;
