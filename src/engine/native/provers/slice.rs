//! Lists the states of the program's slice, which leaves out whatever steers nothing that is asked.
//!
//! The slice tosses, fails and ends just when the program does, and the goal sees the same in both (see `Slice`). So all
//! that a search proves of the one is true of the other, but for which lines a loop goes through.
//!
//! It is worth a look even after all states have been listed: a counter whose overflow left doubt may be gone from it.

use crate::engine::Loop;
use crate::engine::native::exploration::{Extent, explore};
use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::plan::SearchPlan;
use crate::world::Undecided;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    if !inquiry.slice().is_smaller {
        return Ok(());
    }
    let mut trial = Knowledge::default();
    let plan = SearchPlan::through(case, &inquiry.slice().finite);
    explore(plan, Extent::Glance, &mut trial, |trial| inquiry.is_answered_by(trial))?;
    if let Some(trap) = trial.evidence.endless.as_mut().and_then(|script| script.trap.as_mut()) {
        trap.repeats = Loop::default();
    }
    known.effort += trial.effort;
    known.states = known.states.max(trial.states);
    known.adopt(trial);
    Ok(())
}
