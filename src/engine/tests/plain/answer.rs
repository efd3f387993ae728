//! The verdict, straight from its definition.

use std::collections::{BTreeSet, HashMap, VecDeque};

use super::chain::{Chain, Edge};
use super::interpreter::{Fault, Pause};
use crate::engine::{GoalStatus, Outcome, Task, Termination};
use crate::ir::ErrorKind;
use crate::scale::scale;
use crate::text::Line;

const SWEEPS: usize = 40;

pub(in crate::engine::tests) struct Answer {
    pub(in crate::engine::tests) outcome: Outcome,
    pub(in crate::engine::tests) terminates: Termination,
    pub(in crate::engine::tests) goal: GoalStatus,
    pub(in crate::engine::tests) errors: BTreeSet<Fault>,
    pub(in crate::engine::tests) can_go_on: bool,
    /// The lines on which an overflow is excused.
    pub(in crate::engine::tests) excused: BTreeSet<Line>,
    /// Whether a run can come late to an overflow that another comes to soon.
    pub(in crate::engine::tests) has_late_error: bool,
    /// With excused overflows ignored, the chance of passing is at least this.
    pub(in crate::engine::tests) least_chance: f64,
    /// With them counted as failures, it is at most this.
    pub(in crate::engine::tests) most_chance: f64,
    pub(in crate::engine::tests) meets_horizon: bool,
    chain: Chain,
    horizon: usize,
}

impl Answer {
    /// `None` if the program has more than `most_states` within the horizon.
    pub(in crate::engine::tests) fn of(task: Task<'_>, horizon: usize, most_states: usize) -> Option<Self> {
        let mut chain = Chain::of(task, horizon, most_states)?;
        let ends = |edge: &Edge| edge.stretch.overflow.is_none() && matches!(edge.stretch.pause, Pause::End { .. });
        let real = chain.reached(0, |_, edge| edge.stretch.overflow.is_none());
        let can_end = chain.edges().any(|(from, edge)| real[from] && ends(edge));
        stop_at_unexcused_overflows(&mut chain, can_end);

        let reached = chain.reached(0, |_, _| true);
        let edges = || {
            chain
                .edges()
                .filter(|(from, _)| reached[*from])
                .map(|(_, edge)| edge.stretch)
        };
        let errors: BTreeSet<_> = edges()
            .filter_map(|it| {
                if let Pause::Error(fault) = it.pause {
                    Some(fault)
                } else {
                    None
                }
            })
            .collect();
        let has_edge = |node: usize, test: &dyn Fn(&Edge) -> bool| chain.nodes[node].edges.iter().any(test);
        let stopping = chain.reaching(|node| has_edge(node, &|edge| edge.to.is_none()));
        let lapsing = chain.reaching(|node| has_edge(node, &|edge| edge.stretch.lapses));
        // Near the horizon a run seems stuck, or seems to keep its goal, only because it is not followed further.
        let room = chain.room();
        let is_before = |node: usize, quarters: usize| {
            chain.nodes[node].lateness <= horizon * quarters / 4 && room[node] >= horizon * (4 - quarters) / 8
        };
        let is_calm = |node: usize| !stopping[node] && !lapsing[node] && is_before(node, 3);
        let calming = chain.reaching(is_calm);
        let stuck = || (0..chain.nodes.len()).filter(|&node| reached[node] && !stopping[node] && is_before(node, 2));

        let (can_go_on, allows_endless) = (stuck().next().is_some(), task.allows_endless());
        let misses_goal = edges().any(|it| it.pause == Pause::End { meets_goal: false })
            || (allows_endless && stuck().any(|node| !calming[node]));
        let terminates = match (can_end, can_go_on || !errors.is_empty()) {
            (false, _) => Termination::Never,
            (true, true) => Termination::Sometimes,
            (true, false) if chain.lasting(|_| true)[0] => Termination::AlmostSurely,
            (true, false) => Termination::Always,
        };
        let fails = misses_goal || !errors.is_empty() || (can_go_on && !allows_endless);
        let goal = match task.goal {
            None => GoalStatus::None,
            Some(_) if misses_goal || !(can_end || (allows_endless && can_go_on)) => GoalStatus::Missed,
            Some(_) => GoalStatus::Met,
        };
        let passes_endlessly = |node| allows_endless && is_calm(node) && is_before(node, 2);
        let fails_endlessly = |node: usize| !stopping[node] && is_before(node, 2) && !(allows_endless && calming[node]);
        let excused = edges()
            .filter(|it| !matches!(it.pause, Pause::Error(_)))
            .filter_map(|it| it.overflow)
            .collect();
        Some(Self {
            outcome: if fails { Outcome::Fail } else { Outcome::Pass },
            terminates,
            goal,
            can_go_on,
            meets_horizon: chain.nodes.iter().any(|node| node.edges.is_empty()),
            has_late_error: has_late_error(&chain),
            excused,
            errors,
            least_chance: chance(&chain, 0.0, |node| passes_endlessly(node).then_some(1.0), |_| false),
            most_chance: chance(
                &chain,
                1.0,
                |node| fails_endlessly(node).then_some(0.0),
                |it| it.stretch.overflow.is_some(),
            ),
            chain,
            horizon,
        })
    }

    /// The lines of the loops that a run with these first coins may go round for ever.
    pub(in crate::engine::tests) fn endless_loops(&self, coins: &[bool]) -> BTreeSet<Line> {
        let chain = &self.chain;
        let (mut node, mut coins) = (0, coins);
        while let [coin, rest @ ..] = coins {
            let edge = match &chain.nodes[node].edges[..] {
                [only] => only,
                [tails, heads] => {
                    coins = rest;
                    if *coin { heads } else { tails }
                }
                _ => break,
            };
            let Some(next) = edge.to else { return BTreeSet::new() };
            node = next;
        }
        let reached = chain.reached(node, |_, _| true);
        let loop_line = |edge: &Edge| {
            if let Pause::Pass { loop_line, .. } = edge.stretch.pause {
                loop_line
            } else {
                None
            }
        };
        let all: BTreeSet<_> = chain.edges().filter_map(|(_, edge)| loop_line(edge)).collect();
        let recurs = |&line: &Line| {
            let passes = || chain.edges().filter(move |(_, edge)| loop_line(edge) == Some(line));
            // The passes that can be followed by another, again and again, or that are made near the horizon.
            let mut kept: BTreeSet<_> = passes().map(|(from, _)| from).filter(|&from| reached[from]).collect();
            loop {
                if kept.iter().any(|&from| chain.nodes[from].lateness > self.horizon / 2) {
                    return true;
                }
                let leading = chain.reaching(|node| kept.contains(&node));
                let goes_on =
                    |(from, edge): &(usize, &Edge)| kept.contains(from) && edge.to.is_some_and(|to| leading[to]);
                let next: BTreeSet<_> = passes().filter(goes_on).map(|(from, _)| from).collect();
                if next.len() == kept.len() {
                    return !kept.is_empty();
                }
                kept = next;
            }
        };
        all.into_iter().filter(recurs).collect()
    }
}

/// The rule on overflow. It is an error unless it takes enough passes of loops that the run could stay in for ever,
/// and is not what keeps the program from ending.
fn stop_at_unexcused_overflows(chain: &mut Chain, can_end: bool) {
    if chain.edges().all(|(_, edge)| edge.stretch.overflow.is_none()) {
        return;
    }
    let passes = fewest_excusing_passes(chain);
    let is_end = |edge: &Edge| matches!(edge.stretch.pause, Pause::End { .. });
    let ending = chain.reaching(|node| chain.nodes[node].edges.iter().any(is_end));
    for (from, node) in chain.nodes.iter_mut().enumerate() {
        for edge in &mut node.edges {
            let Some(line) = edge.stretch.overflow else { continue };
            let bars_the_end = !can_end && (is_end(edge) || edge.to.is_some_and(|to| ending[to]));
            if passes[from] <= scale().excusing_passes || bars_the_end {
                (edge.stretch.pause, edge.to) = (
                    Pause::Error(Fault {
                        kind: ErrorKind::Overflow,
                        line,
                    }),
                    None,
                );
            }
        }
    }
}

fn has_late_error(chain: &Chain) -> bool {
    let enough = scale().excusing_passes + 1;
    let (mut most, mut pending) = (vec![None; chain.nodes.len()], vec![(0, 0)]);
    while let Some((node, passes)) = pending.pop() {
        if most[node] >= Some(passes) {
            continue;
        }
        most[node] = Some(passes);
        for edge in &chain.nodes[node].edges {
            if passes == enough && edge.to.is_none() && edge.stretch.overflow.is_some() {
                return true;
            }
            let is_open_pass = matches!(edge.stretch.pause, Pause::Pass { is_counted: false, .. });
            pending.extend(edge.to.map(|to| (to, enough.min(passes + u64::from(is_open_pass)))));
        }
    }
    false
}

/// For each node, the fewest passes on a way to it, of loops and calls that the run could stay in for ever.
fn fewest_excusing_passes(chain: &Chain) -> Vec<u64> {
    let mut can_stay = HashMap::new();
    let mut fewest = vec![u64::MAX; chain.nodes.len()];
    let mut pending = VecDeque::from([(0, 0)]);
    while let Some((node, passes)) = pending.pop_front() {
        if passes >= fewest[node] || passes > scale().excusing_passes {
            continue;
        }
        fewest[node] = passes;
        for edge in &chain.nodes[node].edges {
            let Some(to) = edge.to else { continue };
            let excuses = match edge.stretch.pause {
                Pause::Pass {
                    level,
                    is_counted: false,
                    ..
                } => can_stay
                    .entry(level)
                    .or_insert_with(|| chain.lasting(|edge| edge.stretch.left_from > level))[to],
                _ => false,
            };
            if excuses {
                pending.push_back((to, passes + 1));
            } else {
                pending.push_front((to, passes));
            }
        }
    }
    fewest
}

/// A bound on the chance of passing, from below if `start` is 0 and from above if it is 1.
fn chance(chain: &Chain, start: f64, settled: impl Fn(usize) -> Option<f64>, fails: impl Fn(&Edge) -> bool) -> f64 {
    let mut chances = vec![start; chain.nodes.len()];
    for _ in 0..SWEEPS {
        for (index, node) in chain
            .nodes
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, node)| !node.edges.is_empty())
        {
            let after = |edge: &Edge| match edge.to {
                _ if fails(edge) => 0.0,
                Some(to) => chances[to],
                None => f64::from(edge.stretch.pause == Pause::End { meets_goal: true }),
            };
            let mean = node.edges.iter().map(after).sum::<f64>() / node.edges.len() as f64;
            chances[index] = settled(index).unwrap_or(mean);
        }
    }
    chances[0]
}
