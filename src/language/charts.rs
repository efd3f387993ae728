//! What a report can draw of a fuzzy controller.

#[derive(Default)]
pub(crate) struct Charts {
    pub(crate) inputs: Vec<FuzzyInput>,
    /// The names of the variables that hold its answers.
    pub(crate) outputs: Vec<String>,
    pub(crate) singletons: Vec<Singleton>,
}

pub(crate) struct FuzzyInput {
    pub(crate) name: String,
    /// In real units, where its readings start and end.
    pub(crate) low: i32,
    pub(crate) high: i32,
    pub(crate) sets: Vec<FuzzySet>,
}

pub(crate) struct FuzzySet {
    pub(crate) name: String,
    /// For each reading, from 0 to [`FULL_DEGREE`].
    pub(crate) degrees: Vec<u8>,
}

pub(crate) struct Singleton {
    pub(crate) name: String,
    pub(crate) value: i32,
}

pub(crate) const FULL_DEGREE: u8 = 200;
