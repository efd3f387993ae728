//! What watches a stretch while it is run to learn its edge.

use crate::engine::native::growth::SwingMeter;
use crate::engine::native::lap::GoalKeeper;
use crate::engine::native::machine::{Machine, Observer, Skip};
use crate::goal::Word;
use crate::ir::Op;
use crate::robot::Command;
use crate::world::Effect;

/// A stretch has an edge for each way that the adversary can choose, so one that has asked more than this is cut at a loop.
const MOST_GUESSES_PER_STRETCH: usize = 4;

pub(super) struct Onlookers<'f> {
    pub(super) keeper: Option<GoalKeeper>,
    pub(super) meter: Option<SwingMeter<'f>>,
    /// The first bit that an adversary chooses, if a long stretch may be cut.
    pub(super) first_guessed: Option<u32>,
    pub(super) is_cut: bool,
}

impl Observer for Onlookers<'_> {
    fn reached(&mut self, machine: &Machine<'_>) {
        if let Some(meter) = &mut self.meter {
            meter.reached(machine);
        }
        if let (Some(first), Op::Head { .. }) = (self.first_guessed, &machine.code[machine.pc].op) {
            self.is_cut =
                machine.floor.journal().read.iter().filter(|&&bit| bit >= first).count() > MOST_GUESSES_PER_STRETCH;
        }
    }

    fn wants_pause(&self) -> bool {
        self.is_cut
    }

    fn skipped(&mut self, machine: &Machine<'_>, skip: &Skip) {
        if let Some(meter) = &mut self.meter {
            meter.skipped(machine, skip);
        }
    }

    fn acted(&mut self, machine: &Machine<'_>, _: Command<i32>, _: Effect) {
        if let Some(keeper) = &mut self.keeper {
            keeper.look(machine);
        }
    }

    fn said(&mut self, machine: &Machine<'_>, _: impl Fn() -> Word) {
        if let Some(keeper) = &mut self.keeper {
            keeper.look(machine);
        }
    }
}
