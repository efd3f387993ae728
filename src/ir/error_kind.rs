//! The run-time errors of all languages.

/// A way for a run to stop that is not a normal end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value left the range ±(2³¹ - 1).
    Overflow,
    /// A number was divided by zero.
    DivisionByZero,
    /// GoDonnie read or assigned a variable that had not been created.
    UndeclaredVariable,
    /// A variable, a signal or a motor was given two values at once.
    Clash,
    /// No input can ever again fire a rule of a controller.
    Deaf,
    /// A motor was given a value that is none of its moves.
    UnknownMove,
    /// A word needed more than its stack held.
    StackUnderflow,
    /// A stack was given more than it has room for.
    StackOverflow,
    /// An address lay outside the data that it was meant for.
    BadAddress,
    /// The quotient of a division did not fit a cell. No length of run excuses that.
    #[serde(rename = "overflow")]
    QuotientOverflow,
    /// The program gave up, in words of its own.
    Abort,
    /// A value was of a type that the operation does not take.
    WrongType,
    /// A list has no item at that place.
    BadIndex,
    /// An agent has no function of that name.
    NoSuchFunction,
    /// A variable was read before it had a value.
    UnboundVariable,
    /// Agents have work left, and each waits for a global that another holds.
    Deadlock,
}

impl ErrorKind {
    /// The first three are in every model.
    pub(crate) const ALL: [Self; 16] = [
        Self::Overflow,
        Self::DivisionByZero,
        Self::UndeclaredVariable,
        Self::Clash,
        Self::Deaf,
        Self::UnknownMove,
        Self::StackUnderflow,
        Self::StackOverflow,
        Self::BadAddress,
        Self::QuotientOverflow,
        Self::Abort,
        Self::WrongType,
        Self::BadIndex,
        Self::NoSuchFunction,
        Self::UnboundVariable,
        Self::Deadlock,
    ];

    pub(crate) const OF_CONTROLLERS: [Self; 3] = [Self::Clash, Self::Deaf, Self::UnknownMove];

    pub(crate) fn name_in_models(self) -> String {
        format!("{self:?}")
    }
}
