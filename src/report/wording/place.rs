//! Words for positions and directions.

use crate::goal::PlaceName;
use crate::robot::{Colour, Compass, Heading};
use crate::text::words::{Noun, count, list};
use crate::text::{Lang, tr};
use crate::world::{Cell, Frame, Object, Robot, Spot, WorldKind};

pub(crate) fn spot(lang: Lang, Spot { kind, x, y }: Spot) -> String {
    match kind {
        WorldKind::Map => tr!(lang, "column {x}, row {y}", "coluna {x}, fileira {y}"),
        WorldKind::Stage => tr!(lang, "position x {x}, y {y}", "posição x {x}, y {y}"),
    }
}

/// "at column 6, row 1".
pub(crate) fn at(lang: Lang, frame: Frame, cell: Cell) -> String {
    at_place(lang, &PlaceName::Spot(frame.spot(cell)))
}

pub(crate) fn at_place(lang: Lang, name: &PlaceName) -> String {
    match name {
        PlaceName::Spot(only) => tr!(lang, "at {}", "na {}", spot(lang, *only)),
        PlaceName::Region(from, to) => {
            tr!(
                lang,
                "in the area from {} to {}",
                "na área da {} até a {}",
                spot(lang, *from),
                spot(lang, *to)
            )
        }
        PlaceName::Named(name) => tr!(lang, "at place {name}", "no lugar {name}"),
        PlaceName::Near(near) => match near.as_ref() {
            PlaceName::Spot(only) => tr!(lang, "near {}", "perto da {}", spot(lang, *only)),
            PlaceName::Named(name) if shade_named(name).is_some() => {
                tr!(lang, "near {}", "perto de {}", object(lang, shade_named(name)))
            }
            PlaceName::Named(name) if name.len() > 1 => tr!(lang, "near {name}", "perto de {name}"),
            other => tr!(lang, "{} or beside it", "{} ou ao lado", at_place(lang, other)),
        },
        PlaceName::Around(centre, radius) => {
            tr!(
                lang,
                "within {} of {}",
                "a até {} da {}",
                count(lang, radius, Noun::Cell),
                spot(lang, *centre)
            )
        }
    }
}

pub(crate) fn facing(lang: Lang, heading: Heading) -> String {
    match heading.compass() {
        Some(point) => tr!(lang, "facing {}", "virado para o {}", point.name(lang)),
        None => tr!(
            lang,
            "facing {} clockwise from north",
            "virado a {} do norte, no sentido horário",
            count(lang, heading.degrees(), Noun::Degree)
        ),
    }
}

/// "at column 6, row 1, facing east, carrying a beacon".
pub(crate) fn pose(lang: Lang, frame: Frame, robot: &Robot) -> String {
    let load = if robot.carrying {
        lang.pick(", carrying a beacon", ", carregando uma baliza")
    } else {
        ""
    };
    format!(
        "{}, {}{load}",
        at(lang, frame, robot.cell()),
        facing(lang, robot.heading)
    )
}

pub(crate) fn whereabouts(lang: Lang, frame: Frame, robot: &Robot) -> String {
    tr!(lang, "The robot is {}.", "O robô está {}.", pose(lang, frame, robot))
}

/// "3 steps east and 1 step north of the robot".
pub(crate) fn from_robot(lang: Lang, frame: Frame, robot: Cell, cell: Cell) -> String {
    let leg = |cells: i32, forth: Compass, back: Compass| {
        let steps = cells / frame.cells_per_step;
        let way = if steps > 0 { forth } else { back }.name(lang);
        (steps != 0).then(|| tr!(lang, "{} {way}", "{} ao {way}", count(lang, steps.abs(), Noun::Step)))
    };
    let legs: Vec<_> = leg(cell.x - robot.x, Compass::East, Compass::West)
        .into_iter()
        .chain(leg(cell.y - robot.y, Compass::South, Compass::North))
        .collect();
    if legs.is_empty() {
        tr!(lang, "where the robot is", "onde o robô está")
    } else {
        tr!(lang, "{} of the robot", "{} do robô", list(lang, legs))
    }
}

fn shade_named(name: &str) -> Option<Colour> {
    [Colour::Red, Colour::Green, Colour::Blue]
        .into_iter()
        .find(|&shade| shade.name(Lang::En) == name)
}

/// "a red object", or just "an object".
pub(crate) fn object(lang: Lang, shade: Option<Colour>) -> String {
    shade.map_or_else(
        || tr!(lang, "an object", "um objeto"),
        |shade| tr!(lang, "a {} object", "um objeto {}", shade.name(lang)),
    )
}

pub(crate) fn object_name(lang: Lang, Object { name, colour, .. }: &Object) -> String {
    let kind = object(lang, *colour);
    match name {
        Some(name) => tr!(lang, "{kind} called {name}", "{kind} chamado {name}"),
        None => kind,
    }
}
