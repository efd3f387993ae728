//! Where words go: results to standard output, diagnostics to standard error.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use serde::Serialize;
use serde_json::json;

use super::Exit;
use super::help::say;
use crate::report::{Account, Fact, Style, json};
use crate::text::{Diagnostic, Lang};

pub(super) struct Console {
    pub(super) lang: Lang,
    pub(super) style: Style,
    error_style: Style,
    has_lost_output: Cell<bool>,
}

impl Console {
    pub(super) fn new(lang: Lang, is_plain: bool) -> Self {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0");
        let is_plain = is_plain || is_set("ROBO2CSP_PLAIN");
        let wants_colour =
            !is_plain && !is_set("NO_COLOR") && std::env::var_os("TERM").is_some_and(|terminal| terminal != "dumb");
        let style = |is_terminal: bool| Style {
            lang,
            is_plain,
            has_colour: wants_colour && is_terminal,
        };
        Self {
            lang,
            style: style(io::stdout().is_terminal()),
            error_style: style(io::stderr().is_terminal()),
            has_lost_output: Cell::new(false),
        }
    }

    /// The style for text that goes to a file or a platform.
    pub(super) fn file_style(&self) -> Style {
        Style {
            has_colour: false,
            ..self.style
        }
    }

    pub(super) fn print(&self, text: &str) {
        let mut output = io::stdout().lock();
        // A reader that has seen enough, such as `head`, is no error.
        if let Err(error) = output.write_all(text.as_bytes()).and_then(|()| output.flush())
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.has_lost_output.set(true);
            self.diagnose([&Diagnostic::unwritable(Path::new("stdout"), &error)]);
        }
    }

    pub(super) fn has_lost_output(&self) -> bool {
        self.has_lost_output.get()
    }

    pub(super) fn say(&self, sentence: String) {
        self.print(&self.style.facts(&[Fact::Sentence(sentence)], ""));
    }

    pub(super) fn print_json(&self, body: impl Serialize) {
        self.print(&json::to_text(body));
    }

    /// Shows the verdict behind an error.
    pub(super) fn explain(&self, account: &Account) {
        let _ = io::stderr().write_all(self.error_style.account(account).as_bytes());
    }

    pub(super) fn diagnose<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        for diagnostic in diagnostics {
            // If even this cannot be written, there is nowhere left to say so.
            let _ = io::stderr().write_all(self.error_style.diagnostic(diagnostic).as_bytes());
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
pub(super) struct FormatOption {
    #[arg(long, default_value = "text", value_name = say!("FORMAT", "FORMATO"), help = say!("The form of the result", "A forma do resultado"))]
    pub(super) format: Format,
}

impl Format {
    /// Runs `command`. A script that asked for JSON gets JSON even for bad input.
    pub(super) fn reporting(
        self,
        console: &Console,
        command: impl FnOnce() -> Result<Exit, Diagnostic>,
    ) -> Result<Exit, Diagnostic> {
        command().or_else(|error| {
            if self == Self::Text {
                return Err(error);
            }
            console.print_json(json!({ "diagnostics": json::diagnostics(console.lang, [&error]), "results": [] }));
            Ok(Exit::BadInput)
        })
    }
}
