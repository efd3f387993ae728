//! What each command does. `csp-prelude/commands.csp` says the same in CSPm, and nothing else does.
//!
//! A command that needs an undecided cell of a family changes nothing, so it can be tried again once that is decided.

use super::{Cell, Floor, Mark, Point, Undecided};
use crate::robot::{Command, Compass, Gear, Grip, Heading, Paint};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Robot {
    pub(crate) position: Point,
    pub(crate) heading: Heading,
    pub(crate) brush: Option<Paint>,
    pub(crate) carrying: bool,
    /// Whether any move so far was cut short.
    pub(crate) bumped: bool,
}

/// How a command went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    /// What the command returns: the steps taken, the count of a turn, or whether it changed anything.
    pub(crate) value: i32,
    pub(crate) stopped_short: bool,
}

impl Robot {
    pub(super) fn new(position: Point, heading: Heading) -> Self {
        Self {
            position,
            heading,
            ..Self::default()
        }
    }

    pub(crate) fn on(cell: Cell, facing: Compass) -> Self {
        Self::new(cell.centre(), facing.heading())
    }

    #[inline]
    pub(crate) fn cell(&self) -> Cell {
        self.position.cell()
    }

    /// Carries out `command`, and calls `entered` for each cell that the robot comes into.
    #[inline]
    pub(crate) fn obey<'w>(
        &mut self,
        command: Command<i32>,
        floor: &mut Floor<'w>,
        entered: impl FnMut(&mut Floor<'w>, Cell),
    ) -> Result<Effect, Undecided> {
        let value = match command {
            Command::Drive(gear, steps) => {
                return self.drive(
                    self.heading,
                    if gear == Gear::Forward { steps } else { -steps },
                    floor,
                    entered,
                );
            }
            Command::Go(point, steps) => return self.drive(point.heading(), steps, floor, entered),
            Command::Turn(rotation, quarters) => {
                self.heading = self.heading.turned(rotation.signed(quarters % 4 * 90));
                quarters
            }
            Command::Rotate(rotation, degrees) => {
                self.heading = self.heading.turned(rotation.signed(degrees));
                degrees
            }
            Command::Brush(brush) => {
                let changed = std::mem::replace(&mut self.brush, brush) != brush;
                self.paint(floor);
                changed.into()
            }
            Command::Grip(grip) => self.grip(grip, floor)?.into(),
        };
        Ok(Effect {
            value,
            stopped_short: false,
        })
    }

    fn drive<'w>(
        &mut self,
        facing: Heading,
        steps: i32,
        floor: &mut Floor<'w>,
        mut entered: impl FnMut(&mut Floor<'w>, Cell),
    ) -> Result<Effect, Undecided> {
        let cells_per_step = floor.world.body.cells_per_step;
        let way = if steps < 0 { facing.turned(180) } else { facing };
        let asked = steps.abs().saturating_mul(cells_per_step);
        let strides = self.strides_allowed(way, asked, floor)?;
        self.heading = facing;
        for _ in 0..strides {
            let from = self.cell();
            self.position = self.position.after_stride(way);
            if self.cell() != from {
                self.paint(floor);
                entered(floor, self.cell());
            }
        }
        self.bumped |= strides < asked;
        Ok(Effect {
            value: if cells_per_step == 1 {
                strides
            } else {
                strides / cells_per_step
            },
            stopped_short: strides < asked,
        })
    }

    /// How many of the strides `asked` for the robot can take before its body or its sensors stop it.
    fn strides_allowed(&self, way: Heading, asked: i32, floor: &Floor<'_>) -> Result<i32, Undecided> {
        let body = floor.world.body;
        let is_clear = |from, way, clearance| floor.ray(from, way, clearance).map(|ray| ray.free == clearance);
        if !is_clear(self.position, way, body.start_clearance)? {
            return Ok(0);
        }
        let free = floor.ray(self.position, way, asked)?.free;
        let mut at = self.position;
        for taken in (0..free).take_while(|_| !body.guards.is_empty()) {
            for guard in body.guards {
                if !is_clear(at, way.turned(guard.degrees), guard.clearance)? {
                    return Ok(taken);
                }
            }
            at = at.after_stride(way);
        }
        Ok(free)
    }

    #[inline]
    fn paint(&self, floor: &mut Floor<'_>) {
        if let Some(paint) = self.brush {
            floor.set(Mark::White, self.cell(), paint == Paint::White);
            floor.set(Mark::Black, self.cell(), paint == Paint::Black);
        }
    }

    fn grip(&mut self, grip: Grip, floor: &mut Floor<'_>) -> Result<bool, Undecided> {
        let front = self.position.after_stride(self.heading).cell();
        let works = match grip {
            Grip::PickUp => !self.carrying && floor.has_beacon(front)?,
            Grip::PutDown => self.carrying && !floor.is_blocked(front)?,
            Grip::EatUp => floor.has_beacon(front)?,
        };
        if works {
            floor.set(Mark::Beacon, front, grip == Grip::PutDown);
            self.carrying ^= grip != Grip::EatUp;
        }
        Ok(works)
    }
}
