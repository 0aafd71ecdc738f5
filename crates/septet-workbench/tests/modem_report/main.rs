//! Reports: what they hide, how they are read, and how they replay.

mod bench;
mod redaction;
mod replay;
mod saved;
