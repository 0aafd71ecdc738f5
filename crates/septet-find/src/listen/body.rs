//! Decides which of the lines after a text-mode header are the message.

use septet_modem::at::{Carrier, Line, TextMessage};

use super::chatter::{Chatter, looks_logged};
use super::heard::Doubt;
use crate::anchor::{self, before_ctrl_z, without_prompt};
use crate::text::{SHORTEST_EMBEDDED, has_long_hex, is_hex};
use crate::trace::Traced;
use crate::unwrap::{Fit, Wire};

/// More lines than this are no message's text: the log has lost its `OK`.
const MAX_LINES: usize = 60;

/// A header, and the lines that may be its text.
pub(super) struct Body {
    pub message: TextMessage,
    pub carrier: Carrier,
    pub header: Traced,
    pub send: Option<u32>,
    fit: Fit,
    lines: Vec<(Role, Wire)>,
}

/// What a line is to the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Blank,
    /// Wrapped as the header is.
    Text,
    /// With no frame, where the header has one: the rest of a burst, or another program's output.
    Unframed,
    /// Wrapped otherwise, or an unsolicited reply: text only if there is no other.
    Foreign,
    /// The logger's own.
    Noise,
    /// `OK`, which may end the reply or be what the message says.
    Result,
}

/// What a line does to the gathering.
pub(super) enum Step {
    Taken,
    /// Taken, and nothing more can follow.
    Last,
    /// It belongs to what comes after the message.
    Refused(Wire),
}

#[derive(Default)]
pub(super) struct Verdict {
    /// `None` if no line is the text.
    pub text: Option<Traced>,
    pub doubt: Option<Doubt>,
    /// The lines that are not part of it.
    pub others: Vec<Wire>,
}

impl Body {
    pub fn new(message: TextMessage, carrier: Carrier, header: Wire, send: Option<u32>) -> Self {
        Self { message, carrier, fit: header.fit, header: header.into_payload(), send, lines: Vec::new() }
    }

    fn is_typed(&self) -> bool {
        self.send.is_some()
    }

    fn has(&self, role: Role) -> bool {
        self.lines.iter().any(|line| line.0 == role)
    }

    fn has_text(&self) -> bool {
        self.has(Role::Text) || self.has(Role::Unframed)
    }

    pub fn offer(&mut self, mut wire: Wire) -> Step {
        let (line, is_own) = (wire.text().trim(), self.is_own(wire.fit));
        let role = match Line::parse(line) {
            _ if line.is_empty() => Role::Blank,
            _ if self.is_typed() && line == self.header.trim() => return Step::Taken,
            _ if self.is_typed() && (before_ctrl_z(line).is_some() || (is_own && self.is_plainly_typed(&wire))) => {
                self.role_of_text(&wire)
            }
            Line::Final(_) if !is_own && !self.is_typed() && self.fit != Fit::Bare && wire.fit != Fit::Bare => {
                Role::Noise
            }
            Line::Final(_) if !is_own && matches!(wire.fit, Fit::Alike | Fit::Aside) => Role::Noise,
            Line::Final(Ok(())) if !self.is_typed() && self.may_say_ok() => Role::Result,
            Line::Final(_) if line == "ERROR" && !self.is_typed() && !self.has_text() && !self.has(Role::Result) => {
                Role::Result
            }
            Line::Final(_) => return Step::Refused(wire),
            Line::Command(name, _)
                if wire.fit.is_from_host()
                    || is_standard(name)
                    || (self.has_text() && self.carrier.is_unsolicited()) =>
            {
                return Step::Refused(wire);
            }
            Line::Reply(name, _) if anchor::find(line, 0).is_some_and(|found| found.range.start == 0) => {
                let ends_it = Carrier::of_reply(name).or(Carrier::of_command(name)).is_some()
                    || (self.carrier.is_unsolicited() && self.has_text());
                if ends_it || name == "+CUSD" {
                    return Step::Refused(wire);
                }
                Role::Foreign
            }
            Line::Banner => Role::Foreign,
            _ if line == "RING" => Role::Foreign,
            _ if self.carrier.is_unsolicited() && self.is_pdu_after_text(line) => return Step::Refused(wire),
            _ => self.role_of_text(&wire),
        };
        // Under a header with no frame, what looks like one is part of the text.
        if self.fit == Fit::Bare
            && role == Role::Text
            && !matches!(wire.fit, Fit::Framed(source) if source.is_stamped || self.is_typed())
        {
            wire.payload = 0..wire.line.len();
        }
        let is_last = self.is_typed() && before_ctrl_z(wire.text()).is_some();
        self.lines.push((role, wire));
        if is_last || self.lines.len() > MAX_LINES { Step::Last } else { Step::Taken }
    }

    fn is_own(&self, fit: Fit) -> bool {
        // What is typed shows on both sides.
        fit.is_same(self.fit) || (self.is_typed() && matches!(fit, Fit::Framed(_)))
    }

    /// The host writes nothing but the text at the prompt, short of giving up with a new command.
    fn is_plainly_typed(&self, wire: &Wire) -> bool {
        wire.fit.is_from_host() && !matches!(Line::parse(wire.text()), Line::Command(..))
    }

    /// A reply's own `OK` has an empty line before it, unless the logger drops those.
    fn may_say_ok(&self) -> bool {
        let follows_text =
            self.lines.iter().rfind(|line| line.0 != Role::Noise).is_some_and(|line| line.0 == Role::Text);
        !self.has(Role::Result) && (!self.has_text() || (follows_text && !self.carrier.is_unsolicited()))
    }

    fn is_pdu_after_text(&self, line: &str) -> bool {
        let first = self.lines.iter().find(|line| matches!(line.0, Role::Text | Role::Unframed));
        line.len() > SHORTEST_EMBEDDED && is_hex(line) && first.is_some_and(|first| !is_hex(first.1.text().trim()))
    }

    fn role_of_text(&self, wire: &Wire) -> Role {
        match (self.fit, wire.fit) {
            _ if self.is_own(wire.fit) => Role::Text,
            (_, fit) if fit.is_from_host() => Role::Noise,
            (Fit::Bare, Fit::Framed(_)) => Role::Text,
            (Fit::Bare, _) if !looks_logged(&wire.line) => Role::Text,
            (Fit::Bare, _) | (_, Fit::Aside) => Role::Noise,
            (_, Fit::Bare) if looks_logged(wire.text()) => Role::Foreign,
            (_, Fit::Bare) => Role::Unframed,
            _ => Role::Foreign,
        }
    }

    /// `next` is the line that has ended it.
    pub fn verdict(&mut self, next: Option<&str>, chatter: &Chatter) -> Verdict {
        let mut verdict = Verdict::default();
        let end = self.end(next, chatter, &mut verdict);
        let after = self.lines.split_off(end);
        self.drop_echo();
        self.drop_chatter(chatter, &mut verdict);
        self.settle_unframed(chatter, &mut verdict);
        if !self.has(Role::Text) {
            let mut foreign = self.lines.iter_mut().filter(|line| line.0 == Role::Foreign);
            foreign.next().into_iter().for_each(|line| (line.0, verdict.doubt) = (Role::Text, Some(Doubt::Extent)));
        }
        let mut lines = self.text_lines(&mut verdict);
        self.fit_to_length(&mut lines, &mut verdict);
        verdict.text = join(lines);
        verdict.others.extend(after.into_iter().map(|line| line.1));
        verdict
    }

    /// How many of the lines lie within the message.
    fn end(&mut self, next: Option<&str>, chatter: &Chatter, verdict: &mut Verdict) -> usize {
        if let Some(at) = self.lines.iter().position(|line| line.0 == Role::Result) {
            let is_first = !self.lines[..at].iter().any(|line| matches!(line.0, Role::Text | Role::Unframed));
            let is_last = self.lines[at + 1..].iter().all(|line| !matches!(line.0, Role::Text | Role::Unframed));
            let closes =
                next.is_some_and(|next| next == "OK" || (self.carrier == Carrier::List && next.contains("MGL:")));
            let blank_closes = self.lines.last().is_some_and(|line| line.0 == Role::Blank);
            if !self.carrier.is_unsolicited() && !(closes && (blank_closes || is_last || is_first)) {
                return at;
            }
            self.lines[at].0 = Role::Text;
            verdict.doubt = (!is_first && !blank_closes).then_some(Doubt::Extent);
        }
        let is_closed =
            !self.carrier.is_unsolicited() && next.is_some_and(|next| !matches!(Line::parse(next), Line::Command(..)));
        let is_text = |line: &(Role, Wire)| {
            matches!(line.0, Role::Text | Role::Unframed) && !without_prompt(line.1.text()).is_empty()
        };
        let first = self.lines.iter().position(is_text).unwrap_or(self.lines.len());
        let gap = (first..self.lines.len()).find(|&at| {
            self.lines[at].0 == Role::Blank
                && self.is_own(self.lines[at].1.fit) | (self.lines[first].0 == Role::Unframed)
        });
        let is_ended = self.is_typed() && self.lines.last().is_some_and(|line| before_ctrl_z(line.1.text()).is_some());
        let Some(gap) = gap.filter(|_| !is_closed && !is_ended && self.message.length().is_none()) else {
            return self.lines.len();
        };
        // With no OK to close it, an empty line may end the text or be part of it.
        let Some(more) = self.lines[gap..].iter().find(|line| is_text(line) && !chatter.has(line.1.text(), line.1.fit))
        else {
            return gap;
        };
        let is_the_modems = more.0 == self.lines[first].0 && self.fit != Fit::Bare && !chatter.is_in(more.1.fit);
        if !has_long_hex(more.1.text())
            && !looks_logged(more.1.text())
            && (more.0 == Role::Text || self.lines[first].0 == Role::Unframed)
        {
            verdict.doubt = Some(Doubt::Extent);
        }
        if is_the_modems { self.lines.len() } else { gap }
    }

    /// Where the host's own writes are there, the modem's echo of them is not needed.
    fn drop_echo(&mut self) {
        let is_written = |line: &(Role, Wire)| {
            line.0 == Role::Text && line.1.fit.is_same(self.fit) && !without_prompt(line.1.text()).trim().is_empty()
        };
        if self.is_typed() && self.lines.iter().any(is_written) {
            self.lines.retain(|line| {
                line.1.fit.is_same(self.fit) || !matches!(line.1.fit, Fit::Framed(_)) || line.0 == Role::Foreign
            });
        }
        // A prompt with nothing after it is an empty line only if the text follows its prompts.
        let is_prompt = |line: &(Role, Wire)| line.1.text().trim() == ">";
        let follows_prompts = self.lines.iter().any(|line| line.1.text().starts_with('>') && !is_prompt(line));
        if self.is_typed() {
            self.lines.retain(|line| if follows_prompts { line.0 != Role::Blank } else { !is_prompt(line) });
        }
    }

    fn drop_chatter(&mut self, chatter: &Chatter, verdict: &mut Verdict) {
        let is_text = |line: &(Role, Wire)| matches!(line.0, Role::Text | Role::Unframed);
        let is_known = |line: &(Role, Wire)| chatter.has(line.1.text(), line.1.fit);
        if self.lines.iter().any(|line| is_text(line) && !is_known(line)) {
            self.lines.iter_mut().filter(|line| is_text(line) && is_known(line)).for_each(|line| line.0 = Role::Noise);
        }
        let texts = || self.lines.iter().filter(|line| line.0 == Role::Text && line.1.text().trim() != ">");
        let may_be_mixed = chatter.is_in(self.fit) || texts().any(|line| looks_logged(line.1.text()));
        if may_be_mixed && texts().count() > 1 {
            verdict.doubt = Some(Doubt::Extent);
        }
    }

    /// Lines with no frame are the text where the logger stamps bursts, and noise where it stamps every line.
    fn settle_unframed(&mut self, chatter: &Chatter, verdict: &mut Verdict) {
        let has_framed = self.lines.iter().any(|line| line.0 == Role::Text && line.1.text().trim() != ">");
        let count = self.lines.iter().filter(|line| line.0 == Role::Unframed).count();
        let is_noisy = chatter.is_in(Fit::Bare) || matches!(self.fit, Fit::Framed(source) if source.is_stream);
        let role = if has_framed && is_noisy { Role::Noise } else { Role::Text };
        if count > 0 && (has_framed || (is_noisy && count > 1)) {
            verdict.doubt = Some(Doubt::Extent);
        }
        self.lines.iter_mut().filter(|line| line.0 == Role::Unframed).for_each(|line| line.0 = role);
    }

    fn text_lines(&mut self, verdict: &mut Verdict) -> Vec<Traced> {
        // Some terminals make two line ends of each.
        let is_doubled = !self.is_typed() && self.lines.first().is_some_and(|line| line.0 == Role::Blank);
        let (mut lines, mut blanks) = (Vec::<Traced>::new(), Vec::<Fit>::new());
        let mut last = Role::Blank;
        for (role, wire) in std::mem::take(&mut self.lines) {
            match role {
                // An unsolicited reply brings an empty line of its own.
                Role::Foreign => _ = blanks.pop_if(|fit| fit.is_same(wire.fit)),
                Role::Blank => blanks.push(wire.fit),
                _ => {}
            }
            if role != Role::Text {
                if role != Role::Blank {
                    verdict.doubt = verdict.doubt.max(
                        Some(Doubt::LinesLeftOut).filter(|_| last == Role::Blank || !self.carrier.is_unsolicited()),
                    );
                    verdict.others.push(wire);
                }
                continue;
            }
            let kept = blanks.drain(..).filter(|fit| fit.is_same(wire.fit)).count() / if is_doubled { 2 } else { 1 };
            let line = if self.is_typed() { typed(&wire) } else { wire.into_payload() };
            if !lines.is_empty() || !line.is_empty() {
                lines.extend(std::iter::repeat_n(Traced::default(), if lines.is_empty() { 0 } else { kept }));
                lines.push(line);
            }
            last = role;
        }
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines
    }

    /// A stated length says how many of the lines count.
    fn fit_to_length(&self, lines: &mut Vec<Traced>, verdict: &mut Verdict) {
        let Some(length) = self.message.length() else { return };
        let fits = |count: &usize| {
            let characters: usize = lines[..*count].iter().map(|line| line.chars().count()).sum();
            let is_coded = lines[..*count].iter().all(|line| is_hex(line))
                && [2, 4].iter().any(|digits| characters == length * digits);
            is_coded || [1, 2].iter().any(|line_end| characters + (count - 1) * line_end == length)
        };
        match (1..=lines.len()).find(fits) {
            Some(count) => {
                verdict.others.extend(lines.drain(count..).map(|line| Wire::new(line, self.fit)));
                verdict.doubt = None;
            }
            None if lines.iter().map(|line| line.len() * 2 + 2).sum::<usize>() < length => {
                verdict.doubt = Some(Doubt::CutShort)
            }
            None => verdict.doubt = Some(Doubt::Extent),
        }
    }
}

/// The commands of TS 27.005 and 27.007. Others, such as `AT+RESET`, are what people text to their devices.
fn is_standard(name: &str) -> bool {
    name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("+C"))
}

fn typed(wire: &Wire) -> Traced {
    let text = if wire.fit.is_from_host() && !wire.text().starts_with("> ") {
        wire.text()
    } else {
        without_prompt(wire.text())
    };
    wire.line.slice(wire.line.range_of(before_ctrl_z(text).unwrap_or(text)))
}

fn join(lines: Vec<Traced>) -> Option<Traced> {
    const NARROWEST_WRAP: usize = 32;
    let is_wrapped_hex = lines.first()?.len() >= NARROWEST_WRAP && lines.iter().all(|line| is_hex(line));
    lines.into_iter().reduce(|mut all, line| {
        all.push_str(if is_wrapped_hex { "" } else { "\n" });
        all.append_all(&line);
        all
    })
}
