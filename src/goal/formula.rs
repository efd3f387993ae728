//! Conditions on a run.

use std::collections::BTreeMap;
use std::fmt;

use crate::construct::{Builtin, Construct};
use crate::ir::{Comparison, Query};
use crate::robot::{Heading, Paint};
use crate::world::{Area, Cell, Spot};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Atom(Atom),
    Not(Box<Formula>),
    /// True when empty.
    All(Vec<Formula>),
    /// False when empty.
    Any(Vec<Formula>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Atom {
    At(Place),
    Visited(Place),
    /// The robot was in these places in this order, perhaps with others between.
    Route(Vec<Place>),
    Facing(Heading),
    Carrying,
    Bumped,
    /// Some cell of the place holds a beacon.
    Beacon(Place),
    Painted(Paint, Cell),
    /// The floor has this paint and no other.
    PaintedExactly(BTreeMap<Cell, Paint>),
    Count(Quantity, Comparison, i32),
    /// The whole output.
    Said(Vec<Word>),
    Uses(Construct),
    /// It is judged only at an end.
    Believes(Box<Query>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Place {
    pub(crate) area: Area,
    pub(crate) name: PlaceName,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PlaceName {
    Spot(Spot),
    Region(Spot, Spot),
    Named(String),
    Near(Box<PlaceName>),
    /// Within so many columns and rows.
    Around(Spot, i32),
}

impl PlaceName {
    /// The name that the world gives the place, or the one that it is near.
    pub(crate) fn given(&self) -> Option<&str> {
        match self {
            Self::Named(name) => Some(name),
            Self::Near(inner) => inner.given(),
            Self::Spot(_) | Self::Region(..) | Self::Around(..) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// Steps really taken.
    Steps,
    /// Steps asked for, blocked ones included.
    StepsAsked,
    /// One for each paint command of the colour, and one for each step asked for with that brush down.
    PaintUsed(Paint),
    Eaten,
    PutDown,
    /// Different cells visited, the start included.
    Explored,
    /// Beacons left on the map.
    Beacons,
    /// Commands that turn the robot, however far. One that goes to a point of the compass counts if it has to turn.
    Turns,
    /// How many times the command is run, whatever its count and whether or not it works.
    Runs(Builtin),
}

/// One item of output.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Word {
    Number(i32),
    Text(String),
}

impl Word {
    /// The text "3" sounds the same as the number 3, and so equals it.
    pub(crate) fn from_text(text: &str) -> Self {
        let number = text
            .parse()
            .ok()
            .filter(|number: &i32| number.to_string() == text && *number != i32::MIN);
        number.map_or_else(|| Self::Text(text.to_owned()), Self::Number)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Self {
        Self::Atom(atom)
    }
}

impl Formula {
    pub(crate) fn constant(truth: bool) -> Self {
        if truth {
            Self::All(Vec::new())
        } else {
            Self::Any(Vec::new())
        }
    }

    pub(crate) fn as_constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub(crate) fn holds<E>(&self, atom_holds: &mut impl FnMut(&Atom) -> Result<bool, E>) -> Result<bool, E> {
        let (parts, decisive) = match self {
            Self::Atom(atom) => return atom_holds(atom),
            Self::Not(inner) => return inner.holds(atom_holds).map(|holds| !holds),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        for part in parts {
            if part.holds(atom_holds)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    /// The formula with the atoms that `known` settles worked into it.
    pub(crate) fn simplified(&self, known: &impl Fn(&Atom) -> Option<bool>) -> Self {
        let (parts, decisive) = match self {
            Self::Atom(atom) => return known(atom).map_or_else(|| self.clone(), Self::constant),
            Self::Not(inner) => {
                let inner = inner.simplified(known);
                return inner
                    .as_constant()
                    .map_or_else(|| Self::Not(Box::new(inner)), |truth| Self::constant(!truth));
            }
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let parts: Vec<_> = parts
            .iter()
            .map(|part| part.simplified(known))
            .filter(|part| part.as_constant() != Some(!decisive))
            .collect();
        if parts.iter().any(|part| part.as_constant().is_some()) {
            return Self::constant(decisive);
        }
        if decisive { Self::Any(parts) } else { Self::All(parts) }
    }

    /// The parts that must each hold.
    pub(crate) fn conjuncts(&self) -> Vec<&Self> {
        if let Self::All(parts) = self {
            parts.iter().flat_map(Self::conjuncts).collect()
        } else {
            vec![self]
        }
    }

    pub(crate) fn atoms(&self) -> Vec<&Atom> {
        match self {
            Self::Atom(atom) => vec![atom],
            Self::Not(inner) => inner.atoms(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }
}
