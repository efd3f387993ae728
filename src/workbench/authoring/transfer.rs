//! Exercises into a zip, and out of one.

use std::path::{Path, PathBuf};

use super::Parts;
use crate::files::archive::packed;
use crate::files::{FileType, Files, MemoryFiles};
use crate::grading::{ORDER_FILE, exercises_in, file_name, maps_in, skipped_in};
use crate::text::words::joined;
use crate::text::{Diagnostic, Problem, phrase};
use crate::workbench::Upload;

const MOST_EXERCISES: usize = 500;
const DEEPEST: usize = 4;
/// The name of an exercise that came as loose files.
pub(super) const NAMELESS: &str = "exercise";

pub(super) struct Named {
    pub(super) name: String,
    pub(super) parts: Parts,
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) exercises: Vec<Named>,
    /// Why each folder that seems meant for an exercise is none.
    pub(super) skipped: Vec<Diagnostic>,
}

pub(super) fn zip_of(exercises: &[Named]) -> Vec<u8> {
    let order = joined(exercises.iter().map(|it| &it.name), "\n") + "\n";
    let files = exercises
        .iter()
        .flat_map(|Named { name, parts }| parts.iter().map(move |(path, bytes)| (format!("{name}/{path}"), bytes)));
    packed(files.chain([(ORDER_FILE.to_owned(), order.as_bytes())]))
}

/// Every exercise in some zips and loose files. One that is wrong refuses them all.
pub(super) fn exercises_among(uploads: &[Upload]) -> Result<Found, Diagnostic> {
    let (mut loose, mut found) = (MemoryFiles::new(), Found::default());
    for Upload { name, bytes } in uploads {
        match name.rsplit_once('.') {
            Some((stem, extension)) if extension.eq_ignore_ascii_case("zip") => {
                gather(&MemoryFiles::from_zip(name, bytes)?, stem, &mut found)?;
            }
            _ => loose.insert(name, bytes.as_slice()),
        }
    }
    gather(&loose, NAMELESS, &mut found)?;
    if !(1..=MOST_EXERCISES).contains(&found.exercises.len()) {
        let message = phrase!(
            "This must hold from 1 to {MOST_EXERCISES} exercises, each a folder with a .map or .world file.",
            "Isto deve conter de 1 a {MOST_EXERCISES} exercícios, cada um uma pasta com um arquivo .map ou .world."
        );
        return Err(Problem::new("no-maps", message).in_file(uploads.first().map_or("", |it| &it.name)));
    }
    Ok(found)
}

/// `name` is for an exercise whose files are in no folder.
fn gather(files: &dyn Files, name: &str, found: &mut Found) -> Result<(), Diagnostic> {
    for folder in folders_within(files, Path::new(""), &mut found.skipped)
        .into_iter()
        .take(MOST_EXERCISES + 1)
    {
        let name = Some(file_name(&folder))
            .filter(|it| !it.is_empty())
            .unwrap_or(name.to_owned());
        let parts = Parts::read(files, &folder)?;
        parts.exercise(&name)?;
        found.exercises.push(Named { name, parts });
    }
    Ok(())
}

fn folders_within(files: &dyn Files, folder: &Path, skipped: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
    let mut exercises = exercises_in(files, folder).unwrap_or_default();
    if exercises.is_empty() && maps_in(files, folder).is_ok() {
        return vec![folder.to_owned()];
    }
    skipped.extend(skipped_in(files, folder));
    for entry in files.list(folder).unwrap_or_default() {
        let inner = folder.join(&entry.name);
        let is_wrapper =
            entry.file_type == FileType::Folder && !file_name(&inner).starts_with('.') && !exercises.contains(&inner);
        if is_wrapper && inner.components().count() <= DEEPEST {
            exercises.extend(folders_within(files, &inner, skipped));
        }
    }
    exercises
}
