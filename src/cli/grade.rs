//! `robo2csp grade`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::Exit;
use super::console::{Console, Format};
use super::help::say;
use super::inputs::LimitOptions;
use super::results_folder::ResultsFolder;
use crate::files::{Disk, Files};
use crate::grading::{Class, Course, Mark, Plan, Register, Roster, Worksheet};
use crate::report::Style;
use crate::report::grades::bundle::{self, Bundle};
use crate::report::grades::worksheet::Earlier;
use crate::report::grades::{gradescope, json, junit, vpl};
use crate::text::{Diagnostic, FileKind, Problem, Source, phrase};

const USUAL_FOLDER: &str = "results";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum GradeFormat {
    Text,
    Json,
    Junit,
    Vpl,
    Gradescope,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(value_name = say!("EXERCISE", "EXERCÍCIO"), help = say!("A folder of maps with their goals, or a folder of such exercises", "Uma pasta de mapas com seus objetivos, ou uma pasta de exercícios assim"))]
    exercise: PathBuf,
    #[arg(value_name = say!("SUBMISSIONS", "ENTREGAS"))]
    #[arg(help = say!("A folder or a zip file: plain, or from Moodle or Canvas", "Uma pasta ou um arquivo zip: simples, do Moodle ou do Canvas"))]
    submissions: PathBuf,
    #[arg(long, value_name = say!("DIR", "PASTA"))]
    #[arg(help = say!("Write the results here; by default, in the folder results", "Grava os resultados aqui; por padrão, na pasta results"))]
    out: Option<PathBuf>,
    #[arg(long, value_name = say!("FILE", "ARQUIVO"), help = say!("Fill in a copy of this Moodle grading worksheet", "Preenche uma cópia desta planilha de notas do Moodle"))]
    worksheet: Option<PathBuf>,
    #[arg(long, requires = "worksheet")]
    #[arg(help = say!("Replace the grades and comments that the worksheet has already", "Substitui as notas e os comentários que a planilha já tem"))]
    overwrite: bool,
    #[arg(long, value_name = say!("FILE", "ARQUIVO"))]
    #[arg(help = say!("Who is expected: a name on each line, or a CSV with their names", "Quem deve entregar: um nome por linha, ou um CSV com os nomes"))]
    roster: Option<PathBuf>,
    #[arg(long, default_value = "text", value_name = say!("FORMAT", "FORMATO"))]
    #[arg(help = say!(
        "What to print; vpl and gradescope grade one student. Only text writes files without --out",
        "O que imprimir; vpl e gradescope corrigem uma só entrega. Só text grava arquivos sem --out"
    ))]
    format: GradeFormat,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Arguments {
    pub(super) fn error_format(&self) -> Format {
        if self.format == GradeFormat::Json {
            Format::Json
        } else {
            Format::Text
        }
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Exit, Diagnostic> {
    let mut worksheet = arguments.worksheet.as_deref().map(read_worksheet).transpose()?;
    let plan = plan(arguments, worksheet.as_mut())?;
    let inputs: Vec<_> = [&arguments.exercise, &arguments.submissions]
        .into_iter()
        .chain(&arguments.worksheet)
        .chain(&arguments.roster)
        .cloned()
        .collect();
    let out = match &arguments.out {
        Some(named) => Some(named.as_path()),
        None if arguments.format == GradeFormat::Text || worksheet.is_some() => Some(Path::new(USUAL_FOLDER)),
        None => None,
    };
    let folder = out
        .map(|out| ResultsFolder::marked(out, &inputs, &bundle::NAMES))
        .transpose()?;

    let marks = mark_all(&plan, console);
    let course = plan.with_marks(marks);
    let earlier = if arguments.overwrite {
        Earlier::Overwritten
    } else {
        Earlier::Kept
    };
    let reports = Bundle::new(console.lang, &course, worksheet.as_ref(), earlier);
    let mut written = Vec::new();
    if let Some(folder) = folder {
        written = write(&reports, &folder, console.file_style())?;
        folder.publish()?;
    }
    if let (GradeFormat::Text, Some(out)) = (arguments.format, out) {
        console.print(&(reports.summary(console.style) + "\n"));
        for name in written {
            console.say(bundle::purpose(console.lang, name, &out.join(name).to_string_lossy()));
        }
    }
    let warnings = reports.warnings;
    print_for_machines(arguments.format, &course, &warnings, console);
    // JSON has the warnings in it. VPL shows the student all that is printed, and a warning may name a hidden map.
    if ![GradeFormat::Json, GradeFormat::Vpl].contains(&arguments.format) {
        console.diagnose(&warnings);
    }
    // The process ends here, sooner than so many marks could be freed one by one.
    std::mem::forget(course);
    Ok(Exit::Pass)
}

/// Returns the names of what is worth telling of.
fn write(bundle: &Bundle<'_>, folder: &ResultsFolder<'_>, style: Style) -> Result<Vec<&'static str>, Diagnostic> {
    folder.add_folder(bundle::FEEDBACK)?;
    let letters = || {
        let paths = bundle.letter_paths().into_par_iter().enumerate();
        paths.try_for_each(|(place, path)| folder.write(&path, bundle.letter(style, place).as_bytes()))
    };
    let (reports, letters) = rayon::join(|| bundle.reports(style), letters);
    letters?;
    let mut written = Vec::new();
    for report in reports {
        folder.write(report.name, &report.bytes)?;
        written.push(report.name);
    }
    written.retain(|&name| name != bundle::SUMMARY);
    written.insert(1, bundle::FEEDBACK);
    Ok(written)
}

fn read_worksheet(path: &Path) -> Result<Worksheet, Diagnostic> {
    let bytes = (&Disk as &dyn Files).bytes(path, FileKind::Data)?;
    Worksheet::read(&Source::verbatim(&path.to_string_lossy(), &bytes)?)
}

fn plan(arguments: &Arguments, worksheet: Option<&mut Worksheet>) -> Result<Plan, Diagnostic> {
    let mut plan = Plan::of_exercises(&Disk, &arguments.exercise)?;
    for exercise in &mut plan.exercises {
        exercise.limits = arguments.limits.over(exercise.limits);
    }
    let has_one_student = matches!(arguments.format, GradeFormat::Vpl | GradeFormat::Gradescope);
    if has_one_student && plan.is_course {
        let message = phrase!(
            "This is a folder of exercises, and VPL and Gradescope take just one.",
            "Esta é uma pasta de exercícios, e o VPL e o Gradescope aceitam só um."
        );
        return Err(Problem::new("no-maps", message).at_path(&arguments.exercise));
    }
    let read_roster = |path| Roster::read(&Source::read(&Disk, path, FileKind::Data)?);
    let roster = match arguments.roster.as_deref() {
        Some(path) if !has_one_student => Some(read_roster(path)?),
        _ => None,
    };
    let register = Register {
        roster: roster.as_ref(),
        worksheet,
        has_one_student,
    };
    plan.collect(&Disk, &arguments.submissions, register)?;
    Ok(plan)
}

fn print_for_machines(format: GradeFormat, course: &Course, warnings: &[Diagnostic], console: &Console) {
    let (lang, style) = (console.lang, console.file_style());
    let first @ Class { exercise, marks, .. } = &course.classes[0];
    match format {
        GradeFormat::Text => {}
        GradeFormat::Json if course.is_course => console.print_json(json::course(lang, course, warnings)),
        GradeFormat::Json => console.print_json(json::class(lang, first, warnings)),
        GradeFormat::Junit => console.print(&junit::report(style, course)),
        GradeFormat::Gradescope => console.print(&gradescope::report(style, exercise, &marks[0])),
        GradeFormat::Vpl => {
            let bound = |name| {
                std::env::var(name)
                    .ok()
                    .and_then(|value| value.trim().parse().ok())
                    .filter(|bound: &f64| bound.is_finite())
            };
            let scale = bound("VPL_GRADEMIN").unwrap_or(0.0)..=bound("VPL_GRADEMAX").unwrap_or(exercise.max_grade);
            console.print(&vpl::report(style, exercise, &marks[0], &scale));
        }
    }
}

fn mark_all(plan: &Plan, console: &Console) -> Vec<Mark> {
    let pieces = plan.pieces();
    let is_shown = std::io::stderr().is_terminal() && !console.style.is_plain;
    let bar = if is_shown {
        ProgressBar::new(pieces.len() as u64)
    } else {
        ProgressBar::hidden()
    };
    bar.set_style(
        ProgressStyle::with_template("{bar:40} {pos}/{len}").unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let marks = pieces
        .into_par_iter()
        .with_max_len(1)
        .map(|piece| {
            let mark = plan.mark(&Disk, piece);
            bar.inc(1);
            mark
        })
        .collect();
    bar.finish_and_clear();
    marks
}
