//! The files of one exercise, in memory.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use crate::files::names::is_safe;
use crate::files::watched::opened_by;
use crate::files::{FileType, Files, MemoryFiles};
use crate::grading::{Exercise, SETTINGS_FILE};
use crate::text::words::composed;
use crate::text::{Diagnostic, FileKind, Problem, Source, phrase};

const MOST_BYTES: usize = 64 << 20;
const DEEPEST: usize = 6;

/// By their paths within the folder, each part of which is safe on every system.
#[derive(Clone, Default, PartialEq, Hash)]
pub(crate) struct Parts(BTreeMap<String, Vec<u8>>);

impl Parts {
    /// Hidden files are left out. No link is followed.
    pub(crate) fn read(files: &dyn Files, folder: &Path) -> Result<Self, Diagnostic> {
        let (mut parts, mut room) = (Self::default(), MOST_BYTES);
        let mut pending = vec![(folder.to_owned(), String::new())];
        while let Some((inner, prefix)) = pending.pop() {
            for entry in files
                .list(&inner)
                .map_err(|error| Diagnostic::unreadable(&inner, &error))?
            {
                let (path, name) = (inner.join(&entry.name), composed(&entry.name.to_string_lossy()));
                if name.starts_with('.') {
                    continue;
                }
                let is_portable = is_safe(&name) && prefix.matches('/').count() < DEEPEST;
                match entry.file_type {
                    FileType::Folder if is_portable => pending.push((path, format!("{prefix}{name}/"))),
                    FileType::File if is_portable => {
                        let bytes = files.bytes(&path, FileKind::Data)?;
                        room = room.checked_sub(bytes.len()).ok_or_else(|| too_large(folder))?;
                        parts.0.insert(format!("{prefix}{name}"), bytes);
                    }
                    _ => return Err(not_portable(&path)),
                }
            }
        }
        Ok(parts)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice()))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub(super) fn source(&self, name: &str) -> Option<Source> {
        Source::new(name, self.0.get(name)?).ok()
    }

    /// `name` must be one of ours, or one that is here already.
    pub(super) fn put(&mut self, name: &str, text: String) {
        self.0.insert(name.to_owned(), text.into_bytes());
    }

    pub(super) fn remove(&mut self, name: &str) {
        self.0.remove(name);
    }

    /// Changes with any file.
    pub(super) fn fingerprint(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish().to_string()
    }

    /// In the letter case that it has here.
    pub(super) fn settings_file(&self) -> String {
        let found = self.0.keys().find(|name| name.eq_ignore_ascii_case(SETTINGS_FILE));
        found.map_or(SETTINGS_FILE, String::as_str).to_owned()
    }

    /// Drops every file that the exercise does not read.
    pub(super) fn keep_what_is_read(&mut self) {
        let (mut files, folder) = (MemoryFiles::new(), Path::new("exercise"));
        self.copy_to(&mut files, folder);
        let opened = opened_by(&files, |files| {
            let _ = Exercise::read(files, folder);
        });
        self.0.retain(|name, _| opened.contains(&folder.join(name)));
    }

    /// Messages name its files from `id` on.
    pub(super) fn exercise(&self, id: &str) -> Result<Exercise, Diagnostic> {
        let mut files = MemoryFiles::new();
        self.copy_to(&mut files, Path::new(id));
        Exercise::read(&files, Path::new(id))
    }

    pub(crate) fn copy_to(&self, files: &mut MemoryFiles, folder: &Path) {
        for (path, bytes) in self.iter() {
            files.insert(folder.join(path), bytes);
        }
    }
}

fn too_large(folder: &Path) -> Diagnostic {
    let most = MOST_BYTES >> 20;
    let message = phrase!(
        "An exercise's files may take {most} MiB in all.",
        "Os arquivos de um exercício podem ocupar {most} MiB ao todo."
    );
    Problem::new("file-too-large", message).at_path(folder)
}

fn not_portable(path: &Path) -> Diagnostic {
    let message = phrase!(
        "This is a link, lies too deep, or has a name that not every system allows, so its exercise cannot be copied.",
        "Isto é um link, está fundo demais ou tem um nome que nem todo sistema aceita, então seu exercício não pode ser copiado."
    );
    Problem::new("unsafe-path", message).at_path(path)
}
