//! The engine that has FDR check the emitted model. It has been tested on FDR's recorded output, never on FDR itself.

mod output;
#[cfg(feature = "system")]
mod process;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::model_answers::ModelAnswers;
use super::{
    Claim, Effort, Engine, Facts, Limits, Outcome, RunError, Task, Termination, Verdict, model_overflow, model_run,
};
use crate::csp::check::Answer;
use crate::csp::emit::{self, Model, Question};
use crate::text::words::shortened;
use crate::text::{Diagnostic, Problem, phrase};

/// How to run FDR.
#[derive(Clone, Debug)]
pub(crate) struct Fdr {
    /// `refines`, or its folder. With `None`, PATH and the usual places are searched.
    pub(crate) location: Option<PathBuf>,
    pub(crate) patience: Duration,
    /// Set to make a running check give up and clean up.
    pub(crate) interrupted: Arc<AtomicBool>,
}

impl Default for Fdr {
    fn default() -> Self {
        Self {
            location: None,
            patience: Duration::from_secs(60),
            interrupted: Arc::default(),
        }
    }
}

/// Why FDR gave no verdict.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Trouble {
    NotInstalled,
    CannotStart(String),
    NoLicence(String),
    ScriptError(String),
    Crashed(String),
    CutOff,
    TimedOut(Duration),
}

impl Fdr {
    #[cfg(feature = "system")]
    pub(crate) fn is_installed(&self) -> bool {
        process::locate(self.location.as_deref()).is_some()
    }

    pub(super) fn check(&self, task: Task<'_>, limits: Limits) -> Result<Verdict, Diagnostic> {
        let model = emit::model(task.program, task.world, task.goal);

        let verdict = self
            .answers(&model.text, model.questions.len())
            .and_then(|answers| verdict(task, &model, answers, limits));
        verdict.map_err(|trouble| trouble.problem().in_file("refines"))
    }

    /// The answer to each assertion of `model`, which has `count` of them.
    pub(super) fn answers_to(&self, model: &str, count: usize) -> Result<Vec<Answer>, Diagnostic> {
        self.answers(model, count)
            .map_err(|trouble| trouble.problem().in_file("refines"))
    }

    #[cfg(not(feature = "system"))]
    fn answers(&self, _: &str, _: usize) -> Result<Vec<Answer>, Trouble> {
        Err(Trouble::NotInstalled)
    }

    #[cfg(feature = "system")]
    fn answers(&self, model: &str, questions: usize) -> Result<Vec<Answer>, Trouble> {
        let refines = process::locate(self.location.as_deref()).ok_or(Trouble::NotInstalled)?;
        let finished = process::check(&refines, model, self.patience, &self.interrupted)?;
        let mentions_licence = |text: &str| {
            ["licence", "license"]
                .iter()
                .any(|word| text.to_lowercase().contains(word))
        };
        // Its JSON names the licence even when all is well, so only its other words count.
        let prose = finished
            .output
            .lines()
            .filter(|line| !line.starts_with('{'))
            .chain(finished.complaints.lines());
        let prose = prose.collect::<Vec<_>>().join(" ");
        match output::answers(&finished.output, questions) {
            Err(Trouble::ScriptError(words)) if mentions_licence(&words) => Err(Trouble::NoLicence(words)),
            Err(Trouble::CutOff) if mentions_licence(&prose) => Err(Trouble::NoLicence(prose)),
            Ok(_) | Err(Trouble::CutOff) if !finished.status.success() => {
                Err(Trouble::Crashed(format!("{}. {prose}", finished.status)))
            }
            answers => answers,
        }
    }
}

pub(super) fn verdict(task: Task<'_>, model: &Model, answers: Vec<Answer>, limits: Limits) -> Result<Verdict, Trouble> {
    let states = answers.iter().map(|answer| answer.states).max().unwrap_or(0);
    let answers = ModelAnswers {
        asked: &model.questions,
        answers,
    };
    let (has_several_runs, endless) = (task.program.code.has_several_runs(), task.endless_runs());
    let is_within_bounds = answers.holds(Question::WithinBounds);
    let facts = if task.program.code.agents.is_some() {
        facts_of_agents(&answers)?
    } else {
        facts(&answers, has_several_runs)?
    };

    let is_one_run = !has_several_runs && task.program.code.agents.is_none() && task.world.family.is_single_map();
    let loop_fails = if task.allows_endless() {
        is_one_run && !answers.holds(Question::KeepsGoal)
    } else {
        facts.is_proved(Claim::CanGoOn)
    };
    let into_loop = if loop_fails {
        answers.failing_run(Question::AlwaysEnds)
    } else {
        None
    };
    let failing_run = answers
        .failing_run(Question::NoError)
        .or(into_loop)
        .or(answers.failing_run(Question::MeetsGoal));
    let witness = failing_run.map(|run| model_run::witness(task, run, &facts, limits));
    let mut facts = model_overflow::reconciled(task, model.leaves_out_counters[0], facts, witness.as_ref(), limits);

    let is_faithful = facts.limit.is_none();
    let leans_on_native =
        is_faithful && (facts.termination() == Termination::Unknown || facts.is_open(Claim::CanMissGoal));
    let native = LazyCell::new(|| task.check_natively(limits, Effort::Verdict));
    if leans_on_native {
        fill_in_from_native(&mut facts, &native.facts);
    }
    let mut verdict = Verdict::new(Engine::Fdr, task, endless, facts, states);
    if is_faithful && is_within_bounds {
        verdict.deadlock = answers.deadlock();
    }
    if verdict.outcome == Outcome::Fail {
        verdict.witness = witness.or_else(|| native.witness.clone());
    }
    Ok(Verdict {
        leans_on_native,
        ..verdict
    })
}

/// All that the assertions show. With a coin, they cannot tell bad luck from a trap.
fn facts(answers: &ModelAnswers<'_>, has_several_runs: bool) -> Result<Facts, Trouble> {
    let mut facts = Facts::default();
    if answers.holds(Question::NoError) {
        facts.learn(Claim::CanFail, false);
        facts.learn(Claim::HasEndlessRun, !answers.holds(Question::AlwaysEnds));
        if !has_several_runs && facts.is_proved(Claim::HasEndlessRun) {
            facts.learn(Claim::CanGoOn, true);
        }
    } else {
        facts.learn_error(error(answers)?);
    }
    if facts.is_open(Claim::CanEnd) {
        facts.learn(Claim::CanEnd, answers.holds(Question::CanEnd));
    }
    match (answers.holds(Question::MeetsGoal), answers.holds(Question::KeepsGoal)) {
        (true, false) if has_several_runs => {}
        (meets, keeps) => facts.learn(Claim::CanMissGoal, !(meets && keeps)),
    }
    Ok(facts)
}

/// The assertions cannot tell a fair loop from an unfair one, and say nothing of a run past a bound.
fn facts_of_agents(answers: &ModelAnswers<'_>) -> Result<Facts, Trouble> {
    let (mut facts, is_whole) = (Facts::default(), answers.holds(Question::WithinBounds));
    if !answers.holds(Question::NoError) {
        facts.learn_error(error(answers)?);
    } else if is_whole {
        facts.learn(Claim::CanFail, false);
    }
    if answers.holds(Question::AlwaysEnds) {
        facts.learn(Claim::HasEndlessRun, false);
    }
    if is_whole || answers.holds(Question::CanEnd) {
        facts.learn(Claim::CanEnd, answers.holds(Question::CanEnd));
    }
    if !answers.holds(Question::MeetsGoal) || (is_whole && answers.holds(Question::KeepsGoal)) {
        facts.learn(Claim::CanMissGoal, !answers.holds(Question::MeetsGoal));
    }
    Ok(facts)
}

fn error(answers: &ModelAnswers<'_>) -> Result<RunError, Trouble> {
    let run = answers.failing_run(Question::NoError);
    run.and_then(model_run::error).ok_or(Trouble::CutOff)
}

/// Takes from the native engine what FDR leaves open, unless the two contradict each other.
fn fill_in_from_native(facts: &mut Facts, native: &Facts) {
    if !facts.contradicts(native) {
        facts.learn_all(native);
        facts.limit = native.limit;
    }
}

impl Trouble {
    fn problem(self) -> Problem {
        let quoted = |words: &str| shortened(words.trim(), 600);
        let by_hand = phrase!(
            "Run refines once by hand, on the file that --keep-model saves. Or use --engine csp, which needs no FDR.",
            "Execute refines uma vez à mão, com o arquivo que --keep-model salva. Ou use --engine csp, que dispensa o FDR."
        );
        let (code, message) = match self {
            Self::NotInstalled => {
                let message = phrase!(
                    "FDR is not installed, or its program refines was not found.",
                    "O FDR não está instalado, ou seu programa refines não foi encontrado."
                );
                return Problem::new("fdr-not-found", message).help(phrase!(
                    "Say where it is with --fdr or ROBO2CSP_FDR. Or use --engine csp, which needs no FDR.",
                    "Diga onde ele está com --fdr ou ROBO2CSP_FDR. Ou use --engine csp, que dispensa o FDR."
                ));
            }
            Self::TimedOut(patience) => {
                let message = phrase!(
                    "FDR gave no answer within its time limit of {} s, and was stopped.",
                    "O FDR não respondeu no limite de tempo de {} s e foi interrompido.",
                    patience.as_secs()
                );
                return Problem::new("fdr-timeout", message).help(phrase!(
                    "Raise --fdr-timeout. If the model is infinite, only --engine native can decide it.",
                    "Aumente --fdr-timeout. Se o modelo for infinito, só --engine native pode decidi-lo."
                ));
            }
            Self::CannotStart(words) => (
                "fdr-cannot-start",
                phrase!(
                    "FDR could not be started: {}",
                    "Não foi possível iniciar o FDR: {}",
                    quoted(&words)
                ),
            ),
            Self::NoLicence(words) => (
                "fdr-licence",
                phrase!(
                    "FDR has no valid licence. It said: {}",
                    "O FDR está sem licença válida. Ele disse: {}",
                    quoted(&words)
                ),
            ),
            Self::ScriptError(words) => (
                "fdr-script-error",
                phrase!(
                    "FDR found an error in the model. It said: {}",
                    "O FDR achou um erro no modelo. Ele disse: {}",
                    quoted(&words)
                ),
            ),
            Self::Crashed(words) => (
                "fdr-crashed",
                phrase!("FDR crashed: {}", "O FDR falhou: {}", quoted(&words)),
            ),
            Self::CutOff => (
                "fdr-cut-off",
                phrase!(
                    "FDR's answer is cut off or incomplete.",
                    "A resposta do FDR está cortada ou incompleta."
                ),
            ),
        };
        Problem::new(code, message).help(by_hand)
    }
}
