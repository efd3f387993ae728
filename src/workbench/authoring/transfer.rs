//! Exercises into a zip, and out of one.

use std::path::{Path, PathBuf};

use super::Parts;
use crate::files::archive::packed;
use crate::files::{FileType, Files, MemoryFiles};
use crate::grading::{ORDER_FILE, exercises_in, file_name, maps_in};
use crate::text::words::joined;
use crate::text::{Diagnostic, Problem, phrase};
use crate::workbench::Upload;

const MOST_EXERCISES: usize = 500;
const DEEPEST: usize = 4;

pub(super) struct Named {
    pub(super) name: String,
    pub(super) parts: Parts,
}

pub(super) fn zip_of(exercises: &[Named]) -> Vec<u8> {
    let order = joined(exercises.iter().map(|it| &it.name), "\n") + "\n";
    let files = exercises
        .iter()
        .flat_map(|Named { name, parts }| parts.iter().map(move |(path, bytes)| (format!("{name}/{path}"), bytes)));
    packed(files.chain([(ORDER_FILE.to_owned(), order.as_bytes())]))
}

/// Every exercise in some zips and loose files. One that is wrong refuses them all.
pub(super) fn exercises_among(uploads: &[Upload]) -> Result<Vec<Named>, Diagnostic> {
    let (mut loose, mut found) = (MemoryFiles::new(), Vec::new());
    for Upload { name, bytes } in uploads {
        match name.rsplit_once('.') {
            Some((stem, extension)) if extension.eq_ignore_ascii_case("zip") => {
                gather(&MemoryFiles::from_zip(name, bytes)?, stem, &mut found)?;
            }
            _ => loose.insert(name, bytes.as_slice()),
        }
    }
    gather(&loose, "exercise", &mut found)?;
    if found.is_empty() || found.len() > MOST_EXERCISES {
        let message = phrase!(
            "This must hold from 1 to {MOST_EXERCISES} exercises, each a folder with a .map or .world file.",
            "Isto deve conter de 1 a {MOST_EXERCISES} exercícios, cada um uma pasta com um arquivo .map ou .world."
        );
        return Err(Problem::new("no-maps", message).in_file(uploads.first().map_or("", |it| &it.name)));
    }
    Ok(found)
}

/// `name` is for an exercise whose files are in no folder.
fn gather(files: &dyn Files, name: &str, found: &mut Vec<Named>) -> Result<(), Diagnostic> {
    for folder in folders_within(files, Path::new(""))
        .into_iter()
        .take(MOST_EXERCISES + 1)
    {
        let name = Some(file_name(&folder))
            .filter(|it| !it.is_empty())
            .unwrap_or(name.to_owned());
        let parts = Parts::read(files, &folder)?;
        parts.exercise(&name)?;
        found.push(Named { name, parts });
    }
    Ok(())
}

fn folders_within(files: &dyn Files, folder: &Path) -> Vec<PathBuf> {
    let exercises = exercises_in(files, folder).unwrap_or_default();
    if !exercises.is_empty() || folder.components().count() == DEEPEST {
        return exercises;
    }
    if maps_in(files, folder).is_ok() {
        return vec![folder.to_owned()];
    }
    let mut entries = files.list(folder).unwrap_or_default();
    entries.retain(|entry| entry.file_type == FileType::Folder && !entry.name.to_string_lossy().starts_with('.'));
    entries
        .iter()
        .flat_map(|entry| folders_within(files, &folder.join(&entry.name)))
        .collect()
}
