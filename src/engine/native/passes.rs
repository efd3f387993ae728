//! Counts the passes that could excuse an overflow: those of loops and calls that the run could stay in for ever.
//!
//! Whether it could is not known while it runs. So this keeps the passes of each loop and call that is still open, and
//! takes them back when it is left. If a run goes on for ever without tossing, what stays open is just what counts.
//! What was open at a toss might have been kept going by luck, and is never taken back from the upper bound.

use crate::ir::{Code, Head, NodeId, Op};

/// How deep a loop or a call stands. What has a lower rank encloses what has a higher one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub(super) stack: usize,
    pub(super) nesting: u8,
}

#[derive(Clone, Copy)]
struct OpenLoop {
    rank: Rank,
    head: NodeId,
    /// The passes of all that encloses it.
    outer_passes: u64,
}

#[derive(Clone, Default)]
pub(super) struct Passes {
    entries: Vec<OpenLoop>,
    open: u64,
    /// How many of the open passes were made before the last toss.
    open_at_toss: u64,
    /// Passes of what has been left, but was open at a toss.
    left_after_toss: u64,
    is_frozen: bool,
}

impl Passes {
    /// The passes of all that is open.
    pub(super) fn open(&self) -> u64 {
        self.open
    }

    /// No more than this many passes so far can excuse an overflow.
    pub(super) fn at_most(&self) -> u64 {
        self.open + self.left_after_toss
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.open = 0;
        self.open_at_toss = 0;
        self.left_after_toss = 0;
        self.is_frozen = false;
    }

    /// Does nothing, and quickly, for the many programs whose passes are never counted.
    #[inline]
    pub(super) fn copy_from(&mut self, other: &Self) {
        if !self.is_unused() || !other.is_unused() {
            self.clone_from(other);
        }
    }

    fn is_unused(&self) -> bool {
        self.entries.is_empty() && self.left_after_toss == 0 && !self.is_frozen
    }

    /// From now on, passes are only taken back.
    pub(super) fn freeze(&mut self) {
        self.is_frozen = true;
    }

    pub(super) fn add(&mut self, passes: u64) {
        if !self.is_frozen {
            self.open = self.open.saturating_add(passes);
        }
    }

    pub(super) fn note_toss(&mut self) {
        self.open_at_toss = self.open;
    }

    /// Starts counting at `head`, whose present pass is not counted.
    pub(super) fn start_at(&mut self, code: &Code, head: NodeId, stack: usize) {
        self.arrive(code, head, head, stack);
        self.open = 0;
    }

    /// The run has gone from `from` to `head`, and now has `stack` words on its stack.
    pub(super) fn arrive(&mut self, code: &Code, from: NodeId, head: NodeId, stack: usize) {
        let Op::Head {
            head: kind, nesting, ..
        } = code[head].op
        else {
            return;
        };
        let rank = Rank { stack, nesting };
        if kind == Head::Procedure {
            self.enter_call(code, from, head, stack);
        } else {
            self.leave(|entry| entry.rank > rank || (entry.rank == rank && entry.head != head));
            if self.entries.last().is_none_or(|entry| entry.rank != rank) {
                self.entries.push(OpenLoop {
                    rank,
                    head,
                    outer_passes: self.open,
                });
            }
        }
        if kind != Head::Counted {
            self.add(1);
        }
    }

    fn enter_call(&mut self, code: &Code, from: NodeId, head: NodeId, stack: usize) {
        if let Some(call) = code.call_at(from) {
            let pushed = if call.next.is_some() { call.saved.len() + 1 } else { 0 };
            self.stand_at(code, from, stack - pushed);
        }
        // A call that puts nothing on the stack stays open for just as long as its caller, so they share an entry.
        let rank = Rank { stack, nesting: 0 };
        let mut outer_passes = self.open;
        while let Some(shared) = self.entries.pop_if(|entry| entry.rank >= rank) {
            outer_passes = shared.outer_passes;
        }
        self.entries.push(OpenLoop {
            rank,
            head,
            outer_passes,
        });
    }

    /// Leaves all that does not enclose `node`.
    pub(super) fn stand_at(&mut self, code: &Code, node: NodeId, stack: usize) {
        let nesting = match code.loops_at(node).next().map(|head| &code[head].op) {
            Some(&Op::Head { nesting, .. }) => nesting,
            _ => 0,
        };
        self.leave(|entry| entry.rank > Rank { stack, nesting });
    }

    pub(super) fn leave_all(&mut self) {
        self.leave(|_| true);
    }

    fn leave(&mut self, is_left: impl Fn(&OpenLoop) -> bool) {
        while let Some(left) = self.entries.pop_if(|entry| is_left(entry)) {
            self.open = left.outer_passes;
        }
        self.left_after_toss += self.open_at_toss.saturating_sub(self.open);
        self.open_at_toss = self.open_at_toss.min(self.open);
    }
}
