//! From segments and chunks to messages.

pub mod sctp;
mod stream;
pub mod tcp;
