//! Compares two programs, on one map or on every member of a family.

mod automaton;
mod conduct;
mod inclusion;

use super::budget::Stuck;
use super::cases::Cases;
use super::every_member::{Cells, Fate, Fates};
use crate::csp::emit::Comparing;
use crate::diagram::Diagram;
use crate::engine::{
    Assumptions, Behaviour, Difference, Engine, Equivalence, Limit, LimitKind, Limits, Pair, WorldEnd,
};
use crate::graph::{Graph, Vertex};
use crate::scale::scale;
use crate::world::{Cell, Floor, Solvability, World};
use automaton::{Automaton, Interruption, Node, Symbol};
use conduct::{Conduct, Side};

struct Comparison<'a> {
    pair: Pair<'a>,
    limits: Limits,
    sides: [Side<'a>; 2],
    effort: u64,
    assumes: Assumptions,
}

/// What has been found so far, on all the members tried.
struct Findings {
    result: Equivalence,
    /// For each program's difference, its length and then the filled cells of its member.
    least_costs: [Option<[usize; 2]>; 2],
    effort: u64,
    is_family: bool,
}

/// Splitting a family gets this many steps for each state of a first round, before diagrams are tried.
const TRIAL_STEPS_PER_STATE: u64 = 30;

pub(in crate::engine) fn compare(pair: Pair<'_>, limits: Limits) -> Equivalence {
    let mut found = Findings {
        result: pair.undecided(Engine::Native),
        least_costs: [None; 2],
        effort: 0,
        is_family: !pair.world.family.is_single_map(),
    };
    for world in pair.world.arrangements() {
        found.add_arrangement(Pair { world: &world, ..pair }, limits);
        found.effort += world.source().text().len() as u64;
        if found.result.limit.is_some() {
            break;
        }
    }
    let mut result = found.result;
    let if_none_found = result.limit.is_none().then_some(true);
    result.within = result
        .only
        .each_ref()
        .map(|only| if only.is_some() { Some(false) } else { if_none_found });
    result
}

impl Findings {
    fn add_arrangement(&mut self, pair: Pair<'_>, limits: Limits) {
        let mut comparison = Comparison {
            pair,
            limits,
            sides: pair.programs.map(|program| Side::new(program, pair, limits)),
            effort: self.effort,
            assumes: Assumptions::default(),
        };
        let floor = Floor::new(pair.world);
        let may_use_diagrams = pair.comparing == Comparing::Outcomes && !pair.world.family.is_single_map();
        let trial_ends_at = self.effort + TRIAL_STEPS_PER_STATE * scale().first_round;
        let is_done = may_use_diagrams
            && (self
                .add_cases(&mut comparison, floor.clone(), trial_ends_at.min(limits.steps))
                .is_ok()
                || self.add_by_diagrams(&mut comparison, &floor).is_ok());
        if !is_done {
            self.result.limit = self.add_cases(&mut comparison, floor.clone(), limits.steps).err();
        }
        self.result.assumes.insert_all(comparison.assumes);
        self.result.assumes.insert_all(Assumptions::of_runs_on(&floor));
        self.effort = comparison.effort;
    }

    fn add_cases(
        &mut self,
        comparison: &mut Comparison<'_>,
        mut floor: Floor<'_>,
        most_effort: u64,
    ) -> Result<(), Limit> {
        let Comparison { pair, limits, .. } = *comparison;
        let mut cases = Cases::new(&floor);
        let mut solvability = pair.assumes_solvable().then(|| Solvability::new(pair.world));
        loop {
            match comparison.differences(&floor, solvability.as_mut()) {
                _ if comparison.effort > most_effort => return Err(limits.reached(LimitKind::Steps)),
                Err(Interruption::Limit(limit)) => return Err(limits.reached(limit)),
                Err(Interruption::Doubt) => return Err(Limit::doubt_of_overflow()),
                Err(Interruption::Undecided(cell)) => cases.split(cell, &mut floor),
                Ok(differences) => {
                    if differences.iter().any(Option::is_some) {
                        self.note(differences, pair.world, &cases.simplest(&floor));
                    }
                    if !cases.advance(&mut floor) {
                        return Ok(());
                    }
                }
            }
        }
    }

    /// A program does all that the other does on the members where each fate of the other is one of its own.
    fn add_by_diagrams(&mut self, comparison: &mut Comparison<'_>, floor: &Floor<'_>) -> Result<(), Stuck> {
        let mut cells = Cells::of(floor.world, comparison.limits)?;
        let fates = [
            comparison.sides[0].fates(&mut cells, floor)?,
            comparison.sides[1].fates(&mut cells, floor)?,
        ];
        for side in [0, 1] {
            let mut differing = excess(&mut cells, &fates[side], &fates[1 - side])?;
            if !differing.is_empty() && comparison.pair.assumes_solvable() {
                let solvable = cells.solvable()?;
                differing = cells.diagrams.and(differing, solvable)?;
            }
            if differing.is_empty() {
                continue;
            }
            let (filled, mut member) = (cells.simplest(differing), floor.clone());
            member.decide_all(&filled);
            let differences = comparison
                .differences(&member, None)
                .ok()
                .filter(|found| found[side].is_some());
            self.note(differences.ok_or(Stuck::GivenUp)?, floor.world, &filled);
        }
        comparison.effort += cells.diagrams.work();
        Ok(())
    }

    fn note(&mut self, differences: [Option<Difference>; 2], world: &World, filled: &[Cell]) {
        for (side, difference) in differences.into_iter().enumerate() {
            let Some(difference) = difference else { continue };
            let cost = [difference.length(), filled.len()];
            if self.least_costs[side].is_none_or(|least| cost < least) {
                let member = self.is_family.then(|| world.member_text(filled));
                self.least_costs[side] = Some(cost);
                self.result.only[side] = Some(Difference { member, ..difference });
            }
        }
    }
}

/// The members on which `one` has a fate that `other` lacks.
fn excess(cells: &mut Cells<'_>, one: &Fates, other: &Fates) -> Result<Diagram, Stuck> {
    let mut differing = Diagram::NONE;
    for (fate, &members) in one.members.iter().filter(|(fate, _)| **fate != Fate::Cycle) {
        let only = cells
            .diagrams
            .without(members, other.members.get(fate).copied().unwrap_or_default())?;
        differing = cells.diagrams.or(differing, only)?;
    }
    Ok(cells.diagrams.and(differing, cells.members)?)
}

impl Comparison<'_> {
    /// For each program, the shortest thing that only it can do.
    fn differences(
        &mut self,
        floor: &Floor<'_>,
        solvability: Option<&mut Solvability>,
    ) -> Result<[Option<Difference>; 2], Interruption> {
        let first = self.sides[0].conduct(floor, &mut self.effort)?;
        let second = self.sides[1].conduct(floor, &mut self.effort)?;
        let differences = [self.excess(&first, &second)?, self.excess(&second, &first)?];
        if differences.iter().any(Option::is_some)
            && let Some(solvability) = solvability
            && !solvability.decide(floor)?
        {
            return Ok([None, None]);
        }
        self.assumes.insert_all(first.assumes);
        self.assumes.insert_all(second.assumes);
        Ok(differences)
    }

    fn excess(&self, one: &Conduct, other: &Conduct) -> Result<Option<Difference>, Interruption> {
        if let (Some(coins), None) = (&one.endless, &other.endless) {
            return Ok(Some(Difference::new(Behaviour::NeverEnds, coins.clone())));
        }
        if let Some(error) = one
            .errors
            .iter()
            .find(|error| other.errors.iter().all(|known| known.behaviour != error.behaviour))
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
        Ok(Some(Difference::new(
            behaviour(automaton, &path),
            automaton.coins_along(&path),
        )))
    }
}

fn behaviour(automaton: &Automaton, path: &[Vertex]) -> Behaviour {
    let (mut moves, mut said) = (Vec::new(), Vec::new());
    for &vertex in path {
        match &automaton.nodes[vertex as usize] {
            Node::Show(Symbol::Move(shown), _) => moves.push(*shown),
            Node::Show(Symbol::Word(word), _) => said.push(word.clone()),
            Node::Show(Symbol::End(world), _) => {
                return Behaviour::Ends {
                    said,
                    world: WorldEnd::clone(world),
                };
            }
            _ => {}
        }
    }
    Behaviour::Moves(moves)
}
