//! Runs a machine from one turn to the next, and numbers its states there.

use crate::engine::native::heap::Heap;
use crate::engine::native::machine::{Halt, Machine, Observer};
use crate::engine::native::store::{Key, StatePacker};
use crate::engine::{Limit, LimitKind, Limits, RunError};
use crate::ir::{NodeId, Op};
use crate::world::Undecided;

pub(in crate::engine::native) enum Pause {
    /// With a bit for each agent that is ready.
    Turn(u64),
    End,
    /// The turn is never over, since a context loops. It repeats every so many steps.
    Endless {
        lap: u64,
    },
    Error(RunError),
    Limit(Limit),
}

pub(super) fn advance(
    machine: &mut Machine<'_>,
    limits: Limits,
    observer: &mut impl Observer,
) -> Result<Pause, Undecided> {
    const USUAL_TURN: u64 = 1024;
    let start = machine.steps;
    let mut landmark: Option<Landmark> = None;
    let mut next_landmark = start + USUAL_TURN;
    while machine.steps <= limits.steps {
        if let Err(halt) = machine.step(observer) {
            return Pause::of(machine, halt);
        }
        if let Some(landmark) = &landmark
            && landmark.is_reached_by(machine)
        {
            return Ok(Pause::Endless {
                lap: machine.steps - landmark.steps,
            });
        }
        if machine.steps >= next_landmark {
            next_landmark = machine.steps + (machine.steps - start);
            landmark = Some(Landmark::of(machine));
        }
    }
    Ok(Pause::Limit(limits.reached(LimitKind::Steps)))
}

/// A point in a long turn, for Brent's method. No loop within a turn moves the robot, so it is left out.
struct Landmark {
    steps: u64,
    pc: NodeId,
    vars: Vec<i64>,
    heap: Heap,
}

impl Landmark {
    fn of(machine: &Machine<'_>) -> Self {
        Self {
            steps: machine.steps,
            pc: machine.pc,
            vars: machine.vars.clone(),
            heap: machine.heap.clone(),
        }
    }

    fn is_reached_by(&self, machine: &Machine<'_>) -> bool {
        self.pc == machine.pc && self.vars == machine.vars && self.heap.is_same_as(&machine.heap)
    }
}

impl Pause {
    pub(in crate::engine::native) fn of(machine: &Machine<'_>, halt: Halt) -> Result<Self, Undecided> {
        Ok(match (halt, &machine.code[machine.pc].op, &machine.code.agents) {
            (Halt::Undecided(undecided), ..) => return Err(undecided),
            (Halt::Error(kind), ..) => Self::Error(machine.error(kind)),
            (_, Op::Turn(turn), _) => {
                let ready = turn
                    .ready
                    .iter()
                    .enumerate()
                    .filter(|(_, it)| machine.evaluate(it) != Ok(0));
                Self::Turn(ready.map(|(agent, _)| 1 << agent).sum())
            }
            (_, &Op::Exceed(bound), Some(agents)) => Self::Limit(Limit::of_room(agents.room, bound)),
            _ => Self::End,
        })
    }
}

/// Goes past the turn that the machine has halted at.
pub(in crate::engine::native) fn give_turn(machine: &mut Machine<'_>, agent: u8) {
    if let Op::Turn(turn) = &machine.code[machine.pc].op {
        machine.vars[turn.chosen.index()] = agent.into();
        machine.pc = turn.next;
        machine.steps += 1;
    }
}

/// Agents make no call, so their heap is packed in the place of the stack.
pub(super) fn pack(packer: &mut StatePacker, machine: &mut Machine<'_>) -> Key {
    machine.stack.clear();
    machine.heap.save(&mut machine.stack);
    machine.steps += (machine.stack.len() / 4 + machine.heap.words().len() / 256) as u64;
    packer.pack(machine)
}

pub(super) fn unpack(packer: &StatePacker, key: Key, machine: &mut Machine<'_>) {
    packer.unpack(key, machine);
    machine.heap.restore(&machine.stack);
}

/// Whether so many states, with the words that they take, are past the limit.
pub(super) fn is_full(packer: &StatePacker, states: usize, limits: Limits) -> bool {
    const WORDS_IN_A_STATE: usize = 20;
    states.max(packer.words() / WORDS_IN_A_STATE) as u64 > limits.states.min(Limits::MOST_STATES)
}
