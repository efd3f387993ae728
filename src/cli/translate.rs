//! `robo2csp translate`.

use std::path::PathBuf;

use super::console::Console;
use super::help::say;
use super::inputs::{Goals, MapOptions, ProgramFile};
use super::{Exit, files};
use crate::csp::emit;
use crate::text::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    maps: MapOptions,
    #[arg(short, long, value_name = say!("FILE", "ARQUIVO"), help = say!("Write the model here, and not to the screen", "Grava o modelo aqui, e não na tela"))]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let program = arguments.program.read()?;
    let setting = arguments.maps.read_one(&program, Goals::Read)?;
    let task = setting.task(&program)?;
    let model = emit::model(task.program, task.world, task.goal).text;
    match &arguments.output {
        Some(path) => files::write(path, &model, setting.files().chain([program.source().name()]))?,
        None => console.print(&model),
    }
    console.diagnose(program.warnings().iter().chain(setting.warnings()));
    Ok(Exit::Pass)
}
