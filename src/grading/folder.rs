//! Finds the files in an exercise's folder.

use std::path::{Path, PathBuf};

use crate::files::Files;
use crate::text::words::{composed, natural_order};
use crate::text::{Diagnostic, FileKind, Phrase, Problem, Source, phrase};

/// Lists the folders of the exercises beside it, one on each line.
pub(crate) const ORDER_FILE: &str = "order.txt";

/// The maps and Stage worlds directly in `folder`, in natural order.
pub(crate) fn maps_in(files: &dyn Files, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let maps = files_in(files, folder, &["map", "world"])?;
    if maps.is_empty() {
        let message = phrase!(
            "This folder holds no .map or .world file.",
            "Esta pasta não tem nenhum arquivo .map ou .world."
        );
        let misnamed = misnamed_files(files, folder).into_iter().next();
        let problem = Problem::new("no-maps", message);
        return Err(match misnamed {
            Some(file) => problem
                .help(Phrase::new(|lang| file.message(lang).to_owned()))
                .at_path(folder),
            None => problem.at_path(folder),
        });
    }
    Ok(maps)
}

/// Warns of each map or goal to whose name an editor has added `.txt`.
pub(super) fn misnamed_files(files: &dyn Files, folder: &Path) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for path in files_in(files, folder, &["txt"]).unwrap_or_default() {
        let (name, meant) = (file_name(&path), file_name(&path.with_extension("")));
        if [".map", ".world", ".goal"]
            .iter()
            .any(|ending| meant.to_lowercase().ends_with(ending))
        {
            let message = phrase!(
                "{name} is not used, because its name ends in .txt. Rename it to {meant}",
                "{name} não é usado, porque seu nome termina em .txt. Renomeie-o para {meant}"
            );
            warnings.push(Problem::new("misnamed-map", message).warning_in(&path.to_string_lossy()));
        }
    }
    warnings
}

/// The folders in `root` that hold maps: those that its order file lists, and then the rest in natural order.
pub(crate) fn exercises_in(files: &dyn Files, root: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut folders = children(files, root)?;
    folders.retain(|child| maps_in(files, child).is_ok());
    if let Ok(order) = Source::read(files, &root.join(ORDER_FILE), FileKind::Data) {
        let place = |folder: &Path| order.text().lines().position(|line| line.trim() == file_name(folder));
        folders.sort_by_cached_key(|folder| place(folder).unwrap_or(usize::MAX));
    }
    Ok(folders)
}

/// A warning for each folder in `root` that has no map, and yet seems meant for an exercise.
pub(crate) fn skipped_in(files: &dyn Files, root: &Path) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for folder in children(files, root).unwrap_or_default() {
        let has_parts = files_in(files, &folder, &["toml", "goal"]).is_ok_and(|parts| {
            parts
                .iter()
                .any(|part| part.ends_with("exercise.toml") || part.extension().is_some_and(|it| it == "goal"))
        });
        if let Err(error) = maps_in(files, &folder)
            && (has_parts || !misnamed_files(files, &folder).is_empty())
        {
            warnings.push(error.into_warning());
        }
    }
    warnings
}

fn children(files: &dyn Files, root: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = files.list(root).map_err(|error| Diagnostic::unreadable(root, &error))?;
    let mut children: Vec<_> = entries.iter().map(|child| root.join(&child.name)).collect();
    children.sort_by_cached_key(|child| natural_order(&child.to_string_lossy()));
    Ok(children)
}

pub(super) fn files_in(files: &dyn Files, folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = files
        .list(folder)
        .map_err(|error| Diagnostic::unreadable(folder, &error))?;
    let mut paths: Vec<_> = entries.iter().map(|entry| folder.join(&entry.name)).collect();
    paths.retain(|path| {
        !file_name(path).starts_with('.')
            && path
                .extension()
                .is_some_and(|it| extensions.iter().any(|known| it.eq_ignore_ascii_case(known)))
    });
    paths.sort_by_cached_key(|path| natural_order(&file_name(path)));
    Ok(paths)
}

pub(crate) fn file_name(path: &Path) -> String {
    composed(&path.file_name().unwrap_or_default().to_string_lossy())
}
