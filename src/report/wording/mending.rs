//! The one thing to mend first.

use super::caveat::limit;
use super::ending::no_way_out;
use super::endless::{cause, repeated_lines};
use super::error::what_failed;
use super::goal::GoalWording;
use super::supposition::suppositions;
use crate::engine::{Ending, RunError, Verdict};
use crate::program::Program;
use crate::text::words::{joined, sentence};
use crate::text::{Diagnostic, Lang, Line, tr};

pub(crate) struct Mending {
    pub(crate) words: String,
    /// Where in the program to look.
    pub(crate) line: Option<Line>,
}

pub(crate) fn of_mistake(lang: Lang, mistake: &Diagnostic) -> Mending {
    let (line, advice) = (mistake.position().map(|at| Line(at.line)), advice(lang, mistake));
    let words = match line {
        Some(line) => tr!(lang, "Line {line}: {advice}", "Linha {line}: {advice}"),
        None => advice,
    };
    Mending { words, line }
}

/// With the name of the file, where it has one.
pub(crate) fn in_its_file(lang: Lang, mistake: &Diagnostic) -> String {
    match (mistake.file(), of_mistake(lang, mistake).words) {
        ("", words) => words,
        (file, words) => format!("{file}: {words}"),
    }
}

/// What is wrong, and how to put it right.
pub(crate) fn advice(lang: Lang, mistake: &Diagnostic) -> String {
    joined(std::iter::once(mistake.message(lang)).chain(mistake.help(lang)), " ")
}

/// A warning on the line of a run's error may know its cause.
pub(crate) fn error_advice(lang: Lang, error: &RunError, program: &Program) -> String {
    let foresaw_it = |warning: &&Diagnostic| warning.position().is_some_and(|at| at.line == error.line.0);
    let help = program.warnings().iter().find(foresaw_it).and_then(|it| it.help(lang));
    joined(
        std::iter::once(sentence(&what_failed(lang, error)).as_str()).chain(help),
        " ",
    )
}

/// `None` where there is nothing to mend.
pub(crate) fn of_verdict(lang: Lang, verdict: &Verdict, program: &Program) -> Option<Mending> {
    let Some(witness) = &verdict.witness else {
        let words = limit(lang, verdict.limit().filter(|it| !it.can_be_raised)?);
        return Some(Mending { words, line: None });
    };
    let trace = &witness.trace;
    let mut sentences = suppositions(lang, trace);
    match (&trace.ending, trace.misses.first()) {
        (Ending::Error(error), _) => {
            let (line, advice) = (error.line, error_advice(lang, error, program));
            sentences.push(tr!(lang, "Line {line}: {advice}", "Linha {line}: {advice}"));
        }
        (_, Some(miss)) => {
            let wording = GoalWording {
                lang,
                frame: verdict.frame,
                language: program.language(),
            };
            sentences.push(wording.contrast(miss.unmet.parts().first()?));
            sentences.extend(miss.hint.as_deref().map(sentence));
        }
        (Ending::Endless(endless), _) if !endless.lines.is_empty() => {
            sentences.extend([repeated_lines(lang, endless), cause(lang, endless)]);
        }
        (Ending::NoWayOut, _) => sentences.push(no_way_out(lang)),
        _ => {}
    }
    let (words, line) = (sentences.join(" "), trace.ending.line());
    (!words.is_empty()).then_some(Mending { words, line })
}
