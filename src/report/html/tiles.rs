//! A world cut into squares of one step, each in words, to be explored with the arrow keys.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::goal::{Atom, Formula, Goal};
use crate::report::wording::place;
use crate::robot::Paint;
use crate::text::words::joined;
use crate::text::{Lang, tr};
use crate::world::{Cell, Ground, Rect, World, WorldKind};

/// The character that stands for the first kind, and the last that JavaScript reads as one.
const FIRST_KIND: u32 = 'a' as u32;
const LAST_KIND: char = '\u{d7ff}';

/// Beacons and paint are left to the page, since they change as a run is played.
#[derive(Serialize)]
pub(super) struct Tiles {
    /// The middle cell of the first tile.
    x: i32,
    y: i32,
    /// In cells.
    size: i32,
    columns: Vec<String>,
    rows: Vec<String>,
    /// A text for each row, with a character for each tile's kind.
    grid: Vec<String>,
    kinds: Vec<Kind>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Kind {
    /// Empty for plain floor.
    words: String,
    is_solid: bool,
}

impl Tiles {
    pub(super) fn of(lang: Lang, world: &World, goal: Option<&Goal>) -> Self {
        let (frame, size) = (world.frame, world.frame.cells_per_step);
        let [x, y] = [frame.origin.x, frame.origin.y].map(|origin| origin.rem_euclid(size));
        let xs = || (x..world.grid.width).step_by(size as usize);
        let ys = || (y..world.grid.height).step_by(size as usize);
        let remarks = remarks(lang, world, goal);
        let (mut kinds, mut places, mut grid) = (Vec::new(), FxHashMap::default(), Vec::new());
        for y in ys() {
            let mut row = String::new();
            for x in xs() {
                let middle = Cell { x, y };
                let mut kind = ground(lang, world, Rect::of(middle).grown(size / 2));
                if let Some(remarks) = remarks.get(&middle) {
                    kind.words = joined(
                        std::iter::once(&kind.words).chain(remarks).filter(|it| !it.is_empty()),
                        ", ",
                    );
                }
                row.push(*places.entry(kind).or_insert_with_key(|kind| {
                    kinds.push(kind.clone());
                    char::from_u32(FIRST_KIND + kinds.len() as u32 - 1).unwrap_or(LAST_KIND)
                }));
            }
            grid.push(row);
        }
        let is_map = world.kind() == WorldKind::Map;
        let [column, row] = if is_map {
            lang.pick(["column", "row"], ["coluna", "fileira"])
        } else {
            ["x", "y"]
        };
        Self {
            x,
            y,
            size,
            columns: xs()
                .map(|x| format!("{column} {}", frame.spot(Cell { x, y }).x))
                .collect(),
            rows: ys().map(|y| format!("{row} {}", frame.spot(Cell { x, y }).y)).collect(),
            grid,
            kinds,
        }
    }
}

fn ground(lang: Lang, world: &World, tile: Rect) -> Kind {
    let tile = tile.clipped(world.grid.bounds());
    let cell = tile
        .cells()
        .find(|&cell| world.grid.at(cell).is_solid())
        .unwrap_or(tile.middle());
    let square = world.grid.at(cell);
    let words = match (world.object_at(cell), square.ground) {
        (Some(object), _) => place::object_name(lang, &world.objects[object]),
        (_, Ground::Wall) => tr!(lang, "wall", "parede"),
        (_, Ground::MaybeWall) => tr!(lang, "may be a wall", "pode ser parede"),
        (_, Ground::MaybeBeacon) => tr!(lang, "may have the beacon", "pode ter a baliza"),
        _ => String::new(),
    };
    Kind {
        words,
        is_solid: square.is_solid(),
    }
}

/// The place that each cell is in, and what the goal wants of it.
fn remarks(lang: Lang, world: &World, goal: Option<&Goal>) -> FxHashMap<Cell, BTreeSet<String>> {
    let mut remarks = FxHashMap::<_, BTreeSet<_>>::default();
    let mut remark = |cells: &mut dyn Iterator<Item = Cell>, words: String| {
        for cell in cells {
            remarks.entry(cell).or_default().insert(words.clone());
        }
    };
    for named in world
        .places
        .iter()
        .filter(|it| it.name.starts_with(|c: char| c.is_ascii_digit()))
    {
        remark(&mut named.area.cells(), tr!(lang, "place {}", "lugar {}", named.name));
    }
    let to_paint = |paint: Paint| tr!(lang, "to be painted {}", "pintar de {}", paint.name(lang));
    let to_visit = || tr!(lang, "to be visited", "passar por aqui");
    for condition in goal.into_iter().flat_map(Goal::conditions) {
        let Formula::Atom(atom) = condition else { continue };
        match atom {
            Atom::At(end) => remark(
                &mut end.area.cells(),
                tr!(lang, "the robot should end here", "o robô deve terminar aqui"),
            ),
            Atom::Visited(stop) => remark(&mut stop.area.cells(), to_visit()),
            Atom::Route(stops) => remark(&mut stops.iter().flat_map(|stop| stop.area.cells()), to_visit()),
            Atom::Beacon(end) => remark(
                &mut end.area.cells(),
                tr!(lang, "to have a beacon", "deve ter uma baliza"),
            ),
            Atom::Painted(paint, cell) => remark(&mut std::iter::once(*cell), to_paint(*paint)),
            Atom::PaintedExactly(picture) => {
                for (cell, paint) in picture {
                    remark(&mut std::iter::once(*cell), to_paint(*paint));
                }
            }
            _ => {}
        }
    }
    remarks
}
