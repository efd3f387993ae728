//! Which engine answers, and how hard it tries.

use super::{Fdr, Limits, Progress};

/// What decides a verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Runs the program itself. It is the fastest, and decides the most.
    #[default]
    Native,
    /// The built-in CSPm checker, on the text of the model.
    Csp,
    /// FDR, on the text of the model.
    Fdr,
}

/// How much is to be found out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Effort {
    /// The verdict, whether the program ends, and a witness.
    Verdict,
    /// Also the probability of passing, where that is quick.
    #[default]
    Usual,
    /// Until it is known whether a run can end, fail and go on for ever.
    Stops,
    /// Until it is known whether a run must go on for ever, and with what result.
    Sequel,
    /// Also that probability, as closely as the limits allow.
    Exhaustive,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) limits: Limits,
    pub(crate) effort: Effort,
    pub(crate) fdr: Fdr,
    pub(crate) progress: Progress,
}
