//! Decides a program whose one counter walks up and down, from where the walk goes in the long run.
//!
//! `walk` lists all that a run can reach, so what it lacks is refuted. The run stops almost surely if the counter always
//! comes back, and each state that it can come back to has a way to stop. It may go on for ever if it can get to where
//! the counter trends away. The counter's overflow then takes so many passes that it is excused.

use crate::engine::native::budget::Stuck;
use crate::engine::native::chain::Leaf;
use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::walk::Near;
use crate::engine::{Assumption, Claim, Effort, EndlessRuns, Outcome};
use crate::ir::analysis::Walker;
use crate::world::Undecided;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let (inquiry, code) = (case.inquiry, case.inquiry.code());
    // An overflow that keeps every run from ending is never excused.
    let can_end = known.facts.is_proved(Claim::CanEnd);
    if known.is_past_listing || !can_end || !case.opening.is_empty() || code.has_growing_stack() {
        return Ok(());
    }
    let Some(walker) = Walker::of(code, inquiry.watch.output()) else {
        return Ok(());
    };
    let near = match Near::of(case, &walker) {
        Ok(near) => near,
        Err(Stuck::Undecided(undecided)) => return Err(undecided),
        Err(Stuck::GivenUp) => return Ok(()),
    };
    known.effort += near.effort();
    known.states = known.states.max(near.chain.states());
    if near.may_grow() {
        known.facts.assumes.insert(Assumption::NoOverflow);
    }
    if !near.may_reach(Leaf::Error) {
        known.facts.learn(Claim::CanFail, false);
    }
    if near.stops_almost_surely() {
        known.facts.learn(Claim::CanGoOn, false);
        if near.has_endless_run() {
            known.facts.learn(Claim::HasEndlessRun, true);
        }
    } else if let Some([lead, cycle]) = near.runaway() {
        let mut script = case.runaway(lead, &cycle)?;
        if let Some(trap) = &mut script.trap {
            trap.repeats.growing = Some(code[walker.counter].name.clone());
        }
        known.learn_runaway(script, inquiry.endless);
    }
    let judges_only_ends = known.facts.is_refuted(Claim::CanGoOn) || !inquiry.endless.can_pass();
    let is_endless_harmless = matches!(inquiry.endless, EndlessRuns::Forbidden | EndlessRuns::Meeting);
    if !near.may_reach(Leaf::EndMissed) && (is_endless_harmless || known.facts.is_refuted(Claim::CanGoOn)) {
        known.facts.learn(Claim::CanMissGoal, false);
    }
    let is_certain = known.facts.outcome(inquiry.endless) == Outcome::Pass && !near.may_grow();
    if judges_only_ends && !is_certain && inquiry.effort != Effort::Verdict {
        known.narrow_probability(near.chance_of_passing(case.limits.steps / 16));
    }
    Ok(())
}
