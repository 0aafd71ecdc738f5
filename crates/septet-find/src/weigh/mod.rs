mod evidence;

pub use evidence::{CONVINCING, Reading, detect, is_whole, weigh};
