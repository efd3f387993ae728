//! Puts each map to each engine.

use std::sync::atomic::Ordering;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::cli::Exit;
use crate::csp::own_questions::{OpenModel, OwnQuestions};
use crate::engine::{Aspect, Disagreement, Engine, Options, Outcome, OwnAnswer, Task, Verdict, disagreements};
use crate::text::{Diagnostic, Problem, phrase};

/// What a shell expects of a command that was interrupted.
const INTERRUPTED: i32 = 130;

#[derive(Default)]
pub(super) struct Findings {
    /// For each map, a verdict from each engine that gave one.
    pub(super) verdicts: Vec<Vec<Verdict>>,
    /// For each map, the answers to the user's own assertions.
    pub(super) own_answers: Vec<Vec<OwnAnswer>>,
    pub(super) disagreements: Vec<Disagreement>,
    /// Why an engine gave no verdict.
    pub(super) troubles: Vec<Diagnostic>,
}

impl Findings {
    pub(super) fn of(
        tasks: &[Task<'_>],
        questions: &OwnQuestions,
        engines: &[Engine],
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        watch_for_interrupts(engines, options);
        let mut findings = Self::default();
        for task in tasks {
            let model = || questions.model(task.program, task.world, task.goal);
            let own_answers = findings.ask(questions, engines, model, |open, engine| {
                task.ask(open, engine, options)
            })?;
            findings.own_answers.push(own_answers);
            let mut verdicts = Vec::new();
            for &engine in engines {
                match task.check(engine, options) {
                    Ok(verdict) => verdicts.push(verdict),
                    Err(trouble) => findings.troubles.push(trouble),
                }
            }
            exit_if_interrupted(options);
            findings
                .disagreements
                .extend(disagreements(&verdicts, task.program.code.has_several_runs()));
            findings.verdicts.push(verdicts);
        }
        findings.troubles.dedup();
        Ok(findings)
    }

    /// The error is a mistake in the questions.
    pub(super) fn ask(
        &mut self,
        questions: &OwnQuestions,
        engines: &[Engine],
        model: impl FnOnce() -> Result<OpenModel, Diagnostic>,
        ask: impl Fn(&OpenModel, Engine) -> Result<Vec<OwnAnswer>, Diagnostic>,
    ) -> Result<Vec<OwnAnswer>, Diagnostic> {
        let Some(file) = questions.script.files().next() else {
            return Ok(Vec::new());
        };
        let open = model()?;
        if open.assertions.is_empty() {
            let message = phrase!("This file asserts nothing.", "Este arquivo não tem asserções.");
            return Err(Problem::new("no-assertions", message).in_file(file));
        }
        let built_in = if engines == [Engine::Fdr] {
            Vec::new()
        } else {
            ask(&open, Engine::Csp)?
        };
        if !engines.contains(&Engine::Fdr) {
            return Ok(built_in);
        }
        let mut answers = match ask(&open, Engine::Fdr) {
            Ok(answers) => answers,
            Err(trouble) => {
                self.troubles.push(trouble);
                return Ok(built_in);
            }
        };
        for (fdr, built_in) in answers.iter_mut().zip(built_in) {
            if fdr.outcome != built_in.outcome && built_in.outcome != Outcome::Unknown {
                self.disagreements.push(Disagreement {
                    map: built_in.map,
                    engines: [Engine::Csp, Engine::Fdr],
                    about: Aspect::Assertion,
                });
                fdr.outcome = Outcome::Unknown;
            }
        }
        Ok(answers)
    }

    /// One for each map.
    pub(super) fn outcomes(&self) -> impl Iterator<Item = Outcome> {
        self.verdicts
            .iter()
            .zip(&self.own_answers)
            .map(|(verdicts, own_answers)| {
                let ours = Outcome::of_first_to_decide(verdicts.iter().map(Verdict::outcome));
                Outcome::of_all(own_answers.iter().map(|answer| answer.outcome).chain([ours]))
            })
    }

    /// The text of the first member of a family that fails.
    pub(super) fn failing_member(&self) -> Option<&str> {
        let ours = self
            .verdicts
            .iter()
            .flatten()
            .find_map(|verdict| verdict.witness.as_ref()?.member.as_deref());
        let mut failed = self
            .own_answers
            .iter()
            .flatten()
            .filter(|answer| answer.outcome == Outcome::Fail);
        ours.or_else(|| failed.find_map(|answer| answer.run.as_ref()?.member.as_deref()))
    }

    pub(super) fn exit(&self) -> Exit {
        self.exit_for(Outcome::of_all(self.outcomes()))
    }

    pub(super) fn exit_for(&self, outcome: Outcome) -> Exit {
        let is_unusable =
            |trouble: &Diagnostic| ["fdr-not-found", "fdr-licence", "fdr-cannot-start"].contains(&trouble.code());
        match outcome {
            _ if !self.disagreements.is_empty() => Exit::Undecided,
            Outcome::Unknown if self.troubles.iter().any(is_unusable) => Exit::BadInput,
            Outcome::Pass if !self.troubles.is_empty() => Exit::Undecided,
            outcome => outcome.into(),
        }
    }
}

/// FDR runs in a process group of its own, which a Ctrl-C would not reach.
pub(super) fn watch_for_interrupts(engines: &[Engine], options: &Options) {
    if engines.contains(&Engine::Fdr) {
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, options.fdr.interrupted.clone());
        }
    }
}

pub(super) fn exit_if_interrupted(options: &Options) {
    if options.fdr.interrupted.load(Ordering::Relaxed) {
        std::process::exit(INTERRUPTED);
    }
}
