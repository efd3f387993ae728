//! A program, a world and a goal that fit together.

use super::EndlessRuns;
use crate::goal::{Goal, Watch};
use crate::ir::analysis::Output;
use crate::language::Language;
use crate::program::Program;
use crate::text::{Diagnostic, Phrase, Problem, phrase};
use crate::world::World;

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

    pub(super) fn assumes_solvable(self) -> bool {
        self.goal.is_some_and(|goal| goal.assumes_solvable)
    }

    pub(super) fn endless_runs(self) -> EndlessRuns {
        EndlessRuns::under(self.goal, &Watch::deciding(self.goal, self.program, self.world))
    }
}
