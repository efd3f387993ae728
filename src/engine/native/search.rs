//! Explores the states of a program that tosses coins. Only tosses and ends are stored.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chain::{Chain, Leaf};
use super::lap::keeps_goal;
use super::machine::{Machine, Observer};
use super::runner::{Excuse, Runner, Stop};
use super::shortcuts::Shortcuts;
use super::snapshot::Bookmark;
use super::store::{Key, StatePacker, States};
use crate::engine::{EndlessRuns, LimitKind, Limits, Script};
use crate::graph::{Graph, Vertex};
use crate::ir::{ErrorKind, Op, VarKind};
use crate::random::Random;
use crate::scale::scale;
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
    pub(super) runner: Runner<'a>,
    pub(super) chain: Chain,
    /// The coins that lead from `start` to the chain's root.
    pub(super) opening: &'a [bool],
    start: Bookmark,
    endless: EndlessRuns,
    /// Whether some run is endless only because an overflow is excused.
    pub(super) has_needed_excuse: bool,
    /// Whether the text was trusted to show that for some run, which it does only if the numbers are small.
    pub(super) has_trusted_pace: bool,
    /// The most passes that could excuse an overflow, in the opening and in any one stretch after it.
    opening_passes: u64,
    stretch_passes: u64,
    has_overflow: bool,
    packer: StatePacker,
    states: States,
    shortcuts: Shortcuts,
    /// Every state before this one has been expanded.
    cursor: Vertex,
    /// States past the cursor that were expanded out of turn.
    ahead: FxHashSet<Vertex>,
    reached: [bool; Leaf::COUNT],
    /// What the states that have not been expanded stand for.
    frontier: [bool; Leaf::COUNT],
    pub(super) limit: Option<LimitKind>,
}

impl<'a> Search<'a> {
    /// A search of the runs that go on from `machine` with the coins of `opening`.
    pub(super) fn new(
        machine: Machine<'a>,
        runner: Runner<'a>,
        opening: &'a [bool],
        endless: EndlessRuns,
    ) -> Result<Self, Undecided> {
        let grid = machine.floor.grid();
        let mut search = Self {
            packer: StatePacker::new(
                machine.watch.sees_bumps,
                (6 * grid.width * grid.height).min(1 << 14) as usize,
            ),
            machine,
            runner,
            chain: Chain::new(),
            opening,
            start: Bookmark::default(),
            endless,
            has_needed_excuse: false,
            has_trusted_pace: false,
            opening_passes: 0,
            stretch_passes: 0,
            has_overflow: false,
            states: States::new(Leaf::COUNT),
            shortcuts: Shortcuts::default(),
            cursor: Leaf::COUNT as Vertex,
            ahead: FxHashSet::default(),
            reached: [false; Leaf::COUNT],
            frontier: [false; Leaf::COUNT],
            limit: None,
        };
        search.machine.mark(&mut search.start);
        let (stop, _) = search.runner.run_through(&mut search.machine, opening, &mut ())?;
        search.opening_passes = search.machine.passes.at_most();
        let first = search.target_of(stop)?;
        search.chain.root = search.vertex(first);
        Ok(search)
    }

    pub(super) fn has_reached(&self, leaf: Leaf) -> bool {
        self.reached[leaf as usize] || self.frontier[leaf as usize]
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.cursor as usize == self.states.len()
    }

    /// Whether every state has been expanded, with no run cut short.
    pub(super) fn is_complete(&self) -> bool {
        self.is_exhausted() && self.limit.is_none()
    }

    /// Whether a limit keeps the search from going on.
    pub(super) fn is_spent(&mut self) -> bool {
        let Limits { steps, states, .. } = self.runner.limits;
        let size = self.chain.states().max((self.packer.words() / WORDS_PER_STATE) as u64);
        if size > states.min(Limits::MOST_STATES) {
            self.limit = Some(LimitKind::States);
        } else if self.machine.effort() > steps {
            self.limit = Some(LimitKind::Steps);
        } else {
            return false;
        }
        true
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
            self.states.warm(targets.iter().flatten().filter_map(|target| {
                if let Target::State(key) = target {
                    Some(*key)
                } else {
                    None
                }
            }));
            for (vertex, [tails, heads]) in batch.clone().zip(&targets) {
                self.chain.next[vertex as usize] = [self.vertex(*tails), self.vertex(*heads)];
            }
            self.cursor = batch.end;
        }
        Ok(())
    }

    /// Whether the newest state is in a counted loop with so many passes to go. Each of them has states of its own.
    pub(super) fn has_more_passes_than(&mut self, passes: u64) -> bool {
        if self.chain.states() == 0 {
            return false;
        }
        self.go_to(self.chain.vertices().end - 1);
        let Machine { code, pc, ref vars, .. } = self.machine;
        let mut counters = code
            .liveness
            .at(pc)
            .iter()
            .filter(|&&variable| code[variable].kind == VarKind::Counter);
        counters.any(|counter| u64::try_from(vars[counter.index()]).is_ok_and(|left| left > passes))
    }

    pub(super) fn has_same_floor(&self, one: Vertex, other: Vertex) -> bool {
        let Machine { code, ref tally, .. } = self.machine;
        let [one, other] = [one, other].map(|vertex| self.packer.floor(self.states.key(vertex), code, tally.len()));
        one == other
    }

    /// Expands a state out of turn.
    pub(super) fn expand(&mut self, vertex: Vertex) -> Result<[Vertex; 2], Undecided> {
        if vertex >= self.cursor && self.ahead.insert(vertex) {
            self.chain.next[vertex as usize] = self.targets(vertex)?.map(|target| self.vertex(target));
        }
        Ok(self.chain.next[vertex as usize])
    }

    /// Points each state that has not been expanded at the leaf that the text says of it.
    pub(super) fn close_frontier(&mut self) {
        let mut leaves_of_cores = FxHashMap::default();
        self.frontier = [false; Leaf::COUNT];
        for vertex in self.cursor..self.chain.vertices().end {
            if self.ahead.contains(&vertex) {
                continue;
            }
            let core = self.states.key(vertex).core();
            let leaf = *leaves_of_cores.entry(core).or_insert_with(|| self.leaf_by_text(vertex));
            self.chain.next[vertex as usize] = [leaf.vertex(); 2];
            self.frontier[leaf as usize] = true;
        }
    }

    fn leaf_by_text(&mut self, vertex: Vertex) -> Leaf {
        self.go_to(vertex);
        if let Some(excuse) = self.runner.trap(&self.machine) {
            self.note_trap(excuse);
            return Leaf::Trapped;
        }
        if self.runner.is_doomed(&self.machine) {
            Leaf::Doomed
        } else {
            Leaf::Open
        }
    }

    fn note_trap(&mut self, excuse: Excuse) {
        self.has_needed_excuse |= excuse == Excuse::Needed;
        self.has_trusted_pace |= excuse == Excuse::Needed;
    }

    /// Whether `vertex` is a toss, and both its edges have been run.
    pub(super) fn has_tossed_at(&self, vertex: Vertex) -> bool {
        let is_end = [Leaf::EndMet, Leaf::EndMissed]
            .map(Leaf::vertex)
            .contains(&self.chain.next[vertex as usize][0]);
        Chain::is_state(vertex) && !is_end && (vertex < self.cursor || self.ahead.contains(&vertex))
    }

    /// A stretch knows only its own passes, so it may take for an error an overflow that earlier ones excuse.
    pub(super) fn may_have_late_overflow(&self) -> bool {
        if !self.has_overflow {
            return false;
        }
        let tosses = self.chain.distances_from(self.chain.root);
        let failing = self
            .chain
            .vertices()
            .filter(|&from| self.chain.successors(from).any(|to| to == Leaf::Error.vertex()));
        let most_stretches = failing
            .map(|from| u64::from(tosses[from as usize]) + 1)
            .max()
            .unwrap_or(0);
        self.opening_passes
            .saturating_add(most_stretches.saturating_mul(self.stretch_passes))
            > scale().excusing_passes
    }

    /// Whether an overflow that some run comes to soon may be one that another comes to late enough to be excused.
    pub(super) fn may_also_overflow_late(&self) -> bool {
        if !self.has_overflow || self.stretch_passes == 0 {
            return false;
        }
        let most_passes = self
            .opening_passes
            .saturating_add(self.chain.states().saturating_mul(self.stretch_passes));
        most_passes > scale().excusing_passes || self.chain.has_cycle_from(self.chain.root)
    }

    /// The coins of a shortest run to one of `leaves`, the opening included.
    pub(super) fn coins_to(&self, leaves: &[Leaf]) -> Option<Vec<bool>> {
        Some([self.opening, &self.chain.coins_along(&self.path_to(leaves)?)].concat())
    }

    fn path_to(&self, leaves: &[Leaf]) -> Option<Vec<Vertex>> {
        if !leaves.iter().any(|&leaf| self.has_reached(leaf)) {
            return None;
        }
        self.chain.shortest_path(self.chain.root, |vertex| {
            leaves.iter().any(|leaf| leaf.vertex() == vertex)
        })
    }

    /// A run toward `leaf`, from which no end can follow. It goes as far as a final loop, if it finds one.
    pub(super) fn script_into(&mut self, leaf: Leaf) -> Result<Option<Script>, Undecided> {
        let Some(path) = self.path_to(&[leaf]) else {
            return Ok(None);
        };
        let mut coins = [self.opening, &self.chain.coins_along(&path)].concat();
        for (tossed, &state) in path.iter().enumerate().filter(|(_, vertex)| Chain::is_state(**vertex)) {
            self.go_to(state);
            let has_arrived = self.runner.final_loop(&self.machine).is_some()
                && (leaf == Leaf::Doomed || self.runner.trap(&self.machine).is_some());
            if has_arrived || !self.has_tossed_at(state) {
                coins.truncate(self.opening.len() + tossed);
                self.toss_into_final_loop(&mut coins)?;
                break;
            }
        }
        Ok(Some(Script::of_coins(coins)))
    }

    fn toss_into_final_loop(&mut self, coins: &mut Vec<bool>) -> Result<(), Undecided> {
        let (mut random, mut more) = (Random::seeded(0), Vec::new());
        while self.runner.final_loop(&self.machine).is_none() {
            if more.len() == scale().dive_length {
                return Ok(());
            }
            let coin = random.coin();
            more.push(coin);
            self.machine.toss(coin);
            match self.with_fresh_limit(|search| search.runner.run(&mut search.machine, &mut ()))? {
                Stop::Toss => {}
                Stop::Endless { .. } | Stop::Trapped(_) => break,
                _ => return Ok(()),
            }
        }
        coins.append(&mut more);
        Ok(())
    }

    /// Puts the machine in the state of `vertex`.
    pub(super) fn go_to(&mut self, vertex: Vertex) {
        self.packer.unpack(self.states.key(vertex), &mut self.machine);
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
        self.with_fresh_limit(|search| search.runner.run(&mut search.machine, observer))
    }

    /// Runs from the start to the chain's root again.
    pub(super) fn rerun_opening(&mut self, observer: &mut impl Observer) -> Result<Stop, Undecided> {
        self.machine.go_back_to(&self.start);
        self.with_fresh_limit(|search| {
            Ok(search
                .runner
                .run_through(&mut search.machine, search.opening, observer)?
                .0)
        })
    }

    /// What has been run once must not be cut short now, nor be charged to the search again.
    fn with_fresh_limit<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let (limit, before) = (self.runner.limits.steps, self.machine.effort());
        self.runner.limits.steps = before.saturating_add(limit);
        let result = run(self);
        self.runner.limits.steps = limit.saturating_add(self.machine.effort() - before);
        result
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
            self.machine.leapt = self.machine.leapt.saturating_add(u64::from(tails.steps + heads.steps));
            return Ok([Target::State(tails.apply(key)), Target::State(heads.apply(key))]);
        }
        self.packer.unpack(key, &mut self.machine);
        if matches!(self.machine.code[self.machine.pc].op, Op::End) {
            let leaf = if self.machine.meets_goal()? {
                Leaf::EndMet
            } else {
                Leaf::EndMissed
            };
            return Ok([Target::Leaf(leaf); 2]);
        }
        let tails = self.follow(key, false)?;
        self.packer.unpack(key, &mut self.machine);
        Ok([tails, self.follow(key, true)?])
    }

    /// Runs on from the toss that the machine stands at, whose key is `from`.
    fn follow(&mut self, from: Key, coin: bool) -> Result<Target, Undecided> {
        let before = self.machine.steps;
        self.machine.floor.take_footprint();
        self.machine.toss(coin);
        let stop = self.runner.run(&mut self.machine, &mut ())?;
        if matches!(stop, Stop::Toss | Stop::Error(_)) {
            self.stretch_passes = self.stretch_passes.max(self.machine.passes.at_most());
        }
        let target = self.target_of(stop)?;
        let steps = self.machine.steps - before;
        let may_learn = self.shortcuts.keep_up_with(self.machine.floor.bits_in_use());
        // A longer stretch may have been reasoned about, which leaves marks in the footprint that are not its own.
        if may_learn
            && let Target::State(to) = target
            && steps < scale().warm_up
            && self.shortcuts.find(from, coin).is_none()
        {
            self.shortcuts
                .learn(from, coin, to, self.machine.floor.take_footprint(), steps as u32);
        }
        Ok(target)
    }

    #[inline]
    fn target_of(&mut self, stop: Stop) -> Result<Target, Undecided> {
        let is_judged = self.endless == EndlessRuns::Judged;
        Ok(Target::Leaf(match stop {
            Stop::Toss if self.endless.can_pass() && self.settle_in_trap() => Leaf::EndlessMet,
            Stop::Toss | Stop::End | Stop::Paused => return Ok(Target::State(self.packer.pack(&self.machine))),
            Stop::Error(kind) => {
                self.has_overflow |= kind == ErrorKind::Overflow;
                Leaf::Error
            }
            Stop::Endless { lap, excuse, .. } => {
                self.has_needed_excuse |= excuse == Excuse::Needed;
                if is_judged && !keeps_goal(&mut self.machine, lap)? {
                    Leaf::EndlessMissed
                } else {
                    Leaf::EndlessMet
                }
            }
            Stop::Trapped(excuse) => {
                self.note_trap(excuse);
                self.limit = self.limit.or(self.runner.reached_limit(&self.machine));
                if self.runner.is_settled(&self.machine) {
                    Leaf::EndlessMet
                } else {
                    Leaf::Trapped
                }
            }
            Stop::Doomed(limit) => {
                self.limit = Some(limit);
                Leaf::Doomed
            }
            Stop::Limit(limit) => {
                self.limit = Some(limit);
                Leaf::Open
            }
            Stop::Doubt => Leaf::Doubt,
        }))
    }

    /// A run needs no following once it is trapped, and has met the goal for good.
    fn settle_in_trap(&mut self) -> bool {
        if !self.runner.is_settled(&self.machine) {
            return false;
        }
        let Some(excuse) = self.runner.trap(&self.machine) else {
            return false;
        };
        self.note_trap(excuse);
        true
    }
}
