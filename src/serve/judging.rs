//! From a pupil's work to its mark: saved first, then checked.

use std::sync::Arc;
use std::time::Duration;

use super::form::Upload;
use super::pool::{Ticket, brief};
use super::refusal::Refusal;
use super::site::{OfferedExercise, Site, unguessable};
use super::store::Work;
use crate::engine::Limits;
use crate::grading::{Mark, Student};
use crate::text::words::{composed, joined, printable, shortened};
use crate::text::{FileKind, Source};

const LONGEST_NAME: usize = 100;
/// Compiling more than this is already too slow for the quick lane.
const LARGEST_QUICK_PROGRAM: usize = 16 << 10;

/// Saves the work, and returns it with its place in the queue. If there is no place, nothing is saved.
pub(super) async fn accept(
    site: &Site,
    offered: &OfferedExercise,
    student: &str,
    program: Upload,
) -> Result<(Work, Ticket), Refusal> {
    let student = composed(&printable(&joined(student.split_whitespace(), " ")));
    if student.is_empty() || student.chars().count() > LONGEST_NAME {
        return Err(Refusal::BadName);
    }
    if program.bytes.trim_ascii().is_empty() {
        return Err(Refusal::NoProgram);
    }
    if program.bytes.len() > FileKind::Program.max_bytes() {
        return Err(Refusal::TooLarge);
    }
    let ticket = site.pool.quick.admit()?;
    let receipt = unguessable().map_err(|_| Refusal::Storage)?;
    let work = Work {
        receipt,
        exercise: offered.id.clone(),
        student,
        file: shortened(&printable(&program.name), 200),
        program: program.bytes,
    };
    site.store.save(work.clone()).await?;
    Ok((work, ticket))
}

/// Marks the work, records the mark, and lets `present` word it within the limits used.
/// `None` if it is hard and the slow lane is full: [`catch_up`] will see to it.
pub(super) async fn judge<T, P>(site: &Arc<Site>, ticket: Ticket, work: Work, present: P) -> Result<Option<T>, Refusal>
where
    T: Send + 'static,
    P: Fn(&OfferedExercise, &Work, &Mark, Limits) -> T + Send + Sync + 'static,
{
    let (shared, offered) = (Arc::clone(site), site.exercise(&work.exercise)?);
    let (limits, is_small) = (offered.exercise.limits, work.program.len() <= LARGEST_QUICK_PROGRAM);
    let attempt = Arc::new(move |within: Limits| {
        let student = Student::named(&work.student);
        let mark = Mark::of(
            &offered.exercise,
            student,
            &work.file,
            Source::new(&work.file, &work.program),
            within,
        );
        if !mark.is_final() && within != limits {
            return None;
        }
        shared.store.record(&work.receipt, &mark, offered.edition);
        Some(present(&offered, &work, &mark, within))
    });
    let first = Arc::clone(&attempt);
    if let Some(answer) = ticket
        .run(move || if is_small { first(brief(limits)) } else { None })
        .await?
    {
        return Ok(Some(answer));
    }
    let Ok(ticket) = site.pool.slow.admit() else {
        return Ok(None);
    };
    ticket.run(move || attempt(limits)).await
}

/// Marks whatever an overload, a closed tab or a crash has left unmarked.
pub(super) async fn catch_up(site: Arc<Site>) {
    let mut overdue = site.store.unmarked().await.unwrap_or_default();
    loop {
        for receipt in &overdue {
            if let (Ok(work), Ok(ticket)) = (site.store.work(receipt.clone()).await, site.pool.quick.admit()) {
                // Whatever goes wrong, the work stays unmarked and is tried again.
                let _ = judge(&site, ticket, work, |_, _, _, _| ()).await;
            }
        }
        // What is unmarked at both ends of a pause is not just being checked for its author.
        let before = site.store.unmarked().await.unwrap_or_default();
        tokio::time::sleep(Duration::from_secs(2)).await;
        overdue = site.store.unmarked().await.unwrap_or_default();
        overdue.retain(|receipt| before.contains(receipt));
    }
}
