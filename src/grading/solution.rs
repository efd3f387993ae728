//! Writes the goal that a teacher's own solution meets.

use crate::engine::{Effort, Limits, Outcome, Task, Tosses, Verdict};
use crate::goal::{Goal, Ignored};
use crate::text::{Diagnostic, Problem, Source, phrase};

pub(crate) struct WrittenGoal {
    pub(crate) text: String,
    pub(crate) goal: Goal,
}

/// Why a solution gives no goal.
pub(crate) struct Unfit {
    pub(crate) reason: Diagnostic,
    /// The check that showed it, if one did.
    pub(crate) verdict: Option<Box<Verdict>>,
}

impl From<Diagnostic> for Unfit {
    fn from(reason: Diagnostic) -> Self {
        Self { reason, verdict: None }
    }
}

/// `task` is on a single map, with no goal.
pub(crate) fn goal_of_solution(task: Task<'_>, ignored: Ignored, limits: Limits) -> Result<WrittenGoal, Unfit> {
    let name = task.program.source().name();
    let require_pass = |task: Task<'_>, problem: Problem| {
        let verdict = task.check_natively(limits, Effort::Verdict);
        if verdict.outcome == Outcome::Pass {
            return Ok(());
        }
        Err(Unfit {
            reason: problem.in_file(name),
            verdict: Some(Box::new(verdict)),
        })
    };
    let message = phrase!(
        "A goal can be written only from a solution that ends.",
        "Um objetivo só pode ser escrito a partir de uma solução que termina."
    );
    require_pass(task, Problem::new("solution-fails", message))?;
    let coins = task.run(&Tosses::Seeded(0), 0, limits).coins;
    let message = phrase!(
        "The solution runs or talks for too long to write its goal.",
        "A solução roda ou fala por tempo demais para que seu objetivo seja escrito."
    );
    let text = task
        .goal_after(&coins, ignored, limits)
        .ok_or_else(|| Problem::new("too-long", message).in_file(name))?;
    let goal = Goal::parse(&Source::new("goal", &text)?, task.world)?;
    let message = phrase!(
        "The solution does not always end in the same way.",
        "A solução não termina sempre da mesma maneira."
    );
    let help = phrase!(
        "Leave what differs out of the goal with --ignore.",
        "Deixe o que varia fora do objetivo com --ignore."
    );
    require_pass(
        Task {
            goal: Some(&goal),
            ..task
        },
        Problem::new("solution-varies", message).help(help),
    )?;
    Ok(WrittenGoal { text, goal })
}
