//! A folder of results, which is filled out of sight and then put in place.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::files::{folder_of, holds, over_an_input, staging};
use crate::grading::RESULTS_MARKER;
use crate::language::Language;
use crate::text::{Diagnostic, Problem, phrase};

pub(super) struct ResultsFolder<'a> {
    target: &'a Path,
    inputs: &'a [PathBuf],
    stage: TempDir,
    /// Whether an entry by this name in the target is ours to replace or remove.
    is_ours: Box<dyn Fn(&str) -> bool + Sync>,
}

impl<'a> ResultsFolder<'a> {
    /// For grades. The folder is marked, and only in a marked folder are the `names` of earlier results replaced.
    pub(super) fn marked(target: &'a Path, inputs: &'a [PathBuf], names: &'static [&str]) -> Result<Self, Diagnostic> {
        if inputs.iter().any(|input| holds(target, input) && holds(input, target)) {
            return Err(over_an_input(target));
        }
        let was_marked = target.join(RESULTS_MARKER).exists();
        let folder = Self::new(
            target,
            inputs,
            Box::new(move |name| was_marked && (name == RESULTS_MARKER || names.contains(&name))),
        )?;
        folder.write(RESULTS_MARKER, b"").map(|()| folder)
    }

    /// For a corpus, whose folder holds nothing else of ours. The numbered files of an earlier one are replaced.
    pub(super) fn of_plain_files(target: &'a Path, inputs: &'a [PathBuf]) -> Result<Self, Diagnostic> {
        let is_numbered = |(stem, extension): (&str, &str)| {
            stem.len() == 6
                && stem.starts_with(['0', '1', '2'])
                && stem.parse::<u32>().is_ok()
                && (extension == "txt" || Language::all().any(|language| language.extension() == extension))
        };
        Self::new(
            target,
            inputs,
            Box::new(move |name| name.split_once('.').is_some_and(is_numbered)),
        )
    }

    fn new(
        target: &'a Path,
        inputs: &'a [PathBuf],
        is_ours: Box<dyn Fn(&str) -> bool + Sync>,
    ) -> Result<Self, Diagnostic> {
        let stage = || {
            if target.exists() {
                return staging(0o777).tempdir_in(target);
            }
            fs::create_dir_all(folder_of(target))?;
            staging(0o777).tempdir_in(folder_of(target))
        };
        Ok(Self {
            target,
            inputs,
            is_ours,
            stage: stage().map_err(|error| Diagnostic::unwritable(target, &error))?,
        })
    }

    pub(super) fn add_folder(&self, name: &str) -> Result<(), Diagnostic> {
        fs::create_dir(self.stage.path().join(name))
            .map_err(|error| Diagnostic::unwritable(&self.target.join(name), &error))
    }

    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
        fs::write(self.stage.path().join(name), bytes)
            .map_err(|error| Diagnostic::unwritable(&self.target.join(name), &error))
    }

    pub(super) fn publish(self) -> Result<(), Diagnostic> {
        let unwritable = |error| Diagnostic::unwritable(self.target, &error);
        if !self.target.exists() {
            return fs::rename(self.stage.path(), self.target).map_err(unwritable);
        }
        let new = names_in(self.stage.path()).map_err(unwritable)?;
        let mut old = names_in(self.target).map_err(unwritable)?;
        old.retain(|name| (self.is_ours)(&name.to_string_lossy()) || new.binary_search(name).is_ok());
        for name in &old {
            let path = self.target.join(name);
            if self.inputs.iter().any(|input| holds(&path, input)) {
                return Err(over_an_input(&path));
            }
            if !(self.is_ours)(&name.to_string_lossy()) {
                let message = phrase!(
                    "This is in the way, and robo2csp did not write it.",
                    "Isto está no caminho, e não foi o robo2csp que o gravou."
                );
                return Err(Problem::new("output-exists", message)
                    .help(phrase!(
                        "Choose another folder with --out.",
                        "Escolha outra pasta com --out."
                    ))
                    .at_path(&path));
            }
        }
        // The old results leave before the new ones come, so that the two are never seen mixed.
        let bin = staging(0o700).tempdir_in(self.target).map_err(unwritable)?;
        let leaving = old.iter().map(|name| [self.target.join(name), bin.path().join(name)]);
        let coming = new
            .iter()
            .map(|name| [self.stage.path().join(name), self.target.join(name)]);
        rename_all(&leaving.chain(coming).collect::<Vec<_>>())
    }
}

/// All or none. Windows will not move a file that is open, as in Excel.
fn rename_all(moves: &[[PathBuf; 2]]) -> Result<(), Diagnostic> {
    for (done, [from, to]) in moves.iter().enumerate() {
        if let Err(error) = fs::rename(from, to) {
            for [from, to] in moves[..done].iter().rev() {
                let _ = fs::rename(to, from);
            }
            return Err(Diagnostic::unwritable(from, &error).with_help(phrase!(
                "If another program has it open, close that, and try again. The earlier results are as they were.",
                "Se outro programa está com isto aberto, feche-o e tente de novo. Os resultados anteriores ficaram como estavam."
            )));
        }
    }
    Ok(())
}

fn names_in(folder: &Path) -> io::Result<Vec<OsString>> {
    let mut names = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<io::Result<Vec<_>>>()?;
    names.sort_unstable();
    Ok(names)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let [old, aside, missing] = ["old", "aside", "missing"].map(|name| folder.path().join(name));
        std::fs::write(&old, "grades").unwrap();
        assert!(super::rename_all(&[[old.clone(), aside.clone()], [missing, old.clone()]]).is_err());
        assert!(old.exists() && !aside.exists());
    }
}
