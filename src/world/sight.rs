//! What each sensor reads. `csp-prelude/sensors.csp` says the same in CSPm, and nothing else does.

use super::{Cell, Floor, Point, Robot, Undecided};
use crate::robot::{Feature, Heading, Paint, Sensor};

/// The most that a distance sensor reads, in steps.
const SENSOR_RANGE: i32 = 60;

pub(super) struct Ray {
    /// The strides that can be taken.
    pub(super) free: i32,
    /// The cell that blocks the next one, unless that is a corner or the ray ran out first.
    hit: Option<Cell>,
}

/// An object in the robot's field of view.
pub(crate) struct Sighting {
    pub(crate) object: usize,
    left_edge: i32,
    right_edge: i32,
    /// To its nearest part.
    pub(crate) steps: i32,
}

impl Sighting {
    /// How far to the right of straight ahead the middle of what is seen lies.
    pub(crate) fn degrees(&self) -> i32 {
        (self.left_edge + self.right_edge) / 2
    }
}

impl Floor<'_> {
    /// Goes at most `limit` strides. One is blocked if it enters a blocked cell, or slips between two that touch at a
    /// corner.
    #[inline(always)]
    pub(super) fn ray(&self, mut at: Point, way: Heading, limit: i32) -> Result<Ray, Undecided> {
        let mut from = at.cell();
        for free in 0..limit {
            self.note_look(1);
            at = at.after_stride(way);
            let to = at.cell();
            let is_diagonal = to.x != from.x && to.y != from.y;
            if is_diagonal && self.is_blocked(Cell { x: to.x, ..from })? && self.is_blocked(Cell { y: to.y, ..from })? {
                return Ok(Ray { free, hit: None });
            }
            if self.is_blocked(to)? {
                return Ok(Ray { free, hit: Some(to) });
            }
            from = to;
        }
        Ok(Ray { free: limit, hit: None })
    }

    #[inline(always)]
    fn shows(&self, feature: Feature, cell: Cell) -> Result<bool, Undecided> {
        match feature {
            Feature::Obstacle => self.is_blocked(cell),
            Feature::Clear => self.is_blocked(cell).map(|blocked| !blocked),
            Feature::Beacon => self.has_beacon(cell),
            Feature::White => Ok(self.shows_paint(Paint::White, cell)),
            Feature::Black => Ok(self.shows_paint(Paint::Black, cell)),
        }
    }

    /// What a distance sensor reads for a ray with so many `free` strides.
    fn steps_to_obstacle(&self, free: i32) -> i32 {
        let body = self.world.body;
        (free + 1 - body.sensor_offset).max(0) / body.cells_per_step
    }
}

impl Robot {
    #[inline(always)]
    pub(crate) fn sense(&self, sensor: Sensor, floor: &Floor<'_>) -> Result<i32, Undecided> {
        match sensor {
            Sensor::Is(side, feature) => floor
                .shows(
                    feature,
                    self.position.after_stride(self.heading.turned(side.degrees())).cell(),
                )
                .map(i32::from),
            _ => self.sense_afar(sensor, floor),
        }
    }

    fn sense_afar(&self, sensor: Sensor, floor: &Floor<'_>) -> Result<i32, Undecided> {
        let world = floor.world;
        match sensor {
            Sensor::Is(..) => self.sense(sensor, floor),
            Sensor::Run(side, feature) => {
                let way = self.heading.turned(side.degrees());
                let (mut at, mut length) = (self.position.after_stride(way), 0);
                while floor.shows(feature, at.cell())? {
                    (at, length) = (at.after_stride(way), length + 1);
                }
                floor.note_look(length);
                Ok(length)
            }
            Sensor::Distance(bearing) => {
                let limit = SENSOR_RANGE * world.body.cells_per_step + world.body.sensor_offset - 1;
                Ok(floor.steps_to_obstacle(
                    floor
                        .ray(self.position, self.heading.turned(bearing.degrees()), limit)?
                        .free,
                ))
            }
            Sensor::Blocked(bearing) => {
                let cell = self
                    .position
                    .after_stride(self.heading.turned(bearing.degrees()))
                    .cell();
                floor.is_blocked(cell).map(i32::from)
            }
            Sensor::BeaconInSight(side) => match floor
                .ray(self.position, self.heading.turned(side.degrees()), i32::MAX)?
                .hit
            {
                Some(cell) => floor.has_beacon(cell).map(i32::from),
                None => Ok(0),
            },
            Sensor::Position(axis) => Ok(world.frame.position(self.cell(), self.heading, axis)),
            Sensor::Objects(colour) => {
                if !world.objects.iter().any(|object| object.colour == Some(colour)) {
                    return Ok(0);
                }
                Ok(self
                    .scan(floor)?
                    .iter()
                    .filter(|seen| world.objects[seen.object].colour == Some(colour))
                    .count() as i32)
            }
        }
    }

    /// The objects met by a ray at each degree of the half circle ahead, from left to right.
    pub(crate) fn scan(&self, floor: &Floor<'_>) -> Result<Vec<Sighting>, Undecided> {
        let mut seen: Vec<Sighting> = Vec::new();
        for degrees in -90..=90 {
            let ray = floor.ray(self.position, self.heading.turned(degrees), i32::MAX)?;
            let Some(object) = ray.hit.and_then(|cell| floor.world.object_at(cell)) else {
                continue;
            };
            let steps = floor.steps_to_obstacle(ray.free);
            match seen.iter_mut().find(|earlier| earlier.object == object) {
                Some(earlier) => (earlier.right_edge, earlier.steps) = (degrees, steps.min(earlier.steps)),
                None => seen.push(Sighting {
                    object,
                    left_edge: degrees,
                    right_edge: degrees,
                    steps,
                }),
            }
        }
        Ok(seen)
    }
}
