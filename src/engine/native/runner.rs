//! Runs a machine up to its next toss, in constant memory, and proves it if it never gets there.
//!
//! The runner keeps one checkpoint, taken at the head of a loop or procedure, and compares each later head with it.
//! The checkpoint moves on after ever longer waits (Brent's method), so any cycle is found.
//!
//! The stack is not compared. If the run is back at the checkpoint's node with the same world and live variables, and
//! has returned from none of the calls that were open then, it has read nothing that differs. So it will do the same
//! again, for ever, whether or not the stack grew meanwhile. That proves endless recursion as well as loops.

use std::cell::OnceCell;

use super::drift::{self, Drift};
use super::machine::{Halt, Machine, Observer, Snapshot};
use crate::engine::{LimitKind, Limits};
use crate::goal::Powers;
use crate::program::analysis::{Exits, Ranges};
use crate::program::{Code, ErrorKind, Op, Var};
use crate::world::Undecided;

/// A stretch shorter than this is only ever run, never reasoned about.
pub(super) const WARM_UP: u64 = 128;
/// How long a run with no way out is given to show its cycle, which makes the better explanation.
const PATIENCE: u64 = 200_000;
/// How long a value that grows faster than a counter is given to overflow.
const OVERFLOW_PATIENCE: u64 = 2_000_000;
const FIRST_WAIT: u64 = 96;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Toss,
    End,
    Error(ErrorKind),
    /// From here the robot does the same every `lap` steps.
    Endless {
        lap: u64,
        growing: Option<Var>,
    },
    /// No way leads from here to an end.
    Trapped,
    Limit(LimitKind),
    Paused,
}

pub(super) struct Runner {
    pub(super) limits: Limits,
    /// Whether a trapped run must still be followed, to learn what it does.
    follows_traps: bool,
    exits: OnceCell<Exits>,
    checkpoint: Snapshot,
}

/// Where the checkpoint stands. An endless run settles in its outermost loop, so a lower rank makes a better one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    stack: usize,
    nesting: u8,
}

/// The state of one search for a cycle.
struct Vigil {
    started_at: u64,
    heads: u64,
    moves_on_at: u64,
    /// The checkpoint's rank and its step count.
    taken: Option<(Rank, u64)>,
    spent_on_proofs: u64,
}

impl Runner {
    pub(super) fn new(limits: Limits, follows_traps: bool) -> Self {
        Self { limits, follows_traps, exits: OnceCell::new(), checkpoint: Snapshot::default() }
    }

    pub(super) fn exits(&self, code: &Code) -> &Exits {
        self.exits.get_or_init(|| Exits::of(code, Some(&Ranges::of(code))))
    }

    pub(super) fn is_trapped(&self, machine: &Machine<'_>) -> bool {
        !self.exits(machine.code).can_end(machine.places())
    }

    /// Whether the run can never end, and has met its goal for good.
    pub(super) fn is_settled(&self, machine: &Machine<'_>, powers: Powers) -> bool {
        machine.watch.is_met_for_good(machine.situation(), powers) && self.is_trapped(machine)
    }

    #[inline]
    pub(super) fn run(&mut self, machine: &mut Machine<'_>, observer: &mut impl Observer) -> Result<Stop, Undecided> {
        let mut vigil = Vigil { started_at: machine.steps, heads: 0, moves_on_at: 2, taken: None, spent_on_proofs: 0 };
        loop {
            if let Op::Head { nesting, .. } = machine.code[machine.pc].op {
                vigil.heads += 1;
                if vigil.heads > 1
                    && let Some(stop) = self.at_head(machine, nesting, &mut vigil, observer)
                {
                    return Ok(stop);
                }
            }
            match machine.step(observer) {
                Ok(()) if observer.wants_pause() => return Ok(Stop::Paused),
                Ok(()) => {}
                Err(Halt::Toss) => return Ok(Stop::Toss),
                Err(Halt::End) => return Ok(Stop::End),
                Err(Halt::Error(kind)) => return Ok(Stop::Error(kind)),
                Err(Halt::Undecided(undecided)) => return Err(undecided),
            }
        }
    }

    #[inline]
    fn at_head(
        &mut self,
        machine: &mut Machine<'_>,
        nesting: u8,
        vigil: &mut Vigil,
        observer: &mut impl Observer,
    ) -> Option<Stop> {
        let rank = Rank { stack: machine.stack.len(), nesting };
        let standing = vigil.taken.filter(|&(taken, _)| taken <= rank && machine.lowest_stack >= taken.stack);
        if let Some((_, taken_at)) = standing
            && machine.is_back_at(&self.checkpoint)
            && let Some(stop) = self.came_back(machine, machine.steps - taken_at, vigil, observer)
        {
            return Some(stop);
        }
        if vigil.heads >= vigil.moves_on_at || vigil.heads.is_multiple_of(64) {
            if let Some(stop) = self.give_up(machine, vigil) {
                return Some(stop);
            }
            if vigil.heads >= vigil.moves_on_at {
                (vigil.moves_on_at, vigil.taken) = (vigil.heads + vigil.heads.max(FIRST_WAIT), None);
            }
        }
        if standing.is_none() || vigil.taken.is_none() {
            machine.save(&mut self.checkpoint);
            machine.lowest_stack = rank.stack;
            vigil.taken = Some((rank, machine.steps));
        }
        None
    }

    /// The world is as it was `lap` steps ago; the variables may not be.
    fn came_back(
        &self,
        machine: &mut Machine<'_>,
        lap: u64,
        vigil: &mut Vigil,
        observer: &mut impl Observer,
    ) -> Option<Stop> {
        let live = machine.code.liveness.at(machine.pc);
        if live.iter().all(|variable| machine.vars[variable.index()] == self.checkpoint.vars[variable.index()]) {
            return Some(Stop::Endless { lap, growing: None });
        }
        let elapsed = machine.steps - vigil.started_at;
        if elapsed < WARM_UP || vigil.spent_on_proofs > elapsed / 16 {
            return None;
        }
        let attempt = drift::analyse(machine, &self.checkpoint, lap);
        vigil.spent_on_proofs += attempt.cost;
        match attempt.drift.filter(|_| !observer.must_see(attempt.doings))? {
            Drift::Endless { growing, is_steady }
                if is_steady || elapsed > OVERFLOW_PATIENCE.min(self.limits.steps / 4) =>
            {
                return Some(Stop::Endless { lap, growing });
            }
            Drift::Endless { .. } => {}
            Drift::Leap(leap) => {
                leap.take(machine, observer);
                (vigil.taken, vigil.spent_on_proofs) = (None, vigil.spent_on_proofs - attempt.cost);
            }
        }
        None
    }

    fn give_up(&self, machine: &Machine<'_>, vigil: &Vigil) -> Option<Stop> {
        let is_too_deep = machine.stack.len() as u64 > self.limits.depth;
        let limit = (machine.effort() > self.limits.steps)
            .then_some(LimitKind::Steps)
            .or(is_too_deep.then_some(LimitKind::Depth));
        let has_waited =
            !self.follows_traps && vigil.heads >= vigil.moves_on_at && machine.steps - vigil.started_at > PATIENCE;
        if (limit.is_some() || has_waited) && self.is_trapped(machine) {
            return Some(Stop::Trapped);
        }
        limit.map(Stop::Limit)
    }
}
