//! Goes through all the floors at once, as decision diagrams, with what is not tracked left to an adversary.
//!
//! Every real run is a run of that search (see `symbolic`), so what it refutes is refuted. What it shows is real only if
//! the adversary had no choice. Even then a failure is only a lead, which a search of single states must confirm.

use fixedbitset::FixedBitSet;

use crate::engine::native::budget::Stuck;
use crate::engine::native::chain::Leaf;
use crate::engine::native::inquiry::{Case, Followed};
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::plan::SearchPlan;
use crate::engine::native::symbolic::{Sets, Space};
use crate::engine::{Assumption, Claim, Coins, Effort, EndlessRuns, Method, Outcome, Script};
use crate::goal::{PossibleChanges, Watch};
use crate::ir::analysis::Slice;
use crate::world::Undecided;

const MOST_PAINTED_CELLS: usize = 8;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    // Beacons that can go anywhere make large diagrams, which only a grade that is still open is worth.
    let is_not_worth_it =
        inquiry.effort == Effort::Verdict && known.method.is_some() && PossibleChanges::of(inquiry.code()).puts_down;
    if known.is_past_listing || is_not_worth_it {
        return Ok(());
    }
    let sees_goal = !(known.has_failure(inquiry.endless) && inquiry.wants_a_verdict());
    let nothing = Watch::nothing();
    let watch = if sees_goal { &inquiry.watch } else { &nothing };
    let (slice, no_guesses) = (Slice::of(inquiry.code(), watch.asked()), FixedBitSet::new());
    let guessing = slice.guessing(inquiry.code(), watch.asked());
    let plan_for = |finite| {
        let plan = SearchPlan::through(case, finite);
        SearchPlan {
            sees_goal,
            left_out: plan.left_out.filter(|_| inquiry.dead_ends.can_fail()),
            ..plan
        }
    };
    let sliced = plan_for(&slice.finite);
    let mut attempts = Vec::new();
    // A counter that is only capped may well stay small by itself, and then it needs no excuse.
    if sliced.left_out.is_some() && slice.finite.caps_only() {
        attempts.push((
            SearchPlan {
                code: inquiry.code(),
                left_out: None,
                ..sliced
            },
            &no_guesses,
        ));
    }
    attempts.push((sliced, &no_guesses));
    if let Some(guessing) = &guessing {
        attempts.push((plan_for(&guessing.finite), &guessing.guesses));
    }
    // Diagrams over much paint grow faster than a list of the states does.
    let has_much_paint = watch.painted_cells.len() > MOST_PAINTED_CELLS;
    let share = attempts.len() as u64 * if has_much_paint { 500 } else { 1 };
    for (mut plan, guesses) in attempts {
        plan.case.limits.steps /= share;
        let attempt = Space::new(plan, watch, guesses).and_then(|mut space| {
            let result = report(plan, &mut space, known);
            known.effort += space.effort();
            result
        });
        if let Err(Stuck::Undecided(undecided)) = attempt {
            return Err(undecided);
        }
        if inquiry.is_answered_by(known) || !known.leads.is_empty() {
            break;
        }
    }
    Ok(())
}

fn report(plan: SearchPlan<'_>, space: &mut Space<'_>, known: &mut Knowledge) -> Result<(), Stuck> {
    let endless = plan.endless();
    let was_open = known.facts.outcome(plan.case.inquiry.endless) == Outcome::Unknown;
    space.reach_all()?;
    let trapped = space.trapped()?;
    let goes_on = !trapped.is_empty() || space.has_reached(Leaf::EndlessMet) || space.has_reached(Leaf::EndlessMissed);
    let lapsing = if endless == EndlessRuns::Judged {
        Some(space.lapsing(trapped.clone())?)
    } else {
        None
    };
    let misses_goal = space.has_reached(Leaf::EndMissed)
        || space.has_reached(Leaf::EndlessMissed)
        || lapsing.as_ref().is_some_and(|lapsing| !lapsing.is_empty())
        || (endless == EndlessRuns::Missing && goes_on);
    if !space.has_adversary {
        note_leads(plan, space, &trapped, lapsing.as_ref(), known)?;
    }
    if !settle_ends(plan, space, known)? {
        return Ok(());
    }
    let Some(growth) = space.excused_growth()? else {
        return Ok(());
    };

    let facts = &mut known.facts;
    if plan.sees_goal && !misses_goal {
        facts.learn(Claim::CanMissGoal, false);
    }
    if !space.has_reached(Leaf::Error) {
        facts.learn(Claim::CanFail, false);
    }
    if !goes_on || !space.has_adversary {
        facts.learn(Claim::CanGoOn, goes_on);
    }
    if growth > 0 || space.has_needed_excuse {
        facts.assumes.insert(Assumption::NoOverflow);
    }
    if facts.is_refuted(Claim::CanFallShort) && facts.is_open(Claim::HasEndlessRun) {
        if space.surely_has_an_endless_run()? {
            facts.learn(Claim::HasEndlessRun, true);
        } else if !space.has_adversary || space.lasting()?.is_empty() {
            facts.learn(Claim::HasEndlessRun, false);
        }
    }
    if was_open && space.has_adversary && facts.outcome(plan.case.inquiry.endless) != Outcome::Unknown {
        known.method = Some(Method::Adversary);
    }
    known.states = known.states.max(space.cores());
    Ok(())
}

/// Whether it is known if a run really ends. An overflow that keeps all runs from ending is never excused.
fn settle_ends(plan: SearchPlan<'_>, space: &mut Space<'_>, known: &mut Knowledge) -> Result<bool, Stuck> {
    let Some(end) = [Leaf::EndMet, Leaf::EndMissed]
        .into_iter()
        .find(|&end| space.has_reached(end))
    else {
        known.facts.learn(Claim::CanEnd, false);
        return Ok(true);
    };
    if !space.has_adversary && known.facts.is_open(Claim::CanEnd) {
        let is_real = plan.left_out.is_none()
            || matches!(
                plan.case.follow(&space.coins_to_leaf(end)?.unwrap_or_default())?,
                Followed::WithoutError
            );
        if is_real {
            known.facts.learn(Claim::CanEnd, true);
        }
    }
    Ok(plan.left_out.is_none() || known.facts.is_proved(Claim::CanEnd))
}

fn note_leads(
    plan: SearchPlan<'_>,
    space: &mut Space<'_>,
    trapped: &Sets,
    lapsing: Option<&Sets>,
    known: &mut Knowledge,
) -> Result<(), Stuck> {
    let inquiry = plan.case.inquiry;
    let mut leads = Vec::new();
    if known.evidence.error.is_none() {
        leads.extend(space.coins_to_leaf(Leaf::Error)?);
    }
    if plan.sees_goal && known.facts.truth(Claim::CanMissGoal) != Some(false) {
        leads.extend(space.coins_to_leaf(Leaf::EndMissed)?);
        leads.extend(space.coins_to_leaf(Leaf::EndlessMissed)?);
        if let Some(lapsing) = lapsing {
            leads.extend(space.coins_into(lapsing)?);
        }
    }
    let wants_a_loop = !inquiry.endless.can_pass() || inquiry.effort == Effort::Sequel;
    if wants_a_loop && known.evidence.endless.is_none() {
        let into_a_loop = space.coins_to_leaf(Leaf::EndlessMet)?.or(space.coins_into(trapped)?);
        if let Some(coins) = into_a_loop {
            known.evidence.doomed.get_or_insert(Script::of_coins(coins.clone()));
            leads.push(coins);
        }
    }
    if plan.sees_goal {
        known.leads.extend(leads.into_iter().map(Coins));
    }
    Ok(())
}
