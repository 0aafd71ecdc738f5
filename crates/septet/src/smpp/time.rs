//! Times and periods, written `YYMMDDhhmmsstnnp` (SMPP 3.4 7.1).

use alloc::{format, string::String};

use crate::{DateTime, Error};

/// Two-digit years start here, as they do in SMPP 3.4 appendix C.
pub(super) const FIRST_YEAR: u16 = 1938;
const MOST_QUARTER_HOURS: u8 = 56;

/// When a message is to be delivered, expires or was finished with.
///
/// ```
/// use septet::smpp::Time;
/// assert_eq!(Time::parse("000002120000000R"), Some(Time::Relative([0, 0, 2, 12, 0, 0])));
/// assert_eq!(Time::Absolute("2025-03-14T09:26:53+01:00".parse()?).encode()?, "250314092653004+");
/// # Ok::<(), septet::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Time {
    /// A moment, to the second.
    Absolute(DateTime),
    /// Years, months, days, hours, minutes and seconds from now.
    Relative([u8; 6]),
}

impl Time {
    /// Reads the 16 characters, or the 12 of the service centre's local time.
    pub fn parse(text: &str) -> Option<Self> {
        let (digits, zone) = text.as_bytes().split_at_checked(12)?;
        let fields = pairs(digits)?;
        let offset = match *zone {
            [] => None,
            [_, _, _, b'R'] => return Some(Self::Relative(fields)),
            [b'0'..=b'9', tens, units, sign @ (b'+' | b'-')] => {
                let quarters = pairs(&[tens, units]).map(|pair| pair[0]).filter(|&n| n <= MOST_QUARTER_HOURS)?;
                Some(i16::from(quarters) * if sign == b'-' { -15 } else { 15 })
            }
            _ => return None,
        };
        Some(DateTime::from_short(fields, FIRST_YEAR, offset)).filter(|time| time.exists()).map(Self::Absolute)
    }

    /// The 16 characters. A time without an offset is taken as UTC.
    pub fn encode(self) -> Result<String, Error> {
        let (fields, offset, sign) = match self {
            Self::Relative(fields) => (fields, 0, 'R'),
            Self::Absolute(time) => {
                let offset = time.offset.unwrap_or(0);
                (time.to_short(FIRST_YEAR)?, offset.unsigned_abs(), if offset < 0 { '-' } else { '+' })
            }
        };
        if offset % 15 != 0 || offset / 15 > MOST_QUARTER_HOURS.into() || fields.iter().any(|&field| field > 99) {
            return Err(Error::BadTime);
        }
        let digits: String = fields.iter().map(|field| format!("{field:02}")).collect();
        Ok(format!("{digits}0{:02}{sign}", offset / 15))
    }
}

/// Up to six numbers of two digits each, and zeros for the rest.
pub(super) fn pairs(digits: &[u8]) -> Option<[u8; 6]> {
    digits.iter().all(u8::is_ascii_digit).then_some(())?;
    let mut fields = [0; 6];
    for (field, [tens, units]) in fields.iter_mut().zip(digits.as_chunks::<2>().0) {
        *field = (tens - b'0') * 10 + (units - b'0');
    }
    Some(fields)
}
