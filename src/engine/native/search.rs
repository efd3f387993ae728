//! Explores the states of a program that tosses coins. Only tosses and ends are stored.

use super::chain::{Chain, Leaf};
use super::lap::keeps_goal;
use super::machine::{Machine, Observer};
use super::runner::{Runner, Stop, WARM_UP};
use super::shortcuts::Shortcuts;
use super::store::{Cores, Key, States};
use crate::engine::{LimitKind, Limits};
use crate::goal::Powers;
use crate::graph::{Graph, Vertex};
use crate::program::{Op, VarKind};
use crate::random::Random;
use crate::world::Undecided;

const BATCH: usize = 128;
/// A state whose core takes more words than this counts as several toward the limit.
const WORDS_PER_STATE: usize = 4;

#[derive(Clone, Copy)]
enum Target {
    State(Key),
    Leaf(Leaf),
}

pub(super) struct Search<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) runner: Runner,
    pub(super) chain: Chain,
    /// Whether the goal is asked about endless runs.
    judges_endless: bool,
    /// Past this age, a counter that the code no longer keeps might have overflowed.
    exact_steps: u64,
    /// Set if a run needs no following once it cannot end and has met the goal for good.
    pub(super) settles_with: Option<Powers>,
    /// Whether some endless run has a variable that grows.
    pub(super) has_seen_growth: bool,
    cores: Cores,
    states: States,
    shortcuts: Shortcuts,
    /// Every state before this one has been expanded.
    cursor: Vertex,
    /// States past the cursor that were expanded out of turn.
    ahead: rustc_hash::FxHashSet<Vertex>,
    reached: [bool; Leaf::COUNT],
    has_trapped_frontier: bool,
    pub(super) limit: Option<LimitKind>,
}

impl<'a> Search<'a> {
    /// A search from where `machine` stands.
    pub(super) fn new(
        machine: Machine<'a>,
        runner: Runner,
        judges_endless: bool,
        exact_steps: u64,
    ) -> Result<Self, Undecided> {
        let grid = machine.floor.grid();
        let mut search = Self {
            cores: Cores::new(machine.watch.sees_bumps, (6 * grid.width * grid.height).min(1 << 14) as usize),
            machine,
            runner,
            chain: Chain::new(),
            judges_endless,
            exact_steps,
            settles_with: None,
            has_seen_growth: false,
            states: States::new(Leaf::COUNT),
            shortcuts: Shortcuts::default(),
            cursor: Leaf::COUNT as Vertex,
            ahead: rustc_hash::FxHashSet::default(),
            reached: [false; Leaf::COUNT],
            has_trapped_frontier: false,
            limit: None,
        };
        let first = search.run_on()?;
        search.chain.root = search.vertex(first);
        Ok(search)
    }

    pub(super) fn has_reached(&self, leaf: Leaf) -> bool {
        self.reached[leaf as usize] || (leaf == Leaf::Trapped && self.has_trapped_frontier)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.cursor as usize == self.states.len()
    }

    /// Whether a limit keeps the search from going on.
    pub(super) fn is_spent(&mut self) -> bool {
        let Limits { steps, states, .. } = self.runner.limits;
        let size = self.chain.states().max((self.cores.words() / WORDS_PER_STATE) as u64);
        let limit = (size > states.min(Limits::MOST_STATES)).then_some(LimitKind::States);
        let limit = limit
            .or((self.machine.effort() > steps || self.machine.age() > self.exact_steps).then_some(LimitKind::Steps));
        self.limit = limit.or(self.limit);
        limit.is_some()
    }

    /// Expands states in the order that they were found, until there are `enough` or none is left.
    pub(super) fn widen(&mut self, enough: u64) -> Result<(), Undecided> {
        let mut targets = Vec::with_capacity(BATCH);
        while !self.is_exhausted() && self.chain.states() < enough && !self.is_spent() {
            let batch = self.cursor..self.states.len().min(self.cursor as usize + BATCH) as Vertex;
            targets.clear();
            for vertex in batch.clone() {
                targets.push(self.targets(vertex)?);
            }
            self.states.warm(
                targets
                    .iter()
                    .flatten()
                    .filter_map(|target| if let Target::State(key) = target { Some(*key) } else { None }),
            );
            for (vertex, [tails, heads]) in batch.clone().zip(&targets) {
                self.chain.next[vertex as usize] = [self.vertex(*tails), self.vertex(*heads)];
            }
            self.cursor = batch.end;
        }
        Ok(())
    }

    /// Follows a run of `length` tosses, then explores up to `breadth` states from where it has got to. This finds
    /// ends and traps that lie too deep for [`Self::widen`].
    pub(super) fn dive(&mut self, seed: u64, length: usize, breadth: usize) -> Result<(), Undecided> {
        let mut coins = Random::seeded(seed);
        let mut at = self.chain.root;
        for _ in 0..length {
            if !Chain::is_state(at) || self.is_spent() {
                return Ok(());
            }
            at = self.expand(at)?[usize::from(coins.coin())];
        }
        if Chain::is_state(at) && self.has_more_passes_than_states(at) {
            self.runner.limits.states = 0;
        }
        let (mut pending, mut seen) = (vec![at], rustc_hash::FxHashSet::from_iter([at]));
        while let Some(vertex) = pending.pop().filter(|_| seen.len() < breadth && !self.is_spent()) {
            if Chain::is_state(vertex) {
                pending.extend(self.expand(vertex)?.into_iter().filter(|&next| seen.insert(next)));
            }
        }
        Ok(())
    }

    /// A loop that tosses has a state for each of its passes, so there is no use in starting on this many.
    fn has_more_passes_than_states(&mut self, vertex: Vertex) -> bool {
        self.go_to(vertex);
        let Machine { code, pc, ref vars, .. } = self.machine;
        let mut counters = code.liveness.at(pc).iter().filter(|&&variable| code[variable].kind == VarKind::Counter);
        counters.any(|counter| {
            i64::from(vars[counter.index()]) > 4 * self.runner.limits.states.min(Limits::MOST_STATES) as i64
        })
    }

    fn expand(&mut self, vertex: Vertex) -> Result<[Vertex; 2], Undecided> {
        if vertex >= self.cursor && self.ahead.insert(vertex) {
            self.chain.next[vertex as usize] = self.targets(vertex)?.map(|target| self.vertex(target));
        }
        Ok(self.chain.next[vertex as usize])
    }

    /// Points each state that has not been expanded at `Trapped` if it has no way to an end. Returns whether any other
    /// is left open.
    pub(super) fn close_frontier(&mut self) -> bool {
        let mut trapped_cores = rustc_hash::FxHashMap::default();
        let mut is_open = self.has_reached(Leaf::Open);
        self.has_trapped_frontier = false;
        for vertex in (self.cursor..self.chain.vertices().end).filter(|vertex| !self.ahead.contains(vertex)) {
            let key = self.states.key(vertex);
            let is_trapped = *trapped_cores.entry(key.core()).or_insert_with(|| {
                self.cores.unpack(key, &mut self.machine);
                self.runner.is_trapped(&self.machine)
            });
            self.chain.next[vertex as usize] = [if is_trapped { Leaf::Trapped } else { Leaf::Open }.vertex(); 2];
            self.has_trapped_frontier |= is_trapped;
            is_open |= !is_trapped;
        }
        is_open
    }

    /// Whether every run has been followed to its leaf or its trap.
    pub(super) fn is_complete(&self) -> bool {
        self.is_exhausted() && !self.has_reached(Leaf::Open) && !self.has_reached(Leaf::Trapped)
    }

    /// Puts the machine in the state of `vertex`.
    pub(super) fn go_to(&mut self, vertex: Vertex) {
        self.cores.unpack(self.states.key(vertex), &mut self.machine);
    }

    /// Runs the edge that leaves `vertex` with `coin` again, for `observer` to see.
    pub(super) fn rerun(
        &mut self,
        vertex: Vertex,
        coin: bool,
        observer: &mut impl Observer,
    ) -> Result<Stop, Undecided> {
        self.go_to(vertex);
        self.machine.toss(coin);
        // What has been run once must not be cut short now.
        let limits = std::mem::replace(&mut self.runner.limits, Limits { steps: u64::MAX, ..Limits::default() });
        self.runner.limits.depth = limits.depth;
        let stop = self.runner.run(&mut self.machine, observer);
        self.runner.limits = limits;
        stop
    }

    #[inline]
    fn vertex(&mut self, target: Target) -> Vertex {
        match target {
            Target::State(key) => {
                let vertex = self.states.vertex(key);
                if vertex as usize == self.chain.next.len() {
                    self.chain.next.push([Leaf::Open.vertex(); 2]);
                }
                vertex
            }
            Target::Leaf(leaf) => {
                self.reached[leaf as usize] = true;
                leaf.vertex()
            }
        }
    }

    #[inline]
    fn targets(&mut self, vertex: Vertex) -> Result<[Target; 2], Undecided> {
        let key = self.states.key(vertex);
        if let (Some(tails), Some(heads)) = (self.shortcuts.find(key, false), self.shortcuts.find(key, true)) {
            self.machine.steps += 2;
            self.machine.leapt += u64::from(tails.steps + heads.steps);
            return Ok([Target::State(tails.apply(key)), Target::State(heads.apply(key))]);
        }
        self.cores.unpack(key, &mut self.machine);
        if matches!(self.machine.code[self.machine.pc].op, Op::End) {
            return Ok([Target::Leaf(if self.machine.meets_goal()? { Leaf::EndMet } else { Leaf::EndMissed }); 2]);
        }
        let tails = self.follow(key, false)?;
        self.cores.unpack(key, &mut self.machine);
        Ok([tails, self.follow(key, true)?])
    }

    /// Runs on from the toss that the machine stands at, whose key is `from`.
    fn follow(&mut self, from: Key, coin: bool) -> Result<Target, Undecided> {
        let before = self.machine.steps;
        self.machine.floor.take_footprint();
        self.machine.toss(coin);
        let target = self.run_on()?;
        let steps = self.machine.steps - before;
        // A longer stretch may have been reasoned about, which leaves marks in the footprint that are not its own.
        if let (true, Target::State(to), ..WARM_UP) =
            (self.shortcuts.keep_up_with(self.machine.floor.bits_in_use()), target, steps)
            && self.shortcuts.find(from, coin).is_none()
        {
            self.shortcuts.learn(from, coin, to, self.machine.floor.take_footprint(), steps as u32);
        }
        Ok(target)
    }

    fn run_on(&mut self) -> Result<Target, Undecided> {
        let stop = self.runner.run(&mut self.machine, &mut ())?;
        let stop = if self.machine.age() > self.exact_steps { Stop::Limit(LimitKind::Steps) } else { stop };
        self.has_seen_growth |= matches!(stop, Stop::Endless { growing: Some(_), .. });
        Ok(Target::Leaf(match stop {
            Stop::Toss | Stop::Trapped
                if self.settles_with.is_some_and(|powers| self.runner.is_settled(&self.machine, powers)) =>
            {
                Leaf::EndlessMet
            }
            Stop::Toss | Stop::End | Stop::Paused => return Ok(Target::State(self.cores.pack(&self.machine))),
            Stop::Error(_) => Leaf::Error,
            Stop::Endless { lap, .. } if self.judges_endless && !keeps_goal(&mut self.machine, lap)? => {
                Leaf::EndlessMissed
            }
            Stop::Endless { .. } => Leaf::EndlessMet,
            Stop::Trapped => Leaf::Trapped,
            Stop::Limit(limit) => {
                self.limit = Some(limit);
                Leaf::Open
            }
        }))
    }
}
