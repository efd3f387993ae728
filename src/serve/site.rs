//! What all requests share.

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use super::class_list::ClassList;
use super::exercise_folder::ExerciseFolder;
use super::pool::Pool;
use super::rate_limit::RateLimiter;
use super::refusal::Refusal;
use super::secret::{Secret, secret};
use super::store::Store;
use crate::files::Disk;
use crate::text::{Diagnostic, Lang};
use crate::workbench::{Catalogue, Offered};

pub(super) const SECRET_FILE: &str = "teacher-secret.txt";
pub(super) const DATABASE_FILE: &str = "submissions.sqlite";
/// An address may make this many seconds' worth of requests at once.
const BURST_SECONDS: f64 = 20.0;

pub(crate) struct Settings {
    pub(crate) exercises: PathBuf,
    pub(crate) data: PathBuf,
    /// For a browser that asks for neither English nor Portuguese.
    pub(crate) lang: Lang,
    /// Requests a second from one address, over time.
    pub(crate) rate: u32,
}

pub(crate) struct Site {
    catalogue: RwLock<Arc<Catalogue>>,
    /// Held while exercises are read to be changed.
    pub(super) folder: Mutex<ExerciseFolder>,
    pub(super) store: Store,
    pub(super) class_list: ClassList,
    pub(super) pool: Pool,
    pub(super) limiter: RateLimiter,
    pub(super) lang: Lang,
    pub(crate) secret: Secret,
    /// Signs in the browser that the site itself opens, once.
    pub(super) entry_key: Mutex<Option<String>>,
    /// Where other computers can reach it, once it listens.
    pub(super) class_addresses: OnceLock<Vec<String>>,
}

impl Site {
    pub(crate) fn open(settings: &Settings) -> Result<Self, Diagnostic> {
        let folder = ExerciseFolder::open(&settings.exercises)?;
        let catalogue = Catalogue::read(&Disk, &settings.exercises)?;
        let mut data = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut data, 0o700);
        data.recursive(true)
            .create(&settings.data)
            .map_err(|error| Diagnostic::unwritable(&settings.data, &error))?;
        let (store, pupils) = Store::open(&settings.data.join(DATABASE_FILE))?;
        let rate = f64::from(settings.rate);
        let site = Self {
            catalogue: RwLock::default(),
            folder: Mutex::new(folder),
            store,
            class_list: ClassList::new(pupils),
            pool: Pool::new(),
            limiter: RateLimiter::new(rate, rate * BURST_SECONDS),
            lang: settings.lang,
            secret: secret(settings.data.join(SECRET_FILE))?,
            entry_key: Mutex::default(),
            class_addresses: OnceLock::new(),
        };
        site.offer(catalogue);
        Ok(site)
    }

    /// In place of the exercises so far. The submissions of each that has changed are graded again.
    pub(super) fn offer(&self, catalogue: Catalogue) {
        let (before, now) = (self.catalogue(), Arc::new(catalogue));
        *self.catalogue.write().unwrap_or_else(PoisonError::into_inner) = Arc::clone(&now);
        for offered in &now.exercises {
            if before.get(&offered.id).is_none_or(|old| old.edition != offered.edition) {
                self.store.doubt_outdated(offered.id.clone(), offered.edition);
            }
        }
    }

    pub(crate) fn catalogue(&self) -> Arc<Catalogue> {
        Arc::clone(&self.catalogue.read().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn exercise(&self, id: &str) -> Result<Arc<Offered>, Refusal> {
        self.catalogue().get(id).cloned().ok_or(Refusal::NotFound)
    }
}
