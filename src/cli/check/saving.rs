//! The files that a check writes beside its answer.

use std::path::{Path, PathBuf};

use crate::cli::files;
use crate::csp::own_questions::{OpenModel, OwnQuestions};
use crate::engine::{Limits, Task, Verdict};
use crate::program::Program;
use crate::report::html;
use crate::text::{Diagnostic, Lang, tr};

pub(super) struct Saver<'a> {
    lang: Lang,
    /// These are never written over.
    inputs: Vec<&'a str>,
    /// A sentence for each file written.
    pub(super) receipts: Vec<String>,
}

impl<'a> Saver<'a> {
    pub(super) fn new(lang: Lang, inputs: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            lang,
            inputs: inputs.into_iter().collect(),
            receipts: Vec::new(),
        }
    }

    pub(super) fn models(
        &mut self,
        named: Option<&Path>,
        tasks: &[Task<'_>],
        questions: &OwnQuestions,
    ) -> Result<(), Diagnostic> {
        for task in tasks {
            let model = questions.model(task.program, task.world, task.goal)?;
            self.model(named, task.program, task.world.name(), tasks.len(), &model)?;
        }
        Ok(())
    }

    /// For one of so many `maps`.
    pub(super) fn model(
        &mut self,
        named: Option<&Path>,
        program: &Program,
        map: &str,
        maps: usize,
        model: &OpenModel,
    ) -> Result<(), Diagnostic> {
        let path = model_path(named, program, map, maps);
        self.write(&path, model.script.text())?;
        self.receipts.push(tr!(
            self.lang,
            "The model is kept in {}.",
            "O modelo foi guardado em {}.",
            path.display()
        ));
        Ok(())
    }

    pub(super) fn failing_map(&mut self, path: &Path, map: &str) -> Result<(), Diagnostic> {
        self.write(path, map)?;
        self.receipts.push(tr!(
            self.lang,
            "The failing map is saved in {}.",
            "O mapa que falha foi salvo em {}.",
            path.display()
        ));
        Ok(())
    }

    pub(super) fn replay(
        &mut self,
        path: &Path,
        program: &str,
        checks: &[(Task<'_>, &Verdict)],
        diagnostics: &[Diagnostic],
        limits: Limits,
    ) -> Result<(), Diagnostic> {
        self.write(
            path,
            &html::replay_page(self.lang, program, checks, diagnostics, limits),
        )?;
        self.receipts.push(tr!(
            self.lang,
            "The replay is in {}.",
            "A reprodução está em {}.",
            path.display()
        ));
        Ok(())
    }

    fn write(&self, path: &Path, content: &str) -> Result<(), Diagnostic> {
        files::write(path, content, self.inputs.iter().copied())
    }
}

fn model_path(named: Option<&Path>, program: &Program, map: &str, maps: usize) -> PathBuf {
    let stem = |path: &Path| {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(['(', ')'], "")
            .replace(' ', "-")
    };
    let own_name = |base: &Path| format!("{}.{}.csp", stem(base), stem(Path::new(map)));
    match named {
        Some(folder) if folder.is_dir() => folder.join(own_name(Path::new(program.source().name()))),
        Some(path) if maps == 1 => path.to_owned(),
        Some(path) => path.with_file_name(own_name(path)),
        None => own_name(Path::new(program.source().name())).into(),
    }
}
