//! Reading an input, which is one or more files.

use crate::open::{Limit, Lines, Opened, Opener};
use crate::options::Options;
use crate::small;
use crate::stages::{Lull, Stages};
use crate::weigh::Find;

/// Reads an input piece by piece. How it is cut into pieces makes no difference.
pub struct Finder {
    opener: Opener,
    reader: Reader,
}

struct Reader {
    options: Options,
    /// Each file has its own logger and dialogue.
    stages: Stages,
    /// What comes before the finds of `stages`.
    finds: Vec<Find>,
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
        Self { opener, reader: Reader { options, stages: Stages::new(options), finds: Vec::new() } }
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

    /// Takes what has been found so far, in the order of the input.
    pub fn finds(&mut self) -> impl Iterator<Item = Find> {
        self.reader.finds.drain(..).chain(self.reader.stages.finds.drain(..))
    }
}

impl Reader {
    fn take(&mut self, opened: Opened) {
        match opened {
            Opened::File { name, is_member } => {
                self.end_text();
                self.finds.push(Find::File { name: name.map(Into::into), is_member });
            }
            Opened::Line(text, place) => self.stages.line(text, place),
            Opened::Small(bytes) => self.stages.finds.extend(small::finds(bytes, self.options)),
            Opened::Packet(carried) => self.stages.finds.push(Find::Packet(carried)),
            Opened::Captured(contents) => self.stages.finds.push(Find::Captured(contents)),
            Opened::Trouble(trouble) => self.stages.finds.push(Find::Trouble(trouble)),
        }
    }

    fn end_text(&mut self) {
        let mut stages = std::mem::replace(&mut self.stages, Stages::new(self.options));
        stages.finish();
        self.finds.append(&mut stages.finds);
    }
}
