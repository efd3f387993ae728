//! Lists the program's states, with its runaway counters left out, and reads the facts off the Markov chain.
//!
//! With no bound on numbers, that code goes step for step with the program's own (see `Finite`). `survey` has the
//! argument for the chain, and `growth` the one for the counters' overflow.

use crate::engine::native::exploration::{Extent, explore};
use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::plan::SearchPlan;
use crate::engine::{Effort, Outcome};
use crate::goal::PossibleChanges;
use crate::scale::scale;
use crate::world::Undecided;

/// A search that is small enough to be tried before all cleverness, unless the chances are wanted in full.
pub(super) fn glance(mut case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    const STEPS_PER_STATE: u64 = 100;
    if case.inquiry.effort == Effort::Exhaustive {
        return search(case, Extent::Whole, known);
    }
    case.limits.steps = case.limits.steps.min(STEPS_PER_STATE * scale().first_round);
    search(case, Extent::Glance, known)
}

/// Hunts for one run that fails.
pub(super) fn guided(mut case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    let has_nothing_to_find =
        known.facts.outcome(inquiry.endless) == Outcome::Pass || known.has_failure(inquiry.endless);
    // A floor that can change back never settles, and gives a guide nothing to go by.
    let has_no_bearings = PossibleChanges::of(inquiry.code()).can_be_undone();
    if known.is_past_listing || ((has_nothing_to_find || has_no_bearings) && known.leads.is_empty()) {
        return Ok(());
    }
    case.limits.states = case.limits.states.min(20 * scale().first_round);
    case.limits.steps = (case.limits.steps / 2).min(1000 * scale().first_round);
    search(case, Extent::Guided, known)
}

pub(super) fn whole(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let is_goal_idle = known.has_failure(case.inquiry.endless) && case.inquiry.watch.adds_to_states();
    if known.is_past_listing
        || case.inquiry.effort == Effort::Exhaustive
        || (is_goal_idle && case.inquiry.wants_a_verdict())
    {
        return Ok(());
    }
    search(case, Extent::Whole, known)
}

fn search(case: Case<'_>, extent: Extent, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    // Once the program is known to fail, whether it ends is found sooner with the goal left out.
    let stops_at_failure = (inquiry.watch.adds_to_states() || extent == Extent::Guided) && inquiry.wants_a_verdict();
    let is_enough = |known: &Knowledge| {
        let has_failed = known.has_failure(inquiry.endless);
        (stops_at_failure && has_failed) || (inquiry.effort != Effort::Exhaustive && inquiry.is_answered_by(known))
    };
    explore(SearchPlan::of(case), extent, known, is_enough)
}
