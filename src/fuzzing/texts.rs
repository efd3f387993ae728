//! Reads a text, and takes it on through the engines and the reports.

use super::{LANGS, is_accepted, style};
use crate::csp::check::{Bounds, Script, Unanswered, with_model};
use crate::engine::{ControllerTask, Options, Task, Tosses, disagreements};
use crate::generate::{self, Strategy};
use crate::report::wording::{controller, describe, narration};
use crate::report::{ReportFormat, automaton};
use crate::{Diagnostic, Engine, Goal, Lang, Limits, Outcome, Program, Source, World};

const ROOM: &str = "paint:\n(w,.,2,3)\nmap:\nAAAAAA\nAg1 *A\nA @A A\nA2  rA\nAAAAAA";
const WALKER: &str = "PF 2 SE DISTANCIA F > 0 ENTAO PF 1 SENAO GD 90 FIM SE FALAR COR azul";
const WANDERER: &str = "paintWhite repeat(3) { if (flipCoin) { forward } else { right pickUp } } show(1)";

fn options() -> Options {
    Options {
        limits: Limits::default().with(Some(20_000), Some(300), Some(200)),
        ..Options::default()
    }
}

fn compiled(name: &str, text: impl AsRef<[u8]>) -> Result<Program, Diagnostic> {
    Program::compile(Source::new(name, text)?, None)
}

fn room() -> Result<World, Diagnostic> {
    World::parse(Source::new("room.map", ROOM)?)
}

/// A program, in the language of that file extension.
pub fn program(extension: &str, bytes: &[u8]) -> bool {
    let read = || {
        let program = compiled(&format!("program.{extension}"), bytes)?;
        judge(Task::new(&program, &room()?, None)?);
        if let Some(controller) = &program.controller()? {
            judge_controller(ControllerTask {
                program: &program,
                controller,
            });
        }
        if let Some(reactive) = &program.language().front_end().reactive {
            automaton::text(Lang::En, &(reactive.automaton)(program.source())?);
        }
        Ok(())
    };
    is_accepted(read())
}

/// A map or a family, with any goal in it.
pub fn map(bytes: &[u8]) -> bool {
    is_accepted(world("a.map", bytes, "a.irobo", WANDERER))
}

/// A Stage world.
pub fn stage(bytes: &[u8]) -> bool {
    is_accepted(world("a.world", bytes, "a.gd", WALKER))
}

fn world(name: &str, bytes: &[u8], program_name: &str, program: &str) -> Result<(), Diagnostic> {
    let world = World::parse(Source::new(name, bytes)?)?;
    describe::world(Lang::En, &world);
    let goal = Goal::within(&world)?;
    judge(Task::new(&compiled(program_name, program)?, &world, goal.as_ref())?);
    Ok(())
}

/// A goal file, or an Academy's `success.json`.
pub fn goal(bytes: &[u8]) -> bool {
    let read = || {
        let world = room()?;
        let goal = Goal::parse(&Source::new("a.goal", bytes)?, &world)?;
        judge(Task::new(&compiled("a.irobo", WANDERER)?, &world, Some(&goal))?);
        Ok(())
    };
    is_accepted(read())
}

/// A CSPm script, with its assertions.
pub fn cspm(bytes: &[u8]) -> bool {
    let Limits { states, steps, .. } = options().limits;
    let read = || {
        let script = Script::of(Source::new("a.csp", bytes)?);
        script.outline()?;
        match with_model(&script, Bounds { states, steps }, |checker| checker.answers()) {
            Err(Unanswered::Refused(refusal)) => Err(refusal),
            _ => Ok(()),
        }
    };
    is_accepted(read())
}

/// A grammar for `gen`.
pub fn ebnf(bytes: &[u8]) -> bool {
    let read = || {
        let grammar = Source::new("a.ebnf", bytes)?;
        for strategy in [Strategy::Productions, Strategy::Random { count: 1, seed: 0 }] {
            generate::sentences(&grammar, strategy, strategy.usual_bounds())?;
        }
        Ok(())
    };
    is_accepted(read())
}

/// The model must be accepted, the engines must agree, and all of it must be put into words.
fn judge(task: Task<'_>) {
    let verdicts = [Engine::Native, Engine::Csp].map(|engine| match task.check(engine, &options()) {
        Ok(verdict) => verdict,
        Err(refusal) => panic!("the model is refused: {refusal}"),
    });
    let differences = disagreements(&verdicts, task.program.code.has_several_runs());
    assert!(differences.is_empty(), "{differences:?}");
    for (verdict, lang) in verdicts.iter().zip(LANGS) {
        for format in [ReportFormat::Text, ReportFormat::Json] {
            crate::report::of_check(task, verdict, format, lang);
        }
    }
    if task.world.family.is_single_map() {
        let trace = task.run(&Tosses::Seeded(0), 100, options().limits);
        let story = narration::story(Lang::En, task.world.frame, &trace, task.program.source());
        style(Lang::En).facts(&story, "");
    }
}

fn judge_controller(task: ControllerTask<'_>) {
    let outcomes = [Engine::Native, Engine::Csp].map(|engine| match task.check(engine, &options()) {
        Ok(verdict) => {
            style(Lang::En).account(&controller::account(Lang::En, task, &verdict));
            verdict.outcome()
        }
        Err(refusal) => panic!("the model is refused: {refusal}"),
    });
    assert!(outcomes[0] == outcomes[1] || outcomes.contains(&Outcome::Unknown));
}
