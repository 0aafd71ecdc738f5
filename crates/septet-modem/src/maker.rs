//! What differs by maker and cannot be found out by trying.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Maker {
    Huawei,
    Nordic,
    Quectel,
    Simcom,
    Wavecom,
    Other,
}

impl Maker {
    /// By the reply to `AT+CGMI`.
    pub fn named(manufacturer: &str) -> Self {
        let name = manufacturer.to_ascii_lowercase();
        let known = [
            ("huawei", Self::Huawei),
            ("nordic", Self::Nordic),
            ("quectel", Self::Quectel),
            ("simcom", Self::Simcom),
            ("wavecom", Self::Wavecom),
        ];
        known.into_iter().find(|known| name.contains(known.0)).map_or(Self::Other, |known| known.1)
    }

    /// The commands that may give the SIM's number, the likeliest first.
    pub fn iccid_commands(self) -> &'static [&'static str] {
        match self {
            Self::Huawei => &["AT^ICCID?"],
            Self::Nordic => &["AT%XICCID"],
            Self::Quectel => &["AT+QCCID"],
            Self::Simcom => &["AT+CCID", "AT+CICCID"],
            Self::Wavecom | Self::Other => &["AT+CCID", "AT+ICCID"],
        }
    }

    /// The command that says how often the PIN may still be tried, and the place of that among its values.
    pub fn pin_attempts(self) -> (&'static str, usize) {
        match self {
            Self::Huawei => ("AT^CPIN?", 3),
            Self::Quectel => ("AT+QPINC=\"SC\"", 1),
            Self::Simcom => ("AT+SPIC", 0),
            Self::Wavecom => ("AT+CPINC", 0),
            Self::Nordic | Self::Other => STANDARD_PIN_ATTEMPTS,
        }
    }
}

/// TS 27.007 8.65.
pub(crate) const STANDARD_PIN_ATTEMPTS: (&str, usize) = ("AT+CPINR=\"SIM PIN\"", 1);
