//! Decides a recursion that tosses and returns, whose stack gives it ever more states.
//!
//! What a call does is the same whatever lies below it on the stack. So a graph with no stack has exactly the program's
//! runs (see `calls`), and what it can reach, they can. Whether they stop is a matter of chances: `calls/pending` proves
//! that they do, and an upper bound below 1 that they may not.

use crate::engine::native::budget::Stuck;
use crate::engine::native::calls::CallGraph;
use crate::engine::native::chain::Leaf;
use crate::engine::native::inquiry::{Case, Followed};
use crate::engine::native::knowledge::Knowledge;
use crate::engine::{Claim, EndlessRuns, Outcome, Probability, Script};
use crate::graph::Graph;
use crate::world::Undecided;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    if known.is_past_listing || !case.opening.is_empty() || !inquiry.code().has_growing_stack() {
        return Ok(());
    }
    let graph = match CallGraph::of(case) {
        Ok(graph) => graph,
        Err(Stuck::Undecided(undecided)) => return Err(undecided),
        Err(Stuck::GivenUp) => return Ok(()),
    };
    known.effort += graph.effort;
    known.states = known.states.max(graph.len() as u64);
    report_leaves(case, &graph, known)?;

    let most_updates = case.limits.steps / 4;
    if graph.stops_almost_surely(most_updates) {
        known.facts.learn(Claim::CanGoOn, false);
        known
            .facts
            .learn(Claim::HasEndlessRun, graph.has_cycle_from(graph.root()));
    }
    let judges_only_ends = known.facts.is_refuted(Claim::CanGoOn)
        || matches!(inquiry.endless, EndlessRuns::Forbidden | EndlessRuns::Meeting);
    if judges_only_ends && !graph.can_reach(Leaf::EndMissed) {
        known.facts.learn(Claim::CanMissGoal, false);
    }
    if known.facts.outcome(inquiry.endless) == Outcome::Pass && known.facts.is_refuted(Claim::CanGoOn) {
        return Ok(());
    }
    let Some(chances) = graph.chances(most_updates) else {
        return Ok(());
    };
    // A recursion that cannot end at all is better told by its loop.
    if known.facts.is_proved(Claim::CanEnd)
        && let Some([lead, cycle]) = chances.runaway()
    {
        known.learn_runaway(case.runaway(lead, &cycle)?, inquiry.endless);
    }
    if !inquiry.endless.can_pass() || known.facts.is_refuted(Claim::CanGoOn) {
        known.narrow_probability(chances.of(&[Leaf::EndMet]));
    } else if inquiry.endless == EndlessRuns::Meeting {
        let failing = chances.of(&[Leaf::Error]);
        known.narrow_probability(Probability {
            low: 1.0 - failing.high,
            high: 1.0 - failing.low,
        });
    }
    Ok(())
}

fn report_leaves(case: Case<'_>, graph: &CallGraph, known: &mut Knowledge) -> Result<(), Undecided> {
    known.facts.learn(
        Claim::CanEnd,
        graph.can_reach(Leaf::EndMet) || graph.can_reach(Leaf::EndMissed),
    );
    if !graph.can_reach(Leaf::Error) {
        known.facts.learn(Claim::CanFail, false);
    } else if let Some(coins) = graph.coins_to(Leaf::Error)
        && let Followed::Fails { error, tosses } = case.follow(&coins)?
    {
        known.learn_error(error, &coins[..tosses]);
    }
    if let Some(coins) = graph.coins_to(Leaf::EndMissed) {
        known.facts.learn(Claim::CanMissGoal, true);
        known.evidence.missed_end.get_or_insert(Script::of_coins(coins));
    }
    Ok(())
}
