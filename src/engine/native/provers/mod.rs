//! The provers of the native engine, cheapest first.
//!
//! A prover adds what it can prove to the [`Knowledge`], with a run for each failure, and notes a limit that stopped
//! it. It may look at the facts to see whether it has anything to add. It never reads a verdict, and never calls
//! another prover. Each file opens with the argument for its soundness.

mod counter_walk;
mod diagrams;
mod exact_counters;
mod first_stretch;
mod long_run;
pub(super) mod recursion;
mod slice;
mod state_search;
mod summaries;
mod text;
mod without_goal;

use super::agents;
use super::inquiry::{Case, Inquiry};
use super::knowledge::Knowledge;
use super::machine::{Machine, Observer};
use super::runner::Runner;
use crate::engine::{Claim, Effort, LimitKind, Limits, Method, Outcome, Script};
use crate::world::Undecided;

type Prover = fn(Case<'_>, &mut Knowledge) -> Result<(), Undecided>;

/// For a program that tosses. One that does not needs only [`first_stretch`].
const PROVERS: [(Method, Prover); 13] = [
    (Method::Text, text::prove),
    (Method::StateSearch, state_search::glance),
    (Method::LongRun, long_run::one_sided),
    (Method::Slice, slice::prove),
    (Method::Summaries, summaries::prove),
    (Method::CounterWalk, counter_walk::prove),
    (Method::Diagrams, diagrams::prove),
    (Method::GuidedSearch, state_search::guided),
    (Method::StateSearch, state_search::whole),
    (Method::StateSearch, without_goal::prove),
    (Method::StateSearch, exact_counters::prove),
    (Method::LongRun, long_run::fair),
    (Method::StateSearch, recursion::prove),
];

/// Once a grade is settled, the rest only adds to its explanation, and gets this much less of the limits.
const LIMIT_DIVISOR: u64 = 12;

/// Runs on from where `machine` stands. After an `Undecided`, it can be called again with that cell decided.
#[inline]
pub(super) fn prove(
    inquiry: &Inquiry<'_>,
    machine: &mut Machine<'_>,
    runner: &mut Runner<'_>,
    observer: &mut impl Observer,
) -> Result<Knowledge, Undecided> {
    if machine.code.agents.is_some() {
        return agents::prove(inquiry, &machine.floor, limits_left(inquiry, machine));
    }
    if let Some(mut known) = first_stretch::prove(inquiry, machine, runner, observer)? {
        known.method = Some(Method::Run);
        return Ok(known);
    }
    let limits = limits_left(inquiry, machine);
    prove_with_coins(
        Case {
            inquiry,
            floor: &machine.floor,
            opening: &[],
            limits,
        },
        Knowledge::default(),
    )
}

fn limits_left(inquiry: &Inquiry<'_>, machine: &Machine<'_>) -> Limits {
    Limits {
        steps: inquiry.limits.steps.saturating_sub(machine.effort()),
        ..inquiry.limits
    }
}

/// Adds to what is `known` of the case.
pub(super) fn prove_with_coins(case: Case<'_>, mut known: Knowledge) -> Result<Knowledge, Undecided> {
    let inquiry = case.inquiry;
    for (method, prover) in PROVERS {
        if inquiry.task.program.code.has_skewed_odds && matches!(method, Method::Summaries | Method::CounterWalk) {
            continue;
        }
        let mut case = case;
        if inquiry.effort == Effort::Verdict && known.method.is_some() {
            case.limits.states /= LIMIT_DIVISOR;
            case.limits.steps /= LIMIT_DIVISOR;
        }
        if inquiry.task.world.family.is_single_map() {
            inquiry.progress.start(method);
        }
        prover(case, &mut known)?;
        if known.facts.outcome(inquiry.endless) != Outcome::Unknown {
            known.method.get_or_insert(method);
        }
        // Where the text alone misses the goal, any run shows it. A short one that ends is still the best.
        if method != Method::Text
            && known.facts.is_proved(Claim::CanMissGoal)
            && !known.facts.is_refuted(Claim::CanEnd)
            && !known.has_failure(inquiry.endless)
        {
            known.evidence.missed_end = Some(Script::default());
        }
        if inquiry.is_answered_by(&known) && !known.doubts_counters {
            break;
        }
    }
    if !inquiry.is_answered_by(&known) {
        known.facts.note_limit(inquiry.limits.reached(LimitKind::States));
    }
    if known.facts.is_refuted(Claim::CanEnd) && known.evidence.doomed.is_none() {
        known.evidence.doomed = Some(Script::of_coins(case.opening.to_vec()));
    }
    Ok(known)
}
