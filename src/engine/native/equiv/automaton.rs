//! All that a program can show, as an automaton: its moves, or its output followed by its final world.

use crate::csp::emit::Comparing;
use crate::engine::native::machine::{Machine, Observer, Skip, VisibleEffects};
use crate::engine::native::recorder::scenery;
use crate::engine::native::runner::{Excuse, Runner, Stop};
use crate::engine::native::store::{Key, StatePacker, States};
use crate::engine::{Coins, LimitKind, Move, WorldEnd};
use crate::goal::Word;
use crate::graph::{Graph, Vertex};
use crate::ir::{ErrorKind, Op};
use crate::robot::{Command, Gear, Heading, Rotation};
use crate::world::{Effect, Undecided};

/// A state here costs about as much as this many of a search, and counts so toward the limit.
const STATE_WEIGHT: u64 = 4;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Move(Move),
    Word(Word),
    End(Box<WorldEnd>),
}

#[derive(Clone)]
pub(super) enum Node {
    /// Where tails and heads lead.
    Toss([Vertex; 2]),
    Silent(Vertex),
    Show(Symbol, Vertex),
    Halt,
}

/// Vertex 0 is the start.
pub(super) struct Automaton {
    pub(super) nodes: Vec<Node>,
    /// Where runs stop with an error, the nearest first.
    pub(super) errors: Vec<Failure>,
    /// Whether some run goes on for ever only because an overflow is excused.
    pub(super) needs_excuse: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub(super) kind: ErrorKind,
    pub(super) at: Vertex,
    /// How many steps lead there.
    pub(super) age: u64,
}

pub(super) enum Interruption {
    Undecided(Undecided),
    Limit(LimitKind),
    /// An overflow matters, and may or may not be excused.
    Doubt,
}

impl From<Undecided> for Interruption {
    fn from(undecided: Undecided) -> Self {
        Self::Undecided(undecided)
    }
}

impl Graph for Automaton {
    fn len(&self) -> usize {
        self.nodes.len()
    }

    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let (next, count) = match self.nodes[vertex as usize] {
            Node::Toss(next) => (next, 2),
            Node::Silent(next) | Node::Show(_, next) => ([next; 2], 1),
            Node::Halt => ([0; 2], 0),
        };
        next.into_iter().take(count)
    }
}

impl Automaton {
    pub(super) fn silent() -> Self {
        Self {
            nodes: vec![Node::Halt],
            errors: Vec::new(),
            needs_excuse: false,
        }
    }

    pub(super) fn of(
        machine: &mut Machine<'_>,
        runner: &mut Runner<'_>,
        comparing: Comparing,
    ) -> Result<Self, Interruption> {
        let (mut packer, mut states) = (StatePacker::new(false, 0), States::new(1));
        states.vertex(packer.pack(machine));
        let pauses = vec![Pause { node: 0, age: 0 }];
        Builder {
            automaton: Self::silent(),
            machine,
            runner,
            comparing,
            packer,
            states,
            pauses,
        }
        .build()
    }

    fn add(&mut self, node: Node) -> Vertex {
        self.nodes.push(node);
        self.nodes.len() as Vertex - 1
    }

    /// Cuts off what leads to no end, since the output of a run that never ends is no outcome.
    pub(super) fn keep_only_ends(&mut self) {
        let ending =
            self.reaching(self.subset(|vertex| matches!(self.nodes[vertex as usize], Node::Show(Symbol::End(_), _))));
        for vertex in ending.zeroes() {
            self.nodes[vertex] = Node::Halt;
        }
    }

    pub(super) fn coins_to(&self, target: Vertex) -> Coins {
        self.coins_along(&self.shortest_path(0, |vertex| vertex == target).unwrap_or_default())
    }

    pub(super) fn coins_along(&self, path: &[Vertex]) -> Coins {
        let coin = |step: &[Vertex]| {
            if let Node::Toss([tails, _]) = self.nodes[step[0] as usize] {
                Some(tails != step[1])
            } else {
                None
            }
        };
        Coins(path.windows(2).filter_map(coin).collect())
    }
}

/// A state at which a run tosses, or has just moved.
#[derive(Clone, Copy)]
struct Pause {
    node: Vertex,
    /// How many steps lead to it.
    age: u64,
}

struct Builder<'b, 'm, 'r> {
    automaton: Automaton,
    machine: &'b mut Machine<'m>,
    runner: &'b mut Runner<'r>,
    comparing: Comparing,
    packer: StatePacker,
    /// Numbered from 1, in the order of `pauses`.
    states: States,
    pauses: Vec<Pause>,
}

impl Builder<'_, '_, '_> {
    fn build(mut self) -> Result<Automaton, Interruption> {
        let mut expanded = 0;
        while let Some(&Pause { node, age }) = self.pauses.get(expanded) {
            expanded += 1;
            let size = (self.automaton.len() as u64 * STATE_WEIGHT).max(self.packer.words() as u64 / 5);
            if size > self.runner.limits.states {
                return Err(Interruption::Limit(LimitKind::States));
            }
            let key = self.states.key(expanded as Vertex);
            self.packer.unpack(key, self.machine);
            self.automaton.nodes[node as usize] = if matches!(self.machine.code[self.machine.pc].op, Op::Toss { .. }) {
                Node::Toss([self.follow(key, age, Some(false))?, self.follow(key, age, Some(true))?])
            } else {
                Node::Silent(self.follow(key, age, None)?)
            };
        }
        Ok(self.automaton)
    }

    /// Runs on from a pause to the next, and gives the first node of what that shows.
    fn follow(&mut self, from: Key, age: u64, coin: Option<bool>) -> Result<Vertex, Interruption> {
        self.packer.unpack(from, self.machine);
        let before = self.machine.age();
        if let Some(coin) = coin {
            self.machine.toss(coin);
        }
        let (comparing, limits) = (self.comparing, self.runner.limits);
        let room = (limits.states / STATE_WEIGHT) as usize;
        let heading = self.machine.robot.heading;
        let mut collector = RunCollector {
            comparing,
            heading,
            room,
            shown: Vec::new(),
            is_cut: false,
        };
        let stop = self.runner.run(self.machine, &mut collector)?;
        let age = match self.machine.age() {
            u64::MAX => u64::MAX,
            now => age.saturating_add(now - before),
        };
        if comparing == Comparing::Outcomes && matches!(stop, Stop::Error(_) | Stop::Endless { .. } | Stop::Trapped(_))
        {
            // The output of a run that never ends is no outcome.
            (collector.shown, collector.is_cut) = (Vec::new(), false);
        }
        let mut next = match stop {
            _ if self.machine.effort() > limits.steps => return Err(Interruption::Limit(LimitKind::Steps)),
            _ if collector.is_cut => return Err(Interruption::Limit(LimitKind::States)),
            Stop::Limit(limit) | Stop::Doomed(limit) => return Err(Interruption::Limit(limit)),
            Stop::Trapped(_) if comparing == Comparing::Moves => return Err(Interruption::Limit(LimitKind::Depth)),
            Stop::Doubt => return Err(Interruption::Doubt),
            Stop::Toss | Stop::Paused if self.machine.has_overflowed() => return Err(Interruption::Doubt),
            Stop::Toss | Stop::Paused => self.pause(age),
            Stop::End | Stop::Error(_) | Stop::Endless { .. } | Stop::Trapped(_) => self.automaton.add(Node::Halt),
        };
        match stop {
            Stop::End if comparing == Comparing::Outcomes => {
                collector.shown.push(Symbol::End(Box::new(world_end(self.machine))));
            }
            Stop::Error(kind) => self.automaton.errors.push(Failure { kind, at: next, age }),
            Stop::Endless { excuse, .. } | Stop::Trapped(excuse) => {
                self.automaton.needs_excuse |= excuse == Excuse::Needed;
            }
            _ => {}
        }
        for symbol in collector.shown.into_iter().rev() {
            next = self.automaton.add(Node::Show(symbol, next));
        }
        Ok(next)
    }

    fn pause(&mut self, age: u64) -> Vertex {
        let state = self.states.vertex(self.packer.pack(self.machine)) as usize - 1;
        if state == self.pauses.len() {
            self.pauses.push(Pause {
                node: self.automaton.add(Node::Halt),
                age,
            });
        }
        self.pauses[state].node
    }
}

fn world_end(machine: &Machine<'_>) -> WorldEnd {
    let robot = machine.robot;
    WorldEnd {
        position: robot.position,
        heading: robot.heading,
        carrying: robot.carrying,
        floor: scenery(&machine.floor),
    }
}

/// Collects what a run shows. It stops the run at each move, so that a loop of moves becomes a cycle.
struct RunCollector {
    comparing: Comparing,
    heading: Heading,
    /// More symbols than this are past the limit.
    room: usize,
    shown: Vec<Symbol>,
    is_cut: bool,
}

impl RunCollector {
    fn show(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        let mut symbols = symbols.into_iter();
        self.shown.extend(symbols.by_ref().take(self.room - self.shown.len()));
        self.is_cut |= symbols.next().is_some();
    }
}

impl Observer for RunCollector {
    fn acted(&mut self, _: &Machine<'_>, command: Command<i32>, effect: Effect) {
        if self.comparing == Comparing::Moves {
            self.show(moves(command, effect, self.heading).map(Symbol::Move));
        }
    }

    fn said(&mut self, _: &Machine<'_>, word: impl Fn() -> Word) {
        if self.comparing == Comparing::Outcomes && !self.is_cut {
            self.show([Symbol::Word(word())]);
        }
    }

    fn skipped(&mut self, _: &Machine<'_>, skip: &Skip) {
        self.is_cut |= self.comparing == Comparing::Outcomes && !skip.is_silent;
    }

    fn must_see_leap(&self, visible: VisibleEffects) -> bool {
        self.must_see_laps(visible) || (self.comparing == Comparing::Outcomes && visible.speaks && !self.is_cut)
    }

    fn must_see_laps(&self, visible: VisibleEffects) -> bool {
        self.comparing == Comparing::Moves && visible.acts
    }

    fn wants_pause(&self) -> bool {
        self.comparing == Comparing::Moves && (self.is_cut || !self.shown.is_empty())
    }
}

/// The moves that make up a command, for a robot that faced `heading` before it.
fn moves(command: Command<i32>, effect: Effect, heading: Heading) -> impl Iterator<Item = Move> {
    let degrees = match command {
        Command::Go(point, _) => (180 - (180 + heading.degrees() - point.heading().degrees()).rem_euclid(360)).into(),
        Command::Turn(rotation, quarters) => i64::from(rotation.signed(quarters)) * 90,
        Command::Rotate(rotation, degrees) => rotation.signed(degrees).into(),
        Command::Drive(..) | Command::Brush(_) | Command::Grip(_) => 0,
    };
    let rotation = if degrees > 0 { Rotation::Right } else { Rotation::Left };
    let part = move |turned: i64| Move::Turn(rotation, (degrees.abs() - turned).min(90) as i32);
    let turns = (0..degrees.abs()).step_by(90).map(part);

    let step = |is_forward| Move::Step(if is_forward { Gear::Forward } else { Gear::Backward });
    let repeated = match command {
        Command::Drive(gear, steps) => Some(step((gear == Gear::Forward) == (steps > 0))),
        Command::Go(_, steps) => Some(step(steps > 0)),
        Command::Brush(brush) => Some(Move::Brush(brush)),
        Command::Grip(grip) => Some(Move::Grip(grip)),
        Command::Turn(..) | Command::Rotate(..) => None,
    };
    let rest = repeated
        .into_iter()
        .flat_map(move |one| std::iter::repeat_n(one, effect.value as usize));
    turns.chain(rest).chain(effect.stopped_short.then_some(Move::Bump))
}
