//! What a student is told. Everything that reaches a student comes through here, so a hidden map stays hidden.

use std::ops::RangeInclusive;

use crate::engine::{Outcome, Verdict};
use crate::grading::{Exercise, ExerciseMap, Mark, Standing, Status};
use crate::report::wording::{caveat, verdict};
use crate::report::{Account, Style};
use crate::text::words::{decimal, joined, printable, sentence};
use crate::text::{Diagnostic, Lang, Severity, tr};

/// The name that a student knows each map by.
pub(crate) fn map_names(lang: Lang, exercise: &Exercise) -> Vec<String> {
    let mut hidden = 0_usize;
    let mut names = Vec::new();
    for map in &exercise.maps {
        if map.is_hidden {
            hidden += 1;
            names.push(tr!(lang, "hidden map {hidden}", "mapa oculto {hidden}"));
        } else {
            names.push(map.world.name().to_owned());
        }
    }
    names
}

/// An account for each map. For a hidden one, it gives the verdict and nothing of the map or the run.
pub(crate) fn accounts(lang: Lang, exercise: &Exercise, mark: &Mark) -> Vec<Account> {
    let Some(program) = &mark.program else {
        return Vec::new();
    };
    let maps = exercise.maps.iter().zip(map_names(lang, exercise));
    let account = |((map, subject), result): ((&ExerciseMap, String), &Verdict)| {
        if !map.is_hidden {
            verdict::account(lang, result, program)
        } else {
            Account {
                outcome: result.outcome,
                label: verdict::label(lang, result.outcome),
                subject,
                summary: match result.outcome {
                    Outcome::Pass => tr!(lang, "the program passes on this map", "o programa passa neste mapa"),
                    Outcome::Fail => tr!(
                        lang,
                        "the program does not pass on this map",
                        "o programa não passa neste mapa"
                    ),
                    Outcome::Unknown => tr!(
                        lang,
                        "it is not known whether the program passes on this map",
                        "não se sabe se o programa passa neste mapa"
                    ),
                },
                facts: Vec::new(),
            }
        }
    };
    maps.zip(&mark.verdicts).map(account).collect()
}

/// The grade is put on `scale`.
pub(crate) fn grade_line(lang: Lang, mark: &Mark, scale: &RangeInclusive<f64>) -> String {
    if mark.is_withheld {
        return tr!(
            lang,
            "No grade yet. The teacher will look at this work.",
            "Ainda sem nota. Quem corrige vai olhar este trabalho."
        );
    }
    if mark.is_absent() {
        return tr!(lang, "No grade: nothing was handed in.", "Sem nota: nada foi entregue.");
    }
    let [grade, most] = [mark.on_scale(scale), *scale.end()].map(|number| decimal(lang, number, 2));
    if mark.is_provisional {
        return tr!(
            lang,
            "Grade so far: {grade} of {most}. Part of the work could not be checked; the teacher will look at it.",
            "Nota parcial: {grade} de {most}. Parte do trabalho não pôde ser verificada; quem corrige vai olhar."
        );
    }
    tr!(lang, "Grade: {grade} of {most}.", "Nota: {grade} de {most}.")
}

/// The verdicts, then the diagnostics.
pub(crate) fn body(style: Style, exercise: &Exercise, mark: &Mark) -> String {
    let accounts = accounts(style.lang, exercise, mark)
        .into_iter()
        .map(|account| style.account(&account));
    accounts
        .chain(mark.diagnostics.iter().map(|diagnostic| style.diagnostic(diagnostic)))
        .collect::<Vec<_>>()
        .join("\n")
}

/// A letter about each exercise.
pub(crate) fn letters(style: Style, standing: Standing<'_>) -> String {
    joined(
        standing.work().map(|(exercise, mark)| letter(style, exercise, mark)),
        "\n\n",
    )
}

fn letter(style: Style, exercise: &Exercise, mark: &Mark) -> String {
    let lang = style.lang;
    let [title, student, file] = [&exercise.title, &mark.student.name, &mark.file].map(|text| printable(text));
    let heading = tr!(
        lang,
        "Exercise: {title}\nStudent: {student}\nFile: {file}",
        "Exercício: {title}\nEstudante: {student}\nArquivo: {file}"
    );
    let lateness = if mark.is_late {
        tr!(lang, "\nHanded in late.", "\nEntregue com atraso.")
    } else {
        String::new()
    };
    format!(
        "{}\n{heading}{lateness}\n\n{}",
        grade_line(lang, mark, &exercise.scale()),
        body(style, exercise, mark)
    )
}

/// The main reason for a mark, in one line, by the names that the teacher knows the maps by.
pub(crate) fn reason(lang: Lang, mark: &Mark) -> String {
    let error = mark
        .diagnostics
        .iter()
        .find(|diagnostic| diagnostic.severity() == Severity::Error)
        .filter(|_| mark.status != Status::Missing || mark.is_absent())
        .map(|error| one_line(lang, error));
    let with = |outcome| mark.verdicts.iter().find(|result| result.outcome == outcome);
    let undecided = with(Outcome::Unknown)
        .and_then(|result| Some(format!("{}: {}", result.map, caveat::limit(lang, result.limit()?))));
    let failure =
        with(Outcome::Fail).map(|result| format!("{}: {}", result.map, sentence(&verdict::summary(lang, result))));
    let doubts = mark.doubts().iter().map(|doubt| doubt.message(lang).to_owned());
    printable(&joined(
        [error, undecided, failure].into_iter().flatten().chain(doubts),
        " ",
    ))
}

fn one_line(lang: Lang, diagnostic: &Diagnostic) -> String {
    let message = diagnostic.message(lang);
    diagnostic.position().map_or_else(
        || message.to_owned(),
        |at| tr!(lang, "Line {}: {message}", "Linha {}: {message}", at.line),
    )
}
