//! `robo2csp check`.

mod arguments;
mod controller;
mod findings;
mod printing;
mod saving;

pub(super) use arguments::Arguments;

use super::Exit;
use super::console::{Console, Format};
use super::inputs::{Goals, Setting};
use super::ticker::while_showing;
use crate::engine::{ControllerTask, Limits, Options};
use crate::language::Language;
use crate::program::Program;
use crate::report::json;
use crate::text::Diagnostic;
use findings::Findings;
use saving::Saver;

pub(super) fn run(arguments: &Arguments, console: &Console) -> Exit {
    match arguments.program.read() {
        Ok(program) => check(arguments, console, &program)
            .unwrap_or_else(|error| refuse(arguments, console, Some(program.language()), &error)),
        Err(error) => {
            replace_stale_page(arguments, console, &error);
            refuse(arguments, console, arguments.program.claimed_language(), &error)
        }
    }
}

fn check(arguments: &Arguments, console: &Console, program: &Program) -> Result<Exit, Diagnostic> {
    if let Some(controller) = &arguments.maps.controller(program)? {
        return controller::check(arguments, console, ControllerTask { program, controller });
    }
    let (lang, name) = (console.lang, program.source().name());
    let settings = arguments.maps.read(program, Goals::Read)?;
    let tasks = settings
        .iter()
        .map(|setting| setting.task(program))
        .collect::<Result<Vec<_>, _>>()?;
    let warnings: Vec<_> = program
        .warnings()
        .iter()
        .chain(settings.iter().flat_map(Setting::warnings))
        .cloned()
        .collect();
    let questions = arguments.questions.read()?;
    let inputs = settings
        .iter()
        .flat_map(Setting::files)
        .chain(program.source().files().map(|(file, _)| file))
        .chain(questions.script.files());
    let mut saver = Saver::new(lang, inputs);
    if let Some(named) = &arguments.keep_model {
        saver.models(named.as_deref(), &tasks, &questions)?;
    }

    let options = arguments.options();
    let findings = while_showing(console, |progress| {
        let options = Options {
            progress,
            ..options.clone()
        };
        Findings::of(&tasks, &questions, &arguments.engines(&options.fdr), &options)
    })?;

    if let (Some(path), Some(member)) = (&arguments.save_map, findings.failing_member()) {
        saver.failing_map(path, member)?;
    }
    if let Some(path) = &arguments.html {
        let by_map = tasks.iter().zip(&findings.verdicts);
        let firsts: Vec<_> = by_map
            .filter_map(|(task, verdicts)| Some((*task, verdicts.first()?)))
            .collect();
        saver.replay(path, name, &firsts, &warnings, options.limits)?;
    }
    let diagnostics = findings.troubles.iter().chain(&warnings);
    if arguments.result.format == Format::Json {
        console.print_json(json::Check {
            program: name,
            language: Some(program.language()),
            diagnostics: json::diagnostics(lang, diagnostics),
            results: findings
                .verdicts
                .iter()
                .flatten()
                .map(|result| json::result(lang, result, program))
                .collect(),
            disagreements: &findings.disagreements,
            assertions: findings
                .own_answers
                .iter()
                .flatten()
                .map(|answer| json::assertion(lang, answer))
                .collect(),
        });
    } else {
        let (doubts, others): (Vec<_>, Vec<_>) =
            diagnostics.partition(|warning| settings.iter().any(|setting| setting.is_put_in_doubt_by(warning)));
        console.diagnose(doubts);
        printing::print(arguments, console, program, &settings, &findings);
        for receipt in saver.receipts {
            console.say(receipt);
        }
        console.diagnose(others);
    }
    Ok(findings.exit())
}

/// A page from an earlier check must not be left to show a pass for a program that has a mistake.
fn replace_stale_page(arguments: &Arguments, console: &Console, error: &Diagnostic) {
    let Some(path) = &arguments.html else { return };
    if error.position().is_none() || path.extension().is_none_or(|extension| extension != "html") {
        return;
    }
    let name = arguments.program.program.to_string_lossy();
    let errors = std::slice::from_ref(error);
    if let Err(unwritten) = Saver::new(console.lang, [&*name]).replay(path, &name, &[], errors, Limits::default()) {
        console.diagnose([&unwritten]);
    }
}

fn refuse(arguments: &Arguments, console: &Console, language: Option<Language>, error: &Diagnostic) -> Exit {
    match arguments.result.format {
        Format::Text => console.diagnose([error]),
        Format::Json => console.print_json(json::Check {
            program: &arguments.program.program.to_string_lossy(),
            language,
            diagnostics: json::diagnostics(console.lang, [error]),
            results: Vec::<json::JsonResult<'_>>::new(),
            disagreements: &[],
            assertions: Vec::new(),
        }),
    }
    Exit::BadInput
}
