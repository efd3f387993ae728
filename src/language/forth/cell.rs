//! What the stacks hold.

pub(super) const DATA_STACK: usize = 112;
pub(super) const RETURN_STACK: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) number: i16,
    pub(super) origin: Origin,
}

/// A piece of data memory, such as one that `CREATE` starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ObjectId(pub(super) usize);

/// What an address is meant to lie within. It is forgotten in memory, and in a recursion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    #[default]
    Number,
    Object(ObjectId),
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    Byte = 1,
    Cell = 2,
}

impl Origin {
    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (only, Self::Number) | (Self::Number, only) => only,
            _ => Self::Mixed,
        }
    }

    pub(super) fn minus(self, other: Self) -> Self {
        match (self, other) {
            (only, Self::Number) => only,
            (Self::Object(one), Self::Object(other)) if one == other => Self::Number,
            _ => Self::Mixed,
        }
    }
}

impl From<i16> for Cell {
    fn from(number: i16) -> Self {
        Self {
            number,
            origin: Origin::Number,
        }
    }
}

impl From<bool> for Cell {
    fn from(truth: bool) -> Self {
        Self::from(-i16::from(truth))
    }
}
