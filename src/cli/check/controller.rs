//! `robo2csp check`, for a controller with no map.

use super::arguments::{Arguments, Engines};
use super::findings::{Findings, exit_if_interrupted, watch_for_interrupts};
use super::printing::{MOST_COINS_TYPED, shell_word, to_follow};
use super::saving::Saver;
use crate::cli::Exit;
use crate::cli::console::{Console, Format};
use crate::engine::{Aspect, ControllerTask, ControllerVerdict, Disagreement, Failure, NO_MAP, Outcome};
use crate::report::json;
use crate::report::wording::{assertion, controller, verdict};
use crate::text::words::joined;
use crate::text::{Diagnostic, Problem, phrase};

pub(super) fn check(arguments: &Arguments, console: &Console, task: ControllerTask<'_>) -> Result<Exit, Diagnostic> {
    let (lang, program, options) = (console.lang, task.program, arguments.options());
    if arguments.html.is_some() || arguments.save_map.is_some() {
        let message = phrase!(
            "With no map, there is no replay or map to save. The option --map names one.",
            "Sem mapa, não há reprodução nem mapa a salvar. A opção --map indica um."
        );
        return Err(Problem::new("needs-map", message).in_file(program.source().name()));
    }
    let (questions, engines) = (arguments.questions.read()?, arguments.engines(&options.fdr));
    let model = || questions.model_of_controller(program, task.controller);
    let mut saver = Saver::new(lang, questions.script.files().chain([program.source().name()]));
    if let Some(named) = &arguments.keep_model {
        saver.model(named.as_deref(), program, NO_MAP, 1, &model()?)?;
    }

    watch_for_interrupts(&engines, &options);
    let (mut findings, mut verdicts) = (Findings::default(), Vec::<ControllerVerdict>::new());
    let own_answers = findings.ask(&questions, &engines, model, |open, engine| {
        task.ask(open, engine, &options)
    })?;
    for &engine in &engines {
        match task.check(engine, &options) {
            Ok(verdict) => verdicts.push(verdict),
            Err(trouble) => findings.troubles.push(trouble),
        }
    }
    exit_if_interrupted(&options);
    let with = |outcome| verdicts.iter().find(|it| it.outcome() == outcome).map(|it| it.engine);
    if let (Some(one), Some(other)) = (with(Outcome::Pass), with(Outcome::Fail)) {
        findings.disagreements.push(Disagreement {
            map: NO_MAP.to_owned(),
            engines: [one, other],
            about: Aspect::Verdict,
        });
    }

    let idle_rules: Vec<_> = verdicts
        .iter()
        .flat_map(|it| controller::idle_rules(it, program))
        .collect();
    let diagnostics = findings.troubles.iter().chain(program.warnings()).chain(&idle_rules);
    if arguments.result.format == Format::Json {
        console.print_json(json::Check {
            program: program.source().name(),
            language: Some(program.language()),
            diagnostics: json::diagnostics(lang, diagnostics),
            results: verdicts
                .iter()
                .map(|it| json::controller::result(lang, &task.controller.interface, it))
                .collect(),
            disagreements: &findings.disagreements,
            assertions: own_answers.iter().map(|answer| json::assertion(lang, answer)).collect(),
        });
    } else {
        for found in &findings.disagreements {
            console.say(verdict::disagreement(lang, found));
        }
        print(arguments, console, task, &verdicts);
        for answer in &own_answers {
            console.print(&console.style.account(&assertion::account(lang, answer, program)));
        }
        for receipt in saver.receipts {
            console.say(receipt);
        }
        console.diagnose(diagnostics);
    }
    let ours = Outcome::of_first_to_decide(verdicts.iter().map(ControllerVerdict::outcome));
    Ok(findings.exit_for(Outcome::of_all(
        own_answers.iter().map(|answer| answer.outcome).chain([ours]),
    )))
}

fn print(arguments: &Arguments, console: &Console, task: ControllerTask<'_>, verdicts: &[ControllerVerdict]) {
    let lang = console.lang;
    for (index, result) in verdicts.iter().enumerate() {
        let mut account = controller::account(lang, task, result);
        if arguments.engine != Engines::Native {
            account.subject = format!("{}, {}", account.subject, verdict::engine(lang, result.engine));
        }
        if index > 0 && result.outcome() != Outcome::Unknown && result.outcome() == verdicts[0].outcome() {
            account.facts.clear();
        } else if let Some(failure) = result
            .failure()
            .filter(|it| !it.keeps_drawing && it.inputs.len() + it.coins.0.len() <= MOST_COINS_TYPED)
        {
            account.facts.extend(to_follow(lang, command(arguments, task, failure)));
        }
        if arguments.deadlock {
            account.facts.extend(verdict::deadlock(lang, result.deadlock()));
        }
        console.print(&console.style.account(&account));
    }
}

fn command(arguments: &Arguments, task: ControllerTask<'_>, Failure { inputs, coins, .. }: &Failure) -> String {
    let mut command = format!("robo2csp run {}", shell_word(task.program.source().name()));
    if arguments.program.language.is_some() {
        command += &format!(" --language {}", task.program.language().id());
    }
    if !inputs.is_empty() {
        let listed = joined(
            inputs.iter().map(|input| task.controller.interface.spell_input(input)),
            ",",
        );
        command += &format!(" --inputs {}", shell_word(&listed));
    }
    if !coins.0.is_empty() {
        command += &format!(" --coins {coins}");
    }
    command
}
