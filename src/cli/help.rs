//! Help and usage errors, in the user's language. That has to be known before the arguments are parsed.

use std::process::ExitCode;
use std::sync::LazyLock;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, Command, CommandFactory};

use crate::language::Language;
use crate::text::Lang;
use crate::text::words::printable;

/// A piece of help text. Both wordings are required.
macro_rules! say {
    ($english:literal, $portuguese:literal) => {
        $crate::cli::help::lang().pick($english, $portuguese)
    };
}
pub(super) use say;

pub(super) fn lang() -> Lang {
    static LANG: LazyLock<Lang> = LazyLock::new(|| {
        let arguments: Vec<_> = std::env::args_os()
            .map(|argument| argument.to_string_lossy().into_owned())
            .take_while(|it| it != "--")
            .collect();
        let spaced = arguments
            .windows(2)
            .rfind(|pair| pair[0] == "--lang")
            .map(|pair| pair[1].as_str());
        let chosen = spaced.or_else(|| arguments.iter().find_map(|argument| argument.strip_prefix("--lang=")));
        chosen
            .map(str::to_owned)
            .or_else(sys_locale::get_locale)
            .map_or(Lang::En, |locale| Lang::from_locale(&locale))
    });
    *LANG
}

/// The names of the languages that programs can be in.
pub(super) fn languages() -> String {
    Language::either(lang(), Language::all())
}

pub(super) fn command<Arguments: CommandFactory>() -> Command {
    let help = Arg::new("help")
        .short('h')
        .long("help")
        .action(ArgAction::Help)
        .global(true)
        .display_order(101);
    let version = Arg::new("version")
        .short('V')
        .long("version")
        .action(ArgAction::Version)
        .display_order(101);
    let command = Arguments::command()
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(help.help(say!("Print this help", "Mostra esta ajuda")))
        .arg(version.help(say!("Print the version", "Mostra a versão")));
    if lang() == Lang::En {
        command
    } else {
        in_portuguese(command.disable_help_subcommand(true)).mut_subcommands(in_portuguese)
    }
}

/// Translates the words that clap adds by itself.
fn in_portuguese(command: Command) -> Command {
    let template = "{about-with-newline}\nUso: {usage}\n\n{all-args}{after-help}";
    command
        .help_template(template)
        .subcommand_help_heading("Comandos")
        .subcommand_value_name("COMANDO")
        .mut_args(|argument| {
            let choices: Vec<_> = argument
                .get_possible_values()
                .iter()
                .map(|value| value.get_name().to_owned())
                .collect();
            let takes_values = argument.get_action().takes_values();
            let mut help = argument.get_help().map(ToString::to_string).unwrap_or_default();
            if takes_values && !choices.is_empty() {
                help += &format!(" [valores: {}]", choices.join(", "));
            }
            if let Some(value) = argument.get_default_values().first() {
                help += &format!(" [padrão: {}]", value.to_string_lossy());
            }
            let heading = if argument.is_positional() {
                "Argumentos"
            } else {
                "Opções"
            };
            let argument = argument.help(help).help_heading(heading);
            if takes_values {
                argument.hide_possible_values(true).hide_default_value(true)
            } else {
                argument
            }
        })
}

/// Prints the help, the version or the usage error that parsing ended with.
pub(super) fn report(error: &clap::Error) -> ExitCode {
    match in_own_words(error) {
        Some(words) if lang() == Lang::Pt => eprintln!("erro: {}\nPara ver as opções, use --help.", printable(&words)),
        _ => {
            let _ = error.print();
        }
    }
    ExitCode::from(error.exit_code() as u8)
}

fn in_own_words(error: &clap::Error) -> Option<String> {
    let part = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (argument, value) = (part(ContextKind::InvalidArg), part(ContextKind::InvalidValue));
    let words = match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            return None;
        }
        ErrorKind::InvalidValue if value.is_empty() => format!("falta o valor de {argument}."),
        ErrorKind::InvalidValue => {
            format!(
                "\"{value}\" não serve para {argument}. Os valores são: {}.",
                part(ContextKind::ValidValue)
            )
        }
        ErrorKind::ValueValidation => format!("\"{value}\" não serve para {argument}."),
        ErrorKind::UnknownArgument => format!("o argumento \"{argument}\" não existe aqui."),
        ErrorKind::InvalidSubcommand => format!("o comando \"{}\" não existe.", part(ContextKind::InvalidSubcommand)),
        ErrorKind::MissingRequiredArgument => format!("falta informar {argument}."),
        ErrorKind::MissingSubcommand => "falta o comando.".to_owned(),
        ErrorKind::ArgumentConflict => {
            format!(
                "{argument} não pode ser usado junto com {}.",
                part(ContextKind::PriorArg)
            )
        }
        _ => format!("os argumentos não estão certos. {argument}"),
    };
    let suggestion = [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand]
        .map(part)
        .concat();
    Some(if suggestion.is_empty() {
        words
    } else {
        format!("{words} Você quis dizer {suggestion}?")
    })
}
