//! Puts a controller to each engine. Those that check CSPm have only their model's two assertions to go by.

use std::collections::BTreeSet;

use super::model_answers::ModelAnswers;
use super::{
    Assumptions, Coins, ControllerVerdict, Dialogue, Engine, Failure, Fault, Finding, Limits, NO_MAP, Options, Outcome,
    OwnAnswer, Tosses, csp, model_run, native, own_answers,
};
use crate::csp::check::Counterexample;
use crate::csp::check::Outline;
use crate::csp::controller::{self, ControllerModel};
use crate::csp::emit::{Model, Question};
use crate::csp::own_questions::OpenModel;
use crate::ir::{Controller, Message};
use crate::program::Program;
use crate::text::{Diagnostic, Problem, phrase};
use crate::world::World;

#[derive(Clone, Copy)]
pub(crate) struct ControllerTask<'a> {
    pub(crate) program: &'a Program,
    pub(crate) controller: &'a Controller,
}

impl ControllerTask<'_> {
    /// The error is an engine's failure to give any verdict.
    pub(crate) fn check(self, engine: Engine, options: &Options) -> Result<ControllerVerdict, Diagnostic> {
        let limits = options.limits;
        if engine == Engine::Native {
            return Ok(native::check_controller(self.controller, limits));
        }
        let ControllerModel { model, input_channels } = controller::model(self.program, self.controller, None)?;
        let answers = if engine == Engine::Fdr {
            Ok(options.fdr.answers_to(&model.text, model.questions.len())?)
        } else {
            csp::consult(&model, limits, |checker| checker.answers())?
        };
        let answers = match answers {
            Ok(answers) => ModelAnswers {
                asked: &model.questions,
                answers,
            },
            Err(kind) => {
                let finding = Finding::Undecided(limits.reached(kind));
                return Ok(ControllerVerdict {
                    engine,
                    finding,
                    assumes: Assumptions::default(),
                    states: 0,
                });
            }
        };
        let mut failures = Vec::new();
        for question in [Question::NoError, Question::ReactionsEnd] {
            if answers.holds(question) {
                continue;
            }
            let failure = answers
                .failing_run(question)
                .and_then(|run| failure(run, &input_channels));
            let message = phrase!(
                "An assertion fails, and its counterexample cannot be read.",
                "Uma asserção falha, e não foi possível ler o contraexemplo."
            );
            failures.push(failure.ok_or_else(|| Problem::new("fdr-cut-off", message).in_file("refines"))?);
        }
        let shortest = failures.into_iter().min_by_key(|failure| failure.inputs.len());
        Ok(ControllerVerdict {
            engine,
            finding: shortest.map_or(Finding::Sound { idle_rules: Vec::new() }, Finding::Failure),
            assumes: self.assumed_by(&model, limits),
            states: answers.answers.iter().map(|answer| answer.states).max().unwrap_or(0),
        })
    }

    /// Only the native engine can tell that a counter which the model leaves out stays small.
    fn assumed_by(self, model: &Model, limits: Limits) -> Assumptions {
        if model.leaves_out_counters[0] {
            native::check_controller(self.controller, limits).assumes
        } else {
            Assumptions::default()
        }
    }

    /// `open` is this controller's model.
    pub(crate) fn ask(self, open: &OpenModel, engine: Engine, options: &Options) -> Result<Vec<OwnAnswer>, Diagnostic> {
        let mut answers = own_answers::answers(
            open,
            engine,
            options,
            &World::empty_room(),
            Some(self.assumed_by(&open.model, options.limits)),
        )?;
        let misses_outputs = !answers.is_empty() && may_send_unlisted(open, options.limits)?;
        for answer in &mut answers {
            if misses_outputs && answer.outcome != Outcome::Unknown {
                (answer.outcome, answer.run, answer.misses_outputs) = (Outcome::Unknown, None, true);
            }
            NO_MAP.clone_into(&mut answer.map);
        }
        Ok(answers)
    }

    pub(crate) fn run(self, inputs: &[Message], tosses: &Tosses<'_>, limits: Limits) -> Dialogue {
        native::converse(self.controller, inputs, tosses, limits)
    }
}

/// False if the lecturer's own text deals with that event.
fn may_send_unlisted(OpenModel { model, script, .. }: &OpenModel, limits: Limits) -> Result<bool, Diagnostic> {
    let own_text = script.text().get(model.text.len()..).unwrap_or_default();
    let is_mentioned = Outline::of(own_text).is_ok_and(|outline| outline.mentioned.contains("unlisted"));
    if !model.text.contains("else unlisted") || is_mentioned {
        return Ok(false);
    }
    let asking = Model {
        text: format!(
            "{}\nassert STOP [T= PROGRAM \\ diff(Events, {{unlisted}})\n",
            model.text
        ),
        questions: Vec::new(),
        leaves_out_counters: Vec::new(),
    };
    let answer = csp::consult(&asking, limits, |checker| checker.answer(model.questions.len()))?;
    Ok(!answer.is_ok_and(|answer| answer.holds))
}

fn failure(run: &Counterexample, input_channels: &[String]) -> Option<Failure> {
    let (lead, cycle) = model_run::lead_and_cycle(run);
    let fault = match model_run::error(run) {
        Some(error) => Fault::Error(error),
        None if run.loop_start.is_none() => return None,
        None => Fault::EndlessReaction(Vec::from_iter(BTreeSet::from_iter(model_run::lines(cycle)))),
    };
    let input = |event: &String| {
        let mut parts = event.split('.');
        let channel = parts.next()?;
        let signal = input_channels.iter().position(|it| it == channel)?;
        Some(Message {
            signal,
            values: parts.filter_map(|value| value.parse().ok()).collect(),
        })
    };
    Some(Failure {
        inputs: lead.iter().filter_map(input).collect(),
        coins: Coins(model_run::coins(lead)),
        fault,
        keeps_drawing: !model_run::coins(cycle).is_empty(),
    })
}
