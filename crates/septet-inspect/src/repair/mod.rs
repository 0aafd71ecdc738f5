//! Names the mistake behind a PDU, and offers the repair.
//!
//! Each known mistake is undone in turn. A result counts only if it is a faultless PDU that reads better than
//! the original, and the results are ranked by how plausible they are.

mod digits;
mod framing;
mod mistake;
mod user_data;

use septet::gsm::UserData;
use septet::header::Header;
use septet::{Body, Code, Decoded, Direction, Layout, Pdu, Severity};
use septet_find::weigh::{CONVINCING, weigh};
use septet_find::writing;
use septet_words::label;

use crate::{Notice, Options, Record};
use mistake::Mistake;

pub(crate) use digits::{look_alike_letters, odd_digits};

const MAX_REPAIRS: usize = 3;
/// A faultless PDU whose text scores this much a character is taken at its word.
const READS_WELL: f32 = 1.0;
/// By how many bits a repair must improve on a faultless PDU.
const MARGIN: f32 = 13.0;

/// How good a PDU looks.
#[derive(Clone, Copy)]
struct Merit {
    structure: i32,
    header: f32,
    text: f32,
    characters: usize,
    is_faultless: bool,
}

impl Merit {
    fn of(decoded: &Decoded) -> Self {
        let (text, characters) = decoded.pdu.body().map_or((0.0, 0), |body| writing::text_score(&body));
        // Seven spare bits that hold something are most likely a character that TP-UDL leaves out.
        let is_fault = |finding: &septet::Finding| {
            finding.code.severity() > Severity::Note || (finding.code == Code::SpareBitsSet && finding.expected == 7)
        };
        let is_faultless = !decoded.findings.iter().any(is_fault);
        Self {
            structure: weigh(decoded),
            header: writing::header_score(decoded.pdu.header()),
            text,
            characters,
            is_faultless,
        }
    }

    fn reading(self) -> f32 {
        self.header + self.text
    }

    fn total(self) -> f32 {
        self.structure as f32 + self.reading()
    }

    fn per_character(self) -> f32 {
        self.text / self.characters.max(1) as f32
    }
}

struct Candidate {
    mistake: Mistake,
    record: Record,
    merit: Merit,
}

impl Candidate {
    /// `None` unless the octets are a faultless PDU.
    fn new(mistake: Mistake, octets: Vec<u8>, layout: Layout, direction: Direction) -> Option<Self> {
        let decoded = septet::decode(&octets, layout, direction);
        if decoded.findings.iter().any(|finding| finding.code.severity() > Severity::Note)
            || weigh(&decoded) < CONVINCING
        {
            return None;
        }
        let merit = Merit::of(&decoded);
        drop(decoded);
        Some(Self { mistake, merit, record: Record::new(octets, Options::new(Some(layout), Some(direction))) })
    }

    fn rank(&self) -> f32 {
        self.merit.total() - self.mistake.describe().rarity
    }

    /// Whether it is an improvement, and not merely another reading.
    fn beats(&self, original: Merit) -> bool {
        use Mistake::*;
        let (gain, per_character) = (self.merit.reading() - original.reading(), self.merit.per_character());
        match self.mistake {
            UdhiClear => self.merit.header > 0.0 && gain >= MARGIN,
            _ if original.is_faultless => {
                // A short text that turns from garbage into writing, or a code that does, cannot gain more.
                let is_transformed =
                    original.per_character() < -2.0 && gain >= 2.0 * self.merit.characters.max(5) as f32;
                (gain >= MARGIN && per_character > 0.5)
                    || (is_transformed && per_character > if self.merit.characters >= 12 { -1.0 } else { 1.0 })
            }
            Padding | Trailing | Truncated | FillerMissing | DigitsNotSwapped | TimeNotSwapped | UdlInCharacters => {
                true
            }
            AddressLength | SmscLength | MissingSmsc => self.merit.structure > original.structure,
            _ => gain > -8.0 && per_character > -1.5,
        }
    }
}

/// The best few, without repeats and without those that fall far behind.
fn best(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    const FAR_BEHIND: f32 = 24.0;
    let mut kept: Vec<Candidate> = Vec::new();
    while let Some(top) = (0..candidates.len())
        .rev()
        .max_by(|&one, &other| candidates[one].rank().total_cmp(&candidates[other].rank()))
        .filter(|_| kept.len() < MAX_REPAIRS)
    {
        let top = candidates.remove(top);
        let floor = kept.first().unwrap_or(&top).rank() - FAR_BEHIND;
        candidates.retain(|other| other.rank() > floor && other.record.octets != top.record.octets);
        kept.push(top);
    }
    kept
}

/// Most PDUs of a long log end here: the start of the text reads well, and the header's flag must be right.
fn is_above_suspicion(pdu: &septet::gsm::Pdu) -> bool {
    const SAMPLE_UNITS: usize = 20;
    let Some(data) = pdu.tpdu.user_data() else { return true };
    let has_right_flag = match data.has_header() {
        true => writing::header_score(data.header()) > 0.0,
        false => writing::header_score(Header::new(data.octets())) <= 0.0,
    };
    let body = data.body();
    let mut sample = Body::new(body.encoding, &body.units[..body.units.len().min(SAMPLE_UNITS)]);
    sample.tables = body.tables;
    let (score, characters) = writing::text_score(&sample);
    has_right_flag && characters >= 8 && score >= 1.5 * READS_WELL * characters as f32
}

fn candidates(record: &Record, decoded: &Decoded) -> Vec<Candidate> {
    let padding = decoded.findings.iter().find(|finding| finding.code == Code::FfPadding);
    let Pdu::Gsm(pdu) = &decoded.pdu else {
        let unpadded = padding.map(|padding| record.octets[..padding.bits.start / 8].to_vec());
        return unpadded
            .and_then(|octets| Candidate::new(Mistake::Padding, octets, record.layout, record.direction))
            .into_iter()
            .collect();
    };
    if decoded.findings.is_empty() && is_above_suspicion(pdu) {
        return Vec::new();
    }
    let original = Merit::of(decoded);
    let mut all = Vec::new();
    let mut add = |mistake, pdu: septet::gsm::Pdu| {
        all.extend(Candidate::new(mistake, pdu.encode(), record.layout, record.direction))
    };
    let bare = || {
        let mut bare = pdu.clone();
        bare.trailing = Default::default();
        bare
    };
    let is_padded = padding.is_some();
    if !pdu.trailing.is_empty() && record.layout != Layout::Sim {
        add(if is_padded { Mistake::Padding } else { Mistake::Trailing }, bare());
    }
    if let Some(data) = pdu.tpdu.user_data().filter(|_| !is_padded && record.layout != Layout::Sim) {
        let reads_well = original.is_faultless && original.per_character() >= READS_WELL && original.characters >= 8;
        for (mistake, header, body) in user_data::guesses(pdu, data, reads_well) {
            if let Ok(data) = UserData::new(&header, &body) {
                let mut repaired = bare();
                repaired.tpdu.set_user_data(data);
                add(mistake, repaired);
            }
        }
    }
    // Damage before the user data may have misled the detection, too.
    if !original.is_faultless && !is_padded && matches!(record.layout, Layout::Modem | Layout::Tpdu) {
        for (layout, &direction) in [Layout::Modem, Layout::Tpdu]
            .into_iter()
            .flat_map(|layout| Direction::ALL.iter().map(move |way| (layout, way)))
        {
            let guesses = framing::guesses(&record.octets, layout, direction).into_iter();
            all.extend(guesses.filter_map(|(mistake, octets)| Candidate::new(mistake, octets, layout, direction)));
        }
    }
    all.retain(|candidate| candidate.record.octets != record.octets && candidate.beats(original));
    best(all)
}

/// The likeliest repairs first. A sound PDU has none.
pub(crate) fn repairs(record: &Record) -> Vec<Notice> {
    notices(record, &record.decode())
}

pub(crate) fn notices(record: &Record, decoded: &Decoded) -> Vec<Notice> {
    let notice = |candidate: Candidate| {
        let mistake::Description { code, field, words, .. } = candidate.mistake.describe();
        let mut notice = match decoded.findings.iter().map(Notice::from).find(|own| own.code == code) {
            Some(own) if words.get(Default::default()).contains("{0}") => {
                Notice { phrase: words.about(own.phrase.clone()), ..own }
            }
            _ => Notice {
                clause: label(field).clause,
                bits: blamed_bits(record, &candidate.record, field),
                ..Notice::new(code, Severity::Warning, words)
            },
        };
        notice.repair = Some(candidate.record);
        notice
    };
    candidates(record, decoded).into_iter().map(notice).collect()
}

/// The bits of the field at fault, or else the first octet that the repair changes.
fn blamed_bits(record: &Record, repaired: &Record, field: septet::Id) -> Vec<septet::Span> {
    let first_change = record.octets.iter().zip(&repaired.octets).position(|(old, new)| old != new).unwrap_or(0);
    let fields = record.fields();
    let found = fields
        .iter()
        .filter_map(|root| root.find(field))
        .min_by_key(|found| found.positions().map(|bit| (bit / 8).abs_diff(first_change)).min());
    found.map_or_else(|| vec![septet::Span::new(first_change * 8, 8)], |found| found.bits.clone())
}
