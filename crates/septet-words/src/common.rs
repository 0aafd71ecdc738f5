//! Words that every format needs.

use crate::phrase::{Phrase, Words, w};

pub(crate) const RESERVED: Words = w("reserved", "保留");

/// A period in the largest unit that states it exactly.
pub fn period(minutes: u32) -> Phrase {
    const DAY: u32 = 24 * 60;
    match minutes {
        _ if minutes > 30 * DAY && minutes.is_multiple_of(7 * DAY) => {
            w("{0} weeks", "{0} 周").with(minutes / (7 * DAY))
        }
        _ if minutes > DAY && minutes.is_multiple_of(DAY) => w("{0} days", "{0} 天").with(minutes / DAY),
        ..=60 => w("{0} minutes", "{0} 分钟").with(minutes),
        _ if minutes.is_multiple_of(60) => w("{0} hours", "{0} 小时").with(minutes / 60),
        _ => w("{0} h {1} min", "{0} 小时 {1} 分钟").with(minutes / 60).with(minutes % 60),
    }
}
