//! Compares two programs, on one map or on every member of a family.

mod automaton;
mod conduct;
mod inclusion;

use super::family::Cases;
use crate::csp::emit::Comparing;
use crate::engine::{
    Assumptions, Behaviour, Difference, Engine, Equivalence, Limit, LimitKind, Limits, Pair, WorldEnd,
};
use crate::graph::{Graph, Vertex};
use crate::world::{Floor, Solvability};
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
}

pub(in crate::engine) fn compare(pair: Pair<'_>, limits: Limits) -> Equivalence {
    let mut found = Findings {
        result: pair.undecided(Engine::Native),
        least_costs: [None; 2],
        effort: 0,
    };
    for world in pair.world.arrangements() {
        found.add_cases(
            Pair { world: &world, ..pair },
            !pair.world.family.is_single_map(),
            limits,
        );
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
    fn add_cases(&mut self, pair: Pair<'_>, is_family: bool, limits: Limits) {
        let mut comparison = Comparison {
            pair,
            limits,
            sides: pair.programs.map(|program| Side::new(program, pair, limits)),
            effort: self.effort,
            assumes: Assumptions::default(),
        };
        let result = &mut self.result;
        let mut floor = Floor::new(pair.world);
        let mut cases = Cases::new(&floor);
        let mut solvability = pair
            .goal
            .is_some_and(|goal| goal.assumes_solvable)
            .then(|| Solvability::new(pair.world));
        loop {
            match comparison.differences(&floor, solvability.as_mut()) {
                _ if comparison.effort > limits.steps => result.limit = Some(limits.reached(LimitKind::Steps)),
                Err(Interruption::Limit(limit)) => result.limit = Some(limits.reached(limit)),
                Err(Interruption::Doubt) => result.limit = Some(Limit::doubt_of_overflow()),
                Err(Interruption::Undecided(cell)) => {
                    cases.split(cell, &mut floor);
                    continue;
                }
                Ok(differences) => {
                    for (side, difference) in differences.into_iter().enumerate() {
                        let Some(difference) = difference else { continue };
                        let filled = cases.simplest(&floor);
                        let cost = [difference.length(), filled.len()];
                        if self.least_costs[side].is_none_or(|least| cost < least) {
                            let member = is_family.then(|| pair.world.member_text(&filled));
                            self.least_costs[side] = Some(cost);
                            result.only[side] = Some(Difference { member, ..difference });
                        }
                    }
                }
            }
            if result.limit.is_some() || !cases.advance(&mut floor) {
                break;
            }
        }
        result.assumes.insert_all(comparison.assumes);
        result.assumes.insert_all(Assumptions::of_runs_on(&floor));
        self.effort = comparison.effort;
    }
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
            return Ok(Some(Difference {
                behaviour: Behaviour::NeverEnds,
                coins: coins.clone(),
                member: None,
            }));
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
        Ok(Some(Difference {
            behaviour: behaviour(automaton, &path),
            coins: automaton.coins_along(&path),
            member: None,
        }))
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
