//! Compares two programs, on one map or on every member of a family.

mod automaton;
mod inclusion;

use super::decide::Decider;
use super::family::Cases;
use super::machine::Machine;
use super::runner::Runner;
use crate::csp::emit::Comparing;
use crate::engine::{
    Behaviour, Coins, Difference, Effort, Engine, Equivalence, LimitKind, Limits, Pair, Task, Termination, WorldEnd,
};
use crate::goal::Watch;
use crate::graph::{Graph, Vertex};
use crate::program::analysis::{Finite, Output};
use crate::world::{Floor, Solvability};
use automaton::{Automaton, Interruption, Node, Symbol};

/// One of the two programs.
struct Side<'a> {
    task: Task<'a>,
    decider: Decider<'a>,
    finite: Finite,
}

/// What a program can do on the maps of one case.
struct Conduct {
    automaton: Automaton,
    /// Coins after which it never ends, if there are any.
    endless: Option<Coins>,
    errors: Vec<Difference>,
}

struct Comparison<'a> {
    pair: Pair<'a>,
    limits: Limits,
    sides: [Side<'a>; 2],
    watch: Watch,
}

pub(in crate::engine) fn compare(pair: Pair<'_>, limits: Limits) -> Equivalence {
    let by_outcome = pair.comparing == Comparing::Outcomes;
    let sides = pair.programs.map(|program| {
        let task = Task { program, world: pair.world, goal: None };
        let finite = Finite::of(&program.code, if by_outcome { Output::Observed } else { Output::Ignored });
        Side { task, decider: Decider::new(task, limits, Effort::Complete), finite }
    });
    let mut watch = Watch::nothing();
    watch.sees_all_paint = by_outcome;
    let comparison = Comparison { pair, limits, sides, watch };

    let mut result = pair.undecided(Engine::Native);
    let mut floor = Floor::new(pair.world);
    let mut cases = Cases::new(&floor);
    let mut solvability = pair.goal.is_some_and(|goal| goal.assumes_solvable).then(|| Solvability::new(pair.world));
    let (mut effort, mut best) = (0, [None; 2]);
    loop {
        let found = comparison.differences(&floor, &mut effort).and_then(|differences| {
            let needs_solving = differences.iter().any(Option::is_some);
            let is_wanted = solvability
                .as_mut()
                .filter(|_| needs_solving)
                .map_or(Ok(true), |solvability| solvability.decide(&floor))?;
            Ok(differences.map(|difference| difference.filter(|_| is_wanted)))
        });
        match found {
            _ if effort > limits.steps => result.limit = Some(limits.reached(LimitKind::Steps)),
            Err(Interruption::Limit(limit)) => result.limit = Some(limits.reached(limit)),
            Err(Interruption::Undecided(cell)) => {
                cases.split(cell, &mut floor);
                continue;
            }
            Ok(differences) => {
                for (side, difference) in
                    differences.into_iter().enumerate().filter_map(|(side, found)| Some((side, found?)))
                {
                    let filled = cases.simplest(&floor);
                    let cost = Some([difference.length(), filled.len()]);
                    if best[side].is_none() || cost < best[side] {
                        let member = (!pair.world.family.is_single_map()).then(|| pair.world.member_text(&filled));
                        (best[side], result.only[side]) = (cost, Some(Difference { member, ..difference }));
                    }
                }
            }
        }
        if result.limit.is_some() || !cases.advance(&mut floor) {
            result.within = [0, 1].map(|side| {
                if result.only[side].is_some() { Some(false) } else { result.limit.is_none().then_some(true) }
            });
            return result;
        }
    }
}

impl Comparison<'_> {
    /// For each program, the shortest thing that only it can do.
    fn differences(&self, floor: &Floor<'_>, effort: &mut u64) -> Result<[Option<Difference>; 2], Interruption> {
        let (first, second) =
            (self.conduct(&self.sides[0], floor, effort)?, self.conduct(&self.sides[1], floor, effort)?);
        Ok([self.excess(&first, &second)?, self.excess(&second, &first)?])
    }

    fn conduct(&self, side: &Side<'_>, floor: &Floor<'_>, effort: &mut u64) -> Result<Conduct, Interruption> {
        // Starting a machine copies the map.
        *effort += 50 + (floor.grid().width * floor.grid().height) as u64 / 16;
        let mut conduct = Conduct { automaton: Automaton::silent(), endless: None, errors: Vec::new() };
        let mut known_error = None;
        if self.pair.comparing == Comparing::Outcomes {
            let mut machine = Machine::new(&side.task.program.code, &side.decider.watch, floor.clone());
            let decided = side.decider.decide(&mut machine, &mut side.decider.runner(), &mut ())?;
            *effort += machine.effort() + decided.effort;
            let findings = &decided.findings;
            known_error = findings.error.as_ref().map(|error| error.kind);
            let has_no_outcome = findings.terminates == Termination::Never
                && findings.error.is_none()
                && (findings.is_complete || !side.decider.can_fail());
            if let Some(limit) = findings.limit.filter(|_| !has_no_outcome) {
                return Err(Interruption::Limit(limit.kind));
            }
            // With an error, the script leads there and not into the loop.
            conduct.endless =
                findings.endless.then(|| decided.script.filter(|_| findings.error.is_none()).unwrap_or_default().coins);
            if has_no_outcome {
                return Ok(conduct);
            }
        }
        let mut machine = Machine::new(&side.finite.code, &self.watch, floor.clone());
        let automaton = Automaton::of(
            &mut machine,
            &mut Runner::new(self.limits, true),
            self.pair.comparing,
            side.finite.exact_steps,
        );
        *effort += 4 * machine.effort();
        conduct.automaton = automaton?;
        // The overflow of a counter that the automaton leaves out.
        if known_error.is_some_and(|kind| !conduct.automaton.errors.contains_key(&kind)) {
            return Err(Interruption::Limit(LimitKind::Steps));
        }
        if self.pair.comparing == Comparing::Outcomes {
            let automaton = &conduct.automaton;
            let error = |(&kind, &at)| {
                Some(difference(automaton, &automaton.shortest_path(0, |vertex| vertex == at)?, Behaviour::Fails(kind)))
            };
            conduct.errors = automaton.errors.iter().filter_map(error).collect();
            conduct.automaton.keep_only_ends();
        }
        Ok(conduct)
    }

    fn excess(&self, one: &Conduct, other: &Conduct) -> Result<Option<Difference>, Interruption> {
        if let (Some(coins), None) = (&one.endless, &other.endless) {
            return Ok(Some(Difference { behaviour: Behaviour::NeverEnds, coins: coins.clone(), member: None }));
        }
        if let Some(error) =
            one.errors.iter().find(|error| other.errors.iter().all(|known| known.behaviour != error.behaviour))
        {
            return Ok(Some(error.clone()));
        }
        let automaton = &one.automaton;
        let Some(mut path) =
            inclusion::excess(automaton, &other.automaton, self.limits.states).map_err(Interruption::Limit)?
        else {
            return Ok(None);
        };
        if self.pair.comparing == Comparing::Outcomes {
            let is_end = |vertex: Vertex| matches!(automaton.nodes[vertex as usize], Node::Show(Symbol::End(_), _));
            let rest = path.pop().and_then(|parting| automaton.shortest_path(parting, is_end));
            path.extend(rest.unwrap_or_default());
        }
        Ok(Some(difference(automaton, &path, behaviour(automaton, &path))))
    }
}

fn difference(automaton: &Automaton, path: &[Vertex], behaviour: Behaviour) -> Difference {
    Difference { behaviour, coins: Coins(automaton.coins_along(path)), member: None }
}

fn behaviour(automaton: &Automaton, path: &[Vertex]) -> Behaviour {
    let (mut moves, mut said) = (Vec::new(), Vec::new());
    for &vertex in path {
        match &automaton.nodes[vertex as usize] {
            Node::Show(Symbol::Move(shown), _) => moves.push(*shown),
            Node::Show(Symbol::Word(word), _) => said.push(word.clone()),
            Node::Show(Symbol::End(world), _) => return Behaviour::Ends { said, world: WorldEnd::clone(world) },
            _ => {}
        }
    }
    Behaviour::Moves(moves)
}
