//! From finds to a report: joins the parts of messages, diagnoses and repairs them, and exports it all.
//!
//! The page, the `septet` command and the npm package are thin shells around this crate.
//!
//! ```
//! use septet_inspect::{Options, inspect};
//! let inspection = inspect("00 01 00 0C 91 447700091032 00 00 02 C834", Options::default());
//! assert_eq!(inspection.message(0).text.as_deref(), Some("Hi"));
//! ```

mod alert;
mod convert;
mod diagnosis;
pub mod export;
mod hops;
mod inspection;
mod inspector;
mod intake;
pub mod listing;
mod mark;
mod notice;
mod number;
mod origin;
pub mod payload;
mod record;
mod remark;
mod repair;
pub mod report;
mod smpp;
mod summary;
pub mod tree;
mod trouble;

pub use convert::convert;
pub use inspection::Inspection;
pub use inspector::{Inspector, inspect, pdu_in_line};
pub use intake::{Filer, Intake};
pub use mark::{Mark, Marked};
pub use notice::Notice;
pub use number::same_number;
pub use origin::{CaptureTime, Origin, Packet};
pub use record::Record;
pub use septet_capture::{Endpoint, Via};
pub use septet_find::open::{Lines, is_container};
pub use septet_find::{BARE_ALPHABETS, Lead, Lull, MOST_FILL_BITS, Options, Place, SMPP_ALPHABETS, Trace};
pub use smpp::CARRIES_PASSWORD;
