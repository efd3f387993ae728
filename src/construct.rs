//! The commands and constructs that a program can be said to use.

use crate::robot::{Axis, Bearing, Colour, Command, Compass, Feature, Gear, Grip, Paint, Rotation, Sensor, Side};

/// A command or sensor that a language provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Builtin {
    Drive(Gear),
    Turn(Rotation),
    Go(Compass),
    Brush(Option<Paint>),
    Grip(Grip),
    FlipCoin,
    Look(Side, Feature),
    Truth(bool),
    Say,
    Distance(Bearing),
    /// With no axis, the robot only announces where it is.
    Position(Option<Axis>),
    Objects(Colour),
    Wait,
    Scan,
    State,
    History,
    Quit,
    Sound(bool),
    Belt(bool),
    Vibrate(Bearing),
}

impl Builtin {
    pub(crate) fn takes_a_value(self) -> bool {
        matches!(
            self,
            Self::Drive(_) | Self::Turn(_) | Self::Go(_) | Self::Say | Self::Wait
        )
    }

    /// Whether it is done, as against asked.
    pub(crate) fn is_command(self) -> bool {
        !matches!(
            self,
            Self::FlipCoin
                | Self::Look(..)
                | Self::Truth(_)
                | Self::Distance(_)
                | Self::Position(_)
                | Self::Objects(_)
                | Self::Quit
        )
    }

    pub(crate) fn acts_on_the_world(self) -> bool {
        matches!(
            self,
            Self::Drive(_) | Self::Turn(_) | Self::Go(_) | Self::Brush(_) | Self::Grip(_)
        )
    }
}

impl<N> From<&Command<N>> for Builtin {
    fn from(command: &Command<N>) -> Self {
        match *command {
            Command::Drive(gear, _) => Self::Drive(gear),
            Command::Go(point, _) => Self::Go(point),
            Command::Turn(rotation, _) | Command::Rotate(rotation, _) => Self::Turn(rotation),
            Command::Brush(brush) => Self::Brush(brush),
            Command::Grip(grip) => Self::Grip(grip),
        }
    }
}

impl From<Sensor> for Builtin {
    fn from(sensor: Sensor) -> Self {
        match sensor {
            Sensor::Is(side, feature) | Sensor::Run(side, feature) => Self::Look(side, feature),
            Sensor::BeaconInSight(side) => Self::Look(side, Feature::Beacon),
            Sensor::Distance(bearing) | Sensor::Blocked(bearing) => Self::Distance(bearing),
            Sensor::Position(axis) => Self::Position(Some(axis)),
            Sensor::Objects(colour) => Self::Objects(colour),
        }
    }
}

/// A way to steer a program or to combine values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Control {
    Repeat,
    While,
    For,
    If,
    Else,
    Break,
    End,
    Procedure,
    Return,
    Not,
    And,
    Or,
    Variable,
    Recursion,
}

/// What `uses(...)` in a goal can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Construct {
    Builtin(Builtin),
    Control(Control),
    /// A distance sensor, whichever way it points.
    AnyDistance,
    AnyPosition,
    AnyColour,
}

impl Construct {
    /// The wider construct that using this one also counts as.
    pub(crate) fn family(self) -> Option<Self> {
        match self {
            Self::Builtin(Builtin::Distance(_)) => Some(Self::AnyDistance),
            Self::Builtin(Builtin::Position(_)) => Some(Self::AnyPosition),
            Self::Builtin(Builtin::Objects(_)) => Some(Self::AnyColour),
            _ => None,
        }
    }
}
