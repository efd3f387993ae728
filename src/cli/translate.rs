//! `robo2csp translate`.

use std::path::PathBuf;

use super::console::Console;
use super::help::say;
use super::inputs::{Goals, MapOptions, ProgramFile, Setting};
use super::questions::QuestionOptions;
use super::{Exit, files};
use crate::text::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    maps: MapOptions,
    #[arg(short, long, value_name = say!("FILE", "ARQUIVO"), help = say!("Write the model here, and not to the screen", "Grava o modelo aqui, e não na tela"))]
    output: Option<PathBuf>,
    #[command(flatten)]
    questions: QuestionOptions,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let program = arguments.program.read()?;
    let questions = arguments.questions.read()?;
    let (open, setting) = match arguments.maps.controller(&program)? {
        Some(controller) => (questions.model_of_controller(&program, &controller)?, None),
        None => {
            let setting = arguments.maps.read_one(&program, Goals::Read)?;
            let task = setting.task(&program)?;
            (questions.model(task.program, task.world, task.goal)?, Some(setting))
        }
    };
    let inputs = setting
        .iter()
        .flat_map(Setting::files)
        .chain([program.source().name()])
        .chain(questions.script.files());
    match &arguments.output {
        Some(path) => files::write(path, open.script.text(), inputs)?,
        None => console.print(open.script.text()),
    }
    console.diagnose(
        program
            .warnings()
            .iter()
            .chain(setting.iter().flat_map(Setting::warnings)),
    );
    if questions.has_script() {
        console.diagnose(&open.objection());
    }
    Ok(Exit::Pass)
}
