//! What all requests share.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use super::pool::Pool;
use super::rate_limit::RateLimiter;
use super::refusal::Refusal;
use super::store::Store;
use crate::files::Disk;
use crate::text::{Diagnostic, Lang, Problem, phrase};
use crate::workbench::{Catalogue, Offered};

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
    catalogue: Arc<Catalogue>,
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

impl Site {
    pub(crate) fn open(settings: &Settings) -> Result<Self, Diagnostic> {
        let catalogue = Catalogue::read(&Disk, &settings.exercises)?;
        let mut folder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder
            .recursive(true)
            .create(&settings.data)
            .map_err(|error| Diagnostic::unwritable(&settings.data, &error))?;
        let store = Store::open(&settings.data.join(DATABASE_FILE))?;
        for offered in &catalogue.exercises {
            store.unmark_outdated(offered.id.clone(), offered.edition);
        }
        Ok(Self {
            catalogue: Arc::new(catalogue),
            store,
            secret: secret(settings.data.join(SECRET_FILE))?,
            pool: Pool::new(),
            limiter: RateLimiter::new(settings.rate),
            lang: settings.lang,
        })
    }

    pub(crate) fn catalogue(&self) -> Arc<Catalogue> {
        Arc::clone(&self.catalogue)
    }

    pub(super) fn exercise(&self, id: &str) -> Result<Arc<Offered>, Refusal> {
        self.catalogue().get(id).cloned().ok_or(Refusal::NotFound)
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
