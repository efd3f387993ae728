//! The commands and constructs that a program can be said to use.

use super::{Language, godonnie, robo};
use crate::robot::{Axis, Bearing, Colour, Compass, Feature, Gear, Grip, Paint, Rotation, Side};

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
        matches!(self, Self::Drive(_) | Self::Turn(_) | Self::Go(_) | Self::Say | Self::Wait)
    }

    pub(crate) fn acts_on_the_world(self) -> bool {
        matches!(self, Self::Drive(_) | Self::Turn(_) | Self::Go(_) | Self::Brush(_) | Self::Grip(_))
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

/// Constructs that neither language has one keyword for.
const GENERAL_NAMES: [(&str, Construct); 11] = [
    ("variable", Construct::Control(Control::Variable)),
    ("variável", Construct::Control(Control::Variable)),
    ("recursion", Construct::Control(Control::Recursion)),
    ("recursão", Construct::Control(Control::Recursion)),
    ("distance", Construct::AnyDistance),
    ("distância", Construct::AnyDistance),
    ("position", Construct::AnyPosition),
    ("pos", Construct::AnyPosition),
    ("colour", Construct::AnyColour),
    ("color", Construct::AnyColour),
    ("cor", Construct::AnyColour),
];

impl Construct {
    /// The construct that `words` name in either language.
    pub(crate) fn named(words: &str) -> Option<Self> {
        let folded = crate::text::words::fold(words);
        let general = GENERAL_NAMES.iter().find(|(name, _)| crate::text::words::fold(name) == folded);
        general
            .map(|&(_, construct)| construct)
            .or_else(|| robo::construct(words))
            .or_else(|| godonnie::construct(words))
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        GENERAL_NAMES.iter().map(|&(name, _)| name).chain(robo::spellings()).chain(godonnie::spellings())
    }

    /// How a pupil who writes in `language` knows this construct.
    pub(crate) fn spelling(self, language: Language) -> String {
        let [own, other] = match language {
            Language::Robo => [robo::spelling, godonnie::spelling],
            Language::GoDonnie => [godonnie::spelling, robo::spelling],
        };
        let general = || GENERAL_NAMES.iter().find(|&&(_, named)| named == self).map(|&(name, _)| name.to_owned());
        own(self).or_else(general).or_else(|| other(self)).unwrap_or_default()
    }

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
