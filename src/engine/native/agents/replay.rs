//! Runs a system on one schedule, and tells how that run turns out.

use std::sync::Arc;

use super::cycle::{Pause, advance, give_turn};
use super::schedule::complete;
use crate::engine::native::machine::Machine;
use crate::engine::native::recorder::{Recorder, scenery};
use crate::engine::{Assumptions, Coins, Ending, LimitKind, Limits, Loop, Script, Task, Trace, Turns};
use crate::goal::{Ignored, Watch, write_goal};
use crate::world::Floor;

/// `task` is on a single map.
pub(in crate::engine::native) fn replay(task: Task<'_>, script: &Script, most_events: usize, limits: Limits) -> Trace {
    let script = match script.trap {
        Some(_) => script.clone(),
        None => complete(task, &script.turns, limits).unwrap_or_default(),
    };
    let watch = Watch::explaining(task.goal, task.program, task.world, script.trap.is_none());
    let mut machine = Machine::new(&task.program.code, &watch, Floor::new(task.world));
    let mut recorder = Recorder::new(task, most_events);
    let ending = follow(&script, &mut machine, &mut recorder, limits);
    let names = task
        .program
        .code
        .agents
        .as_ref()
        .map_or(&[][..], |agents| &agents.names);
    Trace {
        turns: Some(Box::new(Turns {
            agents: script
                .turns
                .iter()
                .map(|&agent| Arc::clone(&names[usize::from(agent)]))
                .collect(),
            repeats_from: script.trap.map(|trap| trap.first_coin),
            holdups: recorder.holdups,
        })),
        outcome: ending.outcome(task.endless_runs(), Some(!recorder.misses.is_empty())),
        ending,
        events: recorder.events,
        gap: recorder.gap,
        loop_start: recorder.loop_start,
        assumes: Assumptions::of_runs_on(&machine.floor),
        coins: Coins::default(),
        robot: machine.robot,
        said: recorder.said,
        printed: recorder.printed,
        misses: recorder.misses,
        advice: recorder.advice,
        floor: scenery(&machine.floor),
    }
}

/// The text of the goal that the system meets when its agents take turns in order.
pub(in crate::engine::native) fn goal_after(task: Task<'_>, ignored: Ignored, limits: Limits) -> Option<String> {
    let watch = Watch::explaining(None, task.program, task.world, true);
    let mut machine = Machine::new(&task.program.code, &watch, Floor::new(task.world));
    let mut recorder = Recorder::new(task, 0);
    let ending = follow(&complete(task, &[], limits).ok()?, &mut machine, &mut recorder, limits);
    let said = &recorder.said;
    (ending == Ending::End && !said.is_cut).then(|| write_goal(&machine.robot, &machine.floor, &said.words, ignored))
}

fn follow(script: &Script, machine: &mut Machine<'_>, recorder: &mut Recorder<'_>, limits: Limits) -> Ending {
    let mut turns = script.turns.iter().enumerate();
    loop {
        match advance(machine, limits, recorder).expect("a single map has no undecided cell") {
            Pause::Turn(_) => {}
            Pause::End => {
                recorder.judge(machine);
                return Ending::End;
            }
            Pause::Endless { lap } => {
                recorder.record_lap(machine, lap);
                return endless(machine, recorder);
            }
            Pause::Error(error) => return Ending::Error(error),
            Pause::Limit(limit) => return Ending::Limit(limit),
        }
        let Some((place, &agent)) = turns.next() else {
            break;
        };
        if script.trap.as_ref().is_some_and(|trap| trap.first_coin == place) {
            recorder.enter_loop(machine);
        }
        recorder.start_turn(machine, agent);
        give_turn(machine, agent);
    }
    if script.trap.is_none() {
        return Ending::Limit(limits.reached(LimitKind::States));
    }
    endless(machine, recorder)
}

fn endless(machine: &Machine<'_>, recorder: &Recorder<'_>) -> Ending {
    Ending::Endless(Loop {
        lines: machine.code.marked_lines(recorder.visited.nodes()),
        ..Loop::default()
    })
}
