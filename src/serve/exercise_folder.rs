//! Changes the folder of exercises: each exercise whole or not at all, and keeping whatever it replaces.
//!
//! An exercise is written aside, and renamed into `.incoming` once it is all on disk. From then on the change is
//! certain: if the site is killed before the two renames that put it in place, the next start makes them.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::files::Disk;
use crate::grading::{ORDER_FILE, file_name, maps_in};
use crate::text::Diagnostic;
use crate::workbench::authoring::{Change, Parts};

const INCOMING: &str = ".incoming";
/// Has a folder for each exercise, with its earlier versions numbered from 1.
const REPLACED: &str = ".replaced";

pub(super) struct ExerciseFolder {
    pub(super) root: PathBuf,
}

impl ExerciseFolder {
    pub(super) fn open(root: &Path) -> Result<Self, Diagnostic> {
        let folder = Self { root: root.to_owned() };
        for id in folder.names_in(INCOMING) {
            let path = root.join(INCOMING).join(&id);
            if !id.starts_with('.') && maps_in(&Disk, &path).is_ok() {
                folder
                    .swap_in(&id)
                    .map_err(|error| Diagnostic::unwritable(&root.join(&id), &error))?;
            }
        }
        Ok(folder)
    }

    pub(super) fn retired_ids(&self) -> Vec<String> {
        self.names_in(REPLACED)
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.root.join(folder)).into_iter().flatten().flatten();
        entries.map(|entry| file_name(&entry.path())).collect()
    }

    pub(super) fn apply(&self, change: &Change) -> Result<(), Diagnostic> {
        let (name, outcome) = match change {
            Change::Put { id, parts } => (id.as_str(), self.put(id, parts)),
            Change::Remove { id } => (id.as_str(), self.retire(id)),
            Change::Order(ids) => (ORDER_FILE, self.order(ids)),
        };
        outcome.map_err(|error| Diagnostic::unwritable(&self.root.join(name), &error))
    }

    fn put(&self, id: &str, parts: &Parts) -> io::Result<()> {
        let incoming = self.own_folder(Path::new(INCOMING))?;
        let stage = tempfile::Builder::new().prefix(".").tempdir_in(&incoming)?;
        let whole = stage.path().join(id);
        for (name, bytes) in parts.iter() {
            let path = whole.join(name);
            fs::create_dir_all(path.parent().unwrap_or(&whole))?;
            write_through(&path, bytes)?;
        }
        fs::rename(&whole, incoming.join(id))?;
        // What failed now must not happen at the next start.
        self.swap_in(id).inspect_err(|_| {
            if self.root.join(id).exists() {
                let _ = fs::remove_dir_all(incoming.join(id));
            }
        })
    }

    fn swap_in(&self, id: &str) -> io::Result<()> {
        if self.root.join(id).symlink_metadata().is_ok() {
            self.retire(id)?;
        }
        fs::rename(self.root.join(INCOMING).join(id), self.root.join(id))
    }

    fn retire(&self, id: &str) -> io::Result<()> {
        let versions = self.own_folder(&Path::new(REPLACED).join(id))?;
        let free = (1..u32::MAX)
            .map(|number| versions.join(number.to_string()))
            .find(|it| it.symlink_metadata().is_err());
        fs::rename(self.root.join(id), free.ok_or(io::ErrorKind::AlreadyExists)?)
    }

    fn order(&self, ids: &[String]) -> io::Result<()> {
        let stage = tempfile::Builder::new()
            .prefix(".")
            .tempdir_in(self.own_folder(Path::new(INCOMING))?)?;
        let path = stage.path().join(ORDER_FILE);
        write_through(&path, (ids.join("\n") + "\n").as_bytes())?;
        fs::rename(path, self.root.join(ORDER_FILE))
    }

    /// Makes it if need be. No part of it may be a link, which could lead outside.
    fn own_folder(&self, relative: &Path) -> io::Result<PathBuf> {
        let mut path = self.root.clone();
        for part in relative {
            path.push(part);
            match path.symlink_metadata() {
                Ok(found) if found.is_dir() => {}
                Ok(_) => return Err(io::ErrorKind::NotADirectory.into()),
                Err(_) => fs::create_dir(&path)?,
            }
        }
        Ok(path)
    }
}

fn write_through(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = fs::File::create_new(path)?;
    file.write_all(bytes)?;
    file.sync_all()
}
