//! Draws a fuzzy controller: its membership functions, and its control surface.

use std::fmt::Write;

use askama::Template;

use crate::engine::{READINGS, Surface, Task};
use crate::language::charts::{FULL_DEGREE, FuzzyInput, Singleton};
use crate::report::wording::charts as words;
use crate::text::words::sentence;
use crate::text::{Lang, tr};

/// The plot is so many units wide.
const WIDTH: usize = 2 * READINGS;
/// How many shades a surface has, and how many looks a curve. The style sheet has a class for each.
const SHADES: i32 = 8;
const STROKES: usize = 6;

#[derive(Template)]
#[template(path = "chart.html")]
pub(super) struct Chart {
    title: String,
    height: usize,
    across: Ruler,
    upward: Ruler,
    shapes: Vec<Shape>,
    sentences: Vec<String>,
}

impl askama::filters::HtmlSafe for Chart {}

struct Ruler {
    name: String,
    low: i32,
    high: i32,
}

struct Shape {
    class: String,
    /// For the legend.
    name: String,
    path: String,
}

/// None, unless the program is a fuzzy controller. The surface is that on the task's map.
pub(super) fn charts(lang: Lang, task: Task<'_>) -> Vec<Chart> {
    let Some(read) = task.program.language().front_end().charts else {
        return Vec::new();
    };
    let (fuzzy, mut charts) = (read(task.program.source()), Vec::new());
    if let Some(surface) = task.sweep(fuzzy.inputs.len(), &fuzzy.outputs) {
        let outputs = fuzzy.outputs.iter().enumerate();
        charts.extend(outputs.map(|(output, name)| of_surface(lang, &surface, output, name)));
    }
    let inputs = fuzzy.inputs.iter().filter(|input| !input.sets.is_empty());
    charts.extend(inputs.map(|input| of_input(lang, input)));
    if !fuzzy.singletons.is_empty() {
        charts.push(of_singletons(lang, &fuzzy.singletons));
    }
    charts
}

impl Ruler {
    fn over(name: &str, values: impl Iterator<Item = i32> + Clone) -> Self {
        Self {
            name: sentence(name).trim_end_matches('.').to_owned(),
            low: values.clone().min().unwrap_or(0),
            high: values.max().unwrap_or(0),
        }
    }

    fn of_degrees(lang: Lang) -> Self {
        Self::over(lang.pick("degree", "grau"), [0, FULL_DEGREE.into()].into_iter())
    }

    fn place(&self, value: i32, length: usize) -> f64 {
        f64::from(value - self.low) * length as f64 / f64::from((self.high - self.low).max(1))
    }
}

impl Chart {
    fn new(title: String, across: Ruler, upward: Ruler, sentences: Vec<String>) -> Self {
        Self {
            title,
            height: WIDTH / 3,
            across,
            upward,
            shapes: Vec::new(),
            sentences,
        }
    }

    /// The line has a gap at each `None`.
    fn add_curve(&mut self, name: &str, points: impl Iterator<Item = Option<[i32; 2]>>) {
        let (mut path, mut is_joined) = (String::new(), false);
        for point in points {
            if let Some([x, y]) = point {
                let (x, y) = (
                    self.across.place(x, WIDTH),
                    self.height as f64 - self.upward.place(y, self.height),
                );
                let _ = write!(path, "{}{x:.1} {y:.1}h0", if is_joined { 'L' } else { 'M' });
            }
            is_joined = point.is_some();
        }
        self.shapes.push(Shape {
            class: format!("curve c{}", self.shapes.len() % STROKES),
            name: name.to_owned(),
            path,
        });
    }

    /// Fills the points that are chosen. Each reading of the first axis is a column, of so many `rows`.
    fn add_area(&mut self, class: String, name: String, rows: usize, is_chosen: impl Fn(usize) -> bool) {
        let (mut path, wide, tall) = (String::new(), WIDTH / READINGS, self.height / rows);
        for column in 0..READINGS {
            let chosen: Vec<_> = (0..rows).map(|row| is_chosen(column * rows + row)).collect();
            let mut bottom = self.height;
            for run in chosen.chunk_by(|one, next| one == next) {
                let length = run.len() * tall;
                bottom -= length;
                if run[0] {
                    let _ = write!(path, "M{} {bottom}h{wide}v{length}h-{wide}z", column * wide);
                }
            }
        }
        if !path.is_empty() {
            self.shapes.push(Shape { class, name, path });
        }
    }
}

fn of_input(lang: Lang, input: &FuzzyInput) -> Chart {
    let title = tr!(lang, "The sets of {}", "Os conjuntos de {}", input.name);
    let across = Ruler::over(&input.name, 0..input.sets[0].degrees.len() as i32);
    let mut chart = Chart::new(title, across, Ruler::of_degrees(lang), words::input(lang, input));
    for set in &input.sets {
        let points = (0..)
            .zip(&set.degrees)
            .map(|(reading, &degree)| Some([reading, degree.into()]));
        chart.add_curve(&set.name, points);
    }
    chart
}

fn of_singletons(lang: Lang, singletons: &[Singleton]) -> Chart {
    let title = tr!(lang, "The sets of the outputs", "Os conjuntos das saídas");
    let across = Ruler::over(lang.pick("value", "valor"), singletons.iter().map(|it| it.value));
    let sentences = vec![words::singletons(lang, singletons)];
    let mut chart = Chart::new(title, across, Ruler::of_degrees(lang), sentences);
    for Singleton { name, value } in singletons {
        chart.add_curve(
            name,
            [0, FULL_DEGREE].into_iter().map(|degree| Some([*value, degree.into()])),
        );
    }
    chart
}

fn of_surface(lang: Lang, surface: &Surface, output: usize, name: &str) -> Chart {
    let title = tr!(
        lang,
        "The control surface of {name}",
        "A superfície de controle de {name}"
    );
    let answer = |point: usize| surface.answer(point, output);
    let answers = Ruler::over(name, (0..surface.points.len()).filter_map(answer));
    let ruler = |axis| Ruler::over(&words::axis(lang, surface, axis), 0..READINGS as i32);
    let sentences = words::surface(lang, surface, output, name);
    let rows = surface.points.len() / READINGS;
    let mut chart;
    if rows == 1 {
        chart = Chart::new(title, ruler(0), answers, sentences);
        chart.add_curve(name, (0..READINGS).map(|point| Some([point as i32, answer(point)?])));
    } else {
        chart = Chart::new(title, ruler(0), ruler(1), sentences);
        chart.height = WIDTH;
        let step = (answers.high - answers.low) / SHADES + 1;
        for shade in 0..SHADES {
            let low = answers.low + shade * step;
            let high = (low + step - 1).min(answers.high);
            let name = if low == high {
                low.to_string()
            } else {
                tr!(lang, "{low} to {high}", "{low} a {high}")
            };
            chart.add_area(format!("area s{shade}"), name, rows, |point| {
                answer(point).is_some_and(|answer| (low..=high).contains(&answer))
            });
        }
    }
    let fails = tr!(lang, "fails", "falha");
    chart.add_area("area failing".to_owned(), fails, rows, |point| answer(point).is_none());
    chart
}
