//! `robo2csp check-model`.

use std::path::PathBuf;

use serde_json::json;

use super::Exit;
use super::console::{Console, Format, FormatOption};
use super::help::say;
use super::inputs::LimitOptions;
use crate::csp::check::{Answer, Bounds, Place, Script, Unanswered, with_model};
use crate::engine::{LimitKind, Limits, Outcome};
use crate::files::Disk;
use crate::report::wording::{assertion, caveat, verdict};
use crate::report::{Account, Fact};
use crate::text::words::{Noun, count, shortened};
use crate::text::{Diagnostic, Lang, Problem, phrase, tr};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_name = say!("MODEL", "MODELO"), help = say!("A CSPm file in the subset that the built-in checker reads", "Um arquivo CSPm no subconjunto que o verificador embutido lê"))]
    model: PathBuf,
    #[command(flatten)]
    pub(super) result: FormatOption,
    #[command(flatten)]
    limits: LimitOptions,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let lang = console.lang;
    let model = Script::read(&Disk, &arguments.model)?;
    let limits = arguments.limits.over(Limits::default());
    let name = arguments.model.to_string_lossy();
    let bounds = Bounds {
        states: limits.states,
        steps: limits.steps,
    };
    let answered = match with_model(&model, bounds, |checker| {
        Ok(checker
            .assertion_lines()
            .into_iter()
            .map(|line| model.place(line))
            .zip(checker.answers()?)
            .collect::<Vec<_>>())
    }) {
        Ok(answered) => answered,
        Err(Unanswered::Refused(error)) => return Err(error),
        Err(stopped) => {
            let kind = if matches!(stopped, Unanswered::TooManySteps) {
                LimitKind::Steps
            } else {
                LimitKind::States
            };
            match arguments.result.format {
                Format::Json => console.print_json(json!({ "model": name, "results": [], "limit": kind })),
                Format::Text => console.say(format!(
                    "{}. {}",
                    verdict::label(lang, Outcome::Unknown),
                    caveat::limit(lang, limits.reached(kind))
                )),
            }
            return Ok(Exit::Undecided);
        }
    };
    if answered.is_empty() {
        return Err(Problem::new(
            "no-assertions",
            phrase!("The model asserts nothing.", "O modelo não tem asserções."),
        )
        .in_file(&name));
    }
    if arguments.result.format == Format::Json {
        let results = answered.iter().map(|(place, answer)| {
            json!({
                "file": place.source.name(),
                "line": place.line,
                "assertion": place.text().trim(),
                "holds": answer.holds,
                "states": answer.states,
                "counterexample": answer.counterexample,
            })
        });
        console.print_json(json!({ "model": name, "results": results.collect::<Vec<_>>() }));
    } else {
        for (place, answer) in &answered {
            console.print(&console.style.account(&account(lang, &name, place, answer)));
        }
    }
    Ok(if answered.iter().all(|(_, answer)| answer.holds) {
        Exit::Pass
    } else {
        Exit::Fail
    })
}

fn account(lang: Lang, model: &str, place: &Place, answer: &Answer) -> Account {
    let (file, line) = (place.source.name(), place.line);
    let outcome = if answer.holds { Outcome::Pass } else { Outcome::Fail };
    let mut facts = vec![Fact::Source {
        line,
        text: place.text().to_owned(),
    }];
    if let Some(run) = &answer.counterexample {
        let (lead, cycle) = run.events.split_at(run.loop_start.unwrap_or(run.events.len()));
        let trace = |events: &[String]| shortened(&events.join(", "), 2000);
        facts.push(Fact::Sentence(tr!(
            lang,
            "Trace, with hidden events: <{}>",
            "Traço, com os eventos ocultos: <{}>",
            trace(lead)
        )));
        if run.loop_start.is_some() {
            facts.push(Fact::Sentence(tr!(
                lang,
                "Then, for ever: <{}>",
                "Depois, para sempre: <{}>",
                trace(cycle)
            )));
        }
        facts.extend(assertion::refusal(lang, run));
    }
    Account {
        outcome,
        label: verdict::label(lang, outcome),
        subject: if file == model {
            tr!(lang, "line {line}", "linha {line}")
        } else {
            tr!(lang, "{file}, line {line}", "{file}, linha {line}")
        },
        summary: count(lang, answer.states, Noun::State),
        facts,
    }
}
