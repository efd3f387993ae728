//! A zip of the database and the exercises. The secret stays behind, since a backup is passed around.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError};

use axum::Extension;
use axum::extract::State;

use super::downloads::download;
use crate::files::archive::packed;
use crate::files::watched::opened_by;
use crate::files::{Disk, FileType, Files};
use crate::grading::{exercises_in, file_name, maps_in, skipped_in};
use crate::report::wording::mending;
use crate::serve::caller::Teacher;
use crate::serve::pages::Page;
use crate::serve::refusal::Refusal;
use crate::serve::site::{DATABASE_FILE, SECRET_FILE, Site};
use crate::text::words::joined;
use crate::text::{Diagnostic, FileKind, Lang, Problem, phrase};
use crate::workbench::Catalogue;

pub(in crate::serve) async fn backup(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
) -> Page {
    let database = site.store.copy().await?;
    let pack = move || {
        let folder = site.folder.lock().unwrap_or_else(PoisonError::into_inner);
        let root = Disk.resolve(&folder.root);
        // A lone exercise keeps its folder's name, which its hand-ins go by.
        let base = root.parent().filter(|_| site.catalogue().is_single).unwrap_or(&root);
        let mut files = vec![(format!("robo2csp-data/{DATABASE_FILE}"), database)];
        let mut left_out = Vec::new();
        for path in files_of_exercises(&root) {
            match entry(base, &path) {
                Ok(entry) => files.push(entry),
                Err(reason) => left_out.push(mending::in_its_file(lang, &reason)),
            }
        }
        let mut name = "robo2csp-backup.zip";
        if !left_out.is_empty() {
            name = lang.pick("robo2csp-backup-incomplete.zip", "robo2csp-backup-incompleto.zip");
            files.push((
                lang.pick("left-out.txt", "de-fora.txt").to_owned(),
                left_out.join("\n").into_bytes(),
            ));
        }
        download(name, "application/zip", packed(files))
    };
    tokio::task::spawn_blocking(pack).await.map_err(|_| Refusal::Crashed)
}

/// All that is in the folder of any exercise, even a broken one, and all that an exercise reads from elsewhere.
fn files_of_exercises(root: &Path) -> BTreeSet<PathBuf> {
    let mut paths = opened_by(&Disk, |files| {
        let _ = Catalogue::read(files, root);
    });
    let mut folders = exercises_in(&Disk, root).unwrap_or_default();
    if folders.is_empty() && maps_in(&Disk, root).is_ok() {
        folders.push(root.to_owned());
    }
    folders.extend(skipped_in(&Disk, root).iter().map(|reason| reason.file().into()));
    while let Some(folder) = folders.pop() {
        for entry in Disk.list(&folder).unwrap_or_default() {
            let path = folder.join(&entry.name);
            let name = file_name(&path);
            if name.starts_with('.') || name.starts_with(DATABASE_FILE) || name == SECRET_FILE {
                continue;
            }
            match entry.file_type {
                FileType::Folder => folders.push(path),
                FileType::File => {
                    paths.insert(Disk.resolve(&path));
                }
                FileType::Other => {}
            }
        }
    }
    paths
}

fn entry(base: &Path, path: &Path) -> Result<(String, Vec<u8>), Diagnostic> {
    let message = phrase!(
        "This lies outside the folder of exercises, so keep a copy of it yourself.",
        "Isto fica fora da pasta de exercícios, então guarde você uma cópia."
    );
    let within = path
        .strip_prefix(base)
        .map_err(|_| Problem::new("unsafe-path", message).at_path(path))?;
    let name = joined(within.iter().map(|part| part.to_string_lossy()), "/");
    let files: &dyn Files = &Disk;
    Ok((format!("exercises/{name}"), files.bytes(path, FileKind::Data)?))
}
