//! A program in any language, compiled.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::OnceLock;

use crate::construct::{Builtin, Construct};
use crate::files::Files;
use crate::ir::{Builder, Code, Controller, Marks};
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
    narrated: OnceLock<Option<Box<Self>>>,
}

impl Program {
    /// Compiles `source`. With no `language`, the file's extension decides, or else its content.
    /// The error is the first mistake in the program.
    pub fn compile(source: Source, language: Option<Language>) -> Result<Self, Diagnostic> {
        // UTF-16 doubles a file and decoding can triple it, so the limit on the text is in characters.
        if source.text().len() > FileKind::Program.max_bytes()
            && source.text().chars().count() > FileKind::Program.max_bytes()
        {
            return Err(FileKind::Program.too_large(source.name()));
        }
        let source = source.with_plain_dashes();
        let language = language.unwrap_or_else(|| Language::of(&source));
        let Compiled {
            code,
            mut warnings,
            mut constructs,
        } = (language.front_end().compile)(&source, Builder::new(Marks::None))
            .map_err(|error| python::recognise(&source).unwrap_or(error))?;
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
            narrated: OnceLock::new(),
        })
    }

    /// Reads and compiles the file at `path`.
    #[cfg(feature = "system")]
    pub fn read(path: impl AsRef<Path>, language: Option<Language>) -> Result<Self, Diagnostic> {
        Self::read_from(&crate::files::Disk, path, language)
    }

    /// Reads and compiles the file at `path` among `files`.
    pub fn read_from(
        files: &dyn Files,
        path: impl AsRef<Path>,
        language: Option<Language>,
    ) -> Result<Self, Diagnostic> {
        Self::compile(Source::read(files, path.as_ref(), FileKind::Program)?, language)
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
        let Compiled { code, .. } = (self.language.front_end().compile)(&self.source, Builder::new(marks))?;
        Ok(Self {
            source: self.source.clone(),
            language: self.language,
            warnings: self.warnings.clone(),
            constructs: self.constructs.clone(),
            code,
            narrated: OnceLock::from(None),
        })
    }

    /// The same program, with all that `run` tells of it.
    pub(crate) fn narrated(&self) -> &Self {
        let build = || {
            let has_more_to_tell = self.language.front_end().has_a_story;
            has_more_to_tell.then(|| self.with_marks(Marks::Story).ok().map(Box::new))?
        };
        self.narrated.get_or_init(build).as_deref().unwrap_or(self)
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
