//! Runs a program once, as written, and tells how that run turns out.
//!
//! The run goes through the same runner as a check. Where its coins run out, the same provers say what must follow.

use super::agents;
use super::inquiry::{Case, Inquiry};
use super::knowledge::Knowledge;
use super::machine::Machine;
use super::provers::prove_with_coins;
use super::recorder::{Recorder, scenery};
use super::runner::{Excuse, Runner, Stop, Traps};
use crate::engine::{
    Assumptions, Claim, Coins, Effort, Ending, EndlessRuns, Limit, LimitKind, Limits, Loop, Outcome, Script, Task,
    Tosses, Trace, Trap,
};
use crate::goal::{Miss, Watch};
use crate::ir::analysis::Slice;
use crate::random::Random;
use crate::world::Floor;

/// A seeded run is given up after so many tosses.
const MOST_TOSSES: usize = 2_000_000;
/// What must follow a long run is first asked of its start, while its counters are still small.
const SHORT_OPENING: usize = 10_000;

/// `task` must be on a single map. `stops` says that the run is known not to be endless, which saves a second try.
pub(in crate::engine) fn replay(
    task: Task<'_>,
    tosses: &Tosses<'_>,
    most_events: usize,
    limits: Limits,
    stops: bool,
) -> Trace {
    let task = Task {
        program: task.program.narrated(),
        ..task
    };
    if task.program.code.agents.is_some() {
        let in_order = Script::default();
        let script = if let Tosses::Scripted(script) = tosses {
            script
        } else {
            &in_order
        };
        return agents::replay(task, script, most_events, limits);
    }
    let replay = Replay {
        inquiry: Inquiry::new(task, limits, Effort::Sequel),
        floor: Floor::new(task.world),
        most_events,
    };
    let recording = replay.record(tosses, stops);
    let misses_by_text = replay.inquiry.watch.formula.as_constant() == Some(false);
    let mut trace = match recording.trace.ending {
        Ending::OutOfCoins if misses_by_text && recording.trace.coins.0.is_empty() && !recording.is_doomed => {
            recording.trace
        }
        Ending::End if !stops && !recording.trace.misses.is_empty() => replay.record(tosses, true).trace,
        Ending::OutOfCoins | Ending::Limit(_) if recording.may_toss_on => replay.add_sequel(recording),
        _ => recording.trace,
    };
    // A limit may have hidden the loop, but not what the program's text already misses.
    let is_endless = matches!(trace.ending, Ending::Endless(_));
    if is_endless && trace.misses.is_empty() && replay.inquiry.endless == EndlessRuns::Missing {
        trace.misses = replay.misses_of_the_text();
    }
    if misses_by_text && trace.outcome == Outcome::Unknown {
        (trace.outcome, trace.misses) = (Outcome::Fail, replay.misses_of_the_text());
    }
    trace.assumes.insert_all(Assumptions::of_runs_on(&replay.floor));
    trace
}

struct Replay<'a> {
    inquiry: Inquiry<'a>,
    floor: Floor<'a>,
    most_events: usize,
}

struct Recording {
    trace: Trace,
    /// Whether the run stopped among its tosses, so that a search may know what follows.
    may_toss_on: bool,
    /// Whether the text shows that no end can follow.
    is_doomed: bool,
    /// The loop with no way out that it stopped in.
    final_loop: Option<Loop>,
    /// Set if the text shows that it goes on for ever from there, with no error.
    trap: Option<Excuse>,
}

impl Replay<'_> {
    fn record(&self, tosses: &Tosses<'_>, stops: bool) -> Recording {
        let Inquiry {
            task, limits, endless, ..
        } = self.inquiry;
        let watch = Watch::explaining(task.goal, task.program, task.world, stops);
        let mut machine = Machine::new(&task.program.code, &watch, self.floor.clone());
        let (mut runner, mut recorder) = (self.inquiry.runner(), Recorder::new(task, self.most_events));
        let mut coins = Vec::new();
        let stop = toss_through(tosses, &mut coins, &mut machine, &mut runner, &mut recorder);

        let final_loop = match stop {
            Stop::End | Stop::Error(_) | Stop::Endless { .. } => None,
            _ => runner
                .final_loop(&machine)
                .map(|found| Loop::with_no_exit(machine.code, &found.nodes)),
        };
        let trap = if stop == Stop::Toss {
            runner.trap(&machine)
        } else {
            None
        };
        let mut is_goal_known = true;
        let ending = match (stop, tosses.trap()) {
            (Stop::End, _) => {
                recorder.judge(&machine);
                Ending::End
            }
            (Stop::Error(kind), _) => Ending::Error(machine.error(kind)),
            (Stop::Endless { lap, growing, .. }, _) => {
                recorder.record_lap(&mut machine, lap);
                let growing = growing.map(|variable| machine.code[variable].name.clone());
                Ending::Endless(Loop {
                    growing,
                    ..Loop::through(machine.code, &recorder.visited.nodes())
                })
            }
            (Stop::Trapped(_), _) => {
                is_goal_known = runner.is_settled(&machine);
                if is_goal_known {
                    recorder.enter_loop(&machine);
                }
                Ending::Endless(final_loop.clone().unwrap_or_default())
            }
            (Stop::Toss, Some(trap)) => {
                is_goal_known = false;
                Ending::Endless(trap.repeats.clone())
            }
            (Stop::Toss | Stop::Paused, _) => Ending::OutOfCoins,
            (Stop::Doomed(_), _) => Ending::NoWayOut,
            (Stop::Limit(kind), _) => Ending::Limit(limits.reached(kind)),
            (Stop::Doubt, _) if coins.is_empty() => Ending::NoWayOut,
            (Stop::Doubt, _) => Ending::Limit(Limit::doubt_of_overflow()),
        };
        let assumes = match stop {
            Stop::Endless { excuse, .. } | Stop::Trapped(excuse) => excuse.assumptions(),
            _ => Assumptions::default(),
        };
        let Recorder {
            events,
            gap,
            loop_start,
            said,
            printed,
            misses,
            advice,
            ..
        } = recorder;
        let outcome = ending.outcome(
            endless,
            if misses.is_empty() {
                is_goal_known.then_some(false)
            } else {
                Some(true)
            },
        );
        let may_toss_on = stop == Stop::Toss || !coins.is_empty();
        let robot = machine.robot;
        let floor = scenery(&machine.floor);
        let coins = Coins(coins);
        let trace = Trace {
            events,
            gap,
            loop_start,
            ending,
            outcome,
            assumes,
            coins,
            robot,
            said,
            printed,
            misses,
            advice,
            floor,
            turns: None,
        };
        Recording {
            trace,
            may_toss_on,
            is_doomed: stop == Stop::Toss && runner.is_doomed(&machine),
            final_loop,
            trap,
        }
    }

    fn misses_of_the_text(&self) -> Vec<Miss> {
        let task = self.inquiry.task;
        let watch = Watch::explaining(task.goal, task.program, task.world, false);
        let mut recorder = Recorder::new(task, 0);
        recorder.judge(&Machine::new(&task.program.code, &watch, self.floor.clone()));
        recorder.misses.retain(Miss::concerns_the_text);
        recorder.misses
    }

    /// For a loop that is seen to repeat itself only once all that steers nothing is left out.
    fn misses_of_the_slice(&self, coins: &[bool]) -> Vec<Miss> {
        let Inquiry { task, limits, .. } = self.inquiry;
        let watch = Watch::explaining(task.goal, task.program, task.world, false);
        let code = Slice::of(&task.program.code, watch.asked()).finite.code;
        let mut machine = Machine::new(&code, &watch, self.floor.clone());
        let mut runner = Runner::new(&code, &self.inquiry.dead_ends, limits, Traps::Follow);
        let mut recorder = Recorder::new(task, 0);
        if let Ok((Stop::Endless { lap, .. }, _)) = runner.run_through(&mut machine, coins, &mut recorder) {
            recorder.record_lap(&mut machine, lap);
        }
        recorder.misses
    }

    /// Adds what is true of every way that the run could go on.
    fn add_sequel(
        &self,
        Recording {
            mut trace,
            final_loop,
            trap,
            ..
        }: Recording,
    ) -> Trace {
        let endless = self.inquiry.endless;
        let Some((known, opening)) = self.sequel(&trace.coins.0, trap) else {
            return trace;
        };
        let Knowledge { facts, evidence, .. } = known;
        if !facts.is_refuted(Claim::CanFail) {
            trace.ending = Ending::NoWayOut;
            trace.outcome = trace.ending.outcome(endless, None);
            return trace;
        }
        let only_loop = if evidence.is_only_loop {
            evidence.endless.as_ref()
        } else {
            None
        };
        let repeats = only_loop
            .and_then(|script| script.trap.as_ref())
            .map(|trap| trap.repeats.clone());
        let mut misses_goal = if facts.is_refuted(Claim::CanMissGoal) {
            Some(false)
        } else {
            None
        };
        if let Some(script) = &evidence.endless
            && facts.is_proved(Claim::CanMissGoal)
            && (evidence.is_only_loop || endless == EndlessRuns::Missing)
        {
            // Only a lap of the loop shows what is missed. One with no toss has had its chance to.
            if script.trap.is_some() || script.coins != trace.coins {
                let coins = Coins(trace.coins.0[..opening].to_vec());
                trace = Trace {
                    coins,
                    ..self.record_loop(script)
                };
            }
            if trace.misses.is_empty() && endless == EndlessRuns::Judged {
                trace.misses = self.misses_of_the_slice(&script.coins.0);
            }
            misses_goal = Some(true);
        }
        trace.ending = Ending::Endless(repeats.or(final_loop).unwrap_or_default());
        trace.outcome = trace.ending.outcome(endless, misses_goal);
        trace.assumes = facts.assumes;
        trace
    }

    fn assumptions_if_no_run_fails(&self, floor: &Floor<'_>) -> Option<Assumptions> {
        let Inquiry { task, limits, .. } = self.inquiry;
        let inquiry = &Inquiry::new(task, limits, Effort::Stops).without_goal();
        let whole = prove_with_coins(
            Case {
                inquiry,
                floor,
                opening: &[],
                limits,
            },
            Knowledge::default(),
        )
        .ok()?;
        whole.facts.is_refuted(Claim::CanFail).then_some(whole.facts.assumes)
    }

    fn record_loop(&self, script: &Script) -> Trace {
        let mut script = script.clone();
        script.trap.get_or_insert(Box::new(Trap {
            first_coin: script.coins.0.len(),
            repeats: Loop::default(),
        }));
        self.record(&Tosses::Scripted(&script), false).trace
    }

    /// What is known of the runs that start with so many of `coins`, if none of them can end.
    fn sequel(&self, coins: &[bool], trap: Option<Excuse>) -> Option<(Knowledge, usize)> {
        let (inquiry, floor) = (&self.inquiry, &self.floor);
        let after = |length: usize| {
            let case = Case {
                inquiry,
                floor,
                opening: &coins[..length],
                limits: inquiry.limits,
            };
            let mut known = prove_with_coins(case, Knowledge::default()).ok()?;
            // The passes of the opening may be what excuses an overflow, which a search from its end cannot see.
            if known.facts.is_refuted(Claim::CanEnd)
                && known.facts.limit.is_some()
                && !known.facts.is_proved(Claim::CanFail)
            {
                let assumes = match trap {
                    Some(excuse) if length == coins.len() => Some(excuse.assumptions()),
                    _ if length > 0 => self.assumptions_if_no_run_fails(floor),
                    _ => None,
                };
                if let Some(assumes) = assumes {
                    known = Knowledge::default();
                    known.facts.learn(Claim::CanFail, false);
                    known.facts.assumes = assumes;
                    known = prove_with_coins(case, known).ok()?;
                }
            }
            known.facts.is_refuted(Claim::CanEnd).then_some((known, length))
        };
        if coins.len() > SHORT_OPENING
            && let Some((known, length)) = after(SHORT_OPENING)
            && known.facts.is_refuted(Claim::CanFail)
        {
            return Some((known, length));
        }
        after(coins.len())
    }
}

/// Runs until the run stops, or stands at a toss with no coin left. The coins that fall are added to `coins`.
fn toss_through(
    tosses: &Tosses<'_>,
    coins: &mut Vec<bool>,
    machine: &mut Machine<'_>,
    runner: &mut Runner<'_>,
    recorder: &mut Recorder<'_>,
) -> Stop {
    let mut random = Random::seeded(if let Tosses::Seeded(seed) = *tosses { seed } else { 0 });
    loop {
        let stop = runner
            .run(machine, recorder)
            .expect("a single map has no undecided cell");
        if stop != Stop::Toss {
            return stop;
        }
        if tosses.trap().is_some_and(|trap| trap.first_coin == coins.len()) {
            recorder.enter_loop(machine);
        }
        let coin = match tosses {
            Tosses::Scripted(script) if coins.len() == script.coins.0.len() => return Stop::Toss,
            Tosses::Scripted(script) => script.coins.0[coins.len()],
            Tosses::Seeded(_) if coins.len() == MOST_TOSSES || machine.effort() > runner.limits.steps => {
                return Stop::Limit(LimitKind::Steps);
            }
            Tosses::Seeded(_) => random.coin(),
        };
        recorder.tossed(machine, coin);
        coins.push(coin);
        machine.toss(coin);
    }
}
