//! Answers a lecturer's own assertions about a program.

use super::model_run::{self, ModelRun};
use super::{
    Assumption, Assumptions, Effort, Engine, Limit, LimitKind, Limits, Options, Outcome, Task, model_overflow,
};
use crate::csp::check::{self, Answer, Fault, Place, Unanswered};
use crate::csp::own_questions::{OpenModel, with_advice};
use crate::text::Diagnostic;
use crate::world::World;

pub(crate) struct OwnAnswer {
    pub(crate) map: String,
    pub(crate) engine: Engine,
    pub(crate) place: Place,
    pub(crate) outcome: Outcome,
    pub(crate) run: Option<ModelRun>,
    pub(crate) assumes: Assumptions,
    pub(crate) limit: Option<Limit>,
    /// A controller may send a value that its channel lacks, and the question does not allow for that.
    pub(crate) misses_outputs: bool,
}

impl Task<'_> {
    /// `open` is this task's model.
    pub(crate) fn ask(self, open: &OpenModel, engine: Engine, options: &Options) -> Result<Vec<OwnAnswer>, Diagnostic> {
        let assumed = model_overflow::assumed_by_model(self, open.model.leaves_out_counters[0], false, options.limits);
        let mut answers = answers(open, engine, options, self.world, assumed)?;
        // A model stops where its agents pass a bound, so it is not the program's.
        if self.program.code.agents.is_some()
            && let Some(limit) = self.check_natively(options.limits, Effort::Exhaustive).facts.limit
        {
            for answer in &mut answers {
                (answer.outcome, answer.run, answer.limit) = (Outcome::Unknown, None, Some(limit));
            }
        }
        Ok(answers)
    }
}

/// Only FDR and the built-in checker read CSPm, so the latter stands in for `Native`. `assumed` is `None` if the model
/// cannot speak for the program.
pub(super) fn answers(
    open: &OpenModel,
    engine: Engine,
    options: &Options,
    world: &World,
    assumed: Option<Assumptions>,
) -> Result<Vec<OwnAnswer>, Diagnostic> {
    let (ours, limits) = (open.model.questions.len(), options.limits);
    let (engine, answers) = if engine == Engine::Fdr {
        let all = options
            .fdr
            .answers_to(open.script.text(), ours + open.assertions.len())?;
        (engine, all.into_iter().skip(ours).map(Ok).collect())
    } else {
        (Engine::Csp, built_in_answers(open, limits)?)
    };
    let mut assumes = assumed.unwrap_or_default();
    // Such a question may be about any run, so any open edge counts.
    if world.has_open_edge() {
        assumes.insert(Assumption::EdgeIsWall);
    }
    let mut own = Vec::new();
    for (place, answer) in open.assertions.iter().zip(answers) {
        let mut told = OwnAnswer {
            map: world.name().to_owned(),
            engine,
            place: place.clone(),
            outcome: Outcome::Unknown,
            run: None,
            assumes,
            limit: None,
            misses_outputs: false,
        };
        match answer {
            Err(kind) => told.limit = Some(limits.reached(kind)),
            Ok(_) if assumed.is_none() => told.limit = Some(Limit::doubt_of_overflow()),
            Ok(Answer {
                holds, counterexample, ..
            }) => {
                told.outcome = if holds { Outcome::Pass } else { Outcome::Fail };
                told.run = counterexample.map(|run| model_run::read(world, run));
            }
        }
        own.push(told);
    }
    Ok(own)
}

fn built_in_answers(open: &OpenModel, limits: Limits) -> Result<Vec<Result<Answer, LimitKind>>, Diagnostic> {
    let (ours, count) = (open.model.questions.len(), open.assertions.len());

    let answered = check::with_model(&open.script, limits.bounds(), |checker| {
        let answer = |index| match checker.answer(index) {
            Ok(answer) => Ok(Ok(answer)),
            Err(Fault::TooManyStates) => Ok(Err(LimitKind::States)),
            Err(Fault::TooManySteps) => Ok(Err(LimitKind::Steps)),
            Err(refusal) => Err(refusal),
        };
        (ours..ours + count).map(answer).collect()
    });
    match answered {
        Ok(answers) => Ok(answers),
        Err(Unanswered::Refused(error)) => Err(with_advice(error)),
        Err(Unanswered::TooManyStates) => Ok(vec![Err(LimitKind::States); count]),
        Err(Unanswered::TooManySteps) => Ok(vec![Err(LimitKind::Steps); count]),
    }
}
