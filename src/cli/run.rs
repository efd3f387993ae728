//! `robo2csp run`.

use super::console::{Console, Format, FormatOption};
use super::help::say;
use super::inputs::{Goals, LimitOptions, MapOptions, ProgramFile, not_reactive};
use super::{Exit, signals};
use crate::engine::{Coins, ControllerTask, Limits, Script, Tosses};
use crate::report::wording::{caveat, controller, ending, narration, place};
use crate::report::{Fact, json, picture};
use crate::text::words::shortened;
use crate::text::{Diagnostic, tr};

const MOST_EVENTS: usize = 20_000;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    maps: MapOptions,
    #[arg(long, value_name = "0110", value_parser = coins, conflicts_with = "seed")]
    #[arg(help = say!("How the coins fall, as a witness gives them: 1 is true", "Como as moedas caem, tal como o check informa: 1 é verdadeiro"))]
    coins: Option<Coins>,
    #[arg(long, value_name = "N", default_value = "0", help = say!("Toss the coins from this seed", "Joga as moedas a partir desta semente"))]
    seed: u64,
    #[arg(long, value_name = "a,b", conflicts_with_all = ["map", "goal"])]
    #[arg(help = say!("Send a controller these inputs, and tell its outputs", "Envia estas entradas a um controlador, e narra as saídas"))]
    inputs: Option<String>,
    #[arg(long, value_name = "Ana,Bia", conflicts_with_all = ["coins", "seed", "inputs"])]
    #[arg(help = say!("The agents that take the first turns, as a witness gives them", "Os agentes que têm os primeiros turnos, tal como o check informa"))]
    schedule: Option<String>,
    #[command(flatten)]
    pub(super) result: FormatOption,
    #[command(flatten)]
    limits: LimitOptions,
}

fn coins(text: &str) -> Result<Coins, &'static str> {
    text.parse().map_err(|_| say!("a coin is 0 or 1", "uma moeda é 0 ou 1"))
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let lang = console.lang;
    let program = arguments.program.read()?;
    let script = arguments.coins.clone().map(|coins| Script {
        coins,
        ..Script::default()
    });
    let tosses = script.as_ref().map_or(Tosses::Seeded(arguments.seed), Tosses::Scripted);
    let controller = match arguments.inputs {
        Some(_) => Some(program.controller()?.ok_or_else(|| not_reactive(&program))?),
        None if arguments.schedule.is_some() => None,
        None => arguments.maps.controller(&program)?,
    };
    if let Some(controller) = &controller {
        return converse(
            arguments,
            console,
            ControllerTask {
                program: &program,
                controller,
            },
            &tosses,
        );
    }
    let setting = arguments.maps.read_one(&program, Goals::Read)?;
    setting.refuse_family()?;
    let (task, world) = (setting.task(&program)?, &setting.world);
    let limits = arguments.limits.over(Limits::default());
    let trace = match &arguments.schedule {
        Some(schedule) => {
            let names: Vec<_> = schedule.split([',', ' ']).filter(|name| !name.is_empty()).collect();
            let script = task
                .scheduled(&names, limits)
                .map_err(|problem| problem.in_file("--schedule"))?;
            task.run(&Tosses::Scripted(&script), MOST_EVENTS, limits)
        }
        None => task.run(&tosses, MOST_EVENTS, limits),
    };
    let warnings: Vec<_> = program.warnings().iter().chain(setting.warnings()).cloned().collect();

    let exit = Exit::from(trace.outcome);
    if arguments.result.format == Format::Json {
        console.print_json(json::run(lang, &program, world.name(), world.frame, &trace, &warnings));
        return Ok(exit);
    }
    let outcome = ending::run_summary(lang, &trace, task.goal.is_some());
    let start = tr!(
        lang,
        "The robot starts {}.",
        "O robô começa {}.",
        place::pose(lang, world.frame, &world.start)
    );
    let is_plain = console.style.is_plain;
    let mut facts = Vec::new();
    if is_plain {
        facts.push(Fact::Sentence(outcome.clone()));
    }
    facts.extend(setting.origin(lang, &program).map(Fact::Sentence));
    let shows_robot = !program.needs_no_robot();
    if shows_robot {
        facts.push(Fact::Sentence(start));
    }
    facts.extend(narration::story(lang, world.frame, &trace, program.source()));
    facts.extend(narration::printed(lang, &trace.printed));
    if !is_plain {
        facts.push(Fact::Sentence(outcome));
    }
    facts.extend(ending::conclusion(lang, world.frame, &trace, &program));
    facts.extend(caveat::assumed(lang, trace.assumes));
    if script.is_none() && !trace.coins.0.is_empty() {
        let (coins, seed) = (shortened(&trace.coins.to_string(), 200), arguments.seed);
        facts.push(Fact::Sentence(tr!(
            lang,
            "With --seed {seed}, the coins fell {coins}.",
            "Com --seed {seed}, as moedas deram {coins}."
        )));
    }
    if shows_robot {
        facts.extend(picture::final_map(lang, world, &trace));
    }
    let (doubts, others): (Vec<_>, Vec<_>) = warnings.iter().partition(|warning| setting.is_put_in_doubt_by(warning));
    console.diagnose(doubts);
    console.print(&console.style.facts(&facts, ""));
    console.diagnose(others);
    Ok(exit)
}

fn converse(
    arguments: &Arguments,
    console: &Console,
    task: ControllerTask<'_>,
    tosses: &Tosses<'_>,
) -> Result<Exit, Diagnostic> {
    let inputs = signals::inputs(
        arguments.inputs.as_deref().unwrap_or_default(),
        &task.controller.interface,
    )?;
    let dialogue = task.run(&inputs, tosses, arguments.limits.over(Limits::default()));
    if arguments.result.format == Format::Json {
        console.print_json(json::controller::run(console.lang, task, &dialogue));
    } else {
        console.print(
            &console
                .style
                .facts(&controller::dialogue(console.lang, task, &dialogue), ""),
        );
        console.diagnose(task.program.warnings());
    }
    Ok(dialogue.outcome().into())
}
