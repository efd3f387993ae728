//! Finds the files in an exercise's folder.

use std::path::{Path, PathBuf};

use crate::files::Files;
use crate::text::words::{composed, natural_order};
use crate::text::{Diagnostic, Problem, phrase};

/// The maps and Stage worlds directly in `folder`, in natural order.
pub(crate) fn maps_in(files: &dyn Files, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let maps = files_in(files, folder, &["map", "world"])?;
    if maps.is_empty() {
        let message = phrase!(
            "This folder holds no .map or .world file.",
            "Esta pasta não tem nenhum arquivo .map ou .world."
        );
        return Err(Problem::new("no-maps", message).at_path(folder));
    }
    Ok(maps)
}

/// The folders in `root` that hold maps, in natural order.
pub(crate) fn exercises_in(files: &dyn Files, root: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let children = files.list(root).map_err(|error| Diagnostic::unreadable(root, &error))?;
    let mut folders: Vec<_> = children.iter().map(|child| root.join(&child.name)).collect();
    folders.retain(|child| maps_in(files, child).is_ok());
    folders.sort_by_cached_key(|folder| natural_order(&folder.to_string_lossy()));
    Ok(folders)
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

pub(super) fn file_name(path: &Path) -> String {
    composed(&path.file_name().unwrap_or_default().to_string_lossy())
}
