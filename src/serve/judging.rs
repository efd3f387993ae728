//! From a pupil's work to its mark: saved first, then checked.

use std::sync::Arc;
use std::time::Duration;

use super::pool::{Ticket, tries};
use super::refusal::Refusal;
use super::site::{Site, unguessable};
use super::store::Work;
use crate::grading::{Mark, Student};
use crate::text::FileKind;
use crate::text::words::{composed, joined, printable, shortened};
use crate::workbench::{Offered, Patience, Upload};

const LONGEST_NAME: usize = 100;

/// Saves the work, and returns it with its place in the queue. If there is no place, nothing is saved.
pub(super) async fn accept(
    site: &Site,
    offered: &Offered,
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
    let ticket = site.pool.admit(Patience::Brief)?;
    let receipt = unguessable().map_err(|_| Refusal::Storage)?;
    let work = Work {
        receipt,
        exercise: offered.id.clone(),
        student,
        program: Upload {
            name: shortened(&printable(&program.name), 200),
            ..program
        },
    };
    site.store.save(work.clone()).await?;
    Ok((work, ticket))
}

/// Marks the work, records the mark, and lets `present` word it. `ticket` is for the quick lane.
/// `None` if it takes more than the `utmost` patience, or a lane is full: [`catch_up`] will see to it.
pub(super) async fn judge<T, P>(
    site: &Arc<Site>,
    ticket: Ticket,
    work: Work,
    utmost: Patience,
    present: P,
) -> Result<Option<T>, Refusal>
where
    T: Send + 'static,
    P: Fn(&Offered, &Work, &Mark) -> T + Send + Sync + 'static,
{
    let (shared, offered, size) = (
        Arc::clone(site),
        site.exercise(&work.exercise)?,
        work.program.bytes.len(),
    );
    let attempt = Arc::new(move |patience: Patience| {
        let (exercise, program) = (&offered.exercise, &work.program);
        let limits = patience.cut(exercise.limits);
        let mark = Mark::of(
            exercise,
            Student::named(&work.student),
            &program.name,
            program.source(),
            limits,
        );
        if !mark.is_final() && limits != exercise.limits {
            return None;
        }
        shared.store.record(&work.receipt, &mark, offered.edition);
        Some(present(&offered, &work, &mark))
    });
    let mut quick = Some(ticket);
    for patience in tries(size, utmost) {
        let ticket = quick.take().filter(|_| patience == Patience::Brief);
        let Some(ticket) = ticket.or_else(|| site.pool.admit(patience).ok()) else {
            break;
        };
        let attempt = Arc::clone(&attempt);
        if let Some(answer) = ticket.run(move || attempt(patience)).await? {
            return Ok(Some(answer));
        }
    }
    Ok(None)
}

/// Marks whatever an overload, a closed tab or a crash has left unmarked.
pub(super) async fn catch_up(site: Arc<Site>) {
    let mut overdue = site.store.unmarked().await.unwrap_or_default();
    loop {
        for receipt in &overdue {
            if let (Ok(work), Ok(ticket)) = (site.store.work(receipt.clone()).await, site.pool.admit(Patience::Brief)) {
                // Whatever goes wrong, the work stays unmarked and is tried again.
                let _ = judge(&site, ticket, work, Patience::Full, |_, _, _| ()).await;
            }
        }
        // What is unmarked at both ends of a pause is not just being checked for its author.
        let before = site.store.unmarked().await.unwrap_or_default();
        tokio::time::sleep(Duration::from_secs(2)).await;
        overdue = site.store.unmarked().await.unwrap_or_default();
        overdue.retain(|receipt| before.contains(receipt));
    }
}
