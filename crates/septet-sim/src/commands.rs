//! Commands that read or change a setting.

use crate::centre::CENTRE_NUMBER;
use crate::{Activity, Answer, OWN_NUMBER, Refusal, Simulator};

/// The form of a command.
#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    Run,
    Read,
    Test,
    Set(&'a [String]),
}

pub(crate) fn one(line: impl Into<String>) -> Answer {
    Ok(vec![line.into()])
}

pub(crate) fn number<T: std::str::FromStr>(values: &[String], index: usize) -> Result<T, Refusal> {
    values.get(index).and_then(|value| value.parse().ok()).ok_or(Refusal::Cme(50))
}

const DONE: Answer = Ok(Vec::new());

impl Simulator {
    pub(crate) fn take_line(&mut self, line: &str) {
        // Whatever comes before "AT" is ignored (V.250 5.2.1).
        let Some(start) = line.to_ascii_uppercase().find("AT") else { return };
        let command = line[start + 2..].trim();
        let (name, rest) = command.split_at(command.find(['=', '?']).unwrap_or(command.len()));
        let name = name.to_ascii_uppercase();
        let values: Vec<String> =
            rest.trim_start_matches('=').split(',').map(|value| value.trim().trim_matches('"').to_owned()).collect();
        let form = match rest {
            "" => Form::Run,
            "?" => Form::Read,
            "=?" => Form::Test,
            _ => Form::Set(&values),
        };
        let answer = self
            .general(&name, form)
            .unwrap_or_else(|| self.sim_refusal().map_or_else(|| self.messaging(&name, form), Err));
        if !matches!(self.set.activity, Activity::Prompt(..)) {
            self.answer(answer);
        }
    }

    /// Why the SIM cannot be used just now.
    pub(crate) fn sim_refusal(&self) -> Option<Refusal> {
        match self.lock {
            Some((_, 0)) => Some(Refusal::Cms(316)),
            Some(_) => Some(Refusal::Cms(311)),
            None => (self.now < self.set.sim_ready_at).then_some(Refusal::Cms(314)),
        }
    }

    /// The commands that work without the SIM.
    fn general(&mut self, name: &str, form: Form) -> Option<Answer> {
        let quirks = self.quirks;
        Some(match (name, form) {
            ("" | "Z" | "&F" | "V1" | "Q0", _) => DONE,
            ("E" | "E0" | "E1", _) => {
                self.set.echo = name == "E1" || quirks.always_echoes;
                DONE
            }
            ("I", _) => Ok(vec![quirks.manufacturer.into(), quirks.model.into()]),
            ("+CGMI" | "+GMI", Form::Run) => one(quirks.manufacturer),
            ("+CGMM" | "+GMM", Form::Run) => one(quirks.model),
            ("+CGMR" | "+GMR", Form::Run) => one(env!("CARGO_PKG_VERSION")),
            ("+GCAP", Form::Run) => one(if quirks.cdma { "+GCAP: +CIS707-A" } else { "+GCAP: +CGSM" }),
            ("+CGSN" | "+GSN", Form::Run) => one("001010000000008"),
            ("+CIMI", Form::Run) => one("001010123456789"),
            ("+CNUM", Form::Run) => one(format!("+CNUM: ,\"{OWN_NUMBER}\",145")),
            ("+CSQ", Form::Run) => one("+CSQ: 21,99"),
            ("+CREG" | "+CEREG", Form::Read) => one(format!("{name}: 0,{}", u8::from(self.lock.is_none()))),
            ("+COPS", Form::Read) => one("+COPS: 0,2,\"00101\""),
            ("+CFUN", Form::Read) => one("+CFUN: 1"),
            ("+CFUN" | "+CREG", Form::Set(_)) => DONE,
            ("+CMEE", Form::Set(values)) => number(values, 0).map(|style| self.set.error_style = style).and(DONE),
            ("+CSCS", Form::Read) => one(if self.set.ucs2 { "+CSCS: \"UCS2\"" } else { "+CSCS: \"IRA\"" }),
            ("+CSCS", Form::Test) => one("+CSCS: (\"IRA\",\"GSM\",\"UCS2\")"),
            ("+CSCS", Form::Set([charset])) if ["IRA", "GSM", "UCS2"].contains(&charset.as_str()) => {
                self.set.ucs2 = charset == "UCS2";
                DONE
            }
            ("+CPIN", Form::Read) => one(match self.lock {
                Some((_, 0)) => "+CPIN: SIM PUK",
                Some(_) => "+CPIN: SIM PIN",
                None => "+CPIN: READY",
            }),
            ("+CPIN", Form::Set([tried])) => self.try_pin(tried),
            _ => return None,
        })
    }

    fn try_pin(&mut self, tried: &str) -> Answer {
        match &mut self.lock {
            None => return Err(Refusal::Cme(3)),
            Some((_, 0)) => return Err(Refusal::Cme(12)),
            Some((pin, _)) if pin == tried => self.lock = None,
            Some((_, tries)) => {
                *tries -= 1;
                return Err(Refusal::Cme(16));
            }
        }
        DONE
    }

    fn messaging(&mut self, name: &str, form: Form) -> Answer {
        let joined = |numbers: &[u8]| numbers.iter().map(u8::to_string).collect::<Vec<_>>().join(",");
        match (name, form) {
            ("+CMGF", Form::Read) => one(format!("+CMGF: {}", u8::from(self.set.text_mode))),
            ("+CMGF", Form::Test) => one(if self.quirks.no_pdu_mode { "+CMGF: (1)" } else { "+CMGF: (0,1)" }),
            ("+CMGF", Form::Set(values)) => match number(values, 0)? {
                mode @ 0..=1_u8 if if mode == 1 { !self.quirks.cdma } else { !self.quirks.no_pdu_mode } => {
                    self.set.text_mode = mode == 1;
                    DONE
                }
                _ => Err(Refusal::Cms(303)),
            },
            ("+CSCA" | "+CMGS" | "+CMGW" | "+CMGR" | "+CMGL", _) if self.quirks.cdma => Err(Refusal::Unknown),
            ("^HCMGS" | "^HCMGW" | "^HCMGR" | "^HCMGL", _) if self.quirks.cdma => {
                self.message_command(&name.replace("^H", "+"), form)
            }
            ("+CSCA", Form::Read) => one(format!("+CSCA: \"{}\",145", self.in_charset(CENTRE_NUMBER))),
            ("+CSCA" | "+CSCB", Form::Set(_)) => DONE,
            ("+CSDH", Form::Set(values)) => {
                number(values, 0).map(|show: u8| self.set.show_details = show == 1).and(DONE)
            }
            ("+CSMP", Form::Read) => one(format!("+CSMP: {}", joined(&self.set.parameters))),
            ("+CSMP", Form::Set(values)) => {
                self.set.parameters =
                    [number(values, 0)?, number(values, 1).unwrap_or(167), number(values, 2)?, number(values, 3)?];
                DONE
            }
            ("+CSMS", Form::Read) => one(format!("+CSMS: {},1,1,1", self.set.service)),
            ("+CSMS", Form::Test) => one("+CSMS: (0,1)"),
            ("+CSMS", Form::Set(values)) => {
                number(values, 0).map(|service| self.set.service = service).and(one("+CSMS: 1,1,1"))
            }
            ("+CNMI", Form::Read) => one(format!("+CNMI: {}", joined(&self.set.announcements))),
            ("+CNMI", Form::Test) => one(format!("+CNMI: {}", self.quirks.announcements)),
            ("+CNMI", Form::Set(values)) => self.set_announcements(values),
            ("+CUSD", Form::Set(values)) => self.ussd(values),
            ("+CNMA", Form::Run) => self.acknowledge(true),
            ("+CNMA", Form::Set(values)) => self.acknowledge(number::<u8>(values, 0)? != 2),
            _ => self.message_command(name, form),
        }
    }

    fn set_announcements(&mut self, values: &[String]) -> Answer {
        let wanted: [u8; 5] = std::array::from_fn(|index| number(values, index).unwrap_or(0));
        let allows = |list: &str, value: u8| {
            let digit = |text: &str| text.trim_matches(['(', ')']).parse().unwrap_or(0);
            list.split(',')
                .map(|range| range.split_once('-').unwrap_or((range, range)))
                .any(|(low, high)| (digit(low)..=digit(high)).contains(&value))
        };
        let is_listed = self.quirks.announcements.split("),(").zip(wanted).all(|(list, value)| allows(list, value));
        let is_direct = wanted[1] == 2 || wanted[3] == 1;
        if !is_listed || (is_direct && self.quirks.direct_needs_service_1 && self.set.service != 1) {
            return Err(Refusal::Cms(303));
        }
        self.set.announcements = wanted;
        DONE
    }
}
