//! The numbers by which a replay tells drawing.js where the robot is and what lies on the floor.

use crate::engine::{Scenery, Touched};
use crate::robot::Paint;
use crate::world::{Cell, Mark, Robot, UNIT, World};

/// The most changes to the floor that one replay holds.
pub(super) const MOST_CHANGES: usize = 200_000;

const CARRYING: i32 = 1;
pub(super) const BUMPS: i32 = 2;
/// The trail breaks here, and the cells that follow are the whole floor.
pub(super) const JUMPS: i32 = 4;

/// x and y in hundredths of a cell, the heading, and the flags.
pub(super) fn pose(robot: &Robot, flags: i32) -> [i32; 4] {
    let [x, y] = [robot.position.x, robot.position.y].map(|coordinate| coordinate / (UNIT / 100));
    [
        x,
        y,
        robot.heading.degrees(),
        flags | (CARRYING * i32::from(robot.carrying)),
    ]
}

pub(super) fn starting_floor(world: &World) -> Scenery {
    let open_cells = world
        .grid
        .cells_where(|square| !square.is_solid() && square.paint().is_some());
    Scenery {
        beacons: world.grid.cells_where(|square| square.has(Mark::Beacon)).collect(),
        paint: open_cells
            .filter_map(|cell| Some((cell, world.grid.at(cell).paint()?)))
            .collect(),
    }
}

/// 1 for white, 2 for black, and 4 more for a beacon.
pub(super) fn marks(
    Touched {
        cell: Cell { x, y },
        paint,
        has_beacon,
    }: Touched,
) -> [i32; 3] {
    [
        x,
        y,
        paint.map_or(0, |paint| if paint == Paint::White { 1 } else { 2 }) + 4 * i32::from(has_beacon),
    ]
}

pub(super) fn whole_floor(floor: &Scenery) -> Vec<i32> {
    let beacons = floor.beacons.iter().map(|&cell| Touched {
        cell,
        paint: None,
        has_beacon: true,
    });
    let paint = floor.paint.iter().map(|&(cell, paint)| Touched {
        cell,
        paint: Some(paint),
        has_beacon: floor.beacons.binary_search(&cell).is_ok(),
    });
    beacons.chain(paint).flat_map(marks).collect()
}
