//! The guarded graph of a program's runs, and the members on which each fate is possible.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::cells::{Cells, sweep};
use super::closure::{CYCLE, Guarded, START, TRAP};
use crate::diagram::Diagram;
use crate::engine::native::budget::Stuck;
use crate::engine::native::inquiry::Inquiry;
use crate::engine::native::machine::{Machine, Observer, Skip};
use crate::engine::native::runner::{Excuse, Runner, Stop, Traps};
use crate::engine::native::snapshot::Bookmark;
use crate::engine::native::store::{Key, StatePacker};
use crate::goal::{Watch, Word};
use crate::graph::Vertex;
use crate::ir::{ErrorKind, Op};
use crate::world::{Cell, Decision, Floor, Ground, MarkAt, Robot};

/// A vertex takes about as much room and time as this many states of a search.
const STATES_PER_VERTEX: u64 = 50;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::engine::native) enum Fate {
    /// The world is given only if it was asked for.
    End {
        meets_goal: bool,
        world: Option<EndWorld>,
    },
    Error(ErrorKind),
    /// There is a chance of going on for ever.
    Endless,
    /// Some run goes on for ever.
    Cycle,
}

/// On one member, two ends leave the same world and output just when these are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::engine::native) struct EndWorld {
    robot: Robot,
    changes: Vec<MarkAt>,
    said: Vec<Word>,
}

pub(in crate::engine::native) struct Fates {
    pub(in crate::engine::native) members: BTreeMap<Fate, Diagram>,
    pub(in crate::engine::native) states: u64,
}

/// Where a run has stopped to look at a cell or to toss.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pause {
    key: u64,
    said: Vec<Word>,
}

#[derive(Clone)]
struct PauseAt {
    vertex: Vertex,
    pause: Pause,
    /// The robot's.
    cell: Cell,
}

struct Output {
    is_kept: bool,
    said: Vec<Word>,
    is_cut: bool,
}

impl Observer for Output {
    fn said(&mut self, _: &Machine<'_>, word: impl Fn() -> Word) {
        const MOST_WORDS: usize = 100;
        self.is_cut |= self.said.len() == MOST_WORDS;
        if self.is_kept && !self.is_cut {
            self.said.push(word());
        }
    }

    fn skipped(&mut self, _: &Machine<'_>, skip: &Skip) {
        self.is_cut |= self.is_kept && !skip.is_silent;
    }
}

struct Builder<'b, 'w> {
    cells: &'b mut Cells<'w>,
    machine: Machine<'b>,
    runner: Runner<'b>,
    keeps_worlds: bool,
    packer: StatePacker,
    graph: Guarded,
    vertices: FxHashMap<Pause, Vertex>,
    /// In the order found.
    pauses: Vec<PauseAt>,
    sinks: BTreeMap<Fate, Vertex>,
}

impl Fates {
    /// `floor` has no cell decided. With `keeps_worlds`, `watch` must see all paint.
    pub(in crate::engine::native) fn of(
        cells: &mut Cells<'_>,
        inquiry: &Inquiry<'_>,
        watch: &Watch,
        floor: &Floor<'_>,
        keeps_worlds: bool,
    ) -> Result<Self, Stuck> {
        let is_exact = keeps_worlds || inquiry.dead_ends.can_fail();
        let code = if is_exact {
            inquiry.code()
        } else {
            &inquiry.finite().code
        };
        let mut builder = Builder {
            cells,
            machine: Machine::new(code, watch, floor.clone()),
            runner: Runner::new(code, &inquiry.dead_ends, inquiry.limits, Traps::Stop),
            keeps_worlds,
            packer: StatePacker::new(watch.sees_bumps, 1024),
            graph: Guarded::new(),
            vertices: FxHashMap::default(),
            pauses: Vec::new(),
            sinks: BTreeMap::from([(Fate::Endless, TRAP), (Fate::Cycle, CYCLE)]),
        };
        builder.add_edges(START, Diagram::ALL, &[])?;
        let mut expanded = 0;
        while let Some(PauseAt { vertex, pause, .. }) = builder.pauses.get(expanded).cloned() {
            if builder.graph.len() as u64 * STATES_PER_VERTEX > inquiry.limits.states {
                return Err(Stuck::GivenUp);
            }
            builder.expand(vertex, &pause)?;
            expanded += 1;
        }
        let Builder {
            cells,
            graph,
            mut pauses,
            sinks,
            ..
        } = builder;
        pauses.sort_by_key(|it| sweep(cells.world, it.cell));
        let reaching = graph.close(&mut cells.diagrams, pauses.iter().map(|it| it.vertex), true)?;
        let members = sinks
            .into_iter()
            .filter_map(|(fate, sink)| Some((fate, *reaching.get(&sink)?)));
        Ok(Self {
            members: members.collect(),
            states: pauses.len() as u64,
        })
    }
}

impl Builder<'_, '_> {
    fn expand(&mut self, vertex: Vertex, pause: &Pause) -> Result<(), Stuck> {
        self.packer.unpack(Key(pause.key), &mut self.machine);
        if !matches!(self.machine.code[self.machine.pc].op, Op::Toss { .. }) {
            return self.add_edges(vertex, Diagram::ALL, &pause.said);
        }
        for coin in [false, true] {
            self.packer.unpack(Key(pause.key), &mut self.machine);
            self.machine.toss(coin);
            self.add_edges(vertex, Diagram::ALL, &pause.said)?;
        }
        Ok(())
    }

    /// Runs on from where the machine stands, on the members in `guard`, whose cells the floor has decided.
    fn add_edges(&mut self, from: Vertex, guard: Diagram, said: &[Word]) -> Result<(), Stuck> {
        let (steps, effort) = (self.machine.steps, self.machine.effort());
        let mut output = Output {
            is_kept: self.keeps_worlds,
            said: said.to_vec(),
            is_cut: false,
        };
        let stop = self.runner.run(&mut self.machine, &mut output);
        self.cells.diagrams.spend(1 + (self.machine.effort() - effort) / 2)?;
        let fate = match stop {
            _ if output.is_cut || self.machine.has_overflowed() => return Err(Stuck::GivenUp),
            Ok(Stop::End) => self
                .machine
                .meets_goal()
                .map(|meets_goal| Some(self.end(meets_goal, &output.said))),
            Ok(Stop::Error(kind)) if kind != ErrorKind::Overflow => Ok(Some(Fate::Error(kind))),
            Ok(
                Stop::Endless {
                    excuse: Excuse::Needless,
                    ..
                }
                | Stop::Trapped(Excuse::Needless),
            ) => Ok(Some(Fate::Endless)),
            Ok(Stop::Toss) => Ok(None),
            Ok(_) => return Err(Stuck::GivenUp),
            Err(undecided) => Err(undecided),
        };
        let to = match fate {
            Ok(Some(fate)) => *self.sinks.entry(fate).or_insert_with(|| self.graph.add_vertex()),
            Err(undecided) if self.machine.steps == steps => {
                return self.split(from, guard, undecided.cell(), &output.said);
            }
            Ok(None) | Err(_) => self.pause(output.said),
        };
        Ok(self.graph.add_edge(&mut self.cells.diagrams, [from, to], guard)?)
    }

    fn split(&mut self, from: Vertex, guard: Diagram, cell: Cell, said: &[Word]) -> Result<(), Stuck> {
        let is_wall = self.machine.floor.grid().at(cell).ground == Ground::MaybeWall;
        let filled = self.cells.filled(cell)?;
        let diagrams = &mut self.cells.diagrams;
        let sides = [
            (Decision::Free, diagrams.without(guard, filled)?),
            (
                if is_wall { Decision::Wall } else { Decision::Beacon },
                diagrams.and(guard, filled)?,
            ),
        ];
        let mut here = Bookmark::default();
        self.machine.mark(&mut here);
        for (decision, guard) in sides {
            if !self.cells.diagrams.and(guard, self.cells.members)?.is_empty() {
                self.machine.go_back_to(&here);
                self.machine.floor.decide(cell, Some(decision));
                self.add_edges(from, guard, said)?;
            }
        }
        self.machine.floor.decide(cell, None);
        Ok(())
    }

    fn pause(&mut self, said: Vec<Word>) -> Vertex {
        let pause = Pause {
            key: self.packer.pack(&self.machine).0,
            said,
        };
        *self.vertices.entry(pause).or_insert_with_key(|pause| {
            let vertex = self.graph.add_vertex();
            self.pauses.push(PauseAt {
                vertex,
                pause: pause.clone(),
                cell: self.machine.robot.cell(),
            });
            vertex
        })
    }

    fn end(&self, meets_goal: bool, said: &[Word]) -> Fate {
        let world = self.keeps_worlds.then(|| EndWorld {
            robot: Robot {
                brush: None,
                bumped: false,
                ..self.machine.robot
            },
            changes: self.machine.floor.changed_marks(),
            said: said.to_vec(),
        });
        Fate::End { meets_goal, world }
    }
}
