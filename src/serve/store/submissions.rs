//! The submissions, as they are stored.

use rusqlite::{OptionalExtension, Row, params};

use super::{Store, update};
use crate::grading::{Mark, Status};
use crate::report::grades::common_failures::{Failure, failures};
use crate::serve::names::identity;
use crate::serve::refusal::Refusal;
use crate::text::Lang;
use crate::workbench::Upload;

const VERDICTS: [(Status, &str); 4] = [
    (Status::Pass, "pass"),
    (Status::Fail, "fail"),
    (Status::Unknown, "unknown"),
    (Status::Invalid, "invalid"),
];

/// What a pupil handed in.
#[derive(Clone)]
pub(in crate::serve) struct Work {
    /// The unguessable name of the submission, which only its author and the teacher are told.
    pub(in crate::serve) receipt: String,
    pub(in crate::serve) exercise: String,
    pub(in crate::serve) student: String,
    pub(in crate::serve) program: Upload,
}

#[derive(Clone, serde::Serialize)]
pub(in crate::serve) struct ListedSubmission {
    pub(in crate::serve) id: i64,
    pub(in crate::serve) receipt: String,
    pub(in crate::serve) exercise: String,
    pub(in crate::serve) student: String,
    pub(in crate::serve) received: String,
    /// `None` until it has been checked.
    pub(in crate::serve) verdict: Option<Status>,
    pub(in crate::serve) grade: Option<f64>,
    pub(in crate::serve) provisional: bool,
    /// Set aside by the teacher: it counts for nothing.
    pub(in crate::serve) void: bool,
    /// Whether its author gave their code.
    pub(in crate::serve) proved: bool,
    #[serde(skip)]
    pub(in crate::serve) who: String,
    /// Its first failure in English and in Portuguese, as JSON.
    #[serde(skip)]
    failure: Option<String>,
}

impl ListedSubmission {
    pub(in crate::serve) fn failure(&self, lang: Lang) -> Option<Failure> {
        let [english, portuguese]: [Option<Failure>; 2] = serde_json::from_str(self.failure.as_ref()?).ok()?;
        lang.pick(english, portuguese)
    }
}

const LISTING: &str = "SELECT id, receipt, exercise, student, received, verdict, grade, provisional, void, proved, who, failure FROM submissions";
const UNMARKED: &str = "(verdict IS NULL OR failure IS NULL)";

impl Store {
    /// Nothing is saved if the pupil has handed in the `most` that they may. Work that did not compile does not count.
    pub(in crate::serve) async fn save(&self, work: Work, is_proved: bool, most: Option<u32>) -> Result<(), Refusal> {
        let count =
            "SELECT count(*) FROM submissions WHERE who = ? AND exercise = ? AND NOT void AND verdict IS NOT 'invalid'";
        let insert = "INSERT INTO submissions (receipt, exercise, student, file, program, who, proved) VALUES (?, ?, ?, ?, ?, ?, ?)";
        let Work {
            receipt,
            exercise,
            student,
            program,
        } = work;
        let saved = self.ask(move |db| {
            let who = identity(&student);
            if let Some(most) = most
                && db.query_row(count, [&who, &exercise], |row| row.get::<_, u32>(0))? >= most
            {
                return Ok(Err(Refusal::NoHandInsLeft));
            }
            db.prepare_cached(insert)?.execute(params![
                receipt,
                exercise,
                student,
                program.name,
                program.bytes,
                who,
                is_proved
            ])?;
            Ok(Ok(()))
        });
        saved
            .await
            .inspect_err(|_| update(&self.health, |health| health.refused += 1))?
    }

    /// Has the marks that another edition of the exercise gave worked out again. Until then they are provisional.
    pub(in crate::serve) fn doubt_outdated(&self, exercise: String, edition: i64) {
        let change = "UPDATE submissions SET failure = NULL, provisional = 1 WHERE exercise = ? AND edition != ?";
        drop(self.ask(move |db| db.execute(change, params![exercise, edition])));
    }

    /// Not waited for: a mark that is lost is worked out again.
    pub(in crate::serve) fn record(&self, receipt: &str, mark: &Mark, edition: i64) {
        let verdict = VERDICTS
            .iter()
            .find(|(status, _)| *status == mark.status)
            .map(|&(_, word)| word);
        let (receipt, grade, provisional) = (receipt.to_owned(), mark.grade, mark.is_provisional);
        let failure = serde_json::json!([Lang::En, Lang::Pt].map(|lang| failures(lang, mark).next())).to_string();
        let change = format!(
            "UPDATE submissions SET verdict = ?, grade = ?, provisional = ?, edition = ?, failure = ? WHERE receipt = ? AND {UNMARKED}"
        );
        drop(self.ask(move |db| {
            db.prepare_cached(&change)?
                .execute(params![verdict, grade, provisional, edition, failure, receipt])
        }));
    }

    pub(in crate::serve) async fn set_void(&self, receipt: String, is_void: bool) -> Result<(), Refusal> {
        let change = "UPDATE submissions SET void = ? WHERE receipt = ?";
        self.ask(move |db| db.execute(change, params![is_void, receipt]).map(drop))
            .await
    }

    pub(in crate::serve) async fn work(&self, receipt: String) -> Result<Work, Refusal> {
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

    /// Those whose mark is missing or outdated, oldest first.
    pub(in crate::serve) async fn unmarked(&self) -> Result<Vec<ListedSubmission>, Refusal> {
        self.ask(|db| {
            db.prepare(&format!("{LISTING} WHERE {UNMARKED} ORDER BY id"))?
                .query_map([], listed)?
                .collect()
        })
        .await
    }

    /// Oldest first.
    pub(in crate::serve) async fn list_by(&self, student: &str) -> Result<Vec<ListedSubmission>, Refusal> {
        let (select, who) = (format!("{LISTING} WHERE who = ? ORDER BY id"), identity(student));
        self.ask(move |db| db.prepare_cached(&select)?.query_map([who], listed)?.collect())
            .await
    }

    /// At most `most` submissions from before the one numbered `before`, newest first.
    pub(in crate::serve) async fn list(&self, before: i64, most: i64) -> Result<Vec<ListedSubmission>, Refusal> {
        let select = format!("{LISTING} WHERE id < ? ORDER BY id DESC LIMIT ?");
        self.ask(move |db| db.prepare(&select)?.query_map([before, most], listed)?.collect())
            .await
    }

    /// Those of `receipts` that exist, in their order.
    pub(in crate::serve) async fn list_these(&self, receipts: Vec<String>) -> Result<Vec<ListedSubmission>, Refusal> {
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
        void: row.get(8)?,
        proved: row.get(9)?,
        who: row.get(10)?,
        failure: row.get(11)?,
    })
}
