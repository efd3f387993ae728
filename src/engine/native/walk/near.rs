//! Lists the states whose counter is within a horizon, and the phases of those beyond.
//!
//! A state is *low* if its counter is within a margin of the threshold. Every low state that a run can be in is listed:
//! those found from the start, and those that any phase can fall to.

use rustc_hash::FxHashMap;

use super::phases::{Hop, Phases, Trend};
use crate::engine::Probability;
use crate::engine::native::budget::Stuck;
use crate::engine::native::chain::{Chain, Leaf};
use crate::engine::native::inquiry::Case;
use crate::engine::native::machine::{Machine, Observer, Skip};
use crate::engine::native::probability;
use crate::engine::native::runner::{Runner, Stop, Traps};
use crate::engine::native::store::{Key, StatePacker, States};
use crate::graph::{Graph, Vertex};
use crate::ir::ErrorKind;
use crate::ir::analysis::Walker;
use crate::scale::scale;

/// The most that one stretch may move the counter, in swings.
const SWINGS_PER_STRETCH: i64 = 4;
/// How many such stretches lie between the low states and the horizon.
const STRETCHES_TO_HORIZON: i64 = 25;

pub(in crate::engine::native) struct Near<'n> {
    case: Case<'n>,
    walker: &'n Walker,
    machine: Machine<'n>,
    runner: Runner<'n>,
    packer: StatePacker,
    states: States,
    pub(in crate::engine::native) chain: Chain,
    counters: Vec<i64>,
    /// The largest of them. From a low state, one stretch may take the counter any distance.
    furthest: i64,
    /// For each state that is not low.
    phase_of: FxHashMap<Vertex, Vertex>,
    phases: Phases,
    /// Each phase as a state whose counter stands at the horizon.
    phase_keys: States,
    trends: Vec<Option<Trend>>,
    reached: [bool; Leaf::COUNT],
}

/// Follows the counter through a stretch.
struct Gauge<'g> {
    walker: &'g Walker,
    shifts: i64,
    was_reset: bool,
}

impl Observer for Gauge<'_> {
    fn reached(&mut self, machine: &Machine<'_>) {
        self.shifts += i64::from(self.walker.shifts.contains(machine.pc.index()));
        self.was_reset |= self.walker.resets.contains(machine.pc.index());
    }

    fn skipped(&mut self, _: &Machine<'_>, _: &Skip) {
        self.shifts = i64::MAX / 2;
    }
}

impl<'n> Near<'n> {
    pub(in crate::engine::native) fn of(case: Case<'n>, walker: &'n Walker) -> Result<Self, Stuck> {
        let inquiry = case.inquiry;
        let mut near = Self {
            case,
            walker,
            machine: Machine::new(inquiry.code(), &inquiry.watch, case.floor.clone()),
            runner: Runner::new(inquiry.code(), &inquiry.dead_ends, case.limits, Traps::Follow),
            packer: StatePacker::new(inquiry.watch.sees_bumps, 1024),
            states: States::new(Leaf::COUNT),
            chain: Chain::new(),
            counters: vec![0; Leaf::COUNT],
            furthest: 0,
            phase_of: FxHashMap::default(),
            phases: Phases::default(),
            phase_keys: States::new(1),
            trends: Vec::new(),
            reached: [false; Leaf::COUNT],
        };
        let stop = near.runner.run(&mut near.machine, &mut ())?;
        near.chain.root = near.vertex_after(stop)?;
        near.build()?;
        near.trends = near.phases.trends();
        Ok(near)
    }

    fn longest_hop(&self) -> i64 {
        self.walker.swing * SWINGS_PER_STRETCH
    }

    /// From further out, a stretch does the same whatever the counter is.
    fn highest_low(&self) -> i64 {
        self.walker.threshold + self.longest_hop()
    }

    fn horizon(&self) -> i64 {
        self.highest_low() + self.longest_hop() * STRETCHES_TO_HORIZON
    }

    fn build(&mut self) -> Result<(), Stuck> {
        let mut next_state = Leaf::COUNT;
        loop {
            let size = (self.chain.len() + self.phase_keys.len()) as u64;
            if size * 4 > self.case.limits.states
                || self.machine.effort() > self.case.limits.steps
                || !self.is_excused()
            {
                return Err(Stuck::GivenUp);
            }
            if self.phases.len() + 1 < self.phase_keys.len() {
                let key = self.phase_keys.key(self.phases.len() as Vertex + 1);
                let hops = [self.hop(key, false)?, self.hop(key, true)?];
                self.phases.hops.push(hops);
            } else if next_state < self.chain.len() {
                self.expand(next_state as Vertex)?;
                next_state += 1;
            } else {
                return Ok(());
            }
        }
    }

    /// To overflow, a run must go round many cycles of phases that gain, and could go round any of those for ever.
    fn is_excused(&self) -> bool {
        let per_cycle = self.longest_hop().saturating_mul(self.phase_keys.len() as i64);
        let start = self.horizon().max(self.furthest);
        per_cycle.saturating_mul(scale().excusing_passes as i64 + 3) <= scale().max_int - start - self.longest_hop()
    }

    fn expand(&mut self, vertex: Vertex) -> Result<(), Stuck> {
        if self.counters[vertex as usize].abs() > self.horizon() {
            return Ok(());
        }
        for coin in [false, true] {
            let (stop, _) = self.stretch(self.states.key(vertex), coin)?;
            self.chain.next[vertex as usize][usize::from(coin)] = self.vertex_after(stop)?;
        }
        Ok(())
    }

    /// Also tells whether the counter was reset.
    fn stretch(&mut self, from: Key, coin: bool) -> Result<(Stop, bool), Stuck> {
        self.packer.unpack(from, &mut self.machine);
        let is_far = self.counter().abs() > self.highest_low();
        let mut gauge = Gauge {
            walker: self.walker,
            shifts: 0,
            was_reset: false,
        };
        self.machine.toss(coin);
        let stop = self.runner.run(&mut self.machine, &mut gauge)?;
        if is_far && gauge.shifts >= SWINGS_PER_STRETCH {
            return Err(Stuck::GivenUp);
        }
        Ok((stop, gauge.was_reset))
    }

    fn hop(&mut self, from: Key, coin: bool) -> Result<Hop, Stuck> {
        let (stop, was_reset) = self.stretch(from, coin)?;
        let (counter, highest_low) = (self.counter(), self.highest_low());
        if stop != Stop::Toss || was_reset || counter == 0 {
            self.vertex_after(stop)?;
            return Ok(Hop { to: None, gain: 0 });
        }
        let gain = counter.abs() - self.horizon();
        if gain.abs() > self.longest_hop() {
            return Err(Stuck::GivenUp);
        }
        for low in highest_low + 1 + gain..=highest_low {
            self.machine.vars[self.walker.counter.index()] = low * counter.signum();
            self.vertex_after(stop)?;
        }
        Ok(Hop {
            to: Some(self.phase_here(counter.signum())),
            gain,
        })
    }

    fn counter(&self) -> i64 {
        let is_live = self
            .machine
            .code
            .liveness
            .at(self.machine.pc)
            .contains(&self.walker.counter);
        if is_live {
            self.machine.vars[self.walker.counter.index()]
        } else {
            0
        }
    }

    fn phase_here(&mut self, sign: i64) -> Vertex {
        self.machine.vars[self.walker.counter.index()] = self.horizon() * sign;
        self.phase_keys.vertex(self.packer.pack(&self.machine)) - 1
    }

    fn vertex_after(&mut self, stop: Stop) -> Result<Vertex, Stuck> {
        let leaf = match stop {
            Stop::Toss => return Ok(self.state_here()),
            Stop::End if self.machine.meets_goal()? => Leaf::EndMet,
            Stop::End => Leaf::EndMissed,
            Stop::Error(kind) if kind != ErrorKind::Overflow => Leaf::Error,
            _ => return Err(Stuck::GivenUp),
        };
        self.reached[leaf as usize] = true;
        Ok(leaf.vertex())
    }

    fn state_here(&mut self) -> Vertex {
        let vertex = self.states.vertex(self.packer.pack(&self.machine));
        if vertex as usize == self.chain.len() {
            let counter = self.counter();
            self.chain.next.push([Leaf::Open.vertex(); 2]);
            self.counters.push(counter);
            self.furthest = self.furthest.max(counter.abs());
            if counter.abs() > self.highest_low() {
                let phase = self.phase_here(counter.signum());
                self.phase_of.insert(vertex, phase);
            }
        }
        vertex
    }

    pub(in crate::engine::native) fn effort(&self) -> u64 {
        self.machine.effort()
    }

    /// `false` only if no run does.
    pub(in crate::engine::native) fn may_reach(&self, leaf: Leaf) -> bool {
        self.reached[leaf as usize]
    }

    pub(in crate::engine::native) fn may_grow(&self) -> bool {
        self.phases.len() > 0
    }

    /// A run that always comes back to the low states, which are few, stops if each of them can.
    pub(in crate::engine::native) fn stops_almost_surely(&self) -> bool {
        let stopping = self
            .chain
            .reaching(self.chain.leaves(&[Leaf::EndMet, Leaf::EndMissed, Leaf::Error]));
        self.trends.iter().flatten().all(|&trend| trend == Trend::Returns)
            && stopping
                .zeroes()
                .all(|vertex| vertex < Leaf::COUNT || self.phase_of.contains_key(&(vertex as Vertex)))
    }

    /// Whether some run is seen to go round a cycle of states, or far out round a cycle of phases that gains.
    pub(in crate::engine::native) fn has_endless_run(&self) -> bool {
        let is_beyond = |vertex: Vertex| self.counters[vertex as usize].abs() > self.horizon();
        let way_out = self.chain.shortest_path(self.chain.root, is_beyond).unwrap_or_default();
        let mut later_heights = FxHashMap::default();
        for vertex in way_out.iter().rev() {
            let Some(phase) = self.phase_of.get(vertex) else { break };
            let height = self.counters[*vertex as usize].abs();
            if later_heights.insert(phase, height).is_some_and(|later| later > height) {
                return true;
            }
        }
        self.chain.has_cycle_from(self.chain.root)
    }

    fn trend_at(&self, vertex: Vertex) -> Option<Trend> {
        self.trends[*self.phase_of.get(&vertex)? as usize]
    }

    /// At least the chance that a run comes back to the low states from `vertex`.
    fn chance_of_return(&self, vertex: Vertex) -> f64 {
        match self.trend_at(vertex) {
            Some(Trend::Escapes { rate, slack }) => {
                let height = (self.counters[vertex as usize].abs() - self.highest_low()) as f64;
                (-rate * (height - slack)).exp().min(1.0)
            }
            _ => 1.0,
        }
    }

    /// The coins to a state from which the counter can run away, and those of a cycle of phases from there that gains.
    ///
    /// Where the trend is up, some run rises for ever, and that has a chance from any state that is high enough.
    pub(in crate::engine::native) fn runaway(&self) -> Option<[Vec<bool>; 2]> {
        let escapes = |vertex: Vertex| {
            matches!(self.trend_at(vertex), Some(Trend::Escapes { .. })) && self.chance_of_return(vertex) < 1.0 - 1e-9
        };
        let lead = self.chain.shortest_path(self.chain.root, escapes)?;
        let start = *lead.last()?;
        let if_far = |to: Vertex| {
            if self.phase_of.contains_key(&to) {
                to
            } else {
                Leaf::Open.vertex()
            }
        };
        let far_only = Chain {
            next: self.chain.next.iter().map(|next| next.map(if_far)).collect(),
            root: start,
        };
        let has_gained = |vertex: Vertex| {
            self.phase_of.get(&vertex) == self.phase_of.get(&start)
                && self.counters[vertex as usize].abs() > self.counters[start as usize].abs()
        };
        let cycle = far_only.shortest_path(start, has_gained)?;
        Some([self.chain.coins_along(&lead), far_only.coins_along(&cycle)])
    }

    /// The chance of ending with the goal met. A run that gets past the horizon counts only as far as it may come back.
    pub(in crate::engine::native) fn chance_of_passing(&self, most_updates: u64) -> Probability {
        let (good, open) = (self.chain.leaves(&[Leaf::EndMet]), self.chain.leaves(&[Leaf::Open]));
        let beyond = self
            .chain
            .vertices()
            .filter(|&vertex| self.counters[vertex as usize].abs() > self.horizon());
        let most = beyond.map(|vertex| self.chance_of_return(vertex)).fold(0.0, f64::max);
        let bounds = probability::of_reaching(&self.chain, &good, &open, most_updates);
        let within = probability::of_reaching(&self.chain, &good, &self.chain.leaves(&[]), most_updates);
        Probability {
            low: within.low,
            high: bounds.high.min(within.high + most),
        }
    }
}
