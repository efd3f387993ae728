//! A fuzzy controller's charts, in words.

use std::collections::BTreeMap;

use super::error::run_error;
use crate::engine::{Response, Surface};
use crate::language::charts::{FuzzyInput, FuzzySet, Singleton};
use crate::text::words::{grouped, list};
use crate::text::{Lang, tr};

const MOST_FAILURES_TOLD: usize = 6;

pub(crate) fn input(lang: Lang, FuzzyInput { name, low, high, sets }: &FuzzyInput) -> Vec<String> {
    let last = sets.first().map_or(0, |set| set.degrees.len().saturating_sub(1));
    let scale = tr!(
        lang,
        "The readings of {name} go from 0 to {last}, and stand for {low} to {high}.",
        "As leituras de {name} vão de 0 a {last}, e representam de {low} a {high}."
    );
    std::iter::once(scale)
        .chain(sets.iter().map(|it| set(lang, it)))
        .collect()
}

fn set(lang: Lang, FuzzySet { name, degrees }: &FuzzySet) -> String {
    let peak = degrees.iter().copied().max().unwrap_or(0);
    if peak == 0 {
        return tr!(
            lang,
            "{name} holds for no reading.",
            "{name} não vale para nenhuma leitura."
        );
    }
    let reaching = |least: u8| {
        let first = degrees.iter().position(|&degree| degree >= least).unwrap_or(0);
        span(
            lang,
            first,
            degrees.iter().rposition(|&degree| degree >= least).unwrap_or(0),
        )
    };
    let (some, most) = (reaching(1), reaching(peak));
    tr!(
        lang,
        "{name} holds for {some}, and has its highest degree, {peak}, for {most}.",
        "{name} vale para {some}, e tem seu maior grau, {peak}, para {most}."
    )
}

fn span(lang: Lang, first: usize, last: usize) -> String {
    if first == last {
        first.to_string()
    } else {
        tr!(lang, "{first} to {last}", "{first} a {last}")
    }
}

pub(crate) fn singletons(lang: Lang, singletons: &[Singleton]) -> String {
    let each = singletons
        .iter()
        .map(|Singleton { name, value }| tr!(lang, "{name} is {value}", "{name} é {value}"));
    list(lang, each) + "."
}

pub(crate) fn axis(lang: Lang, surface: &Surface, axis: usize) -> String {
    match &surface.axes[axis].name {
        Some(name) if surface.axes[axis].is_scaled => tr!(lang, "the byte for {name}", "o byte de {name}"),
        Some(name) => name.clone(),
        None => tr!(lang, "reading {}", "a leitura {}", axis + 1),
    }
}

fn place(lang: Lang, surface: &Surface, point: usize) -> String {
    let readings = surface.readings(point).into_iter().enumerate();
    list(
        lang,
        readings.map(|(place, value)| tr!(lang, "{} is {value}", "{} é {value}", axis(lang, surface, place))),
    )
}

pub(crate) fn surface(lang: Lang, surface: &Surface, output: usize, name: &str) -> Vec<String> {
    let (mut sentences, total) = (Vec::new(), grouped(lang, surface.points.len()));
    let answers = || (0..surface.points.len()).filter_map(|point| Some((surface.answer(point, output)?, point)));
    let highest = answers().min_by_key(|&(answer, _)| -answer);
    if let (Some((low, at_low)), Some((high, at_high))) = (answers().min(), highest) {
        let (at_low, at_high) = (place(lang, surface, at_low), place(lang, surface, at_high));
        sentences.push(tr!(
            lang,
            "At its lowest {name} is {low}, as when {at_low}. At its highest it is {high}, as when {at_high}.",
            "O menor valor de {name} é {low}, como quando {at_low}. O maior é {high}, como quando {at_high}."
        ));
    }
    let mut failures = BTreeMap::<_, Vec<_>>::new();
    for (point, &response) in surface.points.iter().enumerate() {
        if response != Response::Answers {
            failures.entry(response).or_default().push(point);
        }
    }
    let failing = grouped(lang, failures.values().map(Vec::len).sum::<usize>());
    sentences.push(if failures.is_empty() {
        tr!(
            lang,
            "None of the {total} inputs fails.",
            "Nenhuma das {total} entradas falha."
        )
    } else {
        tr!(
            lang,
            "Inputs that fail, hatched in red: {failing} of {total}.",
            "Entradas que falham, hachuradas em vermelho: {failing} de {total}."
        )
    });
    let told = failures.iter().take(MOST_FAILURES_TOLD);
    sentences.extend(told.map(|(&response, points)| failure(lang, surface, response, points)));
    sentences
}

fn failure(lang: Lang, surface: &Surface, response: Response, points: &[usize]) -> String {
    let what = match response {
        Response::Fails(error) => run_error(lang, &surface.errors[error]),
        Response::Unfinished => tr!(lang, "No answer comes in time.", "Nenhuma resposta chega a tempo."),
        _ => tr!(lang, "The goal is missed.", "O objetivo não é cumprido."),
    };
    let extent = |place: usize| {
        let values = || points.iter().map(|&point| surface.readings(point)[place]);
        let values = span(lang, values().min().unwrap_or(0), values().max().unwrap_or(0));
        tr!(lang, "{} at {values}", "{} em {values}", axis(lang, surface, place))
    };
    let (count, first) = (grouped(lang, points.len()), place(lang, surface, points[0]));
    let extents = list(lang, (0..surface.axes.len()).map(extent));
    tr!(
        lang,
        "{what} Inputs where that happens: {count}, all with {extents}. In the first, {first}.",
        "{what} Entradas em que isso acontece: {count}, todas com {extents}. Na primeira, {first}."
    )
}
