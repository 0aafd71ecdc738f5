//! Reading an input, which is one or more files.

use crate::open::{Limit, Lines, Opened, Opener};
use crate::options::Options;
use crate::small;
use crate::stages::{Lull, Stages};
use crate::weigh::{Find, Lead, Step, detect};

/// Reads an input piece by piece, up to the leads that a [`Weigher`](crate::Weigher) takes, perhaps on another
/// thread. How the input is cut into pieces makes no difference.
pub struct Finder {
    opener: Opener,
    reader: Reader,
}

struct Reader {
    options: Options,
    /// Each file has its own logger and dialogue.
    stages: Stages,
}

impl Finder {
    pub fn new(options: Options) -> Self {
        Self::with_opener(Opener::new(), options)
    }

    /// It takes a capture or an archive for text, and a program that calls only this has none of their code.
    pub fn without_containers(options: Options) -> Self {
        Self::with_opener(Opener::without_containers(), options)
    }

    fn with_opener(opener: Opener, options: Options) -> Self {
        Self { opener, reader: Reader { options, stages: Stages::new(options) } }
    }

    /// Starts another file. With its size, one that is too large is refused as soon as its kind is known.
    pub fn begin(&mut self, name: Option<&str>, size: Option<u64>) -> Result<(), Limit> {
        self.opener.begin(name, size, &mut |opened| self.reader.take(opened))
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Limit> {
        self.opener.push(bytes, &mut |opened| self.reader.take(opened))
    }

    /// For a live text: finds what it can without waiting for more lines to learn from.
    pub fn catch_up(&mut self, lull: Lull) -> Result<(), Limit> {
        self.opener.catch_up(&mut |opened| self.reader.take(opened))?;
        self.reader.stages.catch_up(lull);
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), Limit> {
        self.opener.finish(&mut |opened| self.reader.take(opened))?;
        self.reader.end_text();
        Ok(())
    }

    /// Where it has got to in a text, for reading the lines around here again later.
    pub fn position(&self) -> Lines {
        self.opener.lines().cloned().unwrap_or_default()
    }

    /// Takes the leads so far, in the order of the input.
    pub fn leads(&mut self) -> Vec<Lead> {
        let leads = &mut self.reader.stages.leads;
        // The next ones are likely to be as many.
        if leads.is_empty() { Vec::new() } else { std::mem::replace(leads, Vec::with_capacity(leads.capacity())) }
    }
}

impl Reader {
    fn take(&mut self, opened: Opened) {
        match opened {
            Opened::File { name, is_member } => {
                self.end_text();
                self.pass_on(Find::File { name: name.map(Into::into), is_member });
            }
            Opened::Line(text, place) => self.stages.line(text, place),
            Opened::Small(bytes) => small::finds(bytes, self.options).into_iter().for_each(|find| self.pass_on(find)),
            Opened::Packet(carried) => {
                let known = Options { layout: Some(carried.layout), direction: carried.direction, ..self.options };
                let reading = detect(&carried.octets, known);
                self.pass_on(Find::Packet(carried, reading));
            }
            Opened::Captured(contents) => self.pass_on(Find::Captured(contents)),
            Opened::Trouble(trouble) => self.pass_on(Find::Trouble(trouble)),
        }
    }

    fn pass_on(&mut self, find: Find) {
        self.stages.leads.push(Lead(Step::Certain(Box::new(find))));
    }

    fn end_text(&mut self) {
        self.stages.finish();
        let leads = std::mem::take(&mut self.stages.leads);
        self.stages = Stages::new(self.options);
        self.stages.leads = leads;
    }
}
