//! Lists the files that a class handed in, from a folder or a zip. Archives are read in memory and never unpacked.

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use rustc_hash::FxHashSet;
use zip::ZipArchive;

use super::content::{Content, extension, may_be_a_program, stem};
use super::document::{self, Document};
use crate::files::archive::{Budget, CLASS_BUDGET, STUDENT_BUDGET, archive_too_large, bad_archive, decode_name};
use crate::files::{FileType, Files};
use crate::text::words::composed;
use crate::text::{Diagnostic, FileKind, Problem, phrase};

/// A file by this name marks a folder of results, which is passed over.
pub(crate) const RESULTS_MARKER: &str = ".robo2csp-results";

const MOST_NESTED_ARCHIVES: usize = 3;
const DEEPEST_FOLDER: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// An archive counts as a folder, named without its extension.
    pub(super) folders: Vec<String>,
    pub(super) name: String,
    pub(super) content: Content,
}

fn document_at(folders: &[String], name: &str) -> Option<Document> {
    Document::at(&format!("{}/{name}", folders.join("/")), &extension(name))
}

fn is_clutter(name: &str) -> bool {
    (name.starts_with('.') && name != "..")
        || name.starts_with("~$")
        || ["__macosx", "thumbs.db", "desktop.ini"].contains(&name.to_lowercase().as_str())
}

pub(super) fn list(files: &dyn Files, path: &Path) -> Result<Vec<Entry>, Diagnostic> {
    let mut lister = Lister {
        files,
        entries: Vec::new(),
        budget: CLASS_BUDGET,
    };
    let unreadable = |error| Diagnostic::unreadable(path, &error);
    let name = composed(&path.file_name().unwrap_or_default().to_string_lossy());
    if files.file_type(path).map_err(unreadable)? == FileType::Folder {
        lister.folder(path, &[]).map_err(unreadable)?;
    } else if extension(&name) == "zip" {
        lister
            .archive(BufReader::new(files.open(path).map_err(unreadable)?), &[], 0)
            .map_err(|problem| problem.at_path(path))?;
    } else {
        lister.file(path, &[], name, false);
    }
    Ok(lister.entries)
}

struct Lister<'f> {
    files: &'f dyn Files,
    entries: Vec<Entry>,
    budget: Budget,
}

impl Lister<'_> {
    fn add(&mut self, folders: &[String], name: String, content: Content) {
        self.entries.push(Entry {
            folders: folders.to_vec(),
            name,
            content,
        });
    }

    fn folder(&mut self, path: &Path, folders: &[String]) -> std::io::Result<()> {
        let mut children = self.files.list(path)?;
        children.sort_by(|one, other| one.name.cmp(&other.name));
        let listed = self.entries.len();
        for child in &children {
            let (name, path) = (decode_name(child.name.as_encoded_bytes()), path.join(&child.name));
            let is_folder = child.file_type == FileType::Folder;
            if is_clutter(&name) || (is_folder && self.files.file_type(&path.join(RESULTS_MARKER)).is_ok()) {
                continue;
            }
            if child.file_type == FileType::File {
                self.file(&path, folders, name, children.len() == 1 && folders.is_empty());
            } else if !is_folder || folders.len() == DEEPEST_FOLDER {
                self.add(folders, name, Content::refused(not_a_plain_file()));
            } else if let Err(error) = self.folder(&path, &[folders, std::slice::from_ref(&name)].concat()) {
                let problem = Diagnostic::unreadable(&path, &error).into_problem();
                self.add(folders, name, Content::refused(problem));
            }
        }
        if self.entries.len() == listed && !folders.is_empty() {
            self.add(folders, String::new(), Content::EmptyFolder);
        }
        Ok(())
    }

    fn file(&mut self, path: &Path, folders: &[String], name: String, is_alone: bool) {
        if extension(&name) != "zip" {
            let content = if let Some(document) = document_at(folders, &name) {
                match self.files.bytes(path, FileKind::Data) {
                    Ok(bytes) => Content::of_document(document, &bytes),
                    Err(error) => Content::refused(error.into_problem()),
                }
            } else if may_be_a_program(&name) {
                Content::Stored(path.to_owned())
            } else {
                Content::Unread
            };
            return self.add(folders, name, content);
        }
        match self.files.open(path) {
            Ok(file) => self.inner_archive(BufReader::new(file), folders, name, 0, is_alone),
            Err(error) => self.add(
                folders,
                name,
                Content::refused(Diagnostic::unreadable(path, &error).into_problem()),
            ),
        }
    }

    /// An archive among the submissions. If it is bad, only its owner suffers.
    fn inner_archive(
        &mut self,
        reader: impl Read + Seek,
        folders: &[String],
        name: String,
        depth: usize,
        is_alone: bool,
    ) {
        let allowed = if is_alone {
            self.budget
        } else {
            Budget {
                bytes: STUDENT_BUDGET.bytes.min(self.budget.bytes),
                ..STUDENT_BUDGET
            }
        };
        let mut inner = Self {
            files: self.files,
            entries: Vec::new(),
            budget: allowed,
        };
        let inside = [folders, &[stem(&name).to_owned()]].concat();
        match inner.archive(reader, &inside, depth + 1) {
            Ok(()) if inner.entries.is_empty() => self.add(&inside, String::new(), Content::EmptyFolder),
            Ok(()) => {
                self.budget.bytes -= allowed.bytes - inner.budget.bytes;
                self.entries.append(&mut inner.entries);
            }
            Err(problem) => self.add(folders, name, Content::refused(problem)),
        }
    }

    fn archive(&mut self, reader: impl Read + Seek, outer: &[String], depth: usize) -> Result<(), Problem> {
        let mut archive = ZipArchive::new(reader).map_err(|_| bad_archive())?;
        if archive.len() > self.budget.entries || depth > MOST_NESTED_ARCHIVES {
            return Err(archive_too_large());
        }
        let mut empty_folders = Vec::new();
        let is_alone = archive.len() == 1 && depth == 0;
        for index in 0..archive.len() {
            let header = archive.by_index_raw(index).map_err(|_| bad_archive())?;
            let path = decode_name(header.name_raw());
            let (is_folder, is_link) = (header.is_dir(), header.is_symlink());
            drop(header);
            let mut parts: Vec<_> = path
                .split(['/', '\\'])
                .filter(|part| !["", "."].contains(part))
                .map(str::to_owned)
                .collect();
            let escapes =
                path.starts_with(['/', '\\']) || path.get(1..2) == Some(":") || parts.iter().any(|part| part == "..");
            parts.retain(|part| part != "..");
            if parts.iter().any(|part| is_clutter(part)) {
                continue;
            }
            let Some(name) = parts.pop() else { continue };
            let folders = [outer, &parts].concat();
            if escapes {
                // Its folders prove nothing about whose it is, so it must not take the place of anyone's work.
                self.add(
                    outer,
                    path.replace(['/', '\\'], "|"),
                    Content::refused(escaping_path(&path)),
                );
            } else if is_folder {
                empty_folders.push([folders, vec![name]].concat());
            } else if is_link {
                self.add(&folders, name, Content::refused(not_a_plain_file()));
            } else if extension(&name) == "zip" {
                let most = if is_alone {
                    CLASS_BUDGET.bytes
                } else {
                    STUDENT_BUDGET.bytes
                };
                match self.inflate(&mut archive, index, most, archive_too_large)? {
                    Content::Bytes(bytes) => {
                        self.budget.bytes += bytes.len() as u64;
                        self.inner_archive(Cursor::new(bytes), &folders, name, depth, is_alone);
                    }
                    refused => self.add(&folders, name, refused),
                }
            } else if let Some(document) = document_at(&folders, &name) {
                let too_large = || FileKind::Data.too_large("").into_problem();
                let content = match self.inflate(&mut archive, index, document::MOST_BYTES, too_large)? {
                    Content::Bytes(bytes) => Content::of_document(document, &bytes),
                    refused => refused,
                };
                self.add(&folders, name, content);
            } else {
                let too_large = || FileKind::Program.too_large("").into_problem();
                let content = if may_be_a_program(&name) {
                    self.inflate(&mut archive, index, FileKind::Program.max_bytes() as u64, too_large)?
                } else {
                    Content::Unread
                };
                self.add(&folders, name, content);
            }
        }
        let filled: FxHashSet<_> = self
            .entries
            .iter()
            .flat_map(|entry| {
                (1..=entry.folders.len().min(DEEPEST_FOLDER)).map(|length| entry.folders[..length].to_vec())
            })
            .collect();
        for folder in empty_folders.into_iter().filter(|folder| !filled.contains(folder)) {
            self.add(&folder, String::new(), Content::EmptyFolder);
        }
        Ok(())
    }

    /// Never reads more than `most` bytes, whatever the entry's header says. The error is for the whole archive.
    fn inflate(
        &mut self,
        archive: &mut ZipArchive<impl Read + Seek>,
        index: usize,
        most: u64,
        too_large: fn() -> Problem,
    ) -> Result<Content, Problem> {
        let mut bytes = Vec::new();
        let is_whole = match archive.by_index(index) {
            Ok(entry) if entry.size() > most => return Ok(Content::refused(too_large())),
            Ok(entry) => entry.take(most + 1).read_to_end(&mut bytes).is_ok(),
            Err(_) => false,
        };
        self.budget.bytes = self
            .budget
            .bytes
            .checked_sub(bytes.len() as u64)
            .ok_or_else(archive_too_large)?;
        Ok(match bytes.len() as u64 {
            length if length > most => Content::refused(too_large()),
            _ if is_whole => Content::Bytes(bytes),
            _ => Content::refused(bad_archive()),
        })
    }
}

fn escaping_path(path: &str) -> Problem {
    Problem::new(
        "unsafe-path",
        phrase!(
            "The path {path} leads out of the zip file, so it was refused.",
            "O caminho {path} sai do arquivo zip, por isso foi recusado."
        ),
    )
}

fn not_a_plain_file() -> Problem {
    Problem::new(
        "not-a-plain-file",
        phrase!(
            "This is a link or a device, or lies too deep, and was not opened.",
            "Isto é um atalho ou dispositivo, ou está fundo demais, e não foi aberto."
        ),
    )
}
