//! What a file that was handed in holds, and what its name says of that.

use std::path::PathBuf;

use super::document::Document;
use crate::files::Files;
use crate::language::Language;
use crate::text::words::joined;
use crate::text::{Diagnostic, FileKind, Problem, decode, phrase};

#[derive(Clone, Debug)]
pub(super) enum Content {
    /// To be read when it is graded.
    Stored(PathBuf),
    Bytes(Vec<u8>),
    /// The text of a document.
    Typed(Document, String),
    /// Its name shows that it is no program, so it was not read.
    Unread,
    EmptyFolder,
    Refused(Box<Problem>),
}

impl Content {
    pub(super) fn refused(problem: Problem) -> Self {
        Self::Refused(Box::new(problem))
    }

    pub(super) fn of_document(document: Document, bytes: &[u8]) -> Self {
        match document.text(bytes) {
            Ok(text) if text.len() > FileKind::Program.max_bytes() => {
                Self::refused(FileKind::Program.too_large("").into_problem())
            }
            Ok(text) => Self::Typed(document, text),
            Err(problem) => Self::refused(problem),
        }
    }

    pub(super) fn is_blank(&self, files: &dyn Files) -> bool {
        self.read(files, "")
            .is_ok_and(|bytes| decode(&bytes).is_some_and(|text| text.trim().is_empty()))
    }

    pub(super) fn read(&self, files: &dyn Files, name: &str) -> Result<Vec<u8>, Diagnostic> {
        match self {
            Self::Stored(path) => files
                .bytes(path, FileKind::Program)
                .map_err(|diagnostic| diagnostic.renamed(name)),
            Self::Bytes(bytes) => Ok(bytes.clone()),
            Self::Typed(_, text) => Ok(text.clone().into_bytes()),
            Self::Refused(problem) => Err(Problem::clone(problem).in_file(name)),
            Self::EmptyFolder => Err(Problem::new(
                "no-file",
                phrase!("No file was handed in.", "Nenhum arquivo foi entregue."),
            )
            .in_file(name)),
            Self::Unread => {
                let endings = joined(
                    Language::alphabetically()
                        .iter()
                        .map(|it| format!(".{}", it.extension())),
                    ", ",
                );
                let help = phrase!(
                    "Hand in the program as plain text, in a file whose name ends in {endings} or .txt",
                    "Entregue o programa como texto simples, em um arquivo cujo nome termine em {endings} ou .txt"
                );
                Err(Problem::new(
                    "not-a-program",
                    phrase!("This file is not a program.", "Este arquivo não é um programa."),
                )
                .help(help)
                .in_file(name))
            }
        }
    }
}

/// The name before its extension, and that. A full stop in a title, as in `Ex. 1`, starts none.
fn split(name: &str) -> (&str, &str) {
    let is_extension = |text: &str| {
        text.len() <= 7
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && text.bytes().any(|byte| byte.is_ascii_alphabetic())
    };
    name.rsplit_once('.')
        .filter(|(_, last)| is_extension(last))
        .unwrap_or((name, ""))
}

pub(super) fn extension(name: &str) -> String {
    split(name).1.to_lowercase()
}

pub(super) fn stem(name: &str) -> &str {
    split(name).0
}

/// An editor may add `.txt` to a name that has its extension already.
pub(super) fn without_extensions(name: &str) -> &str {
    let mut bare = stem(name);
    while Language::from_extension(&extension(bare)).is_some() {
        bare = stem(bare);
    }
    bare
}

pub(super) fn may_be_a_program(name: &str) -> bool {
    let extension = extension(name);
    Language::from_extension(&extension).is_some() || ["txt", ""].contains(&extension.as_str())
}

pub(super) fn is_document(name: &str) -> bool {
    ["pdf", "doc", "docx", "odt", "rtf", "pages"].contains(&extension(name).as_str())
}

/// Whether it is a document or an archive, as against a picture or a map.
pub(super) fn may_hide_text(name: &str) -> bool {
    is_document(name) || ["zip", "rar", "7z", "tar", "gz", "tgz"].contains(&extension(name).as_str())
}

/// How much a file looks like the program, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Program,
    Text,
    Notes,
    Blank,
    Refused,
    Other,
    Nothing,
}

impl Likeness {
    /// By its name and kind, without reading it.
    pub(super) fn of(file: &str, content: &Content) -> Self {
        let name = file.to_lowercase();
        match content {
            Content::EmptyFolder => Self::Nothing,
            Content::Unread => Self::Other,
            _ if Language::from_extension(&extension(&name)).is_some() => Self::Program,
            Content::Refused(_) => Self::Refused,
            _ if ["readme", "leiame", "leia-me"].iter().any(|notes| name.contains(notes)) => Self::Notes,
            _ => Self::Text,
        }
    }
}
