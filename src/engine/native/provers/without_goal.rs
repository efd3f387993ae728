//! Searches again with all left out that only the goal can see, such as where the robot has been.
//!
//! A goal watches a run and never steers it. So this smaller search has the same runs, and proves all the same facts
//! but those about the goal.

use crate::engine::Termination;
use crate::engine::native::exploration::{Extent, explore};
use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::plan::SearchPlan;
use crate::world::Undecided;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    let is_enough = |known: &Knowledge| known.facts.termination() != Termination::Unknown;
    if is_enough(known) || !inquiry.watch.adds_to_states() {
        return Ok(());
    }
    explore(
        SearchPlan {
            sees_goal: false,
            ..SearchPlan::of(case)
        },
        Extent::Whole,
        known,
        is_enough,
    )
}
