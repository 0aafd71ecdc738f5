//! A calendar time, as messages state it.

use core::{fmt, str::FromStr};

use crate::Error;

/// A local time and, if the format has one, its offset from UTC. It is read and written as RFC 3339.
///
/// ```
/// let time: septet::DateTime = "2025-03-14T09:26:53+01:00".parse()?;
/// assert_eq!(time.unix_seconds(), 1_741_940_813);
/// # Ok::<(), septet::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct DateTime {
    pub year: u16,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    /// Minutes east of UTC.
    pub offset: Option<i16>,
}

impl DateTime {
    /// From year, month, day, hour, minute and second, where two-digit years start at `first_year`.
    #[inline]
    pub(crate) fn from_short(fields: [u8; 6], first_year: u16, offset: Option<i16>) -> Self {
        let [year, month, day, hour, minute, second] = fields;
        let year = first_year + (u16::from(year) + 100 - first_year % 100) % 100;
        Self { year, month, day, hour, minute, second, offset }
    }

    /// The inverse of `from_short`.
    pub(crate) fn to_short(self, first_year: u16) -> Result<[u8; 6], Error> {
        if !self.exists() || !(first_year..first_year + 100).contains(&self.year) {
            return Err(Error::BadTime);
        }
        Ok([(self.year % 100) as u8, self.month, self.day, self.hour, self.minute, self.second])
    }

    /// The local time, `offset` minutes east of UTC, at a moment since 1970.
    pub fn from_unix(seconds: u32, offset: i16) -> Self {
        let local = (i64::from(seconds) + i64::from(offset) * 60).max(0);
        let (hour, minute, second) = ((local / 3600 % 24) as u8, (local / 60 % 60) as u8, (local % 60) as u8);
        // No year has more days than 366, so this one has begun, and at most 16 months are left to count.
        let year = 1970 + (local / 86_400 / 366) as u16;
        let mut time = Self { year, month: 1, day: 1, hour, minute, second, offset: None };
        let mut days = (local - time.unix_seconds()) / 86_400;
        while days >= i64::from(time.days_in_month()) {
            days -= i64::from(time.days_in_month());
            (time.year, time.month) = if time.month == 12 { (time.year + 1, 1) } else { (time.year, time.month + 1) };
        }
        Self { day: days as u8 + 1, offset: Some(offset), ..time }
    }

    /// Seconds since 1970, taking a time without an offset as UTC.
    pub fn unix_seconds(self) -> i64 {
        // Years that start in March have their leap day last.
        let (year, month) = (i64::from(self.year) - i64::from(self.month < 3), (i64::from(self.month) + 9) % 12);
        let days = year * 365 + year / 4 - year / 100 + year / 400 + (month * 153 + 2) / 5 + i64::from(self.day);
        let minutes = ((days - 719_469) * 24 + i64::from(self.hour)) * 60 + i64::from(self.minute);
        (minutes - i64::from(self.offset.unwrap_or(0))) * 60 + i64::from(self.second)
    }

    /// Whether the calendar has this day and the clock this time.
    #[inline]
    pub fn exists(self) -> bool {
        (1..=self.days_in_month()).contains(&self.day) && self.hour < 24 && self.minute < 60 && self.second < 60
    }

    fn days_in_month(self) -> u8 {
        let leap = || self.year.is_multiple_of(4) && (!self.year.is_multiple_of(100) || self.year.is_multiple_of(400));
        match self.month {
            1 | 3 | 5 | 7 | 8 | 10 | 12 => 31,
            4 | 6 | 9 | 11 => 30,
            2 => 28 + u8::from(leap()),
            _ => 0,
        }
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Filling in a template is several times as fast as `write!`, and long logs print many times.
        let mut text = *b"0000-00-00T00:00:00+00:00       ";
        let zone = self.offset.unwrap_or(0).unsigned_abs();
        let [month, day, hour, minute, second] =
            [self.month, self.day, self.hour, self.minute, self.second].map(u16::from);
        let pairs = [self.year / 100, self.year, month, day, hour, minute, second, zone / 60, zone % 60];
        for (at, pair) in [0, 2, 5, 8, 11, 14, 17, 20, 23].into_iter().zip(pairs) {
            let pair = (pair % 100) as u8;
            text[at] += pair / 10;
            text[at + 1] += pair % 10;
        }
        text[19] = if self.offset < Some(0) { b'-' } else { b'+' };
        let length = if self.offset.is_some() { 25 } else { 19 };
        // Whole blocks are validated faster, hence the spaces.
        f.write_str(&str::from_utf8(&text).map_err(|_| fmt::Error)?[..length])
    }
}

impl FromStr for DateTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim().as_bytes();
        let pair = |at: usize, before: &[u8]| match text.get(at..at + 2) {
            Some(&[tens @ b'0'..=b'9', units @ b'0'..=b'9']) if before.is_empty() || before.contains(&text[at - 1]) => {
                Ok((tens - b'0') * 10 + units - b'0')
            }
            _ => Err(Error::BadTime),
        };
        let offset = match text.get(19..).ok_or(Error::BadTime)? {
            [] => None,
            [b'Z'] => Some(0),
            [sign, _, _, _, b'0'..=b'5', _] => {
                let minutes = i16::from(pair(20, b"+-")?) * 60 + i16::from(pair(23, b":")?);
                Some(if *sign == b'-' { -minutes } else { minutes })
            }
            _ => return Err(Error::BadTime),
        };
        let year = u16::from(pair(0, b"")?) * 100 + u16::from(pair(2, b"")?);
        let (month, day) = (pair(5, b"-")?, pair(8, b"-")?);
        let time =
            Self { year, month, day, hour: pair(11, b"T ")?, minute: pair(14, b":")?, second: pair(17, b":")?, offset };
        time.exists().then_some(time).ok_or(Error::BadTime)
    }
}
