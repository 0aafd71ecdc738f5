//! One line, classified.

/// A final result other than `OK`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// `ERROR`, or Huawei's `COMMAND NOT SUPPORT`.
    Plain,
    /// `+CMS ERROR` (TS 27.005 3.2.5).
    Cms(u16),
    /// `+CME ERROR` (TS 27.007 9.2).
    Cme(u16),
    /// Either of them in words that are not the standard's.
    Worded(String),
}

/// What `AT+CMEE=2` prints in place of the commonest numbers, as `+CMS` and as `+CME`.
const WORDED: &[(&str, u16, u16)] = &[
    ("me failure", 300, 0),
    ("phone failure", 300, 0),
    ("operation not allowed", 302, 3),
    ("operation not supported", 303, 4),
    ("invalid pdu mode parameter", 304, 50),
    ("invalid text mode parameter", 305, 50),
    ("sim not inserted", 310, 10),
    ("sim pin required", 311, 11),
    ("sim failure", 313, 13),
    ("sim busy", 314, 14),
    ("sim wrong", 315, 15),
    ("sim puk required", 316, 12),
    ("incorrect password", 302, 16),
    ("memory failure", 320, 23),
    ("invalid memory index", 321, 21),
    ("memory full", 322, 20),
    ("smsc address unknown", 330, 100),
    ("no network service", 331, 30),
    ("network timeout", 332, 31),
    ("no +cnma acknowledgement expected", 340, 3),
    ("unknown error", 500, 100),
];

impl Error {
    fn parse(is_cms: bool, cause: &str) -> Self {
        let worded = || WORDED.iter().find(|entry| entry.0.eq_ignore_ascii_case(cause));
        let number = cause.parse().ok().or_else(|| worded().map(|entry| if is_cms { entry.1 } else { entry.2 }));
        number.map_or_else(|| Self::Worded(cause.to_owned()), if is_cms { Self::Cms } else { Self::Cme })
    }
}

/// A line without its line end.
///
/// ```
/// use septet_modem::at::Line;
/// let Line::Reply("+CMTI", values) = Line::parse(r#"+CMTI: "SM",3"#) else { panic!() };
/// assert_eq!((values.text(0), values.number(1)), (Some("SM"), Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line<'a> {
    /// A command's name, such as `+CMGS`, and what follows its `=`.
    Command(&'a str, Values<'a>),
    /// A name, such as `+CMGS`, and what follows its `:`.
    Reply(&'a str, Values<'a>),
    Final(Result<(), Error>),
    /// What a modem prints as it starts.
    Banner,
    Other(&'a str),
}

impl<'a> Line<'a> {
    pub fn parse(line: &'a str) -> Self {
        let line = line.trim();
        let name_end =
            |text: &str| text.bytes().skip(1).position(|b| !b.is_ascii_alphanumeric()).map_or(text.len(), |at| at + 1);
        let is_extended = |text: &str| text.starts_with(['+', '^', '$', '#', '%', '*']);
        if line.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("AT")) {
            let command = line[2..].trim_start();
            if is_extended(command) {
                let (name, rest) = command.split_at(name_end(command));
                return Self::Command(name, Values(rest.trim_start().strip_prefix('=').unwrap_or(rest)));
            } else if command.len() <= 4 && command.bytes().skip(2).all(|b| b.is_ascii_digit()) {
                return Self::Command(command, Values(""));
            }
        }
        match (line, line.split_once(':')) {
            ("OK", _) => Self::Final(Ok(())),
            ("ERROR" | "COMMAND NOT SUPPORT", _) => Self::Final(Err(Error::Plain)),
            (
                "RDY" | "Call Ready" | "SMS Ready" | "SMS DONE" | "PB DONE" | "^SYSSTART" | "+QUSIM: 1"
                | "+QIND: SMS DONE",
                _,
            ) => Self::Banner,
            (_, Some((name @ ("+CMS ERROR" | "+CME ERROR"), cause))) => {
                Self::Final(Err(Error::parse(name == "+CMS ERROR", cause.trim())))
            }
            (_, Some((name, values))) if is_extended(name) && name_end(name) == name.len() => {
                Self::Reply(name, Values(values))
            }
            _ => Self::Other(line),
        }
    }
}

/// Values with commas between them. Commas in quotes and brackets do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Values<'a>(pub &'a str);

impl<'a> Values<'a> {
    /// Each value as it is written.
    pub fn iter(self) -> impl Iterator<Item = &'a str> {
        let (mut quoted, mut depth) = (false, 0_u32);
        let separates = move |character| {
            match character {
                '"' => quoted = !quoted,
                '(' if !quoted => depth += 1,
                ')' if !quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            character == ',' && !quoted && depth == 0
        };
        self.0.split(separates).map(str::trim)
    }

    /// A value without its quotes.
    pub fn text(self, index: usize) -> Option<&'a str> {
        self.iter().nth(index).map(|value| value.trim_matches('"'))
    }

    pub fn number(self, index: usize) -> Option<u16> {
        self.iter().nth(index)?.parse().ok()
    }

    /// The values in one pair of brackets of a test command's reply.
    pub fn list(self, index: usize) -> Option<Self> {
        self.iter().nth(index).map(|list| Self(list.trim_matches(['(', ')'])))
    }

    /// Whether a list such as `0,2-3` has this number.
    pub fn allows(self, number: u16) -> bool {
        self.iter().any(|range| {
            let (low, high) = range.split_once('-').unwrap_or((range, range));
            matches!((low.trim().parse(), high.trim().parse()), (Ok(low), Ok(high)) if (low..=high).contains(&number))
        })
    }
}
