//! The engines that decide a program on a map, and the verdict that they share.

mod agreement;
mod controller_task;
mod csp;
mod dispatch;
mod equivalence;
mod facts;
mod fairness;
mod fdr;
mod limits;
mod method;
mod model_answers;
mod model_loops;
mod model_overflow;
mod model_run;
mod moments;
mod native;
mod options;
mod own_answers;
mod progress;
mod reactive;
mod surface;
mod task;
#[cfg(test)]
mod tests;
mod trace;
mod verdict;
mod witness;

pub(crate) use agreement::{Aspect, Disagreement, disagreements};
pub(crate) use controller_task::ControllerTask;
pub(crate) use equivalence::{Behaviour, Difference, Equivalence, Move, Pair, WorldEnd};
pub use facts::Assumption;
pub(crate) use facts::{Assumptions, Claim, Facts};
pub(crate) use fdr::Fdr;
pub use limits::Limits;
pub(crate) use limits::{Limit, LimitKind};
pub(crate) use method::Method;
pub(crate) use model_run::{ModelRun, Stint};
pub(crate) use moments::{Binding, Happening, Invocation, Moment, Moments, Reading};
pub use options::Engine;
pub(crate) use options::{Effort, Options};
pub(crate) use own_answers::OwnAnswer;
pub(crate) use progress::{Progress, Stage};
pub(crate) use reactive::{ControllerVerdict, Dialogue, Failure, Fault, Finding, NO_MAP, Reaction};
pub(crate) use surface::{READINGS, Response, Surface, SurfaceAxis};
pub(crate) use task::Task;
pub(crate) use trace::{
    Deed, Event, Gap, Holdup, Intake, Printed, Scenery, Seen, Tosses, Touched, Trace, Turns, shortest_period,
};
pub(crate) use verdict::{Deadlock, EndlessRuns, Final, Members, Probability, Said};
pub use verdict::{GoalStatus, Outcome, RunError, Termination, Verdict};
pub use witness::Witness;
pub(crate) use witness::{Coins, Ending, Loop, Script, Trap};
