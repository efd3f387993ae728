//! Reads off the program's text what holds on every map.
//!
//! The text can only rule things out. With no operation that can fail, there is no error; with no path to an end, no
//! run ends; with only counted loops, none is endless; and a goal that `uses` settles as met cannot be missed.
//! One that it settles as missed is missed by the first run that gets to be judged.

use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::{Claim, EndlessRuns};
use crate::world::Undecided;

pub(super) fn prove(Case { inquiry, .. }: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let code = inquiry.code();
    if !inquiry.dead_ends.can_fail() {
        known.facts.learn(Claim::CanFail, false);
    }
    if inquiry.dead_ends.is_doomed([code.start()]) {
        known.facts.learn(Claim::CanEnd, false);
    }
    if code.has_only_counted_loops() {
        known.facts.learn(Claim::HasEndlessRun, false);
    }
    let is_judged = known.facts.is_proved(Claim::CanEnd)
        || (inquiry.endless == EndlessRuns::Missing && known.facts.is_refuted(Claim::CanFail));
    match inquiry.watch.formula.as_constant() {
        Some(true) => known.facts.learn(Claim::CanMissGoal, false),
        Some(false) if is_judged => known.facts.learn(Claim::CanMissGoal, true),
        _ => {}
    }
    Ok(())
}
