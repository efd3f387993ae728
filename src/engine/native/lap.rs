//! Looks closely at a stretch that a run repeats for ever.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::machine::{Machine, Observer};
use crate::goal::Word;
use crate::ir::NodeId;
use crate::robot::Command;
use crate::world::{Effect, Undecided};

/// Checks that the goal holds after every command.
pub(super) struct GoalKeeper(pub(super) Result<bool, Undecided>);

impl GoalKeeper {
    pub(super) fn from(machine: &Machine<'_>) -> Self {
        Self(machine.meets_goal())
    }

    pub(super) fn look(&mut self, machine: &Machine<'_>) {
        if self.0 == Ok(true) {
            self.0 = machine.meets_goal();
        }
    }
}

impl Observer for GoalKeeper {
    fn acted(&mut self, machine: &Machine<'_>, _: Command<i32>, _: Effect) {
        self.look(machine);
    }

    fn said(&mut self, machine: &Machine<'_>, _: impl Fn() -> Word) {
        self.look(machine);
    }
}

/// Whether the goal holds throughout the next `lap` steps, and so for good.
pub(super) fn keeps_goal(machine: &mut Machine<'_>, lap: u64) -> Result<bool, Undecided> {
    let mut keeper = GoalKeeper::from(machine);
    for _ in 0..lap {
        if keeper.0 != Ok(true) || machine.step(&mut keeper).is_err() {
            break;
        }
    }
    keeper.0
}

#[derive(Default)]
pub(super) struct Visited(FixedBitSet);

impl Visited {
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.0.contains(node.index())
    }

    pub(super) fn nodes(&self) -> BTreeSet<NodeId> {
        self.0.ones().map(|index| NodeId(index as u32)).collect()
    }
}

impl Observer for Visited {
    fn reached(&mut self, machine: &Machine<'_>) {
        self.0.grow_and_insert(machine.pc.index());
    }
}
