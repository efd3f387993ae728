//! The ways in which a verdict comes to be proved.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    /// The program has one run.
    Run,
    Text,
    StateSearch,
    /// A family is split on each cell that matters.
    Cases,
    /// The CSPm model is checked.
    Model,
    Slice,
    Diagrams,
    Adversary,
    GuidedSearch,
    LongRun,
    Summaries,
    CounterWalk,
}
