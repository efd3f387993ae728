//! Copies of a machine's state, to compare it with or to go back to.

use super::machine::Machine;
use super::passes::Passes;
use crate::goal::Tally;
use crate::ir::NodeId;
use crate::world::Robot;

/// All of a machine's state but its stack.
#[derive(Clone, Default)]
pub(super) struct Snapshot {
    pub(super) pc: NodeId,
    pub(super) robot: Robot,
    pub(super) vars: Vec<i64>,
    floor: Vec<u64>,
    tally: Tally,
}

/// All of a machine's state.
#[derive(Default)]
pub(super) struct Bookmark {
    snapshot: Snapshot,
    stack: Vec<i64>,
    passes: Passes,
    max_int: i64,
}

impl Machine<'_> {
    pub(super) fn save(&self, snapshot: &mut Snapshot) {
        (snapshot.pc, snapshot.robot) = (self.pc, self.robot);
        snapshot.vars.clone_from(&self.vars);
        self.floor.changes().clone_into(&mut snapshot.floor);
        snapshot.tally.clone_from(&self.tally);
    }

    pub(super) fn restore(&mut self, snapshot: &Snapshot) {
        (self.pc, self.robot) = (snapshot.pc, snapshot.robot);
        self.vars.clone_from(&snapshot.vars);
        self.floor.restore(snapshot.floor.iter().copied());
        self.tally.clone_from(&snapshot.tally);
    }

    #[inline]
    pub(super) fn mark(&self, bookmark: &mut Bookmark) {
        self.save(&mut bookmark.snapshot);
        bookmark.stack.clone_from(&self.stack);
        bookmark.passes.copy_from(&self.passes);
        bookmark.max_int = self.max_int;
    }

    #[inline]
    pub(super) fn go_back_to(&mut self, bookmark: &Bookmark) {
        self.restore(&bookmark.snapshot);
        self.stack.clone_from(&bookmark.stack);
        self.passes.copy_from(&bookmark.passes);
        self.max_int = bookmark.max_int;
    }

    /// Whether all but the variables and the stack are as in `snapshot`.
    #[inline]
    pub(super) fn is_back_at(&self, snapshot: &Snapshot) -> bool {
        self.pc == snapshot.pc
            && self.robot == snapshot.robot
            && self.tally.iter().eq(&snapshot.tally)
            && self.floor.changes().iter().eq(&snapshot.floor)
    }
}
