//! Runs a machine up to its next toss, in constant memory, and proves it if it never gets there.
//!
//! The runner keeps one checkpoint, taken at the head of a loop or procedure, and compares each later head with it.
//! The checkpoint moves on after ever longer waits (Brent's method), so any cycle is found.
//!
//! The stack is not compared. If the run is back at the checkpoint's node with the same world and live variables, and
//! has returned from none of the calls that were open then, it has read nothing that differs. So it will do the same
//! again, for ever, whether or not the stack grew meanwhile. That proves endless recursion as well as loops.
//!
//! Every command runs programs through here, so this is where the rule on overflow is applied: see
//! [`Runner::after_overflow`].

use std::rc::Rc;

use super::drift::{self, Drift};
use super::machine::{Halt, Machine, Observer};
use super::memo::Memo;
use super::passes::Rank;
use super::snapshot::Snapshot;
use crate::engine::{Assumption, Assumptions, LimitKind, Limits};
use crate::goal::PossibleChanges;
use crate::ir::analysis::{DeadEnds, FinalLoop, Hazard};
use crate::ir::{Code, ErrorKind, NodeId, Numbers, Op, Var};
use crate::scale::scale;
use crate::world::Undecided;

/// Limits are looked at once in so many heads.
const HEADS_BETWEEN_LOOKS: u64 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Toss,
    End,
    Error(ErrorKind),
    /// From here the robot does the same every `lap` steps.
    Endless {
        lap: u64,
        growing: Option<Var>,
        excuse: Excuse,
    },
    /// The run goes on for ever, with no error, though it was not seen to repeat itself.
    Trapped(Excuse),
    /// No end can follow, and the limit kept more from being known.
    Doomed(LimitKind),
    Limit(LimitKind),
    /// A number overflows, and it is not known whether that is excused.
    Doubt,
    Paused,
}

/// Whether an endless run is endless only because an overflow in it is excused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Excuse {
    Needless,
    Needed,
}

impl Excuse {
    pub(super) fn assumptions(self) -> Assumptions {
        let mut assumptions = Assumptions::default();
        if self == Self::Needed {
            assumptions.insert(Assumption::NoOverflow);
        }
        assumptions
    }
}

/// What to do with a run that is proved endless before it repeats itself.
#[derive(Clone, Copy)]
pub(super) enum Traps {
    Stop,
    /// Stop only if none of these changes can undo the goal any more.
    StopOnceGoalHolds(PossibleChanges),
    Follow,
}

pub(super) struct Runner<'a> {
    pub(super) limits: Limits,
    traps: Traps,
    dead_ends: &'a DeadEnds<'a>,
    counts_passes: bool,
    checkpoint: Snapshot,
    /// Made when a run first gets long.
    memo: Option<Box<Memo>>,
    /// Off where every step must be seen.
    pub(super) uses_memo: bool,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    /// An endless run settles in its outermost loop, so a lower rank makes a better checkpoint.
    rank: Rank,
    /// See [`CycleHunt::length`].
    length: u64,
}

/// The state of one search for a cycle.
#[derive(Default)]
struct CycleHunt {
    started_at: u64,
    heads: u64,
    moves_on_at: u64,
    checkpoint: Option<Checkpoint>,
    spent_on_proofs: u64,
    /// Set once nothing but an overflow can stop the run.
    cannot_end: bool,
    /// The head of a final loop that is endless if it makes enough passes to excuse an overflow.
    awaited_head: Option<NodeId>,
    /// The steps that the memo has spared, and those that it has taken.
    spared: u64,
    spent_on_memo: u64,
}

impl CycleHunt {
    /// How many steps the run would have taken with no memo, but for an offset.
    fn length(&self, machine: &Machine<'_>) -> u64 {
        (machine.steps - self.spent_on_memo).saturating_add(self.spared)
    }
}

impl<'a> Runner<'a> {
    /// `dead_ends` are those of `code` with none of its counters left out.
    pub(super) fn new(code: &Code, dead_ends: &'a DeadEnds<'a>, limits: Limits, traps: Traps) -> Self {
        Self {
            limits,
            traps,
            dead_ends,
            counts_passes: code.does_arithmetic(),
            checkpoint: Snapshot::default(),
            memo: None,
            uses_memo: code.has_growing_stack(),
        }
    }

    pub(super) fn is_doomed(&self, machine: &Machine<'_>) -> bool {
        self.dead_ends.is_doomed(machine.places())
    }

    /// The loop with no way out that the run stands in.
    pub(super) fn final_loop(&self, machine: &Machine<'_>) -> Option<Rc<FinalLoop>> {
        if self.is_doomed(machine) {
            self.dead_ends.final_loop(machine.places())
        } else {
            None
        }
    }

    /// Set if the text shows that the run goes on for ever from here, with no error.
    pub(super) fn trap(&self, machine: &Machine<'_>) -> Option<Excuse> {
        if !self.is_doomed(machine) {
            return None;
        }
        if !self.dead_ends.can_fail() {
            return Some(Excuse::Needless);
        }
        let has_small_numbers = || {
            machine.vars.iter().all(|value| value.abs() <= scale().largest_start)
                && !self.dead_ends.restores_values(machine.places())
        };
        match self.dead_ends.final_loop(machine.places())?.hazard {
            Hazard::None if !machine.has_overflowed() => Some(Excuse::Needless),
            Hazard::None => Some(Excuse::Needed),
            Hazard::SlowOverflow if !machine.has_overflowed() && has_small_numbers() => Some(Excuse::Needed),
            _ => None,
        }
    }

    /// Whether an endless run from here has no more to show.
    pub(super) fn is_settled(&self, machine: &Machine<'_>) -> bool {
        match self.traps {
            Traps::Stop => true,
            Traps::StopOnceGoalHolds(changes) => machine.watch.is_met_for_good(machine.situation(), changes),
            Traps::Follow => false,
        }
    }

    #[inline]
    pub(super) fn run(&mut self, machine: &mut Machine<'_>, observer: &mut impl Observer) -> Result<Stop, Undecided> {
        let stop = self.run_within_range(machine, observer)?;
        if self.counts_passes {
            if stop == Stop::Error(ErrorKind::Overflow) {
                return self.after_overflow(machine, observer);
            }
            if stop == Stop::Toss {
                machine.leave_finished_loops();
                machine.passes.note_toss();
            }
        }
        Ok(stop)
    }

    /// Runs through `coins`, and on to the next stop. Also gives how many of them were tossed.
    pub(super) fn run_through(
        &mut self,
        machine: &mut Machine<'_>,
        coins: &[bool],
        observer: &mut impl Observer,
    ) -> Result<(Stop, usize), Undecided> {
        for (tossed, &coin) in coins.iter().enumerate() {
            let stop = self.run(machine, observer)?;
            if stop != Stop::Toss {
                return Ok((stop, tossed));
            }
            machine.toss(coin);
        }
        Ok((self.run(machine, observer)?, coins.len()))
    }

    /// An overflow is an error unless enough passes came before it, of loops that the run could stay in for ever.
    /// Which those are shows only by running on with no bound on numbers, so a copy of the machine does that.
    #[cold]
    fn after_overflow(&mut self, machine: &mut Machine<'_>, observer: &mut impl Observer) -> Result<Stop, Undecided> {
        let (error, needed) = (Stop::Error(ErrorKind::Overflow), scale().excusing_passes);
        if machine.has_overflowed() {
            return Ok(Stop::Doubt);
        }
        machine.leave_finished_loops();
        if machine.passes.at_most() <= needed {
            return Ok(error);
        }
        let mut unbounded = machine.clone();
        unbounded.lift_bound();
        let fate = self.run_within_range(&mut unbounded, &mut ())?;
        machine.steps = unbounded.steps;
        match fate {
            Stop::End => unbounded.passes.leave_all(),
            Stop::Error(kind) if kind != ErrorKind::Overflow => unbounded.passes.leave_all(),
            _ => unbounded.leave_finished_loops(),
        }
        if unbounded.passes.at_most() <= needed {
            machine.passes = unbounded.passes;
            return Ok(error);
        }
        Ok(match fate {
            Stop::Endless { .. } | Stop::Trapped(_) if unbounded.passes.open() > needed => {
                machine.lift_bound();
                match self.run_within_range(machine, observer)? {
                    Stop::Error(_) => Stop::Doubt,
                    stop => stop,
                }
            }
            Stop::Limit(_) | Stop::Doomed(_) => fate,
            _ => Stop::Doubt,
        })
    }

    #[inline]
    fn run_within_range(&mut self, machine: &mut Machine<'_>, observer: &mut impl Observer) -> Result<Stop, Undecided> {
        let mut hunt = CycleHunt {
            started_at: machine.steps,
            moves_on_at: 2,
            ..CycleHunt::default()
        };
        let mut from = machine.pc;
        loop {
            if let Op::Head { nesting, .. } = machine.code[machine.pc].op {
                if self.counts_passes {
                    machine
                        .passes
                        .arrive(machine.code, from, machine.pc, machine.stack.len());
                }
                hunt.heads += 1;
                if hunt.heads > 1
                    && let Some(stop) = self.at_head(machine, nesting, &mut hunt, observer)
                {
                    return Ok(stop);
                }
                if self.uses_memo && nesting == 0 && self.returns_at_once(machine, &mut hunt) {
                    continue;
                }
            }
            from = machine.pc;
            match machine.step(observer) {
                Ok(()) if observer.wants_pause() => return Ok(Stop::Paused),
                Ok(()) => {}
                Err(Halt::Toss) => return Ok(Stop::Toss),
                Err(Halt::Choice) => unreachable!("no adversary chooses on a map"),
                Err(Halt::End) => return Ok(Stop::End),
                Err(Halt::Error(kind)) => return Ok(Stop::Error(kind)),
                Err(Halt::Undecided(undecided)) => return Err(undecided),
            }
        }
    }

    fn returns_at_once(&mut self, machine: &mut Machine<'_>, hunt: &mut CycleHunt) -> bool {
        if machine.steps - hunt.started_at < scale().shortest_leap || machine.has_overflowed() {
            return false;
        }
        let before = machine.steps;
        let spared = self
            .memo
            .get_or_insert_with(|| Box::new(Memo::of(machine.code)))
            .return_at_once(machine);
        hunt.spent_on_memo += machine.steps - before;
        hunt.spared = hunt.spared.saturating_add(spared);
        machine.leapt = machine.leapt.saturating_add(spared);
        spared > 0
    }

    #[inline]
    fn at_head(
        &mut self,
        machine: &mut Machine<'_>,
        nesting: u8,
        hunt: &mut CycleHunt,
        observer: &mut impl Observer,
    ) -> Option<Stop> {
        let rank = Rank {
            stack: machine.stack.len(),
            nesting,
        };
        let standing = hunt
            .checkpoint
            .filter(|taken| taken.rank <= rank && machine.lowest_stack >= taken.rank.stack);
        if let Some(taken) = standing
            && machine.is_back_at(&self.checkpoint)
            && let lap = hunt.length(machine) - taken.length
            // A lap is run again step by step, to be looked at.
            && (hunt.spared == 0 || (1..=self.limits.steps / 4).contains(&lap))
            && let Some(stop) = self.came_back(machine, lap, hunt, observer)
        {
            return Some(stop);
        }
        if hunt.awaited_head == Some(machine.pc) && machine.passes.open() > scale().excusing_passes {
            return Some(Stop::Trapped(Excuse::Needed));
        }
        if hunt.heads >= hunt.moves_on_at || hunt.heads.is_multiple_of(HEADS_BETWEEN_LOOKS) {
            if let Some(stop) = self.stop_if_spent_or_trapped(machine, hunt) {
                return Some(stop);
            }
            if hunt.heads >= hunt.moves_on_at {
                hunt.moves_on_at = hunt.heads + hunt.heads.max(scale().first_wait);
                hunt.checkpoint = None;
            }
        }
        if standing.is_none() || hunt.checkpoint.is_none() {
            machine.save(&mut self.checkpoint);
            machine.lowest_stack = rank.stack;
            hunt.checkpoint = Some(Checkpoint {
                rank,
                length: hunt.length(machine),
            });
        }
        None
    }

    /// The world is as it was `lap` steps ago; the variables may not be.
    fn came_back(
        &self,
        machine: &mut Machine<'_>,
        lap: u64,
        hunt: &mut CycleHunt,
        observer: &mut impl Observer,
    ) -> Option<Stop> {
        let live = machine.code.liveness.at(machine.pc);
        if live
            .iter()
            .all(|variable| machine.vars[variable.index()] == self.checkpoint.vars[variable.index()])
        {
            let excuse = if machine.has_overflowed() {
                Excuse::Needed
            } else {
                Excuse::Needless
            };
            return Some(Stop::Endless {
                lap,
                growing: None,
                excuse,
            });
        }
        let elapsed = machine.steps - hunt.started_at;
        if elapsed < scale().warm_up || hunt.spent_on_proofs > elapsed / scale().steps_per_proof_step {
            return None;
        }
        let attempt = drift::analyse(machine, &self.checkpoint, lap);
        hunt.spent_on_proofs += attempt.cost;
        match attempt.drift? {
            Drift::Endless { growing } if !observer.must_see_laps(attempt.visible) => {
                let excuse = if machine.code.numbers == Numbers::Cells {
                    Excuse::Needless
                } else {
                    Excuse::Needed
                };
                return Some(Stop::Endless { lap, growing, excuse });
            }
            Drift::Endless { .. } | Drift::EndlessOrOverflow => hunt.cannot_end = true,
            Drift::Leap(_) if observer.must_see_leap(attempt.visible) => {}
            Drift::Leap(leap) => {
                leap.take(machine, observer);
                hunt.checkpoint = None;
                hunt.spent_on_proofs -= attempt.cost;
            }
        }
        None
    }

    /// Stops a run that has reached a limit, or that has had its chance to repeat itself and is trapped.
    fn stop_if_spent_or_trapped(&self, machine: &Machine<'_>, hunt: &mut CycleHunt) -> Option<Stop> {
        if let Some(limit) = self.reached_limit(machine) {
            if !hunt.cannot_end && !self.is_doomed(machine) {
                return Some(Stop::Limit(limit));
            }
            let can_fail = self.dead_ends.can_fail();
            return Some(if can_fail {
                Stop::Doomed(limit)
            } else {
                Stop::Trapped(Excuse::Needless)
            });
        }
        let has_waited = hunt.heads >= hunt.moves_on_at && machine.steps - hunt.started_at > scale().patience;
        if !has_waited || !self.is_settled(machine) {
            return None;
        }
        let final_loop = self.final_loop(machine)?;
        if final_loop.hazard != Hazard::AnyError {
            hunt.awaited_head = Some(final_loop.head);
        }
        self.trap(machine).map(Stop::Trapped)
    }

    pub(super) fn reached_limit(&self, machine: &Machine<'_>) -> Option<LimitKind> {
        if machine.effort() > self.limits.steps {
            return Some(LimitKind::Steps);
        }
        (machine.stack.len() as u64 > self.limits.depth).then_some(LimitKind::Depth)
    }
}
