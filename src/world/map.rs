//! Builds a world from a RoboMind map.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::decoration::decorate;
use super::map_file::MapFile;
use super::variation::Variations;
use super::{Area, Body, Cell, Family, Frame, Grid, Ground, Mark, NamedArea, Object, Rect, Robot, World, WorldKind};
use crate::robot::Colour;
use crate::text::{Diagnostic, Problem, Source, phrase};

const NO_OWNER: u32 = u32::MAX;

pub(super) fn load(source: Source) -> Result<World, Diagnostic> {
    let mut file = MapFile::parse(&source)?;
    let (variations, start) = Variations::read(&mut file, &source)?;
    let start = start.ok_or_else(|| no_start(&file).in_file(source.name()))?;
    let width = file.rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let mut grid = Grid::new(width as i32, file.rows.len() as i32);
    let mut places = BTreeMap::<&str, Area>::new();
    for glyph in file.glyphs() {
        let Some(square) = grid.at_mut(glyph.cell) else {
            continue;
        };
        match glyph.character {
            'A'..='Z' => square.ground = Ground::Wall,
            'r' | 'g' | 'b' => square.ground = Ground::Object,
            '?' => square.ground = Ground::MaybeWall,
            '+' => square.ground = Ground::MaybeBeacon,
            '*' => square.marks = Mark::Beacon.bit(),
            _ => {}
        }
        let name = match glyph.character {
            '1'..='9' => glyph.written,
            'r' => "red",
            'g' => "green",
            'b' => "blue",
            _ => continue,
        };
        places.entry(name).or_default().push(glyph.cell);
    }
    let starts: FxHashSet<_> = variations.starts.iter().chain([&start]).map(Robot::cell).collect();
    let left_out = decorate(&mut grid, &file, &starts, &source);
    file.warnings.extend(left_out);
    let (objects, owners) = group_objects(&grid, &file);
    let painted = file.paint.iter().map(|stroke| stroke.cell);
    let paint_outside = painted.filter(|&cell| !grid.contains(cell)).collect();
    Ok(World {
        paint_outside,
        start,
        body: &Body::POINT,
        frame: Frame {
            kind: WorldKind::Map,
            origin: start.cell(),
            cells_per_step: 1,
        },
        places: places
            .into_iter()
            .map(|(name, area)| NamedArea {
                name: name.to_owned(),
                area,
            })
            .collect(),
        family: Family::of(&grid, variations),
        included: Vec::new(),
        warnings: file.warnings,
        grid,
        objects,
        owners,
        source,
    })
}

/// Cells of one colour that share a side are one object. Returns the objects, and the one on each cell.
fn group_objects(grid: &Grid, file: &MapFile<'_>) -> (Vec<Object>, Vec<u32>) {
    let colour_at = |cell: Cell| match file.rows.get(cell.y as usize)?.as_bytes().get(cell.x as usize)? {
        b'r' => Some(Colour::Red),
        b'g' => Some(Colour::Green),
        b'b' => Some(Colour::Blue),
        _ => None,
    };
    let (mut objects, mut owners) = (Vec::new(), Vec::new());
    for first in grid.cells_where(|square| square.ground == Ground::Object) {
        owners.resize(grid.squares.len(), NO_OWNER);
        let colour = colour_at(first);
        let (mut pending, mut cells) = (vec![first], Vec::new());
        while let Some(cell) = pending.pop() {
            if let Some(index) = grid
                .index(cell)
                .filter(|&index| owners[index] == NO_OWNER && colour_at(cell) == colour)
            {
                owners[index] = objects.len() as u32;
                cells.push(Rect::of(cell));
                pending.extend(cell.neighbours());
            }
        }
        objects.extend(Area(cells).bounds().map(|bounds| Object {
            name: None,
            colour,
            bounds,
        }));
    }
    (objects, owners)
}

fn no_start(file: &MapFile<'_>) -> Problem {
    if !file.has_picture {
        return Problem::new(
            "no-map",
            phrase!(
                "This file has no \"map:\" line.",
                "Este arquivo não tem a linha \"map:\"."
            ),
        )
        .help(phrase!(
            "Write map: on a line of its own, and draw the map below it.",
            "Escreva map: em uma linha própria e desenhe o mapa abaixo dela."
        ));
    }
    Problem::new(
        "no-start",
        phrase!(
            "The map does not show where the robot starts.",
            "O mapa não mostra onde o robô começa."
        ),
    )
    .help(phrase!(
        "Put @ on its cell. Draw walls with capital letters: a line that starts with # is a comment.",
        "Ponha @ na casa dele. Desenhe as paredes com letras maiúsculas: uma linha que começa com # é comentário."
    ))
}
