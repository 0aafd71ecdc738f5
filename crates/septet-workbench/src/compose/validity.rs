//! Validity periods as users write them.

use septet::DateTime;
use septet::gsm::{Timestamp, Validity};
use septet_words::{Phrase, w};

use super::Draft;

/// The seconds in a period such as `90m`.
pub(super) fn seconds(text: &str) -> Result<u32, Phrase> {
    let units = [('s', 1), ('m', 60), ('h', 3600), ('d', 86_400), ('w', 7 * 86_400)];
    let period = units
        .into_iter()
        .find_map(|(unit, size)| text.strip_suffix(unit)?.trim().parse::<u32>().ok()?.checked_mul(size));
    let words = w(
        "write a period such as 5m, 24h, 30d or 63w, or a time such as 2025-03-14T09:26:53+01:00",
        "请填写时长（如 5m、24h、30d、63w）或时间（如 2025-03-14T09:26:53+08:00）",
    );
    period.filter(|&seconds| seconds > 0).ok_or(words.into())
}

/// The relative code of the shortest period that is long enough.
pub(super) fn relative(seconds: u32) -> Result<u8, Phrase> {
    match Validity::at_least(seconds.div_ceil(60)) {
        Some(Validity::Relative(value)) => Ok(value),
        _ => Err(w("the longest period is 63 weeks", "最长为 63 周").into()),
    }
}

pub(super) fn parse(draft: &Draft) -> Result<Validity, Phrase> {
    let text = draft.validity.trim();
    if text.contains(':') {
        return Ok(Validity::Absolute(Timestamp::try_from(text.parse::<DateTime>()?)?));
    }
    let seconds = if text.is_empty() { None } else { Some(seconds(text)?) };
    if !draft.enhanced_validity && !draft.single_shot {
        return seconds.map_or(Ok(Validity::None), |seconds| relative(seconds).map(Validity::Relative));
    }
    let swapped = |number: u32| (((number % 10) << 4) | (number / 10)) as u8;
    let [format, first, second, third] = match seconds {
        None => [0; 4],
        Some(seconds @ ..=255) => [2, seconds as u8, 0, 0],
        Some(seconds @ ..86_400) => [3, swapped(seconds / 3600), swapped(seconds / 60 % 60), swapped(seconds % 60)],
        Some(seconds) => [1, relative(seconds)?, 0, 0],
    };
    Ok(Validity::Enhanced([u8::from(draft.single_shot) << 6 | format, first, second, third, 0, 0, 0]))
}
