//! The vocabulary that programs and worlds share: what a robot can be asked to do and to sense.
//! What these words mean is in `world::rules`.

use crate::text::Lang;

/// The largest magnitude of an integer: the range that CSPm guarantees.
pub(crate) const MAX_INT: i32 = i32::MAX;

/// The most columns, and the most rows, that a map may have.
pub(crate) const MAX_SIDE: i32 = 1000;

/// The largest magnitude of POS X and POS Y, in any world.
pub(crate) const MAX_POSITION: i32 = 10_000;

/// The largest count of steps that a world or a goal can tell from a larger one.
pub(crate) const MAX_REACH: i32 = 1_000_000_000;

/// A direction in whole degrees clockwise from north, from 0 to 359.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Heading(u16);

impl Heading {
    pub(crate) fn new(degrees: i32) -> Self {
        Self(degrees.rem_euclid(360) as u16)
    }

    pub(crate) fn degrees(self) -> i32 {
        self.0.into()
    }

    #[inline]
    pub(crate) fn turned(self, degrees: i32) -> Self {
        match self.degrees().saturating_add(degrees) {
            sum @ 0..360 => Self(sum as u16),
            sum @ -360..0 => Self((sum + 360) as u16),
            sum @ 360..720 => Self((sum - 360) as u16),
            _ => Self::new(self.degrees() + degrees % 360),
        }
    }

    pub(crate) fn compass(self) -> Option<Compass> {
        Compass::ALL.into_iter().find(|point| point.heading() == self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Compass {
    North,
    East,
    South,
    West,
}

impl Compass {
    pub(crate) const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    pub(crate) fn heading(self) -> Heading {
        Heading(self as u16 * 90)
    }

    pub(crate) fn name(self, lang: Lang) -> &'static str {
        lang.pick(["north", "east", "south", "west"], ["norte", "leste", "sul", "oeste"])[self as usize]
    }
}

/// Where a cell sensor looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Side {
    Left,
    Front,
    Right,
}

impl Side {
    pub(crate) fn degrees(self) -> i32 {
        (self as i32 - 1) * 90
    }
}

/// What a cell sensor looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Feature {
    Obstacle,
    Clear,
    Beacon,
    White,
    Black,
}

/// Where a distance sensor points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bearing {
    Front,
    FrontRight,
    FrontLeft,
    Back,
    BackRight,
    BackLeft,
}

impl Bearing {
    pub(crate) fn degrees(self) -> i32 {
        match self {
            Self::Front => 0,
            Self::FrontRight => 45,
            Self::FrontLeft => -45,
            Self::Back => 180,
            Self::BackRight => 135,
            Self::BackLeft => -135,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Axis {
    X,
    Y,
    Angle,
}

/// The colour of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Colour {
    Red,
    Green,
    Blue,
}

impl Colour {
    pub(crate) fn name(self, lang: Lang) -> &'static str {
        lang.pick(["red", "green", "blue"], ["vermelho", "verde", "azul"])[self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Paint {
    White,
    Black,
}

impl Paint {
    pub(crate) fn name(self, lang: Lang) -> &'static str {
        lang.pick(["white", "black"], ["branco", "preto"])[self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Grip {
    PickUp,
    PutDown,
    EatUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Gear {
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Rotation {
    Left,
    Right,
}

impl Rotation {
    /// So many degrees this way, as degrees to the right.
    pub(crate) fn signed(self, degrees: i32) -> i32 {
        if self == Self::Right { degrees } else { -degrees }
    }
}

/// A question about the world. Asking changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sensor {
    /// 1 if the next cell that way has the feature, else 0.
    Is(Side, Feature),
    /// How many cells in a row that way have the feature.
    Run(Side, Feature),
    Distance(Bearing),
    Position(Axis),
    /// How many objects of the colour are in sight.
    Objects(Colour),
    /// 1 if the next cell that way is blocked, else 0.
    Blocked(Bearing),
    /// 1 if the first thing that way is a beacon, else 0.
    BeaconInSight(Side),
}

/// A command that changes the robot or the world. `N` is its count: an expression in a program, a number in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Command<N> {
    /// A negative count drives the other way.
    Drive(Gear, N),
    /// Turns to a point of the compass, then drives.
    Go(Compass, N),
    /// Turns by quarter turns.
    Turn(Rotation, N),
    /// Turns by degrees.
    Rotate(Rotation, N),
    /// Puts a brush down, or lifts it.
    Brush(Option<Paint>),
    Grip(Grip),
}

impl<N> Command<N> {
    pub(crate) fn count(&self) -> Option<&N> {
        match self {
            Self::Drive(_, count) | Self::Go(_, count) | Self::Turn(_, count) | Self::Rotate(_, count) => Some(count),
            Self::Brush(_) | Self::Grip(_) => None,
        }
    }

    #[inline]
    pub(crate) fn try_map<M, E>(&self, convert: impl FnOnce(&N) -> Result<M, E>) -> Result<Command<M>, E> {
        Ok(match self {
            Self::Drive(gear, count) => Command::Drive(*gear, convert(count)?),
            Self::Go(point, count) => Command::Go(*point, convert(count)?),
            Self::Turn(rotation, count) => Command::Turn(*rotation, convert(count)?),
            Self::Rotate(rotation, count) => Command::Rotate(*rotation, convert(count)?),
            Self::Brush(paint) => Command::Brush(*paint),
            Self::Grip(grip) => Command::Grip(*grip),
        })
    }

    #[inline]
    pub(crate) fn map<M>(&self, convert: impl FnOnce(&N) -> M) -> Command<M> {
        let Ok(command) = self.try_map(|count| Ok::<_, std::convert::Infallible>(convert(count)));
        command
    }

    pub(crate) fn moves(&self) -> bool {
        matches!(self, Self::Drive(..) | Self::Go(..))
    }
}
