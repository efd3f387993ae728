//! Runs checks on a bounded number of threads, in a lane for each degree of patience.
//!
//! Every program first gets a brief try, which settles nearly all of them, and then a moderate one. The rest queue for
//! the slow lane, which leaves a core free, so hard programs hold up only each other.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::refusal::Refusal;
use crate::workbench::Patience;

/// Reading more bytes than this is already too slow for the quick lane.
const LARGEST_QUICK_INPUT: usize = 16 << 10;

pub(super) struct Pool {
    quick: Lane,
    middle: Lane,
    slow: Lane,
}

impl Pool {
    pub(super) fn new() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            quick: Lane::new(cores, 1000),
            middle: Lane::new(cores, 1000),
            slow: Lane::new((cores - 1).max(1), 24),
        }
    }

    pub(super) fn admit(&self, patience: Patience) -> Result<Ticket, Refusal> {
        match patience {
            Patience::Brief => self.quick.admit(),
            Patience::Moderate => self.middle.admit(),
            Patience::Full => self.slow.admit(),
        }
    }

    /// For what takes little work, but too much for a thread that serves connections.
    pub(super) async fn briefly<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        self.admit(Patience::Brief)?.run(work).await
    }
}

/// The tries to make on an input of so many bytes, up to `utmost`.
pub(super) fn tries(bytes: usize, utmost: Patience) -> impl Iterator<Item = Patience> {
    let is_due =
        move |&patience: &Patience| patience <= utmost && (patience != Patience::Brief || bytes <= LARGEST_QUICK_INPUT);
    [Patience::Brief, Patience::Moderate, Patience::Full]
        .into_iter()
        .filter(is_due)
}

struct Lane {
    running: Arc<Semaphore>,
    admitted: Arc<Semaphore>,
}

/// A place in a lane's queue.
pub(super) struct Ticket {
    running: Arc<Semaphore>,
    place: OwnedSemaphorePermit,
}

impl Lane {
    fn new(threads: usize, queue: usize) -> Self {
        Self {
            running: Arc::new(Semaphore::new(threads)),
            admitted: Arc::new(Semaphore::new(threads + queue)),
        }
    }

    fn admit(&self) -> Result<Ticket, Refusal> {
        let place = Arc::clone(&self.admitted)
            .try_acquire_owned()
            .map_err(|_| Refusal::Busy)?;
        Ok(Ticket {
            running: Arc::clone(&self.running),
            place,
        })
    }
}

impl Ticket {
    pub(super) async fn run<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Refusal> {
        let turn = self.running.acquire_owned().await.map_err(|_| Refusal::Busy)?;
        // The permits go with the work, so a browser that hangs up frees no thread that is still busy.
        let held = (turn, self.place);
        let job = move || {
            let _held = held;
            work()
        };
        tokio::task::spawn_blocking(job).await.map_err(|_| Refusal::Crashed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_lane_refuses_until_a_place_is_given_up() {
        let lane = Lane::new(1, 1);
        let (first, _second) = (lane.admit().ok(), lane.admit().ok());
        assert!(matches!(lane.admit(), Err(Refusal::Busy)));
        drop(first);
        assert!(lane.admit().is_ok());
    }
}
