//! Errors and warnings, as data.

use std::path::Path;
use std::{fmt, io};

use super::words::printable;
use super::{Lang, Phrase, phrase};

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The input cannot be used.
    Error,
    /// The input can be used, but probably does not do what its author meant.
    Warning,
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The character within the line, from 1.
    pub column: u32,
}

/// What is wrong, before it is tied to a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    code: &'static str,
    message: Phrase,
    help: Option<Box<Phrase>>,
}

impl Problem {
    pub(crate) fn code(&self) -> &'static str {
        self.code
    }

    pub(crate) fn new(code: &'static str, message: Phrase) -> Self {
        Self {
            code,
            message,
            help: None,
        }
    }

    pub(crate) fn help(self, help: Phrase) -> Self {
        Self {
            help: Some(Box::new(help)),
            ..self
        }
    }

    /// Adds "Did you mean ...?" when there is something to suggest.
    pub(crate) fn suggesting(self, suggestion: Option<&str>) -> Self {
        match suggestion {
            Some(word) => self.help(phrase!("Did you mean \"{word}\"?", "Você quis dizer \"{word}\"?")),
            None => self,
        }
    }

    /// An error about a file as a whole.
    pub(crate) fn in_file(self, file: &str) -> Diagnostic {
        Diagnostic::new(Severity::Error, file, self, None)
    }

    pub(crate) fn at_path(self, path: &Path) -> Diagnostic {
        self.in_file(&path.to_string_lossy())
    }

    pub(crate) fn warning_in(self, file: &str) -> Diagnostic {
        Diagnostic::new(Severity::Warning, file, self, None)
    }
}

/// The line that a diagnostic points into, cut to a length that can be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub(crate) position: Position,
    pub(crate) before: String,
    pub(crate) marked: String,
    pub(crate) after: String,
}

impl Excerpt {
    const CONTEXT: usize = 60;

    pub(super) fn new(position: Position, before: &str, marked: &str, after: &str) -> Self {
        let head = |text: &str| printable(&text.chars().take(Self::CONTEXT).collect::<String>());
        let tail_start = before.char_indices().rev().nth(Self::CONTEXT).map_or(0, |(at, _)| at);
        Self {
            position,
            before: printable(&before[tail_start..]),
            marked: head(marked),
            after: head(after),
        }
    }
}

/// An error or a warning about one of the user's files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    file: String,
    problem: Problem,
    excerpt: Option<Excerpt>,
}

impl Diagnostic {
    pub(super) fn new(severity: Severity, file: &str, problem: Problem, excerpt: Option<Excerpt>) -> Self {
        Self(Box::new(Details {
            severity,
            file: file.to_owned(),
            problem,
            excerpt,
        }))
    }

    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Self {
        let Phrase { en, pt } = cause(error);
        Problem::new(
            "cannot-read",
            phrase!(
                "Cannot read this file: {en}.",
                "Não foi possível ler este arquivo: {pt}."
            ),
        )
        .at_path(path)
    }

    pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Self {
        let Phrase { en, pt } = cause(error);
        Problem::new(
            "cannot-write",
            phrase!("Cannot write here: {en}.", "Não foi possível gravar aqui: {pt}."),
        )
        .at_path(path)
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// A stable name for the kind of problem, such as `unclosed-block`.
    pub fn code(&self) -> &'static str {
        self.0.problem.code
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// Where the problem is, unless it concerns the whole file.
    pub fn position(&self) -> Option<Position> {
        self.excerpt().map(|excerpt| excerpt.position)
    }

    /// What is wrong.
    pub fn message(&self, lang: Lang) -> &str {
        self.0.problem.message.get(lang)
    }

    /// How to put it right.
    pub fn help(&self, lang: Lang) -> Option<&str> {
        self.0.problem.help.as_ref().map(|help| help.get(lang))
    }

    pub(crate) fn renamed(mut self, file: &str) -> Self {
        file.clone_into(&mut self.0.file);
        self
    }

    pub(crate) fn with_help(mut self, help: Phrase) -> Self {
        self.0.problem.help = Some(Box::new(help));
        self
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    pub(crate) fn into_problem(self) -> Problem {
        self.0.problem
    }

    pub(crate) fn excerpt(&self) -> Option<&Excerpt> {
        self.0.excerpt.as_ref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.file())?;
        if let Some(Position { line, column }) = self.position() {
            write!(formatter, ":{line}:{column}")?;
        }
        write!(formatter, ": {}", self.message(Lang::En))
    }
}

impl std::error::Error for Diagnostic {}

fn cause(error: &io::Error) -> Phrase {
    match error.kind() {
        io::ErrorKind::NotFound => phrase!("no such file or folder", "arquivo ou pasta não encontrado"),
        io::ErrorKind::PermissionDenied => phrase!("permission denied", "permissão negada"),
        io::ErrorKind::IsADirectory => phrase!("it is a folder", "é uma pasta"),
        io::ErrorKind::NotADirectory | io::ErrorKind::AlreadyExists => {
            phrase!(
                "a file stands where a folder is needed",
                "há um arquivo onde deveria haver uma pasta"
            )
        }
        io::ErrorKind::StorageFull => phrase!("the disk is full", "o disco está cheio"),
        _ => Phrase::verbatim(&error.to_string()),
    }
}
