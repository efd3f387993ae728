//! A decoded file, and places in it.

use std::fmt;
use std::path::Path;

use super::decode::decode_verbatim;
use super::diagnostic::Excerpt;
use super::{Diagnostic, Position, Problem, Severity, decode, phrase};

/// A line number, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub(crate) struct Line(pub(crate) u32);

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// What a file is read for, which sets how large it may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Program,
    /// A map, world, bitmap, goal, grammar or worksheet.
    Data,
}

impl FileKind {
    pub(crate) const fn max_bytes(self) -> usize {
        match self {
            Self::Program => 1 << 20,
            Self::Data => 16 << 20,
        }
    }

    pub(crate) fn too_large(self, file: &str) -> Diagnostic {
        let mebibytes = self.max_bytes() >> 20;
        let message = phrase!(
            "The file is larger than the limit of {mebibytes} MiB.",
            "O arquivo é maior que o limite de {mebibytes} MiB."
        );
        Problem::new("file-too-large", message).in_file(file)
    }
}

fn not_text(name: &str) -> Diagnostic {
    let message = phrase!("This is not a text file.", "Este não é um arquivo de texto.");
    let help = phrase!(
        "Save it as plain text, not as a document, a picture or an archive.",
        "Salve-o como texto simples, e não como documento, imagem ou arquivo compactado."
    );
    Problem::new("not-text", message).help(help).in_file(name)
}

/// The text of a program, map or goal, with the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The files that follow the first in the text, under one numbering of lines.
    imports: Vec<Import>,
}

#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Import {
    pub(crate) file: String,
    pub(crate) first_line: Line,
}

impl Source {
    /// Decodes UTF-8, UTF-16 or Windows-1252, with any line ends. Fails if the bytes are not text.
    pub fn new(name: &str, bytes: impl AsRef<[u8]>) -> Result<Self, Diagnostic> {
        Ok(Self::of_text(
            name,
            decode(bytes.as_ref()).ok_or_else(|| not_text(name))?,
        ))
    }

    /// For a file that is written back, whose characters must stay as they are.
    pub(crate) fn verbatim(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Ok(Self::of_text(
            name,
            decode_verbatim(bytes).ok_or_else(|| not_text(name))?,
        ))
    }

    fn of_text(name: &str, text: String) -> Self {
        let line_starts = std::iter::once(0)
            .chain(text.match_indices('\n').map(|(at, _)| at + 1))
            .collect();
        Self {
            name: name.to_owned(),
            text,
            line_starts,
            imports: Vec::new(),
        }
    }

    pub(crate) fn followed_by(self, other: &Self) -> Self {
        let mut imports = self.imports;
        imports.push(Import {
            file: other.name.clone(),
            first_line: Line(self.line_starts.len() as u32 + 1),
        });
        Self {
            imports,
            ..Self::of_text(&self.name, format!("{}\n{}", self.text, other.text))
        }
    }

    pub(crate) fn imports(&self) -> &[Import] {
        &self.imports
    }

    /// The name and the text of each of its files.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let names = std::iter::once(self.name()).chain(self.imports.iter().map(|it| it.file.as_str()));
        let starts = || {
            self.imports
                .iter()
                .map(|it| self.line_starts[it.first_line.0 as usize - 1])
        };
        let spans = std::iter::once(0)
            .chain(starts())
            .zip(starts().chain([self.text.len()]));
        names.zip(spans.map(|(start, end)| &self.text[start..end]))
    }

    /// If `line` is in an imported file, that file, and the line within it.
    pub(crate) fn imported(&self, line: Line) -> Option<(&str, Line)> {
        let import = self.imports.iter().rfind(|it| it.first_line <= line)?;
        Some((&import.file, Line(line.0 - import.first_line.0 + 1)))
    }

    /// A word processor turns a minus into a dash. Between quotes, a dash is meant.
    pub(crate) fn with_plain_dashes(self) -> Self {
        const DASHES: std::ops::RangeInclusive<char> = '\u{2010}'..='\u{2014}';
        if self.text.is_ascii() {
            return self;
        }
        let (mut text, mut is_quoted) = (String::with_capacity(self.text.len()), false);
        for character in self.text.chars() {
            match character {
                '\n' => is_quoted = false,
                '"' | '“' | '”' => is_quoted = !is_quoted,
                _ => {}
            }
            text.push(if !is_quoted && DASHES.contains(&character) {
                '-'
            } else {
                character
            });
        }
        Self::of_text(&self.name, text)
    }

    pub(crate) fn renamed(self, name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..self
        }
    }

    /// The name that messages call this file by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The extension of the name, in lower case.
    pub(crate) fn extension(&self) -> String {
        Path::new(&self.name)
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// Where `part`, a slice of this text, stands in it.
    pub(crate) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span {
            start,
            end: start + part.len(),
        }
    }

    pub(crate) fn line_of(&self, span: Span) -> Line {
        Line(self.line_starts.partition_point(|&start| start <= span.start) as u32)
    }

    pub(crate) fn line_text(&self, line: Line) -> &str {
        let index = (line.0 as usize).wrapping_sub(1);
        let Some(&start) = self.line_starts.get(index) else {
            return "";
        };
        &self.text[start..self.line_starts.get(index + 1).map_or(self.text.len(), |next| next - 1)]
    }

    pub(crate) fn error(&self, span: Span, problem: Problem) -> Diagnostic {
        self.diagnose(Severity::Error, span, problem)
    }

    /// An error at `part`, a slice of this text.
    pub(crate) fn error_at(&self, part: &str, problem: Problem) -> Diagnostic {
        self.error(self.span_of(part), problem)
    }

    pub(crate) fn warning(&self, span: Span, problem: Problem) -> Diagnostic {
        self.diagnose(Severity::Warning, span, problem)
    }

    fn diagnose(&self, severity: Severity, span: Span, problem: Problem) -> Diagnostic {
        let line = self.line_of(span);
        let text = self.line_text(line);
        let (before, rest) = text.split_at(span.start - self.line_starts[line.0 as usize - 1]);
        let (marked, after) = rest.split_at(rest.len().min(span.end - span.start));
        let (file, line) = self.imported(line).unwrap_or((&self.name, line));
        let position = Position {
            line: line.0,
            column: before.chars().count() as u32 + 1,
        };
        Diagnostic::new(
            severity,
            file,
            problem,
            Some(Excerpt::new(position, before, marked, after)),
        )
    }
}
