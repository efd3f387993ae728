//! The site's database.
//!
//! One thread owns it. Whatever is waiting when that thread wakes goes into one transaction, so a whole class handing in
//! at once shares a few syncs. Nobody is answered before the sync that covers their write.

mod migration;
mod pupils;
mod submissions;

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError, mpsc};

pub(super) use pupils::Pupil;
use rusqlite::{Connection, MAIN_DB};
pub(super) use submissions::{ListedSubmission, Work};
use tokio::sync::oneshot;

use super::refusal::Refusal;
use crate::text::{Diagnostic, Problem, phrase};

/// Told whether the transaction was committed, or why not.
type Reply = Box<dyn FnOnce(Option<&rusqlite::Error>) + Send>;

enum Job {
    Query(Box<dyn FnOnce(&Connection) -> Reply + Send>),
    Close(mpsc::Sender<()>),
}

pub(super) struct Store {
    jobs: mpsc::Sender<Job>,
    health: Arc<Mutex<Health>>,
}

#[derive(Clone, Default)]
pub(super) struct Health {
    /// Grows with every change, and with every failure.
    pub(super) revision: u64,
    /// SQLite's own words for the last failure.
    pub(super) trouble: Option<String>,
    /// How many hand-ins could not be saved.
    pub(super) refused: u64,
}

impl Store {
    /// Also gives the class list.
    pub(super) fn open(path: &Path) -> Result<(Self, Vec<Pupil>), Diagnostic> {
        let unusable = |error| {
            let message = phrase!(
                "The database cannot be opened: {error}.",
                "Não foi possível abrir o banco de dados: {error}."
            );
            Problem::new("bad-database", message).at_path(path)
        };
        let mut connection = Connection::open(path).map_err(unusable)?;
        if !migration::migrate(&mut connection).map_err(unusable)? {
            let message = phrase!(
                "This database is from a newer robo2csp, or from another program. It was left as it is.",
                "Este banco de dados é de um robo2csp mais novo, ou de outro programa. Ele não foi alterado."
            );
            return Err(Problem::new("newer-format", message).at_path(path));
        }
        let pupils = pupils::all(&connection).map_err(unusable)?;
        let (jobs, waiting) = mpsc::channel();
        let health = Arc::<Mutex<Health>>::default();
        let shared = Arc::clone(&health);
        std::thread::spawn(move || work(connection, &waiting, &shared));
        Ok((Self { jobs, health }, pupils))
    }

    /// Queues `query` at once. The future only waits for its commit.
    fn ask<T, Q>(&self, query: Q) -> impl Future<Output = Result<T, Refusal>> + use<T, Q>
    where
        T: Send + 'static,
        Q: FnOnce(&Connection) -> rusqlite::Result<T> + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        let health = Arc::clone(&self.health);
        let _ = self.jobs.send(Job::Query(Box::new(move |connection| {
            let result = query(connection);
            Box::new(move |failure| {
                if let Some(error) = result.as_ref().err().or(failure) {
                    update(&health, |health| health.trouble = Some(error.to_string()));
                }
                let _ = sender.send(result.ok().filter(|_| failure.is_none()));
            })
        })));
        async { answer.await.ok().flatten().ok_or(Refusal::Storage) }
    }

    pub(super) fn health(&self) -> Health {
        self.health.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The whole database as one file. It is made in memory, so a full disk does not stop it.
    pub(super) async fn copy(&self) -> Result<Vec<u8>, Refusal> {
        self.ask(|db| Ok(db.serialize(MAIN_DB)?.to_vec())).await
    }

    /// Finishes what is waiting, and leaves all of it in the main file.
    pub(super) fn close(&self) {
        let (done, closed) = mpsc::channel();
        if self.jobs.send(Job::Close(done)).is_ok() {
            let _ = closed.recv();
        }
    }
}

fn update(health: &Mutex<Health>, change: impl FnOnce(&mut Health)) {
    let mut health = health.lock().unwrap_or_else(PoisonError::into_inner);
    health.revision += 1;
    change(&mut health);
}

fn work(connection: Connection, waiting: &mpsc::Receiver<Job>, health: &Mutex<Health>) {
    let mut closing = None;
    while closing.is_none()
        && let Ok(first) = waiting.recv()
    {
        let (begun, changes) = (connection.execute_batch("BEGIN"), connection.total_changes());
        let mut replies = Vec::new();
        for job in std::iter::once(first).chain(waiting.try_iter().take(1000)) {
            match job {
                Job::Query(query) => replies.push(query(&connection)),
                Job::Close(done) => closing = Some(done),
            }
            // A full disk can end the transaction, and what followed would then be written outside it.
            if connection.is_autocommit() {
                break;
            }
        }
        let failure = begun.and_then(|()| connection.execute_batch("COMMIT")).err();
        if failure.is_some() {
            let _ = connection.execute_batch("ROLLBACK");
        }
        if connection.total_changes() != changes {
            update(health, |_| {});
        }
        for reply in replies {
            reply(failure.as_ref());
        }
    }
    // If this fails, the log beside the file still holds everything.
    let _ = connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)");
    drop(connection);
    drop(closing);
}
