//! Learns which files something needs, by watching it read them.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{FileType, Files, FolderEntry, Stream};

/// The resolved path of each file that `read` opens.
pub(crate) fn opened_by(files: &dyn Files, read: impl FnOnce(&dyn Files)) -> BTreeSet<PathBuf> {
    let watched = Watched {
        files,
        opened: Mutex::default(),
    };
    read(&watched);
    watched.opened.into_inner().unwrap_or_else(PoisonError::into_inner)
}

struct Watched<'f> {
    files: &'f dyn Files,
    opened: Mutex<BTreeSet<PathBuf>>,
}

impl Files for Watched<'_> {
    fn file_type(&self, path: &Path) -> io::Result<FileType> {
        self.files.file_type(path)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream + '_>> {
        let stream = self.files.open(path)?;
        self.opened
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(self.resolve(path));
        Ok(stream)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        self.files.list(folder)
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        self.files.resolve(path)
    }
}
