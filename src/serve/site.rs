//! What all requests share.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::pool::Pool;
use super::rate_limit::RateLimiter;
use super::refusal::Refusal;
use super::store::{Edition, Store};
use crate::files::Disk;
use crate::grading::{Exercise, exercises_in, maps_in};
use crate::language::Language;
use crate::report::html::Scene;
use crate::text::words::composed;
use crate::text::{Diagnostic, Lang, Problem, phrase};

const SECRET_FILE: &str = "teacher-secret.txt";
const DATABASE_FILE: &str = "submissions.sqlite";

pub(crate) struct Settings {
    pub(crate) exercises: PathBuf,
    pub(crate) data: PathBuf,
    /// For a browser that asks for neither English nor Portuguese.
    pub(crate) lang: Lang,
    /// Requests a second from one address, over time.
    pub(crate) rate: u32,
}

pub(crate) struct Site {
    pub(super) exercises: Vec<Arc<OfferedExercise>>,
    pub(super) store: Store,
    pub(super) pool: Pool,
    pub(super) limiter: RateLimiter,
    pub(super) lang: Lang,
    pub(crate) secret: Secret,
}

pub(crate) struct Secret {
    pub(crate) text: String,
    pub(crate) path: PathBuf,
    pub(crate) is_new: bool,
}

pub(super) struct OfferedExercise {
    /// Its folder's name.
    pub(super) id: String,
    pub(super) exercise: Exercise,
    pub(super) edition: Edition,
    /// For each language, a scene for each map.
    scenes: [Vec<Arc<Scene>>; 2],
}

impl OfferedExercise {
    fn read(folder: &Path) -> Result<Arc<Self>, Diagnostic> {
        let exercise = Exercise::read(&Disk, folder)?;
        let language = exercise.language.unwrap_or(Language::USUAL);
        let scenes = [Lang::En, Lang::Pt].map(|lang| {
            exercise
                .maps
                .iter()
                .map(|map| Arc::new(Scene::new(lang, &map.world, map.goal.as_ref(), language)))
                .collect()
        });
        let id = composed(
            &std::path::absolute(folder)
                .unwrap_or_default()
                .components()
                .next_back()
                .map(|name| name.as_os_str().to_string_lossy().into_owned())
                .unwrap_or_default(),
        );
        Ok(Arc::new(Self {
            id,
            edition: Edition::of(&exercise),
            exercise,
            scenes,
        }))
    }

    pub(super) fn scenes(&self, lang: Lang) -> &[Arc<Scene>] {
        lang.pick(&self.scenes[0], &self.scenes[1])
    }
}

impl Site {
    pub(crate) fn open(settings: &Settings) -> Result<Self, Diagnostic> {
        let exercises: Vec<_> = exercise_folders(&settings.exercises)?
            .iter()
            .map(|folder| OfferedExercise::read(folder))
            .collect::<Result<_, _>>()?;
        let mut folder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder
            .recursive(true)
            .create(&settings.data)
            .map_err(|error| Diagnostic::unwritable(&settings.data, &error))?;
        let store = Store::open(&settings.data.join(DATABASE_FILE))?;
        for offered in &exercises {
            store.unmark_outdated(offered.id.clone(), offered.edition);
        }
        Ok(Self {
            exercises,
            store,
            secret: secret(settings.data.join(SECRET_FILE))?,
            pool: Pool::new(),
            limiter: RateLimiter::new(settings.rate),
            lang: settings.lang,
        })
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.exercises.iter().flat_map(|offered| &offered.exercise.warnings)
    }

    pub(super) fn exercise(&self, id: &str) -> Result<Arc<OfferedExercise>, Refusal> {
        self.exercises
            .iter()
            .find(|offered| offered.id == id)
            .cloned()
            .ok_or(Refusal::NotFound)
    }
}

/// The folders in `root` that hold maps, or else `root` itself.
fn exercise_folders(root: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let folders = exercises_in(&Disk, root)?;
    if folders.is_empty() {
        maps_in(&Disk, root).map(|_| vec![root.to_owned()])
    } else {
        Ok(folders)
    }
}

/// 128 random bits, in hexadecimal.
pub(super) fn unguessable() -> std::io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

fn secret(path: PathBuf) -> Result<Secret, Diagnostic> {
    const SHORTEST: usize = 12;
    let is_new = !path.exists();
    if is_new {
        // A temporary file is readable by its owner alone, and is renamed whole.
        let create = || {
            let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
            writeln!(file, "{}", unguessable()?)?;
            file.as_file().sync_all()?;
            Ok(file.persist(&path)?)
        };
        create().map_err(|error| Diagnostic::unwritable(&path, &error))?;
    }
    let text = fs::read_to_string(&path)
        .map_err(|error| Diagnostic::unreadable(&path, &error))?
        .trim()
        .to_owned();
    if text.len() < SHORTEST
        || !text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    {
        let message = phrase!(
            "The secret must be at least {SHORTEST} letters, digits or hyphens. Delete this file to have a new one made.",
            "O segredo deve ter pelo menos {SHORTEST} letras, dígitos ou hífens. Apague este arquivo para que outro seja criado."
        );
        return Err(Problem::new("weak-secret", message).at_path(&path));
    }
    Ok(Secret { text, path, is_new })
}
