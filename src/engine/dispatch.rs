//! Hands a task to the engine that answers it.

use super::{
    Assumption, Coins, Effort, Engine, Limits, Method, Moments, Options, Outcome, Progress, Script, Surface, Task,
    Tosses, Trace, Verdict, csp, native,
};
use crate::goal::{Ignored, for_goal};
use crate::text::words::closest;
use crate::text::{Diagnostic, Problem, phrase};

impl<'a> Task<'a> {
    /// Lets `ask` put the same question to a program that answers what the goal asks of its beliefs.
    fn fitted<T>(self, ask: impl FnOnce(Task<'_>) -> T) -> T {
        let program = for_goal(self.program, self.goal);
        ask(Task {
            program: &program,
            ..self
        })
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
        let mut turns = Vec::new();
        for &name in names {
            let Some(agent) = known().position(|known| known == name) else {
                let message = phrase!("No agent is called \"{name}\".", "Nenhum agente se chama \"{name}\".");
                return Err(Problem::new("unknown-agent", message).suggesting(closest(name, known())));
            };
            turns.push(agent as u8);
        }
        native::complete(self, &turns, limits).map_err(|native::NotReady(place)| {
            let (name, turn) = (names[place], place + 1);
            let message = phrase!(
                "At turn {turn}, {name} has nothing that it can do.",
                "No turno {turn}, {name} não tem nada que possa fazer."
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
