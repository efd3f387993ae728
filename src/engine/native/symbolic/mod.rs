//! Searches with a set of floors at each core, in place of one floor at a time.
//!
//! A *core* is a state at a toss, less its floor. The machine runs each stretch once for each way that the bits it reads
//! can be, which gives an edge with a guard. Paint that the program may have changed is not tracked: each stretch may
//! find any that the map or a brush could have left, as if an adversary chose it. So every real run is a run here.

mod agenda;
mod bits;
mod endless;
mod onlookers;
mod overflow;
mod reach;
mod stretches;

pub(super) use endless::Sets;
pub(super) use stretches::Space;
