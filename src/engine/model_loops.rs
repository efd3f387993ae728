//! Reads off a model's graph the loops that count, which no assertion can tell from those that do not.

use fixedbitset::FixedBitSet;

use super::Task;
use super::fairness::{Schedules, Transition};
use crate::csp::check::{Checker, Label, Lts};
use crate::graph::{Graph, Vertex};

pub(super) struct Endless {
    pub(super) is_possible: bool,
    /// The states of the loops that the goal does not allow.
    pub(super) failing: Vec<Vertex>,
    /// A path from the first of those back to it.
    pub(super) lap: Option<Vec<Vertex>>,
    pub(super) needs_fairness: bool,
}

/// The loops that a run can enter and never leave.
pub(super) fn traps(lts: &Lts) -> Vec<Vec<Vertex>> {
    lts.traps(|vertex| !lts.edges(vertex).is_empty())
}

/// The states that can do one of `labels`.
pub(super) fn states_offering(lts: &Lts, labels: &[Label]) -> FixedBitSet {
    lts.subset(|vertex| lts.edges(vertex).iter().any(|edge| labels.contains(&edge.label)))
}

impl Endless {
    pub(super) fn by_chance(checker: &Checker<'_>, lts: &Lts, task: Task<'_>) -> Self {
        let (traps, unmet) = (
            traps(lts),
            states_offering(lts, &checker.events_where(|name| name == "unmet")),
        );
        let fails = |state: &Vertex| !task.allows_endless() || unmet[*state as usize];
        let failing: Vec<_> = traps.iter().flatten().copied().filter(fails).collect();
        Self {
            is_possible: !traps.is_empty(),
            lap: failing.first().and_then(|&start| lts.shortest_cycle(start)),
            failing,
            needs_fairness: false,
        }
    }

    pub(super) fn under_fair_schedules(checker: &Checker<'_>, lts: &Lts, task: Task<'_>, agents: usize) -> Self {
        let unmet = checker.events_where(|name| name == "unmet");
        let turn = |agent: usize| checker.events_where(|name| name == format!("turn.{agent}"));
        let turns: Vec<_> = (0..agents).map(turn).collect();
        let mut graph = Schedules::new(agents);
        for state in lts.vertices() {
            graph.add_state(lts.edges(state).iter().map(|edge| {
                Transition {
                    to: edge.target,
                    agent: turns
                        .iter()
                        .position(|it| it.contains(&edge.label))
                        .map(|agent| agent as u8),
                    misses_goal: unmet.contains(&edge.label),
                }
            }));
        }
        let loops = graph.loops();
        let failing: Vec<_> = loops.fair_states(task.allows_endless()).collect();
        let lap = failing.first().and_then(|&start| {
            let lap = graph.fair_lap(&loops, start, task.allows_endless())?;
            Some(std::iter::once(start).chain(lap.iter().map(|it| it.to)).collect())
        });
        Self {
            is_possible: loops.fair_states(false).next().is_some(),
            failing,
            lap,
            needs_fairness: loops.needs_fairness(),
        }
    }
}
