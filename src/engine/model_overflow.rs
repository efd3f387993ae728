//! Holds what a model says to the rule on overflow, which no CSPm assertion can state.
//!
//! A model stops at every overflow, however late, and has none for a counter that it leaves out. Where either could
//! matter, the native engine says whether it does. If so, the model's answer is set aside for `unknown`.

use super::{Assumption, Assumptions, Claim, Ending, Facts, Limit, Limits, Task, Witness, native};
use crate::ir::ErrorKind;

/// `facts` and `witness` are the model's.
pub(super) fn reconciled(
    task: Task<'_>,
    leaves_out_counters: bool,
    mut facts: Facts,
    witness: Option<&Witness>,
    limits: Limits,
) -> Facts {
    let doubt = Facts::undecided(Limit::doubt_of_overflow());
    let overflows = facts.error().is_some_and(|error| error.kind == ErrorKind::Overflow);
    if overflows && !witness.is_some_and(|witness| matches!(witness.trace.ending, Ending::Error(_))) {
        return doubt;
    }
    if leaves_out_counters {
        let real = native::ways_to_stop(task, limits);
        let fails_alike = task.world.family.is_single_map()
            && real.error().is_some()
            && real.error().map(|error| (error.kind, error.line))
                == facts.error().map(|error| (error.kind, error.line))
            && real.termination() == facts.termination();
        if !real.is_refuted(Claim::CanFail) && !fails_alike {
            return doubt;
        }
        facts.assumes = real.assumes;
    }
    facts
}

/// What an answer from a model assumes of one program, or `None` if the model cannot speak for it.
pub(super) fn assumed_by_model(
    task: Task<'_>,
    leaves_out_counters: bool,
    model_overflows: bool,
    limits: Limits,
) -> Option<Assumptions> {
    if !leaves_out_counters && !model_overflows {
        return Some(Assumptions::default());
    }
    let real = native::ways_to_stop(task, limits);
    let is_faithful = if model_overflows {
        !leaves_out_counters
            && real.is_proved(Claim::CanFail)
            && !real.assumes.contains(Assumption::NoOverflow)
            && real.limit.is_none()
    } else {
        real.is_refuted(Claim::CanFail)
    };
    is_faithful.then_some(real.assumes)
}
