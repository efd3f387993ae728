//! The edges between cores, each learnt by running its stretch when some floor first needs it.

use fixedbitset::FixedBitSet;

use super::bits::Bits;
use super::onlookers::Onlookers;
use crate::diagram::{Diagram, Diagrams, Literal};
use crate::engine::native::budget::{STEPS_PER_OPERATION, Stuck, diagrams_within};
use crate::engine::native::chain::Leaf;
use crate::engine::native::growth::SwingMeter;
use crate::engine::native::lap::{GoalKeeper, keeps_goal};
use crate::engine::native::machine::Machine;
use crate::engine::native::plan::SearchPlan;
use crate::engine::native::runner::{Excuse, Runner, Stop};
use crate::engine::native::store::{Key, StatePacker};
use crate::engine::{EndlessRuns, Limits};
use crate::goal::Watch;
use crate::graph::Vertex;
use crate::ir::{ErrorKind, NodeId, Op};

/// A core with its edges takes about as much room as this many states of a search.
const STATES_PER_CORE: u64 = 4;
/// Running a stretch takes about as long as this many operations on diagrams, beside its steps.
const COST_OF_A_RUN: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) coin: bool,
    /// The floors on which it can be taken, and those of them on which the goal does not hold all along it.
    pub(super) guard: Diagram,
    pub(super) lapse: Diagram,
    /// An index into [`Space::writes`], which is 0 if it leaves the floor alone.
    pub(super) writes: u32,
    /// Whether it paints a cell that it found unpainted, where no brush can undo that.
    pub(super) uses_up_floor: bool,
    pub(super) to: Vertex,
    /// How far it can move a counter that was left out, and the last outermost loop of which it makes a pass.
    pub(super) swing: u64,
    pub(super) passes: Option<NodeId>,
}

/// An edge has added floors to the set at its end.
pub(super) struct Enlargement {
    pub(super) from: Vertex,
    pub(super) edge: u32,
    /// The floors at `from` that took the edge.
    pub(super) taken: Diagram,
    /// The set at the edge's end before.
    pub(super) before: Diagram,
}

/// Floors on which a stretch has not been run yet.
struct Untried {
    coin: bool,
    assumed: Vec<Literal>,
    guard: Diagram,
}

/// The first vertices are the leaves of a chain, and the others are cores.
#[derive(Default)]
pub(super) struct Core {
    pub(super) edges: Vec<Edge>,
    untried: Vec<Untried>,
    /// Whether its toss is a guess, or it has none since a stretch was cut there.
    pub(super) is_guess: bool,
}

pub(in crate::engine::native) struct Space<'s> {
    pub(super) plan: SearchPlan<'s>,
    guesses: &'s FixedBitSet,
    machine: Machine<'s>,
    runner: Runner<'s>,
    packer: StatePacker,
    pub(super) bits: Bits,
    pub(super) diagrams: Diagrams,
    pub(super) cores: Vec<Core>,
    pub(super) writes: Vec<Vec<Literal>>,
    /// The floor that the first core starts with.
    pub(super) start: Diagram,
    /// For each vertex, the floors that some run has there.
    pub(super) reached: Vec<Diagram>,
    /// Each time that one of those sets grew, in order.
    pub(super) history: Vec<Enlargement>,
    pub(super) opening_swing: u64,
    /// Whether an adversary has had a choice. If not, every run here is a real one.
    pub(in crate::engine::native) has_adversary: bool,
    /// Whether some run is endless only because an overflow is excused.
    pub(in crate::engine::native) has_needed_excuse: bool,
}

impl<'s> Space<'s> {
    pub(in crate::engine::native) fn new(
        plan: SearchPlan<'s>,
        watch: &'s Watch,
        guesses: &'s FixedBitSet,
    ) -> Result<Self, Stuck> {
        let case = plan.case;
        let mut machine = Machine::new(plan.code, watch, case.floor.clone());
        let mut runner = plan.runner();
        let bits = Bits::of(&machine).ok_or(Stuck::GivenUp)?;
        let mut onlookers = Onlookers {
            keeper: None,
            first_guessed: None,
            is_cut: false,
            meter: plan.left_out.map(SwingMeter::new),
        };
        let (stop, _) = runner.run_through(&mut machine, case.opening, &mut onlookers)?;
        // The coins of an opening would fall on guesses too.
        if stop != Stop::Toss || (!guesses.is_clear() && !case.opening.is_empty()) {
            return Err(Stuck::GivenUp);
        }
        let mut diagrams = diagrams_within(case.limits);
        let tracked = bits.marks[..bits.tracked].iter().enumerate().rev();
        let start = tracked.map(|(bit, &mark)| Literal {
            bit: bit as u32,
            value: machine.floor.is_changed(mark),
        });
        let start = diagrams.cube(start)?;
        machine.floor.keep_journal(&bits.marks);
        let mut space = Self {
            plan,
            guesses,
            packer: StatePacker::new(watch.sees_bumps, 1024),
            machine,
            runner,
            bits,
            diagrams,
            cores: (0..Leaf::COUNT).map(|_| Core::default()).collect(),
            writes: vec![Vec::new()],
            start,
            reached: vec![Diagram::NONE; Leaf::COUNT],
            history: Vec::new(),
            opening_swing: onlookers.meter.map_or(0, |meter| meter.swing()),
            has_adversary: false,
            has_needed_excuse: false,
        };
        let root = space.vertex_here()?;
        space.reached[root as usize] = start;
        Ok(space)
    }

    pub(in crate::engine::native) fn has_reached(&self, leaf: Leaf) -> bool {
        !self.reached[leaf as usize].is_empty()
    }

    pub(in crate::engine::native) fn cores(&self) -> u64 {
        (self.cores.len() - Leaf::COUNT) as u64
    }

    /// In the unit of the step limit.
    pub(in crate::engine::native) fn effort(&self) -> u64 {
        self.diagrams.work() * STEPS_PER_OPERATION
    }

    /// Gives `vertex` an edge for each way that its stretches can go on the floors reached there.
    pub(super) fn learn_edges(&mut self, vertex: Vertex) -> Result<(), Stuck> {
        let mut index = 0;
        while let Some(untried) = self.cores[vertex as usize].untried.get(index) {
            if self
                .diagrams
                .and(untried.guard, self.reached[vertex as usize])?
                .is_empty()
            {
                index += 1;
            } else {
                let untried = self.cores[vertex as usize].untried.swap_remove(index);
                self.learn_edge(vertex, untried)?;
            }
        }
        if index == 0 {
            self.cores[vertex as usize].untried = Vec::new();
        }
        Ok(())
    }

    fn learn_edge(
        &mut self,
        from: Vertex,
        Untried {
            coin,
            mut assumed,
            mut guard,
        }: Untried,
    ) -> Result<(), Stuck> {
        let on = self.bits.floor_for(&assumed).unwrap_or_default();
        self.packer
            .unpack(Key::of_core(from as usize - Leaf::COUNT), &mut self.machine);
        self.machine.floor.start_entry(on.iter().copied());
        let before = self.machine.effort();
        self.runner.limits.steps = before + self.plan.case.limits.steps / 4;
        let keeper = (self.plan.endless() == EndlessRuns::Judged).then(|| GoalKeeper::from(&self.machine));
        let mut onlookers = Onlookers {
            keeper,
            first_guessed: self.bits.first_guessed(),
            is_cut: false,
            meter: self.plan.left_out.map(SwingMeter::new),
        };
        self.machine.toss(coin);
        let stop = self.runner.run(&mut self.machine, &mut onlookers)?;
        let leaf = self.leaf_of(stop)?;
        let Onlookers { keeper, meter, .. } = onlookers;
        let keeps_goal = keeper.map_or(Ok(true), |keeper| keeper.0)?;
        self.diagrams
            .spend(COST_OF_A_RUN + (self.machine.effort() - before) / STEPS_PER_OPERATION)?;

        let journal = self.machine.floor.journal();
        for &bit in &journal.read {
            if assumed.iter().any(|known| known.bit == bit) {
                continue;
            }
            let found = Literal {
                bit,
                value: on.contains(&bit),
            };
            let opposite = Literal {
                bit,
                value: !found.value,
            };
            let other = [&assumed[..], &[opposite]].concat();
            let mut other_guard = guard;
            if self.bits.is_tracked(bit) {
                let holds = self.diagrams.literal(found)?;
                (other_guard, guard) = (self.diagrams.without(guard, holds)?, self.diagrams.and(guard, holds)?);
            }
            self.diagrams.spend(other.len() as u64)?;
            if self.bits.floor_for(&other).is_some() {
                self.has_adversary |= !self.bits.is_tracked(bit);
                self.cores[from as usize].untried.push(Untried {
                    coin,
                    assumed: other,
                    guard: other_guard,
                });
            }
            assumed.push(found);
        }
        let written = journal
            .written
            .iter()
            .filter(|&&bit| self.bits.is_tracked(bit) && leaf.is_none());
        let written = written.map(|&bit| Literal {
            bit,
            value: self.machine.floor.has_changed(bit),
        });
        let writes: Vec<_> = written.filter(|literal| !assumed.contains(literal)).collect();
        let is_repainted = |&Literal { bit, value }: &Literal| {
            !self.bits.is_tracked(bit) && self.machine.floor.has_changed(bit) != value
        };
        let uses_up_floor = self.bits.has_one_colour && assumed.iter().any(is_repainted);
        drop(journal);

        let edge = Edge {
            coin,
            guard,
            uses_up_floor,
            lapse: if keeps_goal { Diagram::NONE } else { guard },
            writes: self.number_of(from, writes),
            to: match leaf {
                Some(leaf) => leaf.vertex(),
                None => self.vertex_here()?,
            },
            swing: meter.as_ref().map_or(0, SwingMeter::swing),
            passes: meter.and_then(|meter| meter.outer_loop()),
        };
        self.add(from, edge)
    }

    /// Equal writes from one core get one number, so that their edges can be merged.
    fn number_of(&mut self, from: Vertex, writes: Vec<Literal>) -> u32 {
        let mut known = std::iter::once(0).chain(self.cores[from as usize].edges.iter().map(|edge| edge.writes));
        if let Some(number) = known.find(|&number| self.writes[number as usize] == writes) {
            return number;
        }
        self.writes.push(writes);
        self.writes.len() as u32 - 1
    }

    fn add(&mut self, from: Vertex, edge: Edge) -> Result<(), Stuck> {
        let edges = &mut self.cores[from as usize].edges;
        self.diagrams.spend(edges.len() as u64 / 8)?;
        let what = |it: &Edge| (it.coin, it.writes, it.uses_up_floor, it.to, it.passes);
        match edges.iter_mut().find(|known| what(known) == what(&edge)) {
            Some(known) => {
                known.guard = self.diagrams.or(known.guard, edge.guard)?;
                known.lapse = self.diagrams.or(known.lapse, edge.lapse)?;
                known.swing = known.swing.max(edge.swing);
            }
            None => edges.push(edge),
        }
        Ok(())
    }

    /// `None` at a toss that must be followed.
    fn leaf_of(&mut self, stop: Stop) -> Result<Option<Leaf>, Stuck> {
        let (endless, is_as_written) = (self.plan.endless(), self.plan.left_out.is_none());
        let (leaf, excuse) = match stop {
            Stop::Toss => {
                let trap = if endless.can_pass() && is_as_written {
                    self.runner.trap(&self.machine)
                } else {
                    None
                };
                match trap {
                    Some(excuse) if self.runner.is_settled(&self.machine) => (Leaf::EndlessMet, excuse),
                    _ => return Ok(None),
                }
            }
            Stop::Paused if !self.machine.has_overflowed() => return Ok(None),
            Stop::End if self.machine.meets_goal()? => (Leaf::EndMet, Excuse::Needless),
            Stop::End => (Leaf::EndMissed, Excuse::Needless),
            // A stretch cannot tell whether earlier passes excuse an overflow.
            Stop::Error(kind) if kind != ErrorKind::Overflow => (Leaf::Error, Excuse::Needless),
            Stop::Endless { lap, excuse, .. } if is_as_written && !self.machine.has_overflowed() => {
                let is_met = endless != EndlessRuns::Judged || keeps_goal(&mut self.machine, lap)?;
                (if is_met { Leaf::EndlessMet } else { Leaf::EndlessMissed }, excuse)
            }
            _ => return Err(Stuck::GivenUp),
        };
        self.has_needed_excuse |= excuse == Excuse::Needed;
        Ok(Some(leaf))
    }

    fn vertex_here(&mut self) -> Result<Vertex, Stuck> {
        self.machine.floor.start_entry([]);
        let vertex = self.packer.pack(&self.machine).core() + Leaf::COUNT;
        if vertex == self.cores.len() {
            let size = (self.cores() * STATES_PER_CORE).max(self.packer.words() as u64 / 4);
            if size > self.plan.case.limits.states.min(Limits::default().states) {
                return Err(Stuck::GivenUp);
            }
            let tosses = matches!(self.machine.code[self.machine.pc].op, Op::Toss { .. });
            let untried = [false, true].map(|coin| Untried {
                coin,
                assumed: Vec::new(),
                guard: Diagram::ALL,
            });
            let untried = untried.into_iter().take(if tosses { 2 } else { 1 });
            let is_guess = !tosses || self.guesses.contains(self.machine.pc.index());
            self.has_adversary |= is_guess;
            self.cores.push(Core {
                edges: Vec::with_capacity(2),
                untried: untried.collect(),
                is_guess,
            });
            self.reached.push(Diagram::NONE);
        }
        Ok(vertex as Vertex)
    }
}
