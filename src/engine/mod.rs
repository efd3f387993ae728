//! The engines that decide a program on a map, and the verdict that they share.

mod agreement;
mod controller_task;
mod csp;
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
mod own_answers;
mod progress;
mod reactive;
mod surface;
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
pub(crate) use own_answers::OwnAnswer;
pub(crate) use progress::{Progress, Stage};
pub(crate) use reactive::{ControllerVerdict, Dialogue, Failure, Fault, Finding, NO_MAP, Reaction};
pub(crate) use surface::{READINGS, Response, Surface, SurfaceAxis};
pub(crate) use trace::{
    Deed, Event, Gap, Holdup, Intake, Printed, Scenery, Seen, Tosses, Touched, Trace, Turns, shortest_period,
};
pub(crate) use verdict::{Deadlock, EndlessRuns, Final, Members, Probability, Said};
pub use verdict::{GoalStatus, Outcome, RunError, Termination, Verdict};
pub use witness::Witness;
pub(crate) use witness::{Coins, Ending, Loop, Script, Trap};

use crate::goal::{Goal, Ignored, Watch, for_goal};
use crate::ir::analysis::Output;
use crate::language::Language;
use crate::program::Program;
use crate::text::words::closest;
use crate::text::{Diagnostic, Phrase, Problem, phrase};
use crate::world::World;

/// How much of a witness's run is recorded, before its loop and again in it.
const WITNESS_EVENTS: usize = 300;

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

/// A question for an engine.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) program: &'a Program,
    pub(crate) world: &'a World,
    pub(crate) goal: Option<&'a Goal>,
}

impl<'a> Task<'a> {
    /// Fails if the program's robot cannot be in this kind of world, or the goal cannot hear what it says.
    pub(crate) fn new(program: &'a Program, world: &'a World, goal: Option<&'a Goal>) -> Result<Self, Diagnostic> {
        if !program.language().runs_in(world.kind()) {
            let name = program.language().name();
            let able = |lang| Language::either(lang, Language::all().filter(|language| language.runs_in(world.kind())));
            let Phrase { en, pt } = Phrase::new(able);
            let message = phrase!(
                "This is a {name} program, and the map is a Stage world, where only {en} runs.",
                "Este é um programa {name}, e o mapa é um mundo do Stage, onde só {pt} é executado."
            );
            let help = phrase!("Use a .map file for {name}.", "Use um arquivo .map para {name}.");
            return Err(Problem::new("robo-in-stage", message)
                .help(help)
                .in_file(program.source().name()));
        }
        if program.code.unheard_text.is_some() && Watch::deciding(goal, program, world).output() == Output::Observed {
            program.refuse_unheard_text()?;
        }
        program.answering(goal.map(Goal::queries).unwrap_or_default())?;
        Ok(Self { program, world, goal })
    }

    /// Lets `ask` put the same question to a program that answers what the goal asks of its beliefs.
    fn fitted<T>(self, ask: impl FnOnce(Task<'_>) -> T) -> T {
        let program = for_goal(self.program, self.goal);
        ask(Task {
            program: &program,
            ..self
        })
    }

    /// Lets `ask` put the same question about `member`, which is some of this task's family.
    pub(crate) fn on_member<T>(self, member: &World, ask: impl FnOnce(Task<'_>) -> T) -> T {
        let goal = self.goal.map(|goal| goal.on_member(self.world, member));
        ask(Task {
            program: self.program,
            world: member,
            goal: goal.as_deref(),
        })
    }

    pub(crate) fn allows_endless(self) -> bool {
        self.goal.is_some_and(|goal| goal.allows_endless)
    }

    fn assumes_solvable(self) -> bool {
        self.goal.is_some_and(|goal| goal.assumes_solvable)
    }

    fn endless_runs(self) -> EndlessRuns {
        EndlessRuns::under(self.goal, &Watch::deciding(self.goal, self.program, self.world))
    }

    /// The error is an engine's failure to give any verdict.
    pub(crate) fn check(self, engine: Engine, options: &Options) -> Result<Verdict, Diagnostic> {
        self.fitted(|task| task.check_fitted(engine, options))
    }

    fn check_fitted(self, engine: Engine, options: &Options) -> Result<Verdict, Diagnostic> {
        options.progress.start(if engine == Engine::Native {
            Method::Run
        } else {
            Method::Model
        });
        let mut verdict = match engine {
            Engine::Native => return Ok(native::check(self, options.limits, options.effort, &options.progress)),
            Engine::Csp => csp::check(self, options.limits)?,
            Engine::Fdr => options.fdr.check(self, options.limits)?,
        };
        // A model has no event for the edge, so only the native engine can clear an open map of it.
        if self.world.has_open_edge() {
            let native = self.check_natively(options.limits, Effort::Verdict);
            if native.outcome == Outcome::Unknown || native.facts.assumes.contains(Assumption::EdgeIsWall) {
                verdict.facts.lean_on(Assumption::EdgeIsWall.into());
            }
        }
        Ok(verdict)
    }

    pub(crate) fn check_natively(self, limits: Limits, effort: Effort) -> Verdict {
        self.fitted(|task| native::check(task, limits, effort, &Progress::default()))
    }

    /// Runs the program once, on a single map. Where the coins run out, says what must follow.
    pub(crate) fn run(self, tosses: &Tosses<'_>, most_events: usize, limits: Limits) -> Trace {
        self.fitted(|task| native::replay(task, tosses, most_events, limits, false))
    }

    /// The run in which the agents by these names take the first turns. The error is for a name that cannot.
    pub(crate) fn scheduled(self, names: &[&str], limits: Limits) -> Result<Script, Problem> {
        let Some(agents) = &self.program.code.agents else {
            let language = self.program.language().name();
            let message = phrase!(
                "This is a {language} program, which has no agents to schedule.",
                "Este é um programa {language}, que não tem agentes para escalonar."
            );
            return Err(Problem::new("no-agents", message));
        };
        let known = || agents.names.iter().map(|name| &**name);
        let number = |name: &&str| {
            known()
                .position(|known| known == *name)
                .map(|agent| agent as u8)
                .ok_or_else(|| {
                    let message = phrase!("No agent is called \"{name}\".", "Nenhum agente se chama \"{name}\".");
                    Problem::new("unknown-agent", message).suggesting(closest(name, known()))
                })
        };
        let turns: Vec<_> = names.iter().map(number).collect::<Result<_, _>>()?;
        native::complete(self, &turns, limits).map_err(|native::NotReady(place)| {
            let (name, turn) = (names[place], place + 1);
            let message = phrase!(
                "At turn {turn}, {name} has nothing that it can do.",
                "Na vez de número {turn}, {name} não tem nada que possa fazer."
            );
            Problem::new("not-ready", message)
        })
    }

    /// The first `most` moments of a run on a single map. The program must have all its marks. The coins are those of
    /// `script`, and then those of `seed`.
    pub(crate) fn step_through(self, script: &Script, seed: u64, most: usize) -> Moments<'a> {
        native::step_through(self, script, seed, most)
    }

    /// What the variables named in `outputs` hold after one round, for all values of so many `inputs`.
    pub(crate) fn sweep(self, inputs: usize, outputs: &[String]) -> Option<Surface> {
        native::sweep(self, inputs, outputs)
    }

    /// The text of the goal that the program meets when `coins` lead it to an end.
    pub(crate) fn goal_after(self, coins: &Coins, ignored: Ignored, limits: Limits) -> Option<String> {
        native::goal_after(self, coins, ignored, limits)
    }
}

impl Witness {
    /// Replays `script`, on `member` if the task's world is a family.
    fn rebuild(task: Task<'_>, script: Script, member: Option<String>, facts: &Facts, mut limits: Limits) -> Self {
        let world = member.as_deref().and_then(|text| task.world.member(text));
        // A replay keeps more than the check did, so a failure that is known in full may take it longer to show.
        if [Claim::CanFail, Claim::CanGoOn, Claim::CanMissGoal]
            .into_iter()
            .any(|claim| facts.is_proved(claim))
        {
            let usual = Limits::default();
            limits.steps = limits.steps.saturating_mul(2).max(usual.steps);
            limits.states = limits.states.max(usual.states);
            limits.depth = limits.depth.max(usual.depth);
        }
        let stops = facts.is_refuted(Claim::CanGoOn);
        let mut trace = task.on_member(world.as_ref().unwrap_or(task.world), |task| {
            native::replay(task, &Tosses::Scripted(&script), WITNESS_EVENTS, limits, stops)
        });
        if matches!(trace.ending, Ending::Endless(_)) {
            trace.assumes.insert_all(facts.assumes);
        }
        Self { script, member, trace }
    }
}
