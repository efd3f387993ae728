//! What a search is to go through.

use super::inquiry::Case;
use super::runner::Runner;
use crate::engine::EndlessRuns;
use crate::ir::Code;
use crate::ir::analysis::{DeadEnds, Finite};

#[derive(Clone, Copy)]
pub(super) struct SearchPlan<'s> {
    pub(super) case: Case<'s>,
    pub(super) code: &'s Code,
    /// Those of `code`, with its counters put back.
    pub(super) dead_ends: &'s DeadEnds<'s>,
    /// Set if `code` leaves counters out.
    pub(super) left_out: Option<&'s Finite>,
    pub(super) sees_goal: bool,
}

impl<'s> SearchPlan<'s> {
    /// The program with its goal, and without its runaway counters.
    pub(super) fn of(case: Case<'s>) -> Self {
        Self::through(case, case.inquiry.finite())
    }

    pub(super) fn through(case: Case<'s>, finite: &'s Finite) -> Self {
        let left_out = finite.leaves_out_counters().then_some(finite);
        Self {
            case,
            code: &finite.code,
            dead_ends: &case.inquiry.dead_ends,
            left_out,
            sees_goal: true,
        }
    }

    pub(super) fn runner(&self) -> Runner<'s> {
        let mut runner = Runner::new(
            self.code,
            self.dead_ends,
            self.case.limits,
            self.case.inquiry.traps(self.endless()),
        );
        // How far a counter moves is measured step by step.
        runner.uses_memo &= self.left_out.is_none();
        runner
    }

    pub(super) fn endless(&self) -> EndlessRuns {
        if self.sees_goal {
            self.case.inquiry.endless
        } else {
            EndlessRuns::Forbidden
        }
    }
}
