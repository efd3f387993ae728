//! A program in any language, compiled.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};
use std::path::Path;
use std::sync::OnceLock;

use crate::construct::{Builtin, Construct};
use crate::files::Files;
use crate::ir::{Brief, Builder, Code, Controller, Marks, Query, Room};
use crate::language::{Compiled, Language, MOST_WARNINGS, python};
use crate::text::{Diagnostic, FileKind, Problem, Source, phrase};

/// A program that compiles.
#[derive(Clone, Debug)]
pub struct Program {
    source: Source,
    language: Language,
    warnings: Vec<Diagnostic>,
    pub(crate) constructs: BTreeSet<Construct>,
    pub(crate) code: Code,
    brief: Brief,
    narrated: OnceLock<Option<Box<Self>>>,
}

impl Program {
    /// Compiles `source`. With no `language`, the file's extension decides, or else its content.
    /// The error is the first mistake in the program.
    pub fn compile(source: Source, language: Option<Language>) -> Result<Self, Diagnostic> {
        let source = tidied(source)?;
        let language = language.unwrap_or_else(|| Language::of(&source));
        Self::build(source, language, Brief::default())
    }

    fn build(source: Source, language: Language, brief: Brief) -> Result<Self, Diagnostic> {
        let front_end = language.front_end();
        // A language with imports of its own would be taken for Python.
        let explained = |error| match python::recognise(&source) {
            Some(python) if front_end.imports.is_none() => python,
            _ => error,
        };
        let Compiled {
            code,
            mut warnings,
            mut constructs,
        } = (front_end.compile)(&source, Builder::new(brief.clone())).map_err(explained)?;
        let families: Vec<_> = constructs.iter().filter_map(|construct| construct.family()).collect();
        constructs.extend(families);
        warnings.sort_by_key(Diagnostic::position);
        warnings.truncate(MOST_WARNINGS);
        Ok(Self {
            source,
            language,
            warnings,
            constructs,
            code,
            brief,
            narrated: OnceLock::new(),
        })
    }

    /// Reads and compiles the file at `path`.
    #[cfg(feature = "system")]
    pub fn read(path: impl AsRef<Path>, language: Option<Language>) -> Result<Self, Diagnostic> {
        Self::read_from(&crate::files::Disk, path, language)
    }

    /// Reads and compiles the file at `path` among `files`, with those that it imports.
    pub fn read_from(
        files: &dyn Files,
        path: impl AsRef<Path>,
        language: Option<Language>,
    ) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let source = tidied(Source::read(files, path, FileKind::Program)?)?;
        let language = language.unwrap_or_else(|| Language::of(&source));
        Self::build(with_imports(source, language, files, path)?, language, Brief::default())
    }

    /// The program's text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The language that it is written in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// What compiles but is probably not what its author meant, in the order of the text.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The same program, with nodes that show where a run is.
    pub(crate) fn with_marks(&self, marks: Marks) -> Result<Self, Diagnostic> {
        self.rebuilt(Brief {
            marks,
            ..self.brief.clone()
        })
    }

    /// The same program, with other bounds for its agents.
    pub(crate) fn with_room(self, room: Room) -> Result<Self, Diagnostic> {
        if self.code.agents.is_none() || room == self.brief.room {
            return Ok(self);
        }
        self.rebuilt(Brief {
            room,
            ..self.brief.clone()
        })
    }

    /// The same program, which answers these questions when it ends.
    pub(crate) fn answering(&self, queries: Vec<Query>) -> Result<Cow<'_, Self>, Diagnostic> {
        if queries == self.brief.queries {
            return Ok(Cow::Borrowed(self));
        }
        if self.code.agents.is_none() {
            let name = self.language.name();
            let message = phrase!(
                "The goal asks what an agent believes, and a {name} program has no agents.",
                "O objetivo pergunta em que um agente acredita, e um programa {name} não tem agentes."
            );
            return Err(Problem::new("no-agents", message).in_file(self.source.name()));
        }
        self.rebuilt(Brief {
            queries,
            ..self.brief.clone()
        })
        .map(Cow::Owned)
    }

    fn rebuilt(&self, brief: Brief) -> Result<Self, Diagnostic> {
        Self::build(self.source.clone(), self.language, brief)
    }

    /// The same program, with all that `run` tells of it.
    pub(crate) fn narrated(&self) -> &Self {
        let build = || {
            let has_more_to_tell = self.language.front_end().has_a_story && self.brief.marks == Marks::None;
            has_more_to_tell.then(|| self.with_marks(Marks::Story).ok().map(Box::new))?
        };
        self.narrated.get_or_init(build).as_deref().unwrap_or(self)
    }

    /// Whether a report can leave the robot out.
    pub(crate) fn needs_no_robot(&self) -> bool {
        self.language.front_end().has_a_story && self.code.ignores_the_robot()
    }

    /// For a question that depends on all that it says.
    pub(crate) fn refuse_unheard_text(&self) -> Result<(), Diagnostic> {
        let Some(line) = self.code.unheard_text else {
            return Ok(());
        };
        let message = phrase!(
            "The text that this line prints is not known until the program runs, so what it says cannot be judged.",
            "O texto que esta linha imprime só é conhecido na execução, por isso não dá para julgar o que ele fala."
        );
        let problem = Problem::new("unverifiable", message);
        Err(self.source.error_at(self.source.line_text(line).trim(), problem))
    }

    /// The same program with an adversary for its inputs, if its language has inputs.
    pub(crate) fn controller(&self) -> Result<Option<Controller>, Diagnostic> {
        let reactive = self.language.front_end().reactive.as_ref();
        reactive.map(|it| (it.controller)(&self.source)).transpose()
    }

    pub(crate) fn uses(&self, construct: Construct) -> bool {
        self.constructs.contains(&construct)
    }

    /// The commands and sensors in its text.
    pub(crate) fn builtins(&self) -> impl Iterator<Item = Builtin> {
        self.constructs.iter().filter_map(|construct| match construct {
            Construct::Builtin(builtin) => Some(*builtin),
            _ => None,
        })
    }
}

fn tidied(source: Source) -> Result<Source, Diagnostic> {
    // UTF-16 doubles a file and decoding can triple it, so the limit on the text is in characters.
    let most = FileKind::Program.max_bytes();
    if source.text().len() > most && source.text().chars().count() > most {
        return Err(FileKind::Program.too_large(source.name()));
    }
    Ok(source.with_plain_dashes())
}

/// One that is missing is left for the front end to report.
fn with_imports(mut whole: Source, language: Language, files: &dyn Files, path: &Path) -> Result<Source, Diagnostic> {
    const MOST_FILES: usize = 100;
    let Some(imports) = language.front_end().imports else {
        return Ok(whole);
    };
    let (mut seen, mut pending) = (BTreeSet::from([path.to_owned()]), VecDeque::from(imports(&whole)));
    while let Some(name) = pending.pop_front() {
        let path = path.with_file_name(format!("{name}.{}", language.extension()));
        if files.is_file(&path) && seen.insert(path.clone()) {
            let part = tidied(Source::read(files, &path, FileKind::Program)?)?;
            pending.extend(imports(&part));
            whole = whole.followed_by(&part);
            if seen.len() > MOST_FILES || whole.text().len() > 3 * FileKind::Program.max_bytes() {
                return Err(FileKind::Program.too_large(whole.name()));
            }
        }
    }
    Ok(whole)
}
