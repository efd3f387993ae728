//! The database of submissions.
//!
//! One thread owns it. Whatever is waiting when that thread wakes goes into one transaction, so a whole class handing in
//! at once shares a few syncs. Nobody is answered before the sync that covers their write.

use std::path::Path;
use std::sync::mpsc;

use rusqlite::{Connection, OptionalExtension, Row, params};
use tokio::sync::oneshot;

use super::refusal::Refusal;
use crate::grading::{Mark, Status};
use crate::text::{Diagnostic, Problem, phrase};
use crate::workbench::Upload;

/// Marks the file as ours: "R2CS".
const APPLICATION_ID: i32 = 0x5232_4353;

/// The format's version is the number of these that have been applied. Only ever add to the end.
const MIGRATIONS: [&str; 1] = ["
    CREATE TABLE submissions (
        id INTEGER PRIMARY KEY,
        receipt TEXT NOT NULL UNIQUE,
        exercise TEXT NOT NULL,
        student TEXT NOT NULL,
        file TEXT NOT NULL,
        program BLOB NOT NULL,
        received TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
        verdict TEXT,
        grade REAL,
        edition INTEGER,
        provisional INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX unmarked ON submissions (id) WHERE verdict IS NULL;
"];

const VERDICTS: [(Status, &str); 4] = [
    (Status::Pass, "pass"),
    (Status::Fail, "fail"),
    (Status::Unknown, "unknown"),
    (Status::Invalid, "invalid"),
];

/// What a pupil handed in.
#[derive(Clone)]
pub(super) struct Work {
    /// The unguessable name of the submission, which only its author and the teacher are told.
    pub(super) receipt: String,
    pub(super) exercise: String,
    pub(super) student: String,
    pub(super) program: Upload,
}

#[derive(Clone, serde::Serialize)]
pub(super) struct ListedSubmission {
    pub(super) id: i64,
    pub(super) receipt: String,
    pub(super) exercise: String,
    pub(super) student: String,
    pub(super) received: String,
    /// `None` until it has been checked.
    pub(super) verdict: Option<Status>,
    pub(super) grade: Option<f64>,
    pub(super) provisional: bool,
}

/// Told whether the transaction was committed.
type Reply = Box<dyn FnOnce(bool) + Send>;
type Job = Box<dyn FnOnce(&Connection) -> Reply + Send>;

pub(super) struct Store(mpsc::Sender<Job>);

impl Store {
    pub(super) fn open(path: &Path) -> Result<Self, Diagnostic> {
        let unusable = |error| {
            Problem::new(
                "bad-database",
                phrase!(
                    "The database cannot be opened: {error}.",
                    "Não foi possível abrir o banco de dados: {error}."
                ),
            )
            .at_path(path)
        };
        let connection = Connection::open(path).map_err(unusable)?;
        if !migrate(&connection).map_err(unusable)? {
            let message = phrase!(
                "This database is from a newer robo2csp, or from another program. It was left as it is.",
                "Este banco de dados é de um robo2csp mais novo, ou de outro programa. Ele não foi alterado."
            );
            return Err(Problem::new("newer-format", message).at_path(path));
        }
        let (sender, jobs) = mpsc::channel::<Job>();
        std::thread::spawn(move || {
            while let Ok(first) = jobs.recv() {
                let has_begun = connection.execute_batch("BEGIN").is_ok();
                let replies: Vec<_> = std::iter::once(first)
                    .chain(jobs.try_iter().take(1000))
                    .map(|job| job(&connection))
                    .collect();
                let is_committed = has_begun && connection.execute_batch("COMMIT").is_ok();
                if !is_committed {
                    let _ = connection.execute_batch("ROLLBACK");
                }
                for reply in replies {
                    reply(is_committed);
                }
            }
        });
        Ok(Self(sender))
    }

    /// Queues `query` at once. The future only waits for its commit.
    fn ask<T, Q>(&self, query: Q) -> impl Future<Output = Result<T, Refusal>> + use<T, Q>
    where
        T: Send + 'static,
        Q: FnOnce(&Connection) -> rusqlite::Result<T> + Send + 'static,
    {
        let (sender, answer) = oneshot::channel();
        let _ = self.0.send(Box::new(move |connection| {
            let result = query(connection).ok();
            Box::new(move |is_committed| drop(sender.send(if is_committed { result } else { None })))
        }));
        async { answer.await.ok().flatten().ok_or(Refusal::Storage) }
    }

    pub(super) async fn save(&self, work: Work) -> Result<(), Refusal> {
        let insert = "INSERT INTO submissions (receipt, exercise, student, file, program) VALUES (?, ?, ?, ?, ?)";
        self.ask(move |db| {
            db.prepare_cached(insert)?
                .execute(params![
                    work.receipt,
                    work.exercise,
                    work.student,
                    work.program.name,
                    work.program.bytes
                ])
                .map(drop)
        })
        .await
    }

    /// Takes back the marks that were given by another edition of the exercise, so that they are worked out again.
    pub(super) fn unmark_outdated(&self, exercise: String, edition: i64) {
        let update =
            "UPDATE submissions SET verdict = NULL, grade = NULL, provisional = 0 WHERE exercise = ? AND edition != ?";
        drop(self.ask(move |db| db.execute(update, params![exercise, edition])));
    }

    /// Not waited for: a mark that is lost is worked out again.
    pub(super) fn record(&self, receipt: &str, mark: &Mark, edition: i64) {
        let verdict = VERDICTS
            .iter()
            .find(|(status, _)| *status == mark.status)
            .map(|&(_, word)| word);
        let (receipt, grade, provisional) = (receipt.to_owned(), mark.grade, mark.is_provisional);
        let update = "UPDATE submissions SET verdict = ?, grade = ?, provisional = ?, edition = ? WHERE receipt = ? AND verdict IS NULL";
        drop(self.ask(move |db| {
            db.prepare_cached(update)?
                .execute(params![verdict, grade, provisional, edition, receipt])
        }));
    }

    pub(super) async fn work(&self, receipt: String) -> Result<Work, Refusal> {
        let select = "SELECT receipt, exercise, student, file, program FROM submissions WHERE receipt = ?";
        let work = |row: &Row<'_>| {
            Ok(Work {
                receipt: row.get(0)?,
                exercise: row.get(1)?,
                student: row.get(2)?,
                program: Upload {
                    name: row.get(3)?,
                    bytes: row.get(4)?,
                },
            })
        };
        self.ask(move |db| db.query_row(select, [receipt], work).optional())
            .await?
            .ok_or(Refusal::NotFound)
    }

    /// The receipts of the submissions that have no mark, oldest first.
    pub(super) async fn unmarked(&self) -> Result<Vec<String>, Refusal> {
        self.ask(|db| {
            db.prepare("SELECT receipt FROM submissions WHERE verdict IS NULL ORDER BY id")?
                .query_map([], |row| row.get(0))?
                .collect()
        })
        .await
    }

    /// At most `most` submissions from before the one numbered `before`, newest first.
    pub(super) async fn list(&self, before: i64, most: i64) -> Result<Vec<ListedSubmission>, Refusal> {
        let select = format!("{LISTING} WHERE id < ? ORDER BY id DESC LIMIT ?");
        self.ask(move |db| db.prepare(&select)?.query_map([before, most], listed)?.collect())
            .await
    }

    /// Those of `receipts` that exist, in their order.
    pub(super) async fn list_these(&self, receipts: Vec<String>) -> Result<Vec<ListedSubmission>, Refusal> {
        self.ask(move |db| {
            let mut select = db.prepare_cached(&format!("{LISTING} WHERE receipt = ?"))?;
            let found = receipts
                .iter()
                .map(|receipt| select.query_row([receipt], listed).optional());
            found.filter_map(Result::transpose).collect()
        })
        .await
    }
}

const LISTING: &str = "SELECT id, receipt, exercise, student, received, verdict, grade, provisional FROM submissions";

fn listed(row: &Row<'_>) -> rusqlite::Result<ListedSubmission> {
    let verdict: Option<String> = row.get(5)?;
    let verdict = VERDICTS.iter().find(|(_, word)| Some(*word) == verdict.as_deref());
    Ok(ListedSubmission {
        id: row.get(0)?,
        receipt: row.get(1)?,
        exercise: row.get(2)?,
        student: row.get(3)?,
        received: row.get(4)?,
        verdict: verdict.map(|&(status, _)| status),
        grade: row.get(6)?,
        provisional: row.get(7)?,
    })
}

/// Brings the database to the current format. Returns `false`, changing nothing, if it is not one that is known here.
fn migrate(connection: &Connection) -> rusqlite::Result<bool> {
    let pragma = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let (version, is_empty) = (pragma("user_version")? as usize, pragma("schema_version")? == 0);
    if version > MIGRATIONS.len() || (pragma("application_id")? != APPLICATION_ID && !is_empty) {
        return Ok(false);
    }
    connection.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;")?;
    for (applied, migration) in (1..).zip(MIGRATIONS).skip(version) {
        connection.execute_batch(&format!(
            "BEGIN; {migration} PRAGMA user_version = {applied}; PRAGMA application_id = {APPLICATION_ID}; COMMIT;"
        ))?;
    }
    Ok(true)
}
