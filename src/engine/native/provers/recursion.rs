//! Proves endless a recursion that tosses and never returns, whose stack gives it ever more states.
//!
//! Take the code with no stack for recursion, and an end in place of each return from it. The two go step for step
//! alike up to such a return. So if the stackless code can reach no end, they never part, and all that a search proves
//! of the one is true of the other.

use crate::engine::Claim;
use crate::engine::native::exploration::{Extent, explore};
use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::plan::SearchPlan;
use crate::ir::analysis::DeadEnds;
use crate::ir::{Code, Op};
use crate::world::Undecided;

pub(super) fn prove(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    let inquiry = case.inquiry;
    if !inquiry.code().has_growing_stack() || known.facts.is_proved(Claim::CanEnd) {
        return Ok(());
    }
    let (as_written, searched) = (stackless(inquiry.code()), stackless(&inquiry.finite().code));
    let dead_ends = DeadEnds::of(&as_written);
    let plan = SearchPlan {
        code: &searched,
        dead_ends: &dead_ends,
        ..SearchPlan::of(case)
    };
    let mut trial = Knowledge::default();
    explore(plan, Extent::Whole, &mut trial, |trial| {
        trial.facts.is_proved(Claim::CanEnd) || inquiry.is_answered_by(trial)
    })?;
    known.effort += trial.effort;
    if trial.facts.is_refuted(Claim::CanEnd) {
        known.adopt(trial);
    }
    Ok(())
}

pub(in crate::engine::native) fn stackless(original: &Code) -> Code {
    let mut code = original.clone();
    for node in &mut code.nodes {
        match &mut node.op {
            Op::Call(call) if call.is_reentrant => (call.next, call.result, call.saved) = (None, None, Vec::new()),
            Op::Return(_) if original[node.procedure].is_recursive => node.op = Op::End,
            _ => {}
        }
    }
    code
}
