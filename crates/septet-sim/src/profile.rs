//! The modems that can be simulated. Each gathers quirks that are documented for devices of one maker.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// Follows TS 27.005.
    #[default]
    Generic,
    Simcom,
    Quectel,
    Huawei,
    /// Takes the LF after a command for the start of the PDU.
    CrOnly,
    /// Prints no prompt, has no storage, and delivers only to a host that acknowledges.
    Nordic,
    /// Has no PDU mode.
    TextOnly,
    /// A Huawei CDMA module.
    Cdma,
}

impl Profile {
    pub const ALL: &[Self] = &[
        Self::Generic,
        Self::Simcom,
        Self::Quectel,
        Self::Huawei,
        Self::CrOnly,
        Self::Nordic,
        Self::TextOnly,
        Self::Cdma,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Generic => "generic",
            Self::Simcom => "simcom",
            Self::Quectel => "quectel",
            Self::Huawei => "huawei",
            Self::CrOnly => "cr-only",
            Self::Nordic => "nordic",
            Self::TextOnly => "text-only",
            Self::Cdma => "cdma",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|profile| profile.name() == name)
    }

    pub(crate) fn quirks(self) -> Quirks {
        let generic = Quirks {
            manufacturer: "Septet",
            model: "Simulator",
            stores: &[("SM", 30), ("ME", 50)],
            announcements: "(0-2),(0-3),(0,2),(0-2),(0,1)",
            banners: &["RDY"],
            unknown_command: "ERROR",
            first_index: 1,
            ..Quirks::default()
        };
        match self {
            Self::Generic => generic,
            Self::Simcom => Quirks {
                manufacturer: "SIMCOM_Ltd",
                model: "SIM800 (simulated)",
                announcements: "(0-3),(0-3),(0,2),(0,1),(0,1)",
                banners: &["RDY", "Call Ready", "SMS Ready"],
                starts_in_text_mode: true,
                can_peek: true,
                alpha: "\"\"",
                ..generic
            },
            Self::Quectel => Quirks {
                manufacturer: "Quectel",
                model: "EC25 (simulated)",
                stores: &[("ME", 23), ("SM", 30)],
                announcements: "(0-2),(0-3),(0,2),(0,1),(0,1)",
                banners: &["RDY", "+QUSIM: 1"],
                starts_in_ucs2: true,
                direct_needs_service_1: true,
                first_index: 0,
                ..generic
            },
            Self::Huawei => Quirks {
                manufacturer: "huawei",
                model: "E303 (simulated)",
                stores: &[("SM", 20), ("ME", 20), ("SR", 20)],
                banners: &["^SYSSTART"],
                unknown_command: "COMMAND NOT SUPPORT",
                first_index: 0,
                chatter: 15,
                announces_full: true,
                always_echoes: true,
                packs_ussd: true,
                ..generic
            },
            Self::Cdma => Quirks {
                manufacturer: "huawei",
                model: "MC509 (simulated)",
                announcements: "(0-2),(0-2),(0),(0,1),(0,1)",
                banners: &["^SYSSTART"],
                first_index: 0,
                cdma: true,
                ..generic
            },
            Self::CrOnly => Quirks { model: "CR-only simulator", fails_on_line_feed: true, ..generic },
            Self::Nordic => Quirks {
                manufacturer: "Nordic Semiconductor ASA",
                model: "nRF9160 (simulated)",
                stores: &[],
                announcements: "(0,3),(0,2),(0),(0,1),(0)",
                direct_needs_service_1: true,
                no_prompt: true,
                ..generic
            },
            Self::TextOnly => {
                Quirks { model: "Text-only simulator", starts_in_text_mode: true, no_pdu_mode: true, ..generic }
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Quirks {
    pub manufacturer: &'static str,
    pub model: &'static str,
    pub stores: &'static [(&'static str, usize)],
    /// The reply to `AT+CNMI=?`.
    pub announcements: &'static str,
    pub banners: &'static [&'static str],
    pub unknown_command: &'static str,
    /// The `<alpha>` field of a header line.
    pub alpha: &'static str,
    pub first_index: usize,
    /// How often a status line lands inside a reply, in percent.
    pub chatter: u8,
    pub starts_in_text_mode: bool,
    pub starts_in_ucs2: bool,
    /// `+CMGR` and `+CMGL` take a second argument that leaves messages unread.
    pub can_peek: bool,
    pub direct_needs_service_1: bool,
    pub announces_full: bool,
    pub always_echoes: bool,
    /// USSD strings are packed septets in hex.
    pub packs_ussd: bool,
    pub fails_on_line_feed: bool,
    pub no_prompt: bool,
    pub no_pdu_mode: bool,
    /// Messages are C.S0015's, under `^HCMGS` and its kin.
    pub cdma: bool,
}
