//! `robo2csp goal`.

use std::path::{Path, PathBuf};

use super::console::{Console, Format, FormatOption};
use super::help::say;
use super::inputs::{Goals, LimitOptions, MapOptions, ProgramFile};
use super::{Exit, files};
use crate::engine::Limits;
use crate::goal::{Goal, Ignored};
use crate::grading::{Unfit, WrittenGoal, empty_program_warning, goal_of_solution};
use crate::report::json;
use crate::report::wording::verdict;
use crate::text::{Diagnostic, Problem, phrase, tr};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Robot,
    Heading,
    Paint,
    Beacons,
    Output,
}

#[derive(clap::Args)]
#[command(mut_arg("goal", |goal| goal.hide(true)))]
pub(super) struct Arguments {
    #[command(flatten)]
    solution: ProgramFile,
    #[command(flatten)]
    maps: MapOptions,
    #[arg(short, long, value_name = say!("FILE", "ARQUIVO"), help = say!("Write the goal here, and not to the screen", "Grava o objetivo aqui, e não na tela"))]
    output: Option<PathBuf>,
    #[arg(long, value_delimiter = ',', value_name = say!("PART", "PARTE"), help = say!("Leave these out of the goal", "Deixa estas partes fora do objetivo"))]
    ignore: Vec<Part>,
    #[command(flatten)]
    pub(super) result: FormatOption,
    #[command(flatten)]
    limits: LimitOptions,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let lang = console.lang;
    let program = arguments.solution.read()?;
    let setting = arguments.maps.read_one(&program, Goals::Skipped)?;
    setting.refuse_family()?;
    let task = setting.task(&program)?;
    let limits = arguments.limits.over(Limits::default());
    let name = program.source().name();
    let ignores = |part| arguments.ignore.contains(&part);
    let ignored = Ignored {
        robot: ignores(Part::Robot),
        heading: ignores(Part::Heading),
        paint: ignores(Part::Paint),
        beacons: ignores(Part::Beacons),
        output: ignores(Part::Output),
    };
    let WrittenGoal { text, goal } = match goal_of_solution(task, ignored, limits) {
        Ok(written) => written,
        Err(Unfit { reason, verdict: None }) => return Err(reason),
        Err(Unfit {
            reason,
            verdict: Some(result),
        }) => {
            match arguments.result.format {
                Format::Text => {
                    console.diagnose([&reason]);
                    console.explain(&verdict::account(lang, &result, &program));
                }
                Format::Json => console.print_json(serde_json::json!({
                    "goal": null,
                    "diagnostics": json::diagnostics(lang, [&reason]),
                    "results": [json::result(lang, &result, &program)],
                })),
            }
            return Ok(result.outcome.into());
        }
    };
    let mut warnings: Vec<_> = program.warnings().iter().chain(setting.warnings()).cloned().collect();
    warnings.extend(empty_program_warning(task.world, Some(&goal)));
    if let Some(path) = &arguments.output {
        warnings.extend(save(path, &text, &setting.files().chain([name]).collect::<Vec<_>>())?);
        if let Ok(Some(_)) = Goal::within(task.world) {
            warnings.push(Goal::overridden(path, task.world));
        }
    }
    if arguments.result.format == Format::Json {
        console.print_json(serde_json::json!({ "goal": text, "diagnostics": json::diagnostics(lang, &warnings) }));
        return Ok(Exit::Pass);
    }
    match &arguments.output {
        Some(path) => console.say(tr!(
            lang,
            "The goal is in {}.",
            "O objetivo está em {}.",
            path.display()
        )),
        None => console.print(&text),
    }
    console.diagnose(&warnings);
    Ok(Exit::Pass)
}

/// Keeps a copy of the goal that it replaces, to which a teacher may have added hints, and returns a warning of that.
fn save(path: &Path, text: &str, inputs: &[&str]) -> Result<Option<Diagnostic>, Diagnostic> {
    let inputs = || inputs.iter().copied();
    files::refuse_input(path, inputs())?;
    let earlier = if path.is_file() { std::fs::read(path).ok() } else { None };
    let mut warning = None;
    if let Some(earlier) = earlier.filter(|earlier| earlier != text.as_bytes()) {
        let copy = format!("{}.bak", path.display());
        files::write(copy.as_ref(), earlier, inputs())?;
        let message = phrase!(
            "What this file held is now in {copy}.",
            "O que este arquivo continha agora está em {copy}."
        );
        warning = Some(Problem::new("goal-replaced", message).warning_in(&path.display().to_string()));
    }
    files::write(path, text, inputs())?;
    Ok(warning)
}
