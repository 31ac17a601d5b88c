//! A session with what surrounds it: scripts, files, the clock, and the transcript. The prompt, the
//! command line and the library all drive it.

pub mod answer_file;
mod assignment;
mod beats;
pub mod completion;
pub mod course;
#[cfg(not(target_family = "wasm"))]
pub mod disk;
pub mod files;
pub mod marking;
mod reader;
mod replay;
pub mod schemas;
pub mod sheet;
mod source;
pub mod term_file;
mod tutor;
mod tutoring;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

pub use assignment::ask;
pub use beats::Beat;
pub use files::{Author, Files};
pub use reader::Script;
pub use replay::replay;
pub use source::{Assembler, LINE_ENDS, ScriptItem, Source, ends_in_an_empty_line, is_unfinished};
pub use tutor::{Resumed, Stage, Tutor};

use self::course::Lesson;
use crate::english::{abridge, count, quote};
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::render::Diagnostic;
use crate::render::export::{Exchange, Format};
use crate::session::report::Report;
use crate::session::{Detail, Session};
use crate::syntax::command::{Command, Ident, Request};
use crate::watch::Watch;

/// The exchanges that a transcript keeps, and the characters of each command.
const TRANSCRIPT: usize = 1000;
const TRANSCRIBED: usize = 4000;

/// What the caller is to do next.
#[derive(Clone, Copy, Debug)]
pub enum Sequel {
    GoOn,
    Quit,
    Lesson(&'static Lesson),
    Resume,
    Sessions,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub command: &'static str,
    pub report: Arc<Report>,
    /// What the reply means for an exercise, or for the question of a lesson.
    pub remark: Option<String>,
    pub sequel: Sequel,
}

impl Outcome {
    /// A large report is freed on another thread, so that the next command need not wait.
    pub fn into_sequel(self) -> Sequel {
        let Self { report, sequel, .. } = self;
        if report.is_large() {
            let _ = std::thread::Builder::new().spawn(move || drop(report));
        }
        sequel
    }
}

pub type Attempt<T = Outcome> = source::Diagnosed<T>;

#[derive(Debug)]
pub struct Shell {
    pub session: Session,
    pub watch: Watch,
    /// For each command.
    pub timeout: Option<Duration>,
    pub files: Box<dyn Files>,
    pub tutor: Tutor,
    /// How many problems have been posed, in loaded files too.
    problems_posed: usize,
    transcript: VecDeque<Exchange>,
    /// The files that are being loaded, outermost first.
    loading: Vec<PathBuf>,
}

enum Failure {
    Here(Error),
    /// It has its place already.
    Placed(Box<Diagnostic>),
    /// In a file that this command loads.
    Inside(Box<Diagnostic>),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Here(error)
    }
}

impl Shell {
    /// If `data`, answers are made for a program to read.
    pub fn new(data: bool, watch: Watch, files: impl Files + 'static) -> Self {
        let mut session = Session::new(watch.clone());
        session.detail.data = data;
        Self {
            session,
            watch,
            timeout: None,
            files: Box::new(files),
            tutor: Tutor::default(),
            problems_posed: 0,
            transcript: VecDeque::new(),
            loading: Vec::new(),
        }
    }

    /// With the clock and the disk of this system, if it has them.
    pub fn of_this_system(data: bool) -> Self {
        #[cfg(not(target_family = "wasm"))]
        return Self::new(data, Watch::of_this_system(), disk::Disk::default());
        #[cfg(target_family = "wasm")]
        Self::new(data, Watch::of_this_system(), std::collections::BTreeMap::new())
    }

    /// Takes one item of a script. Only a command has an outcome.
    pub fn take(&mut self, item: &ScriptItem, author: Author) -> Attempt<Option<Outcome>> {
        match item {
            ScriptItem::Header => self.session.start_afresh(),
            ScriptItem::Comment(text) => self.transcribe(Exchange::Comment(text.clone())),
            // An empty line ends a paragraph.
            ScriptItem::Blank if matches!(self.transcript.back(), Some(Exchange::Comment(last)) if !last.is_empty()) =>
            {
                self.transcribe(Exchange::Comment(String::new()));
            }
            ScriptItem::Private(_) | ScriptItem::Blank => {}
            ScriptItem::Command(source) => return self.execute(source, author).map(Some),
        }
        Ok(None)
    }

    /// After a failure, the session is as it was.
    pub fn execute(&mut self, source: &Source, author: Author) -> Attempt {
        if self.loading.is_empty() {
            self.watch.start(self.timeout);
        }
        let (entry, command) = self.understand(source, author);
        let before = self.tutor.assignment.as_ref().map(|_| self.session.clone());
        let was_given_away = self.session.is_given_away();
        let outcome = command.map_err(Failure::from).and_then(|command| match command {
            Command::Session(instruction) => {
                Ok((self.instruct(instruction, &source.text, author)?, Sequel::GoOn))
            }
            Command::Shell(request) => self.request(request, source, author),
        });
        let command = entry.map(|entry| entry.name);
        match outcome {
            Ok((report, mut sequel)) => {
                self.problems_posed += usize::from(matches!(report, Report::Posed(_)));
                let mut remark = None;
                if let Author::Person(_) = author {
                    (remark, sequel) = self.remark_on(&report, sequel, before, was_given_away);
                }
                let report = Arc::new(report);
                self.transcribe(Exchange::Command(
                    abridge(source.text.trim(), TRANSCRIBED),
                    report.clone(),
                ));
                Ok(Outcome { command: command.unwrap_or_default(), report, remark, sequel })
            }
            Err(Failure::Here(error)) => Err(source.diagnose(command, error)),
            Err(Failure::Placed(diagnostic)) => Err(diagnostic),
            Err(Failure::Inside(mut inner)) => {
                let outer = source.diagnose(command, Error::new(""));
                inner.command = outer.command;
                inner.loaded_from.push(outer.location);
                Err(inner)
            }
        }
    }

    fn transcribe(&mut self, exchange: Exchange) {
        let is_large = matches!(&exchange, Exchange::Command(_, report) if report.is_large());
        if self.loading.is_empty() && !is_large {
            self.transcript.drain(..usize::from(self.transcript.len() == TRANSCRIPT));
            self.transcript.push_back(exchange);
        }
    }

    fn request(
        &mut self,
        request: Request,
        source: &Source,
        author: Author,
    ) -> Result<(Report, Sequel), Failure> {
        let nothing = || Report::Note(String::new());
        Ok(match request {
            Request::Save(file) => (
                self.write(&file, &self.session.script().0, author, "Saved the session in")?,
                Sequel::GoOn,
            ),
            Request::Export { file, fragment } => {
                (self.export(&file, fragment, author)?, Sequel::GoOn)
            }
            Request::Load(file) => (self.load(&file, source, author)?, Sequel::GoOn),
            Request::Schemas(files, options) => {
                let report = self.schemas_of_names(&files, options, source);
                (report.map_err(Failure::Placed)?, Sequel::GoOn)
            }
            Request::Lesson(None) => (self.tutor.contents(), Sequel::GoOn),
            Request::Lesson(Some((number, span))) => {
                (nothing(), Sequel::Lesson(course::lesson(number).map_err(|error| error.at(span))?))
            }
            Request::EndLesson => (self.tutor.dismiss(&mut self.session)?, Sequel::GoOn),
            Request::Resume if matches!(author, Author::Person(_)) => (nothing(), Sequel::Resume),
            Request::Resume => return Err(Error::new("`resume` works at the prompt only").into()),
            Request::Sessions if matches!(author, Author::Person(_)) => {
                (nothing(), Sequel::Sessions)
            }
            Request::Sessions => {
                return Err(Error::new("`sessions` works at the page's prompt only").into());
            }
            Request::Quit => (nothing(), Sequel::Quit),
        })
    }

    fn write(&mut self, file: &Ident, content: &str, author: Author, done: &str) -> Result<Report> {
        if let Author::Person(_) | Author::Talk(_) = author {
            self.watch.wait_for_user();
        }
        let path = self.files.locate(Path::new(""), &file.name);
        let written =
            self.files.write(&path, content, author).map_err(|error| error.at(file.span))?;
        Ok(Report::Note(if written {
            format!("{done} `{}`.", file.name)
        } else {
            "Nothing was written.".into()
        }))
    }

    fn export(&mut self, file: &Ident, fragment: bool, author: Author) -> Result<Report> {
        let format = Format::of_file(Path::new(&*file.name), fragment)
            .map_err(|error| error.at(file.span))?;
        if let Some(schemas) = format.write_schemas(self.transcript.iter()) {
            return self.write(file, &schemas, author, "Exported the schemas to");
        }
        let story = self.session.story()?;
        let done = match story.chain.links.total() {
            0 => "Exported the derivation, which has no step yet, to",
            _ => "Exported the derivation to",
        };
        self.write(file, &format.write(&story, self.transcript.iter()), author, done)
    }

    fn load(&mut self, file: &Ident, source: &Source, author: Author) -> Result<Report, Failure> {
        let folder = source.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = self.files.locate(folder, &file.name);
        let at_name = |error: Error| error.at(file.span);
        let input = self.files.open(&path).map_err(|error| {
            match self.files.identity(&path.with_added_extension("hopau")).is_some() {
                true => {
                    error.help(format!("did you mean {}?", quote(&format!("{}.hopau", file.name))))
                }
                false => error,
            }
            .at(file.span)
        })?;
        let script = Script::new(input, Some(path.as_path().into()));
        let identity = self.files.identity(&path).unwrap_or(path);
        let own = source.file.as_deref().and_then(|own| self.files.identity(own));
        if self.loading.contains(&identity) || own.as_ref() == Some(&identity) {
            return Err(at_name(Error::new(format!("{} loads itself", quote(&file.name)))).into());
        }
        if self.loading.len() >= limits::LOAD_DEPTH {
            return Err(at_name(Error::limit(
                "files load one another too deeply",
                limits::LOAD_DEPTH,
                "levels",
            ))
            .into());
        }
        let commands = self.absorb(script, identity.clone()).map_err(Failure::Inside)?;
        self.session.forget_repeats();
        if !author.is_script() {
            self.files.opened(&identity);
        }
        Ok(self.session.arrival(format!("Loaded `{}`: {}.", file.name, count(commands, "command"))))
    }

    /// [`Self::take`] for a program, which gets one reply for each command. So a lesson is run as
    /// `load` would run it.
    pub fn take_whole(&mut self, item: &ScriptItem, author: Author) -> Attempt<Option<Outcome>> {
        let Some(mut outcome) = self.take(item, author)? else { return Ok(None) };
        if let Sequel::Lesson(lesson) = outcome.sequel {
            self.absorb(lesson.script(), PathBuf::new())?;
            let report = self.session.arrival(format!("Ran the lesson \"{}\".", lesson.title()));
            (outcome.report, outcome.sequel) = (Arc::new(report), Sequel::GoOn);
        }
        Ok(Some(outcome))
    }

    /// Runs a script without output, wholly or not at all. Gives the number of its commands.
    pub fn absorb(&mut self, script: Script, identity: PathBuf) -> Attempt<usize> {
        let (before, detail) = (self.session.clone(), self.session.detail);
        self.session.detail = Detail::NONE;
        self.loading.push(identity);
        let outcome = self.run_silently(script);
        self.loading.pop();
        self.session.detail = detail;
        outcome.inspect_err(|_| self.session = before)
    }

    fn run_silently(&mut self, mut script: Script) -> Attempt<usize> {
        let mut commands = 0;
        replay(self, &mut script, &mut |shell, item| {
            let item = item?;
            let outcome = shell.take_whole(&item, Author::Script)?;
            commands += usize::from(outcome.is_some());
            // What follows a stop would go on from the wrong place.
            let stop = outcome.as_ref().and_then(|it| it.report.stop());
            let Some(stop) = stop.or(shell.watch.report(1).err()) else {
                return Ok(outcome.map_or(Sequel::GoOn, |it| it.sequel));
            };
            let error = Error::from(stop).at(Span::default()).help("nothing was loaded");
            Err(match &item {
                ScriptItem::Command(source) => source.diagnose(None, error),
                _ => Source { line: 1, ..Source::default() }.diagnose(Some("read"), error),
            })
        })?;
        Ok(commands)
    }
}
