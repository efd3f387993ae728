//! Runs the program up to its first toss.
//!
//! If it never tosses, there is one run, and whatever the runner proves of that run is true of the program.

use crate::engine::native::inquiry::Inquiry;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::lap::keeps_goal;
use crate::engine::native::machine::{Machine, Observer};
use crate::engine::native::runner::{Excuse, Runner, Stop};
use crate::engine::{Claim, EndlessRuns, Facts, Limit, LimitKind, Script};
use crate::world::Undecided;

/// `None` if the machine gets to a toss.
#[inline]
pub(super) fn prove(
    inquiry: &Inquiry<'_>,
    machine: &mut Machine<'_>,
    runner: &mut Runner<'_>,
    observer: &mut impl Observer,
) -> Result<Option<Knowledge>, Undecided> {
    let stop = runner.run(machine, observer)?;
    let mut known = Knowledge {
        states: machine.age().saturating_add(1),
        ..Knowledge::default()
    };
    let is_judged = inquiry.endless == EndlessRuns::Judged;
    match stop {
        Stop::Toss | Stop::Paused => return Ok(None),
        Stop::End => {
            let meets_goal = machine.meets_goal()?;
            known.facts = Facts::of_only_end(meets_goal);
            if !meets_goal {
                known.evidence.missed_end = Some(Script::default());
            }
        }
        Stop::Error(kind) => {
            known.learn_error(machine.error(kind), &[]);
            for claim in [Claim::CanEnd, Claim::CanMissGoal, Claim::HasEndlessRun] {
                known.facts.learn(claim, false);
            }
        }
        Stop::Endless { lap, excuse, .. } => {
            let misses_goal = inquiry.endless == EndlessRuns::Missing || (is_judged && !keeps_goal(machine, lap)?);
            learn_endless(&mut known, excuse, Some(misses_goal));
        }
        Stop::Trapped(excuse) if runner.is_settled(machine) => {
            learn_endless(&mut known, excuse, Some(inquiry.endless == EndlessRuns::Missing));
        }
        Stop::Trapped(excuse) => {
            learn_endless(&mut known, excuse, None);
            known.facts.note_limit(
                inquiry
                    .limits
                    .reached(runner.reached_limit(machine).unwrap_or(LimitKind::Steps)),
            );
        }
        Stop::Doomed(limit) => learn_no_end(&mut known, inquiry.limits.reached(limit)),
        Stop::Limit(limit) => known.facts.note_limit(inquiry.limits.reached(limit)),
        // Every run has this overflow, so none really ends.
        Stop::Doubt => learn_no_end(&mut known, Limit::doubt_of_overflow()),
    }
    Ok(Some(known))
}

fn learn_no_end(known: &mut Knowledge, limit: Limit) {
    known.facts.learn(Claim::CanEnd, false);
    known.facts.note_limit(limit);
    known.evidence.doomed = Some(Script::default());
}

fn learn_endless(known: &mut Knowledge, excuse: Excuse, misses_goal: Option<bool>) {
    known.facts.learn(Claim::CanEnd, false);
    known.facts.learn(Claim::CanFail, false);
    known.evidence.endless = Some(Script::default());
    if let Some(misses_goal) = misses_goal {
        known.facts.learn(Claim::CanMissGoal, misses_goal);
        known.evidence.endless_misses_goal = misses_goal;
    }
    known.facts.assumes.insert_all(excuse.assumptions());
}
