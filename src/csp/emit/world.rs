//! The constants that describe a world: the only part of a model that changes from map to map.

use super::notation::{area, cells, comment, integer, sequence, set, span};
use crate::goal::Goal;
use crate::robot::Colour;
use crate::world::map_file::MapFile;
use crate::world::{Mark, Square, Variations, World, WorldKind};

const LARGEST_PICTURE: i32 = 100;

pub(super) fn constants(world: &World, goal: Option<&Goal>, shows_position: bool) -> String {
    let World {
        grid,
        start,
        body,
        frame,
        ..
    } = world;
    let marked = |mark| cells(grid.cells_where(|square| square.has(mark)));
    let areas = world.object_areas();
    let objects = |colour| {
        set(world
            .objects
            .iter()
            .zip(&areas)
            .filter(|(object, _)| object.colour == Some(colour))
            .map(|(_, cells)| area(cells)))
    };
    let guards = set(body
        .guards
        .iter()
        .map(|guard| format!("({}, {})", integer(guard.degrees), guard.clearance)));
    let scenery = [
        ("WIDTH", integer(grid.width)),
        ("HEIGHT", integer(grid.height)),
        ("WALL_AREA", area(&grid.area_where(Square::is_solid))),
        ("BEACONS", marked(Mark::Beacon)),
        ("WHITE_CELLS", marked(Mark::White)),
        ("BLACK_CELLS", marked(Mark::Black)),
        ("RED_OBJECTS", objects(Colour::Red)),
        ("GREEN_OBJECTS", objects(Colour::Green)),
        ("BLUE_OBJECTS", objects(Colour::Blue)),
        ("START_X", integer(start.position.x)),
        ("START_Y", integer(start.position.y)),
        ("START_HEADING", integer(start.heading.degrees())),
        ("LONGEST_MOVE", integer(world.reach())),
    ];
    let robot = [
        ("CELLS_PER_STEP", integer(body.cells_per_step)),
        ("SENSOR_OFFSET", integer(body.sensor_offset)),
        ("START_CLEARANCE", integer(body.start_clearance)),
        ("GUARDS", guards),
        ("ORIGIN_X", integer(frame.origin.x)),
        ("ORIGIN_Y", integer(frame.origin.y)),
        ("ANGLE_OF_NORTH", integer(frame.angle_of_north())),
        ("ANGLE_SIGN", integer(frame.angle_sign())),
    ];
    let robot_title = comment("The robot of this kind of world. Its measures are in cells.");
    format!(
        "{}\n{robot_title}{}{}\n{}",
        definitions(scenery),
        definitions(robot),
        spots(world),
        beginning(world, goal, shows_position)
    )
}

pub(super) fn definitions(constants: impl IntoIterator<Item = (&'static str, String)>) -> String {
    constants
        .into_iter()
        .map(|(name, value)| format!("{name} = {value}\n"))
        .collect()
}

/// How a goal names the robot's place.
fn spots(world: &World) -> String {
    let bounds = world.grid.bounds();
    let [one, other] = [bounds.min, bounds.max].map(|corner| world.frame.spot(corner));
    let range = |one: i32, other: i32| span(one.min(other), one.max(other));
    let spot = if world.kind() == WorldKind::Map {
        "here(m)"
    } else {
        "(posX(m), posY(m))"
    };
    definitions([
        ("SPOTS_X", range(one.x, other.x)),
        ("SPOTS_Y", range(one.y, other.y)),
        ("spot(m)", spot.to_owned()),
    ])
}

pub(super) fn picture(world: &World) -> String {
    if world.is_empty_room()
        || world.kind() != WorldKind::Map
        || world.grid.width.max(world.grid.height) > LARGEST_PICTURE
    {
        return String::new();
    }
    let rows = MapFile::parse(world.source()).map(|file| file.rows).unwrap_or_default();
    rows.into_iter()
        .map(|row| comment(&format!("  {row}")))
        .collect::<String>()
        + "\n"
}

fn beginning(world: &World, goal: Option<&Goal>, shows_position: bool) -> String {
    let first = if shows_position {
        r"(\ m @ MOVED(m, \ m @ TURNED(m, first)))"
    } else {
        "first"
    };
    let signature = "BEGIN :: (((| Slot => Int |)) -> Proc) -> Proc";
    if world.family.is_single_map() {
        return format!("MAP_EVENTS = {{}}\n\n{signature}\nBEGIN(first) = {first}(noteEntry(INIT))\n");
    }
    let variations = &world.family.variations;
    let events = if variations.is_empty() {
        ""
    } else {
        "startAt, placeAt, "
    };
    let family = definitions([
        ("MAYBE_WALLS", cells(world.family.walls.iter().copied())),
        ("MAYBE_BEACONS", cells(world.family.beacons.iter().copied())),
        (
            "ASSUMES_SOLVABLE",
            goal.is_some_and(|goal| goal.assumes_solvable).to_string(),
        ),
        ("PLACES", set(world.numbered_places().map(area))),
        ("STARTS", starts(world)),
        ("VARIED_PLACES", varied_places(variations)),
        ("MAP_EVENTS", format!("{{| {events}wallAt, beaconAt, chosen |}}")),
    ]);
    format!("{family}\n{signature}\nBEGIN(first) = CHOOSE_MAP({first})\n")
}

fn starts(world: &World) -> String {
    let varied = &world.family.variations.starts;
    let starts = if varied.is_empty() {
        std::slice::from_ref(&world.start)
    } else {
        varied
    };
    set(starts
        .iter()
        .map(|start| format!("({}, {}, {})", start.cell().x, start.cell().y, start.heading.degrees())))
}

fn varied_places(variations: &Variations) -> String {
    let places = variations.places.iter();
    sequence(places.map(|place| format!("({}, {})", place.digit, area(&place.cells.iter().copied().collect()))))
}
