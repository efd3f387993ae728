//! Drives a search in growing rounds, and has it surveyed between them. The provers that search share this.

use super::chain::Leaf;
use super::guide::{Guide, Habit};
use super::knowledge::Knowledge;
use super::machine::Machine;
use super::plan::SearchPlan;
use super::search::Search;
use super::survey::Survey;
use crate::engine::{EndlessRuns, Limit, LimitKind};
use crate::goal::Watch;
use crate::world::Undecided;

const HABITS: [Habit; 3] = [Habit::Eager, Habit::Wandering, Habit::Idle];

/// How far a search goes past its first round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// One run of each habit.
    Glance,
    /// The known leads, and then ever more guided runs.
    Guided,
    /// A glance, and then every state.
    Whole,
}

/// Searches until no state is left, a limit or its `extent` is reached, or what is known `is_enough`.
pub(super) fn explore(
    plan: SearchPlan<'_>,
    extent: Extent,
    known: &mut Knowledge,
    is_enough: impl Fn(&Knowledge) -> bool,
) -> Result<(), Undecided> {
    let inquiry = plan.case.inquiry;
    let nothing = Watch::nothing();
    let endless = plan.endless();
    let watch = if plan.sees_goal { &inquiry.watch } else { &nothing };
    let machine = Machine::new(plan.code, watch, plan.case.floor.clone());
    let mut search = Search::new(machine, plan.runner(), plan.case.opening, endless)?;

    search.widen(inquiry.first_round())?;
    let (glanced, mut is_hopeless) = (HABITS.len() as u32, false);
    for round in 0.. {
        inquiry.progress.count(search.chain.states());
        let is_over = search.is_exhausted() || search.is_spent() || is_hopeless;
        let is_last = is_over || (extent == Extent::Glance && round == glanced);
        if is_last || round <= glanced || extent == Extent::Guided || has_bad_news(&search, endless) {
            let mut survey = Survey::of(plan, &mut search)?;
            survey.report(known)?;
            if is_enough(known) || (is_over && (extent == Extent::Whole || survey.is_complete())) {
                survey.report_probability(known)?;
            }
            if is_last || is_enough(known) {
                break;
            }
        }
        go_further(&mut search, extent, round, inquiry.first_round(), known)?;
        is_hopeless = round == 1 && search.has_more_passes_than(4 * inquiry.limits.states);
    }
    if search.has_reached(Leaf::Doubt) {
        known.facts.note_limit(Limit::doubt_of_overflow());
    }
    let is_complete = search.is_complete();
    if !is_complete && extent == Extent::Whole {
        known
            .facts
            .note_limit(inquiry.limits.reached(search.limit.unwrap_or(LimitKind::States)));
    }
    if plan.sees_goal {
        known.states = known.states.max(search.chain.states());
        known.is_past_listing |= is_complete || is_hopeless;
    }
    known.effort += search.machine.effort();
    Ok(())
}

fn go_further(
    search: &mut Search<'_>,
    extent: Extent,
    round: u32,
    first_round: u64,
    known: &mut Knowledge,
) -> Result<(), Undecided> {
    match extent {
        Extent::Guided if !known.leads.is_empty() => {
            for lead in std::mem::take(&mut known.leads) {
                let coins = &lead.0[search.opening.len()..];
                Guide::new(search, 0, u64::MAX).follow(coins)?;
            }
        }
        Extent::Guided => {
            // Each round doubles the states, so the surveys between them cost no more than the last.
            let (wanted, first_seed) = (2 * search.chain.states(), u64::from(round + 1) << 32);
            for (seed, habit) in (first_seed..).zip(HABITS.into_iter().cycle()) {
                search.machine.steps += 1;
                Guide::new(search, seed, first_round << round.min(8)).run(habit)?;
                if search.chain.states() >= wanted || search.is_spent() {
                    break;
                }
            }
        }
        _ => match HABITS.get(round as usize) {
            Some(&habit) => Guide::new(search, round.into(), 4 * first_round).run(habit)?,
            None => search.widen(4 * search.chain.states())?,
        },
    }
    Ok(())
}

/// A survey takes a pass over all states, so between the first and the last it is made only if it may show a failure.
fn has_bad_news(search: &Search<'_>, endless: EndlessRuns) -> bool {
    let has_any = |leaves: [Leaf; 3]| leaves.into_iter().any(|leaf| search.has_reached(leaf));
    has_any([Leaf::EndMissed, Leaf::Error, Leaf::EndlessMissed])
        || (!endless.can_pass() && has_any([Leaf::EndlessMet, Leaf::Trapped, Leaf::Doomed]))
}
