//! Runs a controller on the inputs given.

use std::collections::BTreeSet;

use super::machine::{Halt, Machine, Observer};
use crate::engine::{Coins, Dialogue, Ending, LimitKind, Limits, Loop, Reaction, Tosses};
use crate::goal::Watch;
use crate::ir::analysis::{Finite, Output};
use crate::ir::{Controller, Message, Op};
use crate::random::Random;
use crate::text::Line;
use crate::world::{Floor, World};

/// A reaction with more outputs or tosses than this is given up.
const LONGEST_REACTION: usize = 100_000;

pub(in crate::engine) fn converse(
    controller: &Controller,
    inputs: &[Message],
    tosses: &Tosses<'_>,
    limits: Limits,
) -> Dialogue {
    let world = World::empty_room();
    let watch = Watch::nothing();
    let code = &controller.code;
    // What is known of the counters holds only for inputs within their ranges.
    let is_in_range = inputs.iter().all(|input| controller.interface.allows(input));
    let finite = if is_in_range {
        Finite::if_excused(code, Output::Ignored)
    } else {
        Finite::exact(code)
    };
    let mut run = Run {
        machine: Machine::new(code, &watch, Floor::new(&world)),
        shadow: Machine::new(&finite.code, &watch, Floor::new(&world)),
        tosses,
        random: Random::seeded(if let Tosses::Seeded(seed) = *tosses { seed } else { 0 }),
        coins: Coins::default(),
        limits,
    };
    let (mut initially, mut reactions) = (Vec::new(), Vec::new());
    let mut ending = run.react(&mut initially);
    for input in inputs {
        if ending != Ending::End {
            break;
        }
        run.machine.receive(input);
        run.shadow.receive(input);
        let mut outputs = Vec::new();
        ending = run.react(&mut outputs);
        reactions.push(Reaction {
            input: input.clone(),
            outputs,
        });
    }
    Dialogue {
        initially,
        reactions,
        ending,
        coins: run.coins,
    }
}

struct Run<'a> {
    machine: Machine<'a>,
    /// Goes step for step with it, without the runaway counters, so that an endless reaction comes back to a state.
    shadow: Machine<'a>,
    tosses: &'a Tosses<'a>,
    random: Random,
    coins: Coins,
    limits: Limits,
}

impl Observer for Vec<Message> {
    fn emitted(&mut self, output: Message) {
        self.push(output);
    }
}

/// Brent's method: a state to come back to, which moves on after ever more heads.
#[derive(Default)]
struct CycleHunt {
    checkpoint: Vec<i64>,
    heads: u64,
    /// Those run since the checkpoint.
    lines: BTreeSet<Line>,
}

impl Run<'_> {
    fn react(&mut self, outputs: &mut Vec<Message>) -> Ending {
        let code = self.machine.code;
        let mut hunt = CycleHunt::default();
        let earlier_coins = self.coins.0.len();
        loop {
            let node = &code[self.machine.pc];
            match node.op {
                Op::Head { .. } if hunt.has_come_back(&self.shadow) => {
                    return Ending::Endless(Loop {
                        lines: Vec::from_iter(hunt.lines),
                        ..Loop::default()
                    });
                }
                Op::Mark { .. } => {
                    hunt.lines.insert(node.line);
                }
                _ => {}
            }
            if self.machine.steps > self.limits.steps
                || outputs.len().max(self.coins.0.len() - earlier_coins) > LONGEST_REACTION
            {
                return Ending::Limit(self.limits.reached(LimitKind::Steps));
            }
            match self.machine.step(outputs) {
                Ok(()) => self
                    .shadow
                    .step(&mut ())
                    .expect("it can do what the program as written can"),
                Err(Halt::Error(kind)) => return Ending::Error(self.machine.error(kind)),
                Err(Halt::Toss) => {
                    let Some(coin) = self.coin() else {
                        return Ending::OutOfCoins;
                    };
                    self.coins.0.push(coin);
                    self.machine.toss(coin);
                    self.shadow.toss(coin);
                    hunt = CycleHunt::default();
                }
                Err(_) => return Ending::End,
            }
        }
    }

    fn coin(&mut self) -> Option<bool> {
        match self.tosses {
            Tosses::Scripted(script) => script.coins.0.get(self.coins.0.len()).copied(),
            Tosses::Seeded(_) => Some(self.random.coin()),
        }
    }
}

impl CycleHunt {
    fn has_come_back(&mut self, machine: &Machine<'_>) -> bool {
        let state = [i64::from(machine.pc.0)].into_iter().chain(machine.live_values());
        if state.clone().eq(self.checkpoint.iter().copied()) {
            return true;
        }
        self.heads += 1;
        if self.heads.is_power_of_two() {
            self.checkpoint = state.collect();
            self.lines.clear();
        }
        false
    }
}
