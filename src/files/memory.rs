//! Files held in memory.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};

use zip::ZipArchive;

use super::archive::{CLASS_BUDGET, archive_too_large, bad_archive, decode_name};
use super::{FileType, Files, FolderEntry, Stream};
use crate::text::{Diagnostic, Problem};

/// Files held in memory. A folder exists if a file is in it.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    contents: BTreeMap<PathBuf, Vec<u8>>,
    ignores_folders: bool,
}

impl MemoryFiles {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// For uploads, which come without their folders: a file is found by the last part of its path.
    pub fn flat() -> Self {
        Self {
            ignores_folders: true,
            ..Self::default()
        }
    }

    /// The files in a zip, which may unpack to 256 MiB. Messages call it `name`.
    pub fn from_zip(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Self::unpacked(bytes).map_err(|problem| problem.in_file(name))
    }

    fn unpacked(bytes: &[u8]) -> Result<Self, Problem> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| bad_archive())?;
        if archive.len() > CLASS_BUDGET.entries {
            return Err(archive_too_large());
        }
        let (mut files, mut room) = (Self::new(), CLASS_BUDGET.bytes);
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(|_| bad_archive())?;
            if !entry.is_file() {
                continue;
            }
            let path = decode_name(entry.name_raw()).replace('\\', "/");
            let mut content = Vec::new();
            entry
                .take(room + 1)
                .read_to_end(&mut content)
                .map_err(|_| bad_archive())?;
            room = room.checked_sub(content.len() as u64).ok_or_else(archive_too_large)?;
            files.insert(path, content);
        }
        Ok(files)
    }

    /// Adds a file, or replaces one.
    pub fn insert(&mut self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.contents.insert(self.resolve(path.as_ref()), bytes.into());
    }

    /// Takes away a file, or a folder with all that is in it.
    pub(crate) fn remove(&mut self, path: &Path) {
        self.contents.retain(|held, _| !held.starts_with(path));
    }

    /// The paths of all that is in `folder` at any depth, from there on.
    fn within(&self, folder: PathBuf) -> impl Iterator<Item = &Path> {
        self.contents
            .range(folder.clone()..)
            .map_while(move |(path, _)| path.strip_prefix(&folder).ok())
    }
}

impl Files for MemoryFiles {
    fn file_type(&self, path: &Path) -> io::Result<FileType> {
        match self.within(self.resolve(path)).next() {
            Some(rest) if rest == Path::new("") => Ok(FileType::File),
            Some(_) => Ok(FileType::Folder),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream + '_>> {
        match self.contents.get(&self.resolve(path)) {
            Some(bytes) => Ok(Box::new(Cursor::new(bytes))),
            None => Err(self.file_type(path).err().unwrap_or(io::ErrorKind::IsADirectory.into())),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        if self.file_type(folder)? != FileType::Folder {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        let mut entries = Vec::new();
        for path in self.within(self.resolve(folder)) {
            let mut parts = path.iter();
            let name = parts.next().unwrap_or_default().to_owned();
            let file_type = if parts.next().is_some() {
                FileType::Folder
            } else {
                FileType::File
            };
            entries.push(FolderEntry { name, file_type });
        }
        entries.dedup();
        Ok(entries)
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        if self.ignores_folders {
            return path.file_name().unwrap_or_default().into();
        }
        let mut resolved = PathBuf::new();
        for part in path.components() {
            match part {
                Component::Normal(name) => resolved.push(name),
                Component::ParentDir => {
                    resolved.pop();
                }
                Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
            }
        }
        resolved
    }
}
