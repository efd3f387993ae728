//! Lists a controller's states, by the number of inputs that it takes to reach them.
//!
//! A state is kept at each choice, toss and head of a loop. All that a reaction can reach with no further input is listed
//! in the same round, so a reaction that can go on for ever shows as a cycle among that round's states, and the first
//! fault found has the fewest inputs. A toss counts as an adversary's choice too: no reaction may rely on luck to end.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::machine::{Halt, Machine, Observer};
use crate::engine::{
    Assumption, Assumptions, Coins, ControllerVerdict, Engine, Failure, Fault, Finding, LimitKind, Limits, RunError,
};
use crate::goal::Watch;
use crate::graph::{Adjacency, Graph, Vertex};
use crate::ir::analysis::{Finite, Output};
use crate::ir::{Code, Controller, Interface, Message, Milestone, NodeId, Op};
use crate::world::{Floor, World};

/// Where counters can be left out, the program as written is first given this much less of the limits.
const LIMIT_DIVISOR: u64 = 20;

pub(in crate::engine) fn check_controller(controller: &Controller, limits: Limits) -> ControllerVerdict {
    let interface = &controller.interface;
    let finite = Finite::if_excused(&controller.code, Output::Ignored);
    if !finite.leaves_out_counters() {
        return search(&controller.code, interface, limits);
    }
    let brief = limits.with(
        Some(limits.steps / LIMIT_DIVISOR),
        Some(limits.states / LIMIT_DIVISOR),
        None,
    );
    let exact = search(&controller.code, interface, brief);
    if !matches!(exact.finding, Finding::Undecided(_)) {
        return exact;
    }
    ControllerVerdict {
        assumes: Assumption::NoOverflow.into(),
        ..search(&finite.code, interface, limits)
    }
}

fn search(code: &Code, interface: &Interface, limits: Limits) -> ControllerVerdict {
    let (world, watch) = (World::empty_room(), Watch::nothing());
    let mut search = Search {
        machine: Machine::new(code, &watch, Floor::new(&world)),
        interface,
        limits,
        states: Vec::new(),
        numbers: FxHashMap::default(),
        weight: 0,
        reached: Reached(FixedBitSet::with_capacity(code.nodes.len())),
    };
    let finding = search.all_rounds().err().unwrap_or_else(|| {
        let is_idle = |&node: &NodeId| {
            matches!(
                code[node].op,
                Op::Mark {
                    milestone: Milestone::Rule,
                    ..
                }
            ) && !search.reached.0[node.index()]
        };
        Finding::Sound {
            idle_rules: code.marked_lines(code.node_ids().filter(is_idle)),
        }
    });
    ControllerVerdict {
        engine: Engine::Native,
        finding,
        assumes: Assumptions::default(),
        states: search.states.len() as u64,
    }
}

struct Search<'a> {
    machine: Machine<'a>,
    interface: &'a Interface,
    limits: Limits,
    states: Vec<State>,
    numbers: FxHashMap<Key, Vertex>,
    /// Of all the states, in the unit of their limit.
    weight: u64,
    reached: Reached,
}

/// The node, and then the variables that are live there.
type Key = Rc<[i32]>;

struct State {
    key: Key,
    /// `None` for the first.
    came: Option<Edge>,
}

#[derive(Clone)]
struct Edge {
    from: Vertex,
    way: Way,
}

#[derive(Clone)]
enum Way {
    Onward,
    Coin(bool),
    Input(Box<Message>),
}

struct Reached(FixedBitSet);

impl Observer for Reached {
    fn reached(&mut self, machine: &Machine<'_>) {
        self.0.insert(machine.pc.index());
    }
}

/// An edge within a reaction.
struct Inner {
    edge: Edge,
    to: Vertex,
}

impl Search<'_> {
    /// The error is whatever cuts the search short.
    fn all_rounds(&mut self) -> Result<(), Finding> {
        self.keep(None)?;
        let mut first = 0;
        while first < self.states.len() as Vertex {
            let waiting = self.finish_reactions(first)?;
            first = self.states.len() as Vertex;
            for from in waiting {
                let mut input = self.interface.first_input(0);
                while let Some(message) = input {
                    self.follow(Edge {
                        from,
                        way: Way::Input(Box::new(message.clone())),
                    })?;
                    input = self.interface.input_after(message);
                }
            }
        }
        Ok(())
    }

    /// Lists all that follows the states from `first` on with no input, and gives those that wait for one.
    fn finish_reactions(&mut self, first: Vertex) -> Result<Vec<Vertex>, Finding> {
        let mut waiting = Vec::new();
        let mut inner = Vec::new();
        let mut from = first;
        while let Some(state) = self.states.get(from as usize) {
            let ways: &[_] = match self.machine.code[NodeId(state.key[0] as u32)].op {
                Op::Choose(_) => &[],
                Op::Toss { .. } => &[Way::Coin(false), Way::Coin(true)],
                _ => &[Way::Onward],
            };
            if ways.is_empty() {
                waiting.push(from);
            }
            for way in ways {
                let edge = Edge { from, way: way.clone() };
                let to = self.follow(edge.clone())?;
                if to >= first {
                    inner.push(Inner { edge, to });
                }
            }
            from += 1;
        }
        self.endless_reaction(first, &inner).map_or(Ok(waiting), Err)
    }

    fn follow(&mut self, edge: Edge) -> Result<Vertex, Finding> {
        match self.run(&edge) {
            Ok(()) => self.keep(Some(edge)),
            Err(error) => Err(Finding::Failure(self.failure(Some(&edge), Fault::Error(error)))),
        }
    }

    /// Leaves the machine at the next state.
    fn run(&mut self, Edge { from, way }: &Edge) -> Result<(), RunError> {
        let (machine, key) = (&mut self.machine, &self.states[*from as usize].key);
        machine.pc = NodeId(key[0] as u32);
        for (variable, &value) in machine.code.liveness.at(machine.pc).iter().zip(&key[1..]) {
            machine.vars[variable.index()] = value.into();
        }
        match way {
            Way::Onward => {}
            Way::Coin(coin) => machine.toss(*coin),
            Way::Input(message) => machine.receive(message),
        }
        let mut must_step = matches!(way, Way::Onward);
        while std::mem::take(&mut must_step) || !matches!(machine.code[machine.pc].op, Op::Head { .. }) {
            match machine.step(&mut self.reached) {
                Ok(()) => {}
                Err(Halt::Error(kind)) => return Err(machine.error(kind)),
                Err(_) => break,
            }
        }
        Ok(())
    }

    fn keep(&mut self, came: Option<Edge>) -> Result<Vertex, Finding> {
        const VALUES_IN_A_STATE: u64 = 16;
        let machine = &self.machine;
        if machine.steps > self.limits.steps {
            return Err(Finding::Undecided(self.limits.reached(LimitKind::Steps)));
        }
        let values = machine.live_values().map(|value| value as i32);
        let key: Key = [machine.pc.0 as i32].into_iter().chain(values).collect();
        if let Some(&known) = self.numbers.get(&key) {
            return Ok(known);
        }
        self.weight += 2 + key.len() as u64 / VALUES_IN_A_STATE;
        if self.weight > self.limits.states {
            return Err(Finding::Undecided(self.limits.reached(LimitKind::States)));
        }
        let number = self.states.len() as Vertex;
        self.numbers.insert(Rc::clone(&key), number);
        self.states.push(State { key, came });
        Ok(number)
    }

    fn endless_reaction(&mut self, first: Vertex, inner: &[Inner]) -> Option<Finding> {
        let graph = Adjacency::new(self.states.len() - first as usize, || {
            inner.iter().map(|it| (it.edge.from - first, it.to - first))
        });
        let components = graph.components();
        let component = |state: Vertex| components[(state - first) as usize];
        let entry = inner
            .iter()
            .find(|it| component(it.edge.from) == component(it.to))?
            .edge
            .from;
        self.reached.0.clear();
        let mut keeps_drawing = false;
        for on_a_cycle in inner
            .iter()
            .filter(|it| [it.edge.from, it.to].map(component) == [component(entry); 2])
        {
            keeps_drawing |= matches!(on_a_cycle.edge.way, Way::Coin(_));
            self.run(&on_a_cycle.edge).expect("it has been followed before");
        }
        let nodes = self.reached.0.ones().map(|index| NodeId(index as u32));
        let lines = self.machine.code.marked_lines(nodes);
        let failure = self.failure(self.states[entry as usize].came.as_ref(), Fault::EndlessReaction(lines));
        Some(Finding::Failure(Failure {
            keeps_drawing,
            ..failure
        }))
    }

    fn failure(&self, last: Option<&Edge>, fault: Fault) -> Failure {
        let edges: Vec<_> = std::iter::successors(last, |edge| self.states[edge.from as usize].came.as_ref()).collect();
        let mut failure = Failure {
            inputs: Vec::new(),
            coins: Coins::default(),
            fault,
            keeps_drawing: false,
        };
        for edge in edges.into_iter().rev() {
            match &edge.way {
                Way::Onward => {}
                Way::Coin(coin) => failure.coins.0.push(*coin),
                Way::Input(message) => failure.inputs.push(Message::clone(message)),
            }
        }
        failure
    }
}
