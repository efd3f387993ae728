//! The command line: a file for each subcommand. With `serve`, this is the only code that prints or writes files.

mod automaton;
mod check;
mod check_model;
mod console;
mod describe;
mod equiv;
mod files;
mod generate;
mod goal;
mod grade;
mod help;
mod inputs;
mod map_folders;
mod questions;
mod results_folder;
mod room;
mod run;
#[cfg(feature = "serve")]
mod serve;
mod signals;
mod ticker;
mod translate;

use std::process::ExitCode;

use clap::{FromArgMatches, Parser, Subcommand};

use crate::engine::Outcome;
use crate::text::tr;
use console::Console;
use help::say;

#[derive(Parser)]
#[command(name = "robo2csp", version, arg_required_else_help = true, max_term_width = 110)]
#[command(about = tr!(
    help::lang(),
    "Decides whether a {} program ends and meets its goal, and translates it to CSPm",
    "Decide se um programa {} termina e cumpre seu objetivo, e o traduz para CSPm",
    help::languages()
))]
#[command(after_help = say!(
    "Exit status: 0 all pass, 1 something fails, 2 bad input, 3 something is undecided.",
    "Código de saída: 0 tudo passa, 1 algo falha, 2 entrada inválida, 3 algo ficou indeterminado."
))]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[arg(long, global = true, value_parser = ["en", "pt"], display_order = 100)]
    #[arg(help = say!("The language of messages; by default, the system's", "O idioma das mensagens; por padrão, o do sistema"))]
    lang: Option<String>,
    #[arg(long, global = true, display_order = 100)]
    #[arg(help = say!(
        "For screen readers and braille: one short fact a line, no drawings. Or set ROBO2CSP_PLAIN=1",
        "Para leitor de tela e braille: um fato curto por linha, sem desenhos. Ou defina ROBO2CSP_PLAIN=1"
    ))]
    plain: bool,
}

#[derive(Subcommand)]
enum Command {
    #[command(about = say!("Decide whether a program ends and meets its goal", "Decide se um programa termina e cumpre seu objetivo"))]
    Check(check::Arguments),
    #[command(about = say!("Tell one run of a program, step by step", "Narra uma execução de um programa, passo a passo"))]
    Run(run::Arguments),
    #[command(about = say!("Tell in words what a map or world holds", "Diz em palavras o que há em um mapa ou mundo"))]
    Describe(describe::Arguments),
    #[command(about = say!("Write a goal from your own solution", "Escreve um objetivo a partir da sua solução"))]
    Goal(goal::Arguments),
    #[command(about = say!("Grade a class, from a folder or a zip file", "Corrige uma turma, a partir de uma pasta ou de um arquivo zip"))]
    Grade(grade::Arguments),
    #[command(about = say!("Run a site where a class hands in its programs", "Abre um site em que a turma entrega seus programas"))]
    #[cfg(feature = "serve")]
    Serve(serve::Arguments),
    #[command(about = say!("Decide whether two programs behave alike", "Decide se dois programas se comportam do mesmo jeito"))]
    Equiv(equiv::Arguments),
    #[command(about = say!("Write a program and its map as a CSPm model", "Escreve um programa e seu mapa como um modelo CSPm"))]
    Translate(translate::Arguments),
    #[command(about = say!("Write a controller as a Mealy automaton", "Escreve um controlador como um autômato de Mealy"))]
    Automaton(automaton::Arguments),
    #[command(about = say!("Check the assertions of a sequential CSPm file", "Verifica as asserções de um arquivo CSPm sequencial"))]
    CheckModel(check_model::Arguments),
    #[command(about = say!("Generate programs from a grammar", "Gera programas a partir de uma gramática"))]
    Gen(generate::Arguments),
    #[command(about = say!("Print the script that completes commands in a shell", "Imprime o script que completa comandos em um shell"))]
    Completions {
        #[arg(help = say!("The shell", "O shell"))]
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Pass = 0,
    Fail = 1,
    BadInput = 2,
    Undecided = 3,
}

impl From<Outcome> for Exit {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Pass => Self::Pass,
            Outcome::Fail => Self::Fail,
            Outcome::Unknown => Self::Undecided,
        }
    }
}

/// Runs the `robo2csp` command with this process's arguments, and returns its exit status.
pub fn run_command_line() -> ExitCode {
    let parsed = help::command::<Arguments>()
        .try_get_matches()
        .and_then(|matches| Arguments::from_arg_matches(&matches));
    let arguments = match parsed {
        Ok(arguments) => arguments,
        Err(error) => return help::report(&error),
    };
    let console = Console::new(help::lang(), arguments.plain);
    let exit = match &arguments.command {
        Command::Check(arguments) => Ok(check::run(arguments, &console)),
        Command::Run(arguments) => arguments
            .result
            .format
            .reporting(&console, || run::run(arguments, &console)),
        Command::Describe(arguments) => arguments
            .result
            .format
            .reporting(&console, || describe::run(arguments, &console)),
        Command::Goal(arguments) => arguments
            .result
            .format
            .reporting(&console, || goal::run(arguments, &console)),
        Command::Grade(arguments) => arguments
            .error_format()
            .reporting(&console, || grade::run(arguments, &console)),
        #[cfg(feature = "serve")]
        Command::Serve(arguments) => serve::run(arguments, &console),
        Command::Equiv(arguments) => arguments
            .result
            .format
            .reporting(&console, || equiv::run(arguments, &console)),
        Command::Automaton(arguments) => automaton::run(arguments, &console),
        Command::Translate(arguments) => translate::run(arguments, &console),
        Command::CheckModel(arguments) => arguments
            .result
            .format
            .reporting(&console, || check_model::run(arguments, &console)),
        Command::Gen(arguments) => arguments
            .result
            .format
            .reporting(&console, || generate::run(arguments, &console)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut help::command::<Arguments>(), "robo2csp", &mut script);
            console.print(&String::from_utf8_lossy(&script));
            Ok(Exit::Pass)
        }
    };
    let exit = exit.unwrap_or_else(|error| {
        console.diagnose([&error]);
        Exit::BadInput
    });
    ExitCode::from(if console.has_lost_output() {
        Exit::BadInput
    } else {
        exit
    } as u8)
}
