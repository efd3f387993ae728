//! Lists a system's states at its turns, nearest first, so that the first failure of each kind has the fewest turns.
//!
//! A failure stands whatever else is cut short. A claim is refuted only if every state was listed and no bound was passed.

use super::cycle::{Pause, advance, give_turn, is_full, pack, unpack};
use crate::engine::fairness::{Schedules, Transition};
use crate::engine::native::inquiry::Inquiry;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::lap::GoalKeeper;
use crate::engine::native::machine::Machine;
use crate::engine::native::store::{StatePacker, States};
use crate::engine::{Assumption, Claim, Limit, LimitKind, Limits, Method, RunError, Script};
use crate::graph::{Graph, Vertex};
use crate::world::{Floor, Undecided};

/// The first vertices stand for the ways in which a run stops.
const MET: Vertex = 0;
const MISSED: Vertex = 1;
const FAILED: Vertex = 2;
const OPEN: Vertex = 3;
const LEAVES: usize = 4;

const STATES_BETWEEN_REPORTS: usize = 4096;

struct Search<'a> {
    inquiry: &'a Inquiry<'a>,
    limits: Limits,
    machine: Machine<'a>,
    packer: StatePacker,
    states: States,
    /// For each state, the agents that are ready.
    ready: Vec<u64>,
    /// For each vertex that has been reached, how it first was.
    arrivals: Vec<Option<Arrival>>,
    graph: Schedules,
    error: Option<RunError>,
    limit: Option<Limit>,
}

#[derive(Clone, Copy)]
enum Arrival {
    Start,
    Turn { from: Vertex, agent: u8 },
}

pub(in crate::engine::native) fn prove(
    inquiry: &Inquiry<'_>,
    floor: &Floor<'_>,
    limits: Limits,
) -> Result<Knowledge, Undecided> {
    let agents = inquiry.code().agents.as_ref().map_or(0, |agents| agents.names.len());
    let mut search = Search {
        inquiry,
        limits,
        machine: Machine::new(inquiry.code(), &inquiry.watch, floor.clone()),
        packer: StatePacker::new(inquiry.watch.sees_bumps, 0),
        states: States::new(LEAVES),
        ready: vec![0; LEAVES],
        arrivals: vec![None; LEAVES],
        graph: Schedules::new(agents),
        error: None,
        limit: None,
    };
    if floor.world.family.is_single_map() {
        inquiry.progress.start(Method::StateSearch);
    }
    search.follow(Arrival::Start)?;
    let mut transitions = Vec::new();
    while search.graph.len() < search.states.len() && (search.graph.len() < LEAVES || search.goes_on()) {
        let (from, ready) = (search.graph.len() as Vertex, search.ready[search.graph.len()]);
        for agent in (0..agents as u8).filter(|agent| ready >> agent & 1 == 1) {
            unpack(&search.packer, search.states.key(from), &mut search.machine);
            give_turn(&mut search.machine, agent);
            transitions.push(search.follow(Arrival::Turn { from, agent })?);
        }
        if ready == 0 && from as usize >= LEAVES {
            transitions.push(search.idle_lap(from)?);
        }
        search.graph.add_state(transitions.drain(..));
    }
    Ok(search.findings())
}

impl Search<'_> {
    fn goes_on(&mut self) -> bool {
        if self.graph.len().is_multiple_of(STATES_BETWEEN_REPORTS) {
            self.inquiry.progress.count(self.states.len() as u64);
        }
        if is_full(&self.packer, self.states.len(), self.limits) {
            self.limit = Some(self.inquiry.limits.reached(LimitKind::States));
            return false;
        }
        if self.machine.effort() > self.limits.steps {
            self.limit = Some(self.inquiry.limits.reached(LimitKind::Steps));
            return false;
        }
        let is_answered = self.has_reached(FAILED) && (self.has_reached(MET) || self.has_reached(MISSED));
        !(is_answered && self.inquiry.wants_a_verdict() && self.states.len() as u64 > self.inquiry.first_round())
    }

    fn has_reached(&self, leaf: Vertex) -> bool {
        self.arrivals[leaf as usize].is_some()
    }

    fn follow(&mut self, arrival: Arrival) -> Result<Transition, Undecided> {
        let (pause, keeps_goal) = if self.inquiry.endless.can_pass() {
            let mut keeper = GoalKeeper::from(&self.machine);
            (advance(&mut self.machine, self.limits, &mut keeper)?, keeper.0?)
        } else {
            (
                advance(&mut self.machine, self.limits, &mut ())?,
                !self.inquiry.task.allows_endless(),
            )
        };
        let to = match pause {
            Pause::Turn(ready) => self.state(ready),
            Pause::Endless { .. } => self.state(0),
            Pause::End if self.machine.meets_goal()? => MET,
            Pause::End => MISSED,
            Pause::Error(error) => {
                self.error.get_or_insert(error);
                FAILED
            }
            Pause::Limit(limit) => {
                let stated = if limit.kind == LimitKind::Steps {
                    self.inquiry.limits.reached(limit.kind)
                } else {
                    limit
                };
                self.limit.get_or_insert(stated);
                OPEN
            }
        };
        self.arrivals[to as usize].get_or_insert(arrival);
        Ok(Transition {
            to,
            agent: if let Arrival::Turn { agent, .. } = arrival {
                Some(agent)
            } else {
                None
            },
            misses_goal: !keeps_goal,
        })
    }

    fn state(&mut self, ready: u64) -> Vertex {
        let state = self.states.vertex(pack(&mut self.packer, &mut self.machine));
        self.ready.resize(self.states.len(), ready);
        self.arrivals.resize(self.states.len(), None);
        state
    }

    /// The one transition of a state in the middle of a turn that is never over.
    fn idle_lap(&mut self, state: Vertex) -> Result<Transition, Undecided> {
        unpack(&self.packer, self.states.key(state), &mut self.machine);
        Ok(Transition {
            to: state,
            agent: None,
            misses_goal: !self.keeps_goal_for_good()?,
        })
    }

    fn keeps_goal_for_good(&self) -> Result<bool, Undecided> {
        if self.inquiry.endless.can_pass() {
            return self.machine.meets_goal();
        }
        Ok(!self.inquiry.task.allows_endless())
    }

    fn turns_to(&self, mut vertex: Vertex) -> Vec<u8> {
        let mut turns = Vec::new();
        while let Some(Arrival::Turn { from, agent }) = self.arrivals[vertex as usize] {
            turns.push(agent);
            vertex = from;
        }
        turns.reverse();
        turns
    }

    fn findings(mut self) -> Knowledge {
        let is_whole = self.graph.len() == self.states.len() && self.limit.is_none();
        while self.graph.len() < self.states.len() {
            self.graph.add_state([]);
        }
        let loops = self.graph.loops();
        let [endless, missing] = [false, true].map(|must_miss| loops.fair_states(must_miss).next());
        let mut known = Knowledge {
            states: (self.states.len() - LEAVES + 1) as u64,
            effort: self.machine.effort(),
            method: Some(Method::StateSearch),
            has_one_run: is_whole && self.ready.iter().all(|ready| ready.count_ones() <= 1),
            ..Knowledge::default()
        };
        if let Some(error) = self.error.clone() {
            known.facts.learn_error(error);
            known.evidence.error = Some(Script::of_turns(self.turns_to(FAILED), Vec::new()));
        }
        if self.has_reached(MISSED) {
            known.evidence.missed_end = Some(Script::of_turns(self.turns_to(MISSED), Vec::new()));
        }
        if let Some(start) = missing.or(endless) {
            let lap = self
                .graph
                .fair_lap(&loops, start, missing.is_some())
                .unwrap_or_default();
            known.evidence.endless = Some(Script::of_turns(
                self.turns_to(start),
                lap.iter().filter_map(|it| it.agent).collect(),
            ));
            known.evidence.endless_misses_goal = missing.is_some();
        }
        let claims = [
            (Claim::CanEnd, self.has_reached(MET) || self.has_reached(MISSED)),
            (Claim::CanFail, self.has_reached(FAILED)),
            (Claim::CanMissGoal, self.has_reached(MISSED) || missing.is_some()),
            (Claim::HasEndlessRun, endless.is_some()),
            (Claim::CanGoOn, endless.is_some()),
        ];
        for (claim, truth) in claims.into_iter().filter(|&(_, truth)| truth || is_whole) {
            known.facts.learn(claim, truth);
        }
        if is_whole && loops.needs_fairness() {
            known.facts.assumes.insert(Assumption::FairSchedule);
        }
        known.facts.limit = self.limit;
        known
    }
}
