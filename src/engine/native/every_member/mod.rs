//! Decides all the members of a family at once, with a decision diagram over its open cells.
//!
//! The cells never change, so the states at which a run looks at one, or tosses, are the same for all members. Each edge
//! between those states is guarded by the members that take it. `closure` then says which members can get where.

mod cells;
mod closure;
mod runs;

pub(super) use cells::Cells;
pub(super) use runs::{Fate, Fates};
