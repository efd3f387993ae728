//! Puts a map's paint strokes and extras on its grid, and warns of what has no effect.

use rustc_hash::FxHashSet;

use super::map_file::{Extra, MOST_WARNINGS, MapFile};
use super::{Cell, Grid, Ground, Mark};
use crate::text::words::{closest, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};

const TREES: [&str; 2] = ["tree", "palm"];
const SCENERY: [&str; 3] = ["disco", "hbridge", "vbridge"];

pub(super) fn decorate(
    grid: &mut Grid,
    file: &MapFile<'_>,
    starts: &FxHashSet<Cell>,
    source: &Source,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::from_iter(paint(grid, file, source));
    for extra in &file.extras {
        let is_among = |names: &[&str]| names.iter().any(|name| extra.name.eq_ignore_ascii_case(name));
        let problem = if is_among(&TREES) {
            plant(grid, extra.cell.moved(1, 1), starts)
        } else if is_among(&SCENERY) || warnings.len() >= MOST_WARNINGS {
            None
        } else {
            Some(unknown(extra))
        };
        if let Some(problem) = problem
            && warnings.len() < MOST_WARNINGS
        {
            warnings.push(source.warning(source.span_of(extra.name), problem));
        }
    }
    warnings
}

/// One warning stands for all the paint that is off the map.
fn paint(grid: &mut Grid, file: &MapFile<'_>, source: &Source) -> Option<Diagnostic> {
    let mut lost = Vec::new();
    for stroke in &file.paint {
        match grid.at_mut(stroke.cell) {
            Some(square) => square.marks = square.marks & Mark::Beacon.bit() | Mark::from(stroke.paint).bit(),
            None => lost.push(source.span_of(stroke.written)),
        }
    }
    lost.dedup();
    let message = match lost.len() {
        0 => return None,
        1 => phrase!(
            "This stroke goes off the map, and the paint out there is left out.",
            "Este traço sai do mapa, e a tinta que cai fora foi deixada de lado."
        ),
        count => phrase!(
            "{count} strokes go off the map, starting with this one. The paint out there is left out.",
            "{count} traços saem do mapa, a começar por este. A tinta que cai fora foi deixada de lado."
        ),
    };
    let help = phrase!(
        "Outside the map is wall. To have floor there, widen the picture with spaces.",
        "Fora do mapa é parede. Para ter chão ali, alargue o desenho com espaços."
    );
    Some(source.warning(lost[0], Problem::new("paint-off-map", message).help(help)))
}

fn plant(grid: &mut Grid, trunk: Cell, starts: &FxHashSet<Cell>) -> Option<Problem> {
    let Cell { x, y } = trunk;
    let free_square = grid
        .at_mut(trunk)
        .filter(|square| !starts.contains(&trunk) && square.ground != Ground::Object);
    let Some(square) = free_square else {
        let message = phrase!(
            "This tree is left out. Its trunk, at column {x}, row {y}, is off the map, or on the robot or an object.",
            "Esta árvore foi deixada de fora. O tronco, na coluna {x}, fileira {y}, fica fora do mapa, ou sobre o robô ou um objeto."
        );
        return Some(Problem::new("tree-left-out", message));
    };
    let covers_a_beacon = square.has(Mark::Beacon) || square.ground == Ground::MaybeBeacon;
    square.ground = Ground::Wall;
    square.marks &= !Mark::Beacon.bit();
    if !covers_a_beacon {
        return None;
    }
    let message = phrase!(
        "This tree's trunk takes the place of the beacon at column {x}, row {y}.",
        "O tronco desta árvore toma o lugar da baliza na coluna {x}, fileira {y}."
    );
    Some(Problem::new("tree-on-beacon", message))
}

fn unknown(extra: &Extra<'_>) -> Problem {
    let name = shortened(extra.name, 40);
    let message = phrase!(
        "The extra \"{name}\" is not known, so it blocks nothing.",
        "O extra \"{name}\" não é conhecido, por isso não bloqueia nada."
    );
    Problem::new("unknown-extra", message).suggesting(closest(&name, TREES.into_iter().chain(SCENERY)))
}
