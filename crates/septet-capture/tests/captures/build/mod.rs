//! Builds captures, a function a header. The tests, the examples and the fuzz target each use a part of it.
#![allow(dead_code)]

mod files;
mod headers;
mod messages;
mod samples;

#[allow(unused_imports)]
pub use {files::*, headers::*, messages::*, samples::*};
