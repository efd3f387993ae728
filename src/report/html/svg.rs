//! Draws a world. One unit is one cell. Nothing from a user's file goes in but numbers and escaped names.

use std::fmt::Write;

use askama::filters::{Html, escape};

use crate::goal::{Atom, Formula, Goal};
use crate::robot::{Colour, Paint};
use crate::text::words::shortened;
use crate::world::{Area, Cell, Ground, Mark, Rect, Robot, Square, UNIT, World, WorldKind};

/// A family with more open cells than this shows them by their shade alone, and in words.
const MOST_LABELS: usize = 900;

/// Seen from above, and facing north.
const ROBOT: &str = r#"<path class="wheels" d="M-.43-.16h.14v.48h-.14zM.29-.16h.14v.48h-.14z"/>
<path class="nose" d="M0-.49l.17.22h-.34z"/><circle r=".34" cy=".04"/>
<path class="eyes" d="M-.25-.08a.11.11 0 1 0 0-.001zM.03-.08a.11.11 0 1 0 0-.001z"/>
<path class="pupils" d="M-.19-.12a.05.05 0 1 0 0-.001zM.09-.12a.05.05 0 1 0 0-.001z"/>
<path class="smile" d="M-.12.16q.12.12.24 0"/><path class="load" d="M0-.72l.2.2-.2.2-.2-.2z"/>"#;

fn outline(area: &Area) -> String {
    let mut path = String::new();
    for Rect { min, max } in area.stacked() {
        let _ = write!(
            path,
            "M{} {}h{2}v{3}h-{2}z",
            min.x,
            min.y,
            max.x - min.x + 1,
            max.y - min.y + 1
        );
    }
    path
}

fn path(class: &str, outline: &str) -> String {
    format!("<path class=\"{class}\" d=\"{outline}\"/>")
}

fn label(class: &str, Rect { min, max }: Rect, size: f64, text: &str) -> String {
    let Ok(text) = escape(shortened(text, 20), Html);
    let [x, y] = [min.x + max.x, min.y + max.y].map(|twice| f64::from(twice + 1) / 2.0);
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\" font-size=\"{size:.1}\">{text}</text>")
}

/// drawing.js draws the same shapes as the floor changes.
fn paint_spots(cells: impl Iterator<Item = Cell>) -> String {
    cells
        .map(|Cell { x, y }| format!("M{x}.2 {y}.5a.3.3 0 0 0 .6 0a.3.3 0 0 0-.6 0z"))
        .collect()
}

fn beacons(cells: impl Iterator<Item = Cell>) -> String {
    cells
        .map(|Cell { x, y }| format!("M{x}.5 {y}.12l.38.38-.38.38-.38-.38z"))
        .collect()
}

/// What never changes: the floor, the walls, the objects and the places.
pub(super) fn ground(world: &World) -> String {
    let grid = &world.grid;
    let is_map = world.kind() == WorldKind::Map;
    let text_size = if is_map { 0.55 } else { f64::from(grid.width) / 28.0 };
    let mut drawing = path("floor", &outline(&grid.bounds().into()));
    for area in world.numbered_places() {
        drawing += &path("place", &outline(area));
    }
    drawing += &path(
        "maybe",
        &outline(&grid.area_where(|square| matches!(square.ground, Ground::MaybeWall | Ground::MaybeBeacon))),
    );
    drawing += &path(
        "wall",
        &outline(&grid.area_where(|square| square.ground == Ground::Wall)),
    );
    let spacing = if is_map {
        1
    } else {
        5 * world.body.cells_per_step as usize
    };
    if grid.width as usize / spacing <= 100 {
        let first = |origin: i32| if is_map { 0 } else { origin.rem_euclid(spacing as i32) };
        let columns = (first(world.frame.origin.x)..grid.width)
            .step_by(spacing)
            .map(|x| format!("M{x} 0v{}", grid.height));
        let rows = (first(world.frame.origin.y)..grid.height)
            .step_by(spacing)
            .map(|y| format!("M0 {y}h{}", grid.width));
        drawing += &path("grid", &columns.chain(rows).collect::<String>());
    }
    for (object, area) in world.objects.iter().zip(world.object_areas()).take(MOST_LABELS) {
        let (shade, initial) = match object.colour {
            Some(Colour::Red) => ("red", "r"),
            Some(Colour::Green) => ("green", "g"),
            Some(Colour::Blue) => ("blue", "b"),
            None => ("uncoloured", ""),
        };
        drawing += &path(&format!("object {shade}"), &outline(&area));
        drawing += &match &object.name {
            Some(name) => {
                path(&format!("footprint {shade}"), &outline(&object.bounds.into()))
                    + &label("name", object.bounds, text_size, name)
            }
            None => area
                .cells()
                .next()
                .map(|cell| label("initial", Rect::of(cell), text_size, initial))
                .unwrap_or_default(),
        };
    }
    let numbered = world
        .places
        .iter()
        .filter(|place| is_map && place.name.len() == 1)
        .flat_map(|place| place.area.cells().map(|cell| (cell, place.name.as_str())));
    let open = [(&world.family.walls, "?"), (&world.family.beacons, "+")]
        .into_iter()
        .flat_map(|(cells, sign)| cells.iter().map(move |&cell| (cell, sign)));
    let other_starts = world.family.variations.starts.iter().map(Robot::cell);
    drawing.extend(
        numbered
            .chain(open)
            .chain(
                other_starts
                    .filter(|&cell| cell != world.start.cell())
                    .map(|cell| (cell, "@")),
            )
            .take(MOST_LABELS)
            .map(|(cell, sign)| label("sign", Rect::of(cell), text_size, sign)),
    );
    drawing
}

/// The room that the rulers take, above the world and to its left.
pub(super) fn ruler_margin(world: &World) -> f64 {
    f64::from(world.grid.width.max(world.grid.height)) / 16.0
}

/// The numbers by which messages name a position, along the top and the left.
pub(super) fn rulers(world: &World) -> String {
    let (margin, frame) = (ruler_margin(world), world.frame);
    let steps = world.grid.width.max(world.grid.height) / frame.cells_per_step;
    let interval = if steps <= 16 { 1 } else { 5 * (steps / 80 + 1) };
    let number = |x: f64, y: f64, number: i32| {
        format!(
            "<text class=\"ruler\" x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{:.2}\">{number}</text>",
            margin / 2.0
        )
    };
    let is_marked =
        |cell: i32, origin: i32, name: i32| (cell - origin) % frame.cells_per_step == 0 && name % interval == 0;
    let columns = (0..world.grid.width).filter_map(|x| {
        let name = frame.spot(Cell { x, ..frame.origin }).x;
        is_marked(x, frame.origin.x, name).then(|| number(f64::from(x) + 0.5, -margin / 2.0, name))
    });
    let rows = (0..world.grid.height).filter_map(|y| {
        let name = frame.spot(Cell { y, ..frame.origin }).y;
        is_marked(y, frame.origin.y, name).then(|| number(-margin / 2.0, f64::from(y) + 0.5, name))
    });
    columns.chain(rows).collect()
}

/// The paint, the beacons and the robot as a run starts, with room for its trail.
pub(super) fn start(world: &World) -> String {
    let with = |mark| {
        world
            .grid
            .cells_where(move |square: Square| square.has(mark) && !square.is_solid())
    };
    let [x, y] =
        [world.start.position.x, world.start.position.y].map(|coordinate| f64::from(coordinate) / f64::from(UNIT));
    // In a large world the robot is drawn larger than life, or it could not be found.
    let size = if world.kind() == WorldKind::Map { 1.0 } else { 15.0_f64 }
        .max(f64::from(world.grid.width.max(world.grid.height)) / 40.0);
    let layers = [
        path("white", &paint_spots(with(Mark::White))),
        path("black", &paint_spots(with(Mark::Black))),
        format!(
            "<circle class=\"origin\" cx=\"{x}\" cy=\"{y}\" r=\"{:.2}\"/>",
            size * 0.16
        ),
        path("trail", ""),
        path("trail looping", ""),
        path("beacons", &beacons(with(Mark::Beacon))),
    ];
    format!(
        "{}<g class=\"robot\" transform=\"translate({x} {y}) rotate({})\"><g transform=\"scale({size:.2})\">{ROBOT}</g></g>",
        layers.concat(),
        world.start.heading.degrees()
    )
}

/// What the goal wants to see, as far as it can be drawn. Empty if none of it can.
pub(super) fn goal(goal: &Goal) -> String {
    let (mut painted, mut wanted_beacons, mut marks) = (Vec::new(), Vec::new(), String::new());
    let arrow = goal.conditions().find_map(|condition| match condition {
        Formula::Atom(Atom::Facing(heading)) => heading.compass().map(|point| ["↑", "→", "↓", "←"][point as usize]),
        _ => None,
    });
    for condition in goal.conditions() {
        match condition {
            Formula::Atom(Atom::At(place)) => {
                marks += &path("target", &outline(&place.area));
                if let (Some(cell), Some(arrow)) = (place.area.as_single_cell(), arrow) {
                    marks += &label("flag", Rect::of(cell), 0.7, arrow);
                }
            }
            Formula::Atom(Atom::Visited(place)) => marks += &path("waypoint", &outline(&place.area)),
            Formula::Atom(Atom::Route(stops)) => {
                marks.extend(stops.iter().map(|stop| path("waypoint", &outline(&stop.area))))
            }
            Formula::Atom(Atom::Beacon(place)) => wanted_beacons.extend(place.area.bounds().map(Rect::middle)),
            Formula::Atom(Atom::Painted(paint, cell)) => painted.push((*cell, *paint)),
            Formula::Atom(Atom::PaintedExactly(picture)) => {
                painted.extend(picture.iter().map(|(&cell, &paint)| (cell, paint)))
            }
            _ => {}
        }
    }
    if marks.is_empty() && painted.is_empty() && wanted_beacons.is_empty() {
        return String::new();
    }
    let spots = |colour| {
        paint_spots(
            painted
                .iter()
                .filter(|(_, paint)| *paint == colour)
                .map(|&(cell, _)| cell),
        )
    };
    [
        path("white", &spots(Paint::White)),
        path("black", &spots(Paint::Black)),
        path("beacons", &beacons(wanted_beacons.into_iter())),
        marks,
    ]
    .concat()
}
