//! What can be known of a program without a map. Each file gives the argument for its soundness.

mod counters;
mod dead_ends;
mod exits;
mod finite;
mod liveness;
mod pace;
mod range;
mod ranges;
mod slice;

pub(crate) use dead_ends::{DeadEnds, FinalLoop, Hazard};
pub(super) use exits::Exits;
pub(crate) use finite::{Finite, Output, Relaxation, Walker};
pub(crate) use liveness::Liveness;
pub(crate) use range::Range;
pub(crate) use ranges::Ranges;
pub(crate) use slice::{Asked, Slice};
