//! A public warning, and the area that a broadcast is meant for.

use septet::{Field, Id, Pdu};
use septet_words::Lang;

use super::json::object;
use crate::alert::{self, Details};

object! {
    pub struct AlertReport {
        pub kind: &'static str,
        pub name: String,
        pub warning_type: Option<u32>,
        pub user_alert: Option<bool>,
        pub popup: Option<bool>,
        pub triggers: Option<Vec<TriggerReport>>,
        pub hazard: Option<u32>,
        pub response: Option<u32>,
        pub severity: Option<u32>,
        pub urgency: Option<u32>,
        pub certainty: Option<u32>,
        pub identifier: Option<u32>,
        pub expires: Option<String>,
    }
}

object! {
    /// An alert that a geo-fencing trigger names.
    pub struct TriggerReport {
        pub message_id: u32,
        pub serial: u32,
    }
}

object! {
    pub struct AreaReport {
        pub polygons: Vec<String>,
        pub circles: Vec<String>,
        pub wait: Option<u32>,
    }
}

impl AlertReport {
    pub(super) fn new(pdu: &Pdu, details: &Details, lang: Lang) -> Option<Self> {
        let (kind, name) = alert::kind(pdu)?;
        let flag = |id| details.number(id).map(|bit| bit == 1);
        let trigger = |field: &Field| {
            Some(TriggerReport {
                message_id: alert::number(field, Id::Channel)?,
                serial: alert::number(field, Id::Serial)?,
            })
        };
        let triggers = || details.all(Id::TriggeredAlert).into_iter().filter_map(trigger).collect();
        Some(Self {
            kind,
            name: name.text(lang),
            warning_type: details.number(Id::WarningType),
            user_alert: flag(Id::UserAlert),
            popup: flag(Id::Popup),
            triggers: details.number(Id::TriggerLength).map(|_| triggers()),
            hazard: details.number(Id::CmasCategory),
            response: details.number(Id::CmasResponse),
            severity: details.number(Id::CmasSeverity),
            urgency: details.number(Id::CmasUrgency),
            certainty: details.number(Id::CmasCertainty),
            identifier: details.number(Id::CmasIdentifier),
            expires: details.texts(Id::CmasExpires).pop(),
        })
    }
}

impl AreaReport {
    pub(super) fn new(details: &Details) -> Option<Self> {
        details.all(Id::WarningArea).first().map(|_| Self {
            polygons: details.texts(Id::Polygon),
            circles: details.texts(Id::Circle),
            wait: details.number(Id::LongestWait),
        })
    }
}
