//! `robo2csp equiv`.

use std::path::PathBuf;

use super::console::{Console, Format, FormatOption};
use super::help::say;
use super::inputs::{Goals, LimitOptions, MapOptions, Setting};
use super::ticker::while_showing;
use super::{Exit, files};
use crate::csp::emit::Comparing;
use crate::engine::{Aspect, Disagreement, Engine, Equivalence, Limits, Outcome, Pair};
use crate::program::Program;
use crate::report::wording::{equivalence, verdict};
use crate::report::{Fact, json};
use crate::text::{Diagnostic, tr};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Engines {
    Native,
    Csp,
    All,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_name = "A", help = say!("A program, in any language", "Um programa, em qualquer das linguagens"))]
    first: PathBuf,
    #[arg(value_name = "B", help = say!("The program to compare it with", "O programa com que ele é comparado"))]
    second: PathBuf,
    #[command(flatten)]
    maps: MapOptions,
    #[arg(long, help = say!("Compare the sequences of moves, and not the outcomes", "Compara as sequências de movimentos, e não os resultados"))]
    moves: bool,
    #[arg(long, default_value = "native", value_name = say!("ENGINE", "MOTOR"), help = say!("What decides", "Quem decide"))]
    engine: Engines,
    #[arg(short, long, value_name = say!("FILE", "ARQUIVO"), help = say!("Also write the question as CSPm, for FDR", "Grava também a pergunta em CSPm, para o FDR"))]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) result: FormatOption,
    #[command(flatten)]
    limits: LimitOptions,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let lang = console.lang;
    let programs = [
        &Program::read(&arguments.first, None)?,
        &Program::read(&arguments.second, None)?,
    ];
    let names = programs.map(|program| program.source().name());
    let settings = match arguments.output {
        Some(_) => vec![arguments.maps.read_one(programs[0], Goals::Read)?],
        None => arguments.maps.read(programs[0], Goals::Read)?,
    };
    let comparing = if arguments.moves {
        Comparing::Moves
    } else {
        Comparing::Outcomes
    };
    let engines = match arguments.engine {
        Engines::Native => &[Engine::Native][..],
        Engines::Csp => &[Engine::Csp],
        Engines::All => &[Engine::Native, Engine::Csp],
    };
    let (mut results, mut disagreements) = (Vec::new(), Vec::new());
    for setting in &settings {
        let pair = Pair {
            programs,
            world: &setting.world,
            goal: setting.goal.as_ref(),
            comparing,
        };
        let answers: Vec<_> = engines
            .iter()
            .map(|&engine| {
                while_showing(console, |_| {
                    pair.compare(engine, arguments.limits.over(Limits::default()))
                })
            })
            .collect::<Result<_, _>>()?;
        if let Some(path) = &arguments.output {
            files::write(path, &pair.model().text, setting.files().chain(names))?;
        }
        if matches!(&answers[..], [one, other] if one.contradicts(other)) {
            disagreements.push(Disagreement {
                map: setting.world.name().to_owned(),
                engines: [Engine::Native, Engine::Csp],
                about: Aspect::Verdict,
            });
        }
        results.push(answers);
    }
    let warnings = || {
        programs
            .iter()
            .flat_map(|program| program.warnings())
            .chain(settings.iter().flat_map(Setting::warnings))
    };
    if arguments.result.format == Format::Json {
        let results = results
            .iter()
            .flatten()
            .map(|result| json::equivalence(lang, result, comparing))
            .collect();
        console.print_json(json::Equiv {
            programs: names,
            diagnostics: json::diagnostics(lang, warnings()),
            results,
            disagreements: &disagreements,
        });
    } else {
        for found in &disagreements {
            console.say(verdict::disagreement(lang, found));
        }
        for (setting, answers) in settings.iter().zip(&results) {
            for result in answers {
                let mut account = equivalence::account(lang, result, comparing, names);
                if arguments.engine != Engines::Native {
                    account.subject = format!("{}, {}", account.subject, verdict::engine(lang, result.engine));
                }
                account
                    .facts
                    .extend(setting.origin(lang, programs[0]).map(Fact::Sentence));
                console.print(&console.style.account(&account));
            }
        }
        if let Some(path) = &arguments.output {
            console.say(tr!(lang, "The model is in {}.", "O modelo está em {}.", path.display()));
        }
        console.diagnose(warnings());
    }
    let outcomes = results
        .iter()
        .map(|answers| Outcome::of_first_to_decide(answers.iter().map(Equivalence::outcome)));
    Ok(if disagreements.is_empty() {
        Outcome::of_all(outcomes).into()
    } else {
        Exit::Undecided
    })
}
