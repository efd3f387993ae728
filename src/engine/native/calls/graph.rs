//! The states of a recursive program, with no stack. A call leads to its callee's entry, and from each state in which
//! that can return, on to what follows the call. That is a recursive Markov chain (Etessami and Yannakakis, 2009).

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use crate::engine::native::budget::Stuck;
use crate::engine::native::chain::Leaf;
use crate::engine::native::inquiry::Case;
use crate::engine::native::machine::{Halt, Machine};
use crate::engine::native::runner::{Runner, Stop, Traps};
use crate::engine::native::store::{StatePacker, States};
use crate::graph::{Graph, Vertex};
use crate::ir::analysis::DeadEnds;
use crate::ir::{Code, ErrorKind, Op};

/// An exit of a state takes about as much room as this many states of a search.
const STATES_PER_EXIT: u64 = 10;
const LONGEST_WITNESS: usize = 100_000;

#[derive(Clone)]
pub(super) enum Step {
    /// A leaf, or a return. Both are *exits*: ways for a call to be over.
    Exit,
    Toss([Vertex; 2]),
    /// `returns` has where the caller goes on, for each return of the callee.
    Call {
        entry: Vertex,
        returns: Vec<Return>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Return {
    pub(super) exit: Vertex,
    pub(super) onward: Vertex,
}

/// How a state was first found to lead to an exit: by way of `next`, after the callee's exit if there is one.
#[derive(Clone, Copy)]
struct Route {
    next: Vertex,
    callees_exit: Option<Vertex>,
}

/// A state that leads to another, after the callee's exit if it is a call.
#[derive(Clone, Copy)]
struct Predecessor {
    from: Vertex,
    callees_exit: Option<Vertex>,
}

pub(in crate::engine::native) struct CallGraph {
    /// The first are the leaves of a chain.
    pub(super) steps: Vec<Step>,
    pub(super) root: Vertex,
    /// For each state, the exits that it can come to.
    pub(super) exits: Vec<Vec<Vertex>>,
    routes: FxHashMap<[Vertex; 2], Route>,
    pub(in crate::engine::native) effort: u64,
}

struct Builder<'b> {
    graph: CallGraph,
    case: Case<'b>,
    /// The code with an end in place of each call and return, so that a run stops there.
    cut: &'b Code,
    machine: Machine<'b>,
    runner: Runner<'b>,
    packer: StatePacker,
    states: States,
    /// For each state, those that lead to it within a procedure, and the calls that enter it.
    earlier: Vec<Vec<Predecessor>>,
    callers: Vec<Vec<Vertex>>,
    /// Pairs of a state and an exit, which those before it have not been told of.
    news: VecDeque<[Vertex; 2]>,
}

impl CallGraph {
    pub(in crate::engine::native) fn of(case: Case<'_>) -> Result<Self, Stuck> {
        let mut cut = case.inquiry.code().clone();
        for node in &mut cut.nodes {
            if matches!(&node.op, Op::Return(_)) || matches!(&node.op, Op::Call(call) if call.next.is_some()) {
                node.op = Op::End;
            }
        }
        let dead_ends = DeadEnds::of(&cut);
        let builder = Builder {
            graph: Self {
                steps: vec![Step::Exit; Leaf::COUNT],
                root: 0,
                exits: vec![Vec::new(); Leaf::COUNT],
                routes: FxHashMap::default(),
                effort: 0,
            },
            case,
            cut: &cut,
            machine: Machine::new(&cut, &case.inquiry.watch, case.floor.clone()),
            runner: Runner::new(&cut, &dead_ends, case.limits, Traps::Follow),
            packer: StatePacker::new(case.inquiry.watch.sees_bumps, 1024),
            states: States::new(Leaf::COUNT),
            earlier: vec![Vec::new(); Leaf::COUNT],
            callers: vec![Vec::new(); Leaf::COUNT],
            news: VecDeque::new(),
        };
        builder.build()
    }

    pub(in crate::engine::native) fn root(&self) -> Vertex {
        self.root
    }

    pub(in crate::engine::native) fn can_reach(&self, leaf: Leaf) -> bool {
        self.exits[self.root as usize].contains(&leaf.vertex())
    }

    /// The coins from the start to `leaf`.
    pub(in crate::engine::native) fn coins_to(&self, leaf: Leaf) -> Option<Vec<bool>> {
        let mut coins = Vec::new();
        self.add_way_out(self.root, leaf.vertex(), &mut coins)?;
        Some(coins)
    }

    /// The coins to a call that `is_wanted`, and those from there round to the same call, deeper in the stack.
    pub(super) fn lasso(&self, is_wanted: impl Fn(Vertex) -> bool) -> Option<[Vec<bool>; 2]> {
        let parts = self.components();
        let recurs = |vertex: Vertex| {
            matches!(self.steps[vertex as usize], Step::Call { entry, .. }
                if is_wanted(entry) && parts[entry as usize] == parts[vertex as usize])
        };
        let lead = self.shortest_path(self.root, recurs)?;
        let call = *lead.last()?;
        let mut cycle = self.shortest_path(self.successors(call).next()?, |vertex| vertex == call)?;
        cycle.insert(0, call);
        Some([self.coins_along(&lead)?, self.coins_along(&cycle)?])
    }

    fn coins_along(&self, path: &[Vertex]) -> Option<Vec<bool>> {
        let mut coins = Vec::new();
        for pair in path.windows(2) {
            match &self.steps[pair[0] as usize] {
                Step::Toss([tails, _]) => coins.push(*tails != pair[1]),
                Step::Call { entry, returns } if *entry != pair[1] => {
                    self.add_way_out(*entry, returns.iter().find(|it| it.onward == pair[1])?.exit, &mut coins)?;
                }
                _ => {}
            }
        }
        Some(coins)
    }

    /// `None` if there is no way, or it is too long.
    fn add_way_out(&self, from: Vertex, exit: Vertex, coins: &mut Vec<bool>) -> Option<()> {
        let mut pending = vec![[from, exit]];
        for _ in 0..LONGEST_WITNESS {
            let Some([from, exit]) = pending.pop() else {
                return Some(());
            };
            if from == exit {
                continue;
            }
            let route = self.routes.get(&[from, exit])?;
            pending.push([route.next, exit]);
            match (&self.steps[from as usize], route.callees_exit) {
                (Step::Toss([tails, _]), _) => coins.push(*tails != route.next),
                (Step::Call { entry, .. }, Some(returned)) => pending.push([*entry, returned]),
                _ => {}
            }
        }
        None
    }
}

impl Graph for CallGraph {
    fn len(&self) -> usize {
        self.steps.len()
    }

    /// A call's first successor is its callee's entry.
    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let (direct, returns): (&[Vertex], &[Return]) = match &self.steps[vertex as usize] {
            Step::Exit => (&[], &[]),
            Step::Toss(next) => (next, &[]),
            Step::Call { entry, returns } => (std::slice::from_ref(entry), returns),
        };
        direct.iter().copied().chain(returns.iter().map(|it| it.onward))
    }
}

impl Builder<'_> {
    fn build(mut self) -> Result<CallGraph, Stuck> {
        for leaf in 0..Leaf::COUNT as Vertex {
            self.graph.exits[leaf as usize].push(leaf);
        }
        self.graph.root = self.run_on()?;
        let mut expanded = Leaf::COUNT;
        loop {
            let size = (self.graph.routes.len() + self.graph.len()) as u64 * STATES_PER_EXIT;
            if size > self.case.limits.states || self.machine.effort() > self.case.limits.steps {
                return Err(Stuck::GivenUp);
            }
            if let Some([state, exit]) = self.news.pop_front() {
                self.spread(state, exit)?;
            } else if expanded < self.graph.len() {
                self.expand(expanded as Vertex)?;
                expanded += 1;
            } else {
                self.graph.effort = self.machine.effort();
                return Ok(self.graph);
            }
        }
    }

    fn expand(&mut self, vertex: Vertex) -> Result<(), Stuck> {
        self.go_to(vertex);
        match self.case.inquiry.code()[self.machine.pc].op {
            Op::Toss { .. } => {
                let mut next = [0; 2];
                for coin in [false, true] {
                    self.go_to(vertex);
                    self.machine.toss(coin);
                    next[usize::from(coin)] = self.run_on()?;
                }
                self.graph.steps[vertex as usize] = Step::Toss(next);
                for next in BTreeSet::from(next) {
                    self.link(vertex, next, None);
                }
            }
            Op::Call(_) => {
                self.step_as_written()?;
                self.machine.stack.clear();
                let entry = self.run_on()?;
                self.graph.steps[vertex as usize] = Step::Call {
                    entry,
                    returns: Vec::new(),
                };
                self.callers[entry as usize].push(vertex);
                for exit in self.graph.exits[entry as usize].clone() {
                    self.resume(vertex, entry, exit)?;
                }
            }
            _ => {
                self.graph.exits[vertex as usize].push(vertex);
                self.news.push_back([vertex, vertex]);
            }
        }
        Ok(())
    }

    fn spread(&mut self, state: Vertex, exit: Vertex) -> Result<(), Stuck> {
        self.machine.steps += 1 + self.earlier[state as usize].len() as u64;
        for index in 0..self.earlier[state as usize].len() {
            let Predecessor { from, callees_exit } = self.earlier[state as usize][index];
            self.add_exit(
                from,
                exit,
                Route {
                    next: state,
                    callees_exit,
                },
            );
        }
        for call in self.callers[state as usize].clone() {
            self.resume(call, state, exit)?;
        }
        Ok(())
    }

    /// Lets `call` go on from this exit of its callee.
    fn resume(&mut self, call: Vertex, entry: Vertex, exit: Vertex) -> Result<(), Stuck> {
        if (exit as usize) < Leaf::COUNT {
            self.add_exit(
                call,
                exit,
                Route {
                    next: entry,
                    callees_exit: None,
                },
            );
            return Ok(());
        }
        if matches!(&self.graph.steps[call as usize], Step::Call { returns, .. } if returns.iter().any(|it| it.exit == exit))
        {
            return Ok(());
        }
        self.go_to(call);
        self.step_as_written()?;
        let frame = std::mem::take(&mut self.machine.stack);
        self.go_to(exit);
        self.machine.stack = frame;
        self.step_as_written()?;
        let onward = self.run_on()?;
        if let Step::Call { returns, .. } = &mut self.graph.steps[call as usize] {
            self.machine.steps += returns.len() as u64;
            returns.push(Return { exit, onward });
        }
        self.link(call, onward, Some(exit));
        Ok(())
    }

    fn link(&mut self, from: Vertex, next: Vertex, callees_exit: Option<Vertex>) {
        self.earlier[next as usize].push(Predecessor { from, callees_exit });
        for exit in self.graph.exits[next as usize].clone() {
            self.add_exit(from, exit, Route { next, callees_exit });
        }
    }

    fn add_exit(&mut self, state: Vertex, exit: Vertex, route: Route) {
        self.machine.steps += 1;
        if let Entry::Vacant(entry) = self.graph.routes.entry([state, exit]) {
            entry.insert(route);
            self.graph.exits[state as usize].push(exit);
            self.news.push_back([state, exit]);
        }
    }

    fn go_to(&mut self, vertex: Vertex) {
        self.packer.unpack(self.states.key(vertex), &mut self.machine);
    }

    /// Makes the call or the return that the machine stands at.
    fn step_as_written(&mut self) -> Result<(), Stuck> {
        self.machine.code = self.case.inquiry.code();
        let result = self.machine.step(&mut ());
        self.machine.code = self.cut;
        result.map_err(|halt| match halt {
            Halt::Undecided(undecided) => Stuck::Undecided(undecided),
            _ => Stuck::GivenUp,
        })
    }

    fn run_on(&mut self) -> Result<Vertex, Stuck> {
        let stop = self.runner.run(&mut self.machine, &mut ())?;
        let is_real_end = matches!(self.case.inquiry.code()[self.machine.pc].op, Op::End);
        let leaf = match stop {
            Stop::End if is_real_end && self.machine.meets_goal()? => Leaf::EndMet,
            Stop::End if is_real_end => Leaf::EndMissed,
            Stop::Toss | Stop::End => return Ok(self.state_here()),
            // With no stack, it cannot be told whether an overflow is excused.
            Stop::Error(kind) if kind != ErrorKind::Overflow => Leaf::Error,
            _ => return Err(Stuck::GivenUp),
        };
        Ok(leaf.vertex())
    }

    fn state_here(&mut self) -> Vertex {
        let vertex = self.states.vertex(self.packer.pack(&self.machine));
        if vertex as usize == self.graph.len() {
            self.graph.steps.push(Step::Exit);
            self.graph.exits.push(Vec::new());
            self.earlier.push(Vec::new());
            self.callers.push(Vec::new());
        }
        vertex
    }
}
