//! The default engine, which runs the IR.

mod agents;
mod budget;
mod calls;
mod cases;
mod chain;
mod dialogue;
mod drift;
mod equiv;
mod every_member;
mod exploration;
mod family;
mod growth;
mod guide;
mod heap;
mod inquiry;
mod knowledge;
mod lap;
mod linear;
mod machine;
mod memo;
mod passes;
mod pit;
mod plan;
mod probability;
mod provers;
mod reactions;
mod recorder;
mod replay;
mod runner;
mod search;
mod shortcuts;
mod snapshot;
mod stepper;
mod store;
mod survey;
mod sweep;
mod symbolic;
#[cfg(test)]
pub(super) mod tests;
mod walk;
mod witness;

pub(super) use agents::{NotReady, complete};
pub(super) use dialogue::converse;
pub(super) use equiv::compare;
pub(super) use reactions::check_controller;
pub(super) use replay::replay;
pub(super) use stepper::step_through;
pub(super) use sweep::sweep;

use super::{
    Assumptions, Claim, Coins, Effort, Engine, Facts, Final, Limits, Outcome, Probability, Progress, Said, Script,
    Task, Trace, Verdict, Witness,
};
use crate::goal::{Ignored, Watch, Word, write_goal};
use crate::ir::Op;
use crate::ir::analysis::DeadEnds;
use crate::world::Floor;
use inquiry::Inquiry;
use machine::{Machine, Observer, Skip};
use runner::{Runner, Stop, Traps};

impl Observer for Said {
    fn said(&mut self, _: &Machine<'_>, word: impl Fn() -> Word) {
        self.push(word);
    }

    fn skipped(&mut self, _: &Machine<'_>, skip: &Skip) {
        self.is_cut |= !skip.is_silent;
    }
}

pub(super) fn check(task: Task<'_>, limits: Limits, effort: Effort, progress: &Progress) -> Verdict {
    if !task.world.family.is_single_map() {
        return check_family(task, limits, progress);
    }
    let inquiry = Inquiry::new(task, limits, effort).showing(progress);
    let mut machine = Machine::new(inquiry.code(), &inquiry.watch, Floor::new(task.world));
    let mut said = Said::default();
    let known = provers::prove(&inquiry, &mut machine, &mut inquiry.runner(), &mut said)
        .expect("a single map has no undecided cell");
    let (has_tossed, has_ended) = match machine.code[machine.pc].op {
        Op::Toss { .. } => (true, false),
        Op::End => (false, known.facts.is_proved(Claim::CanEnd)),
        _ => (false, false),
    };
    let only_schedule_ends = known.has_one_run && known.facts.is_proved(Claim::CanEnd);
    let mut verdict = Verdict::new(Engine::Native, task, inquiry.endless, known.facts, known.states);
    verdict.method = verdict.method.and(known.method);
    if verdict.outcome == Outcome::Fail {
        let script = known.evidence.of_failure(inquiry.endless).cloned();
        verdict.witness = script.map(|script| Witness::rebuild(task, script, None, &verdict.facts, limits));
    }
    if has_ended {
        verdict.end = Some(Final {
            robot: machine.robot,
            said,
        });
    }
    if only_schedule_ends {
        let Trace { robot, said, .. } = agents::replay(task, &Script::default(), 0, limits);
        verdict.end = Some(Final { robot, said });
    }
    let is_certain = has_tossed && verdict.outcome == Outcome::Pass && verdict.facts.assumes.is_empty();
    verdict.probability = if is_certain {
        Some(Probability { low: 1.0, high: 1.0 })
    } else {
        known
            .probability
            .filter(|it| !task.program.code.has_skewed_odds || it.high == 0.0)
    };
    verdict.withholds_chance = verdict.probability.is_none() && known.probability.is_some_and(|it| it.low > 0.0);
    verdict.facts.lean_on(Assumptions::of_runs_on(&machine.floor));
    verdict
}

fn check_family(task: Task<'_>, limits: Limits, progress: &Progress) -> Verdict {
    let totals = family::decide(task, limits, |task| {
        Inquiry::new(task, limits, Effort::Verdict).showing(progress)
    });
    let mut verdict = Verdict::new(Engine::Native, task, task.endless_runs(), totals.facts(), totals.cases);
    verdict.members = Some(totals.members(task));
    verdict.method = verdict.method.map(|_| totals.method());
    verdict.witness = totals
        .failure
        .map(|failure| Witness::rebuild(task, failure.script, Some(failure.member), &failure.facts, limits));
    verdict
}

/// What is known of the ways in which the program's runs stop, or do not.
pub(super) fn ways_to_stop(task: Task<'_>, limits: Limits) -> Facts {
    family::decide(task, limits, |task| {
        Inquiry::new(task, limits, Effort::Stops).without_goal()
    })
    .facts()
}

/// The text of the goal that the program meets when `coins` lead it to an end.
pub(super) fn goal_after(task: Task<'_>, coins: &Coins, ignored: Ignored, limits: Limits) -> Option<String> {
    if task.program.code.agents.is_some() {
        return agents::goal_after(task, ignored, limits);
    }
    let code = &task.program.code;
    let watch = Watch::explaining(None, task.program, task.world, true);
    let mut machine = Machine::new(code, &watch, Floor::new(task.world));
    let (dead_ends, mut said) = (DeadEnds::of(code), Said::default());
    let mut runner = Runner::new(code, &dead_ends, limits, Traps::Stop);
    let (stop, _) = runner.run_through(&mut machine, &coins.0, &mut said).ok()?;
    (stop == Stop::End && !said.is_cut).then(|| write_goal(&machine.robot, &machine.floor, &said.words, ignored))
}
