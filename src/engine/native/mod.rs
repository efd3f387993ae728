//! The default engine, which runs the IR.

mod chain;
mod decide;
mod drift;
mod equiv;
mod family;
mod lap;
mod machine;
mod probability;
mod replay;
mod runner;
mod search;
mod shortcuts;
mod store;
mod survey;
#[cfg(test)]
pub(super) mod tests;

pub(super) use equiv::compare;
pub(super) use replay::replay;

use super::{Coins, Effort, Engine, Final, Limits, Loop, Said, Task, Termination, Verdict, Witness};
use crate::goal::{Ignored, Watch, Word, write_goal};
use crate::program::Op;
use crate::world::Floor;
use decide::Decider;
use machine::{Machine, Observer};
use runner::{Runner, Stop};

impl Observer for Said {
    fn said(&mut self, _: &Machine<'_>, word: impl Fn() -> Word) {
        self.push(word);
    }

    fn skipped(&mut self, _: &Machine<'_>, _: u64, is_silent: bool) {
        self.is_cut |= !is_silent;
    }
}

pub(super) fn check(task: Task<'_>, limits: Limits, effort: Effort) -> Verdict {
    if !task.world.family.is_single_map() {
        return check_family(task, limits);
    }
    let decider = Decider::new(task, limits, effort);
    let mut machine = Machine::new(&task.program.code, &decider.watch, Floor::new(task.world));
    let mut said = Said::default();
    let decided =
        decider.decide(&mut machine, &mut decider.runner(), &mut said).expect("a single map has no undecided cell");
    let has_ended =
        decided.findings.terminates == Termination::Always && matches!(machine.code[machine.pc].op, Op::End);
    Verdict {
        witness: decided.script.map(|script| Witness::rebuild(task, script, None, &decided.findings, limits)),
        end: has_ended.then_some(Final { robot: machine.robot, said }),
        probability: decided.probability,
        ..Verdict::new(Engine::Native, task.world, task.goal, decided.findings, decided.states)
    }
}

fn check_family(task: Task<'_>, limits: Limits) -> Verdict {
    let result = family::decide(task, &Decider::new(task, limits, Effort::Verdict));
    let witness = result.failure.map(|failure| {
        Witness::rebuild(task, failure.script, Some(task.world.member_text(&failure.filled)), &result.findings, limits)
    });
    Verdict {
        witness,
        members: Some(result.members),
        ..Verdict::new(Engine::Native, task.world, task.goal, result.findings, result.cases)
    }
}

/// If no run that starts with `coins` can end, what such runs go on doing.
pub(super) fn doom_after(task: Task<'_>, coins: &Coins, limits: Limits) -> Option<Loop> {
    Decider::new(Task { goal: None, ..task }, limits, Effort::Verdict).doom_after(&coins.0)
}

/// The text of the goal that the program meets when `coins` lead it to an end.
pub(super) fn goal_after(task: Task<'_>, coins: &Coins, ignored: Ignored, limits: Limits) -> Option<String> {
    let watch = Watch::explaining(None, task.program, task.world, true);
    let mut machine = Machine::new(&task.program.code, &watch, Floor::new(task.world));
    let (mut runner, mut said, mut coins) = (Runner::new(limits, true), Said::default(), coins.0.iter());
    loop {
        match runner.run(&mut machine, &mut said).ok()? {
            Stop::Toss => machine.toss(*coins.next()?),
            Stop::End if !said.is_cut => return Some(write_goal(&machine.robot, &machine.floor, &said.words, ignored)),
            _ => return None,
        }
    }
}
