//! From a pupil's work to its mark: saved first, then checked.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::caller::Author;
use super::pool::{Ticket, tries};
use super::refusal::Refusal;
use super::secret::unguessable;
use super::site::Site;
use super::store::Work;
use crate::grading::{Mark, Student};
use crate::text::FileKind;
use crate::text::words::{printable, shortened};
use crate::workbench::{Offered, Patience, Upload};

/// Saves the work, and returns it with its place in the queue. If there is no place, nothing is saved.
pub(super) async fn accept(
    site: &Site,
    offered: &Offered,
    author: Author,
    program: Upload,
) -> Result<(Work, Ticket), Refusal> {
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
        student: author.name,
        program: Upload {
            name: shortened(&printable(&program.name), 200),
            ..program
        },
    };
    site.store
        .save(work.clone(), author.is_proved, offered.exercise.max_submissions)
        .await?;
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
    let shared = Arc::clone(site);
    let offered = site.exercise(&work.exercise)?;
    let size = work.program.bytes.len();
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
        // The teacher may have saved the exercise in the meantime.
        if let Some(now) = shared
            .exercise(&offered.id)
            .ok()
            .filter(|now| now.edition != offered.edition)
        {
            shared.store.doubt_outdated(now.id.clone(), now.edition);
        }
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

/// Marks whatever an overload, a closed tab, a crash or a change to an exercise has left unmarked.
pub(super) async fn catch_up(site: Arc<Site>) {
    let unmarked = async || {
        let (rows, catalogue) = (site.store.unmarked().await.unwrap_or_default(), site.catalogue());
        let offered = rows.into_iter().filter(|row| catalogue.get(&row.exercise).is_some());
        offered.map(|row| (row.id, row.receipt)).collect::<BTreeMap<_, _>>()
    };
    let mut overdue = unmarked().await;
    loop {
        // The easy ones go first, so that they do not wait for the hard.
        for utmost in [Patience::Moderate, Patience::Full] {
            for (id, receipt) in std::mem::take(&mut overdue) {
                let marking = async {
                    let work = site.store.work(receipt.clone()).await?;
                    judge(&site, site.pool.admit(Patience::Brief)?, work, utmost, |_, _, _| ()).await
                };
                // Whatever goes wrong, the work stays unmarked and is tried again.
                if marking.await == Ok(None) {
                    overdue.insert(id, receipt);
                }
            }
        }
        // What is unmarked at both ends of a pause is not just being checked for its author.
        let before = unmarked().await;
        tokio::time::sleep(Duration::from_secs(2)).await;
        overdue = unmarked().await;
        overdue.retain(|id, _| before.contains_key(id));
    }
}
