//! A question put to the native engine, with what its provers share in answering it.

use std::cell::OnceCell;

use super::knowledge::Knowledge;
use super::lap::Visited;
use super::machine::Machine;
use super::runner::{Runner, Stop, Traps};
use crate::engine::{
    Claim, Coins, Effort, EndlessRuns, Limits, Loop, Outcome, Progress, RunError, Script, Task, Termination, Trap,
};
use crate::goal::{PossibleChanges, Watch};
use crate::ir::Code;
use crate::ir::analysis::{DeadEnds, Finite, Slice};
use crate::scale::scale;
use crate::world::{Floor, Undecided};

pub(super) struct Inquiry<'a> {
    pub(super) task: Task<'a>,
    pub(super) limits: Limits,
    pub(super) effort: Effort,
    pub(super) watch: Watch,
    pub(super) endless: EndlessRuns,
    pub(super) dead_ends: DeadEnds<'a>,
    pub(super) progress: Progress,
    finite: OnceCell<Finite>,
    slice: OnceCell<Slice>,
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(task: Task<'a>, limits: Limits, effort: Effort) -> Self {
        let watch = Watch::deciding(task.goal, task.program, task.world);
        let endless = EndlessRuns::under(task.goal, &watch);
        let dead_ends = DeadEnds::of(&task.program.code);
        Self {
            task,
            limits,
            effort,
            watch,
            endless,
            dead_ends,
            progress: Progress::default(),
            finite: OnceCell::new(),
            slice: OnceCell::new(),
        }
    }

    pub(super) fn showing(self, progress: &Progress) -> Self {
        Self {
            progress: progress.clone(),
            ..self
        }
    }

    /// The goal still says which members of a family count.
    pub(super) fn without_goal(self) -> Self {
        Self {
            watch: Watch::nothing(),
            endless: EndlessRuns::Forbidden,
            ..self
        }
    }

    pub(super) fn code(&self) -> &'a Code {
        &self.task.program.code
    }

    /// The code with its runaway counters left out.
    pub(super) fn finite(&self) -> &Finite {
        self.finite.get_or_init(|| Finite::of(self.code(), self.watch.output()))
    }

    /// The code with all left out that steers nothing asked.
    pub(super) fn slice(&self) -> &Slice {
        self.slice.get_or_init(|| Slice::of(self.code(), self.watch.asked()))
    }

    /// A runner for the code as it is written.
    pub(super) fn runner(&self) -> Runner<'_> {
        Runner::new(self.code(), &self.dead_ends, self.limits, self.traps(self.endless))
    }

    pub(super) fn traps(&self, endless: EndlessRuns) -> Traps {
        match endless {
            EndlessRuns::Judged => Traps::StopOnceGoalHolds(PossibleChanges::of(self.code())),
            _ => Traps::Stop,
        }
    }

    /// A grade needs no shortest witness, so its searches turn to other means sooner.
    pub(super) fn first_round(&self) -> u64 {
        scale()
            .first_round
            .div_ceil(if self.effort == Effort::Verdict { 10 } else { 1 })
    }

    /// Whether one failure is enough, with whether the program ends.
    pub(super) fn wants_a_verdict(&self) -> bool {
        matches!(self.effort, Effort::Verdict | Effort::Usual)
    }

    /// Whether there is no need to prove more.
    pub(super) fn is_answered_by(&self, known: &Knowledge) -> bool {
        let Knowledge { facts, evidence, .. } = known;
        match self.effort {
            Effort::Verdict | Effort::Usual | Effort::Exhaustive => {
                let is_explained = match facts.outcome(self.endless) {
                    Outcome::Pass => true,
                    Outcome::Fail => evidence.of_known_failure(self.endless).is_some(),
                    Outcome::Unknown => false,
                };
                is_explained && facts.termination() != Termination::Unknown
            }
            Effort::Stops => {
                let is_endless_known = facts.is_refuted(Claim::CanGoOn) || evidence.endless.is_some();
                is_endless_known && !facts.is_open(Claim::CanFail) && !facts.is_open(Claim::CanEnd)
            }
            Effort::Sequel => {
                let is_goal_known = self.endless != EndlessRuns::Judged || !facts.is_open(Claim::CanMissGoal);
                let never_stops = facts.is_refuted(Claim::CanEnd) && facts.is_refuted(Claim::CanFail);
                facts.is_proved(Claim::CanEnd)
                    || (facts.is_proved(Claim::CanFail) && facts.is_refuted(Claim::CanEnd))
                    || (never_stops && is_goal_known && evidence.endless.is_some())
            }
        }
    }
}

/// The runs that a prover is asked about: those on one floor that start with the same coins.
#[derive(Clone, Copy)]
pub(super) struct Case<'c> {
    pub(super) inquiry: &'c Inquiry<'c>,
    /// The map, or all the members of a family that agree on the cells decided so far.
    pub(super) floor: &'c Floor<'c>,
    pub(super) opening: &'c [bool],
    /// The inquiry's limits, less what has been spent on the way here.
    pub(super) limits: Limits,
}

/// What becomes of a run of the code as it is written, up to its next toss after some coins.
pub(super) enum Followed {
    WithoutError,
    /// It stops after so many of the coins.
    Fails {
        error: RunError,
        tosses: usize,
    },
    Unknown,
}

impl Case<'_> {
    /// The run that tosses `lead`, and then `cycle` again and again, each time further from its end.
    pub(super) fn runaway(&self, mut lead: Vec<bool>, cycle: &[bool]) -> Result<Script, Undecided> {
        let nothing = Watch::nothing();
        let mut machine = Machine::new(self.inquiry.code(), &nothing, self.floor.clone());
        let mut runner = Runner::new(
            machine.code,
            &self.inquiry.dead_ends,
            self.inquiry.limits,
            Traps::Follow,
        );
        let mut visited = Visited::default();
        runner.run_through(&mut machine, &lead, &mut ())?;
        for &coin in cycle {
            machine.toss(coin);
            runner.run(&mut machine, &mut visited)?;
        }
        let trap = Trap {
            first_coin: lead.len(),
            repeats: Loop {
                can_turn_back: true,
                ..Loop::through(machine.code, &visited.nodes())
            },
        };
        lead.extend(cycle);
        Ok(Script {
            coins: Coins(lead),
            trap: Some(Box::new(trap)),
            ..Script::default()
        })
    }

    /// `coins` include the opening.
    pub(super) fn follow(&self, coins: &[bool]) -> Result<Followed, Undecided> {
        let nothing = Watch::nothing();
        let Inquiry { dead_ends, limits, .. } = self.inquiry;
        let mut machine = Machine::new(self.inquiry.code(), &nothing, self.floor.clone());
        let mut runner = Runner::new(machine.code, dead_ends, *limits, Traps::Stop);
        let (stop, tosses) = runner.run_through(&mut machine, coins, &mut ())?;
        Ok(match stop {
            Stop::Error(kind) => Followed::Fails {
                error: machine.error(kind),
                tosses,
            },
            Stop::Toss | Stop::End | Stop::Endless { .. } | Stop::Trapped(_) => Followed::WithoutError,
            Stop::Doomed(_) | Stop::Limit(_) | Stop::Doubt | Stop::Paused => Followed::Unknown,
        })
    }
}
