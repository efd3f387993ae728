//! `robo2csp automaton`.

use super::Exit;
use super::console::{Console, Format};
use super::help::say;
use super::inputs::{ProgramFile, not_reactive};
use crate::report::automaton;
use crate::text::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    Text,
    Json,
    Dot,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    program: ProgramFile,
    #[arg(long, default_value = "text", value_name = say!("FORMAT", "FORMATO"), help = say!("The form of the result", "A forma do resultado"))]
    format: Form,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let errors = if arguments.format == Form::Json {
        Format::Json
    } else {
        Format::Text
    };
    errors.reporting(console, || {
        let program = arguments.program.read()?;
        let reactive = program
            .language()
            .front_end()
            .reactive
            .as_ref()
            .ok_or_else(|| not_reactive(&program))?;
        let automaton = (reactive.automaton)(program.source())?;
        match arguments.format {
            Form::Text => console.print(&automaton::text(console.lang, &automaton)),
            Form::Json => console.print_json(&automaton),
            Form::Dot => console.print(&automaton::dot(&automaton)),
        }
        console.diagnose(program.warnings());
        Ok(Exit::Pass)
    })
}
