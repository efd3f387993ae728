//! What a run can be told to have done, where nothing depends on it.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Topic {
    Print(Print),
    /// The tosses that follow spell a byte of input, from its highest bit down.
    ReadingStarts,
    /// That byte.
    Reading,
    /// A value that comes from the last reading is kept under this name.
    ReadingKept(String),
    /// One of those that the agents' narrator knows.
    Tale(usize),
    /// Its values are an agent, the line that it is held up on, a global, and the agent that holds that.
    HeldUp,
}

/// Exact output, as against the words that a goal hears.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Print {
    Bytes(Vec<u8>),
    Character,
    Spaces,
    /// Its values are the number, the base, and the least width.
    Number,
}

impl Print {
    pub(crate) fn write(&self, values: &[i32], paper: &mut Vec<u8>) {
        let spaces = |count: i32| std::iter::repeat_n(b' ', count.max(0) as usize);
        match self {
            Self::Bytes(bytes) => paper.extend(bytes),
            Self::Character => paper.push(values[0] as u8),
            Self::Spaces => paper.extend(spaces(values[0])),
            Self::Number => {
                let (sign, size) = (if values[0] < 0 { "-" } else { "" }, values[0].abs());
                let digits = if values[1] == 16 {
                    format!("{sign}{size:X}")
                } else {
                    format!("{sign}{size}")
                };
                paper.extend(spaces(values[2] - digits.len() as i32).chain(digits.bytes()));
            }
        }
    }
}
