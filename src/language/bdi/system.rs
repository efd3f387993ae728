//! The files of a program as one system, with its agents made and its units' names looked up.

use std::collections::BTreeSet;

use super::ROBOT;
use super::parser::REQUESTS;
use super::syntax::{AgentType, Assignment, File, Function, Library, Name, Path, Plan, Rule, is_variable};
use crate::ir::MOST_AGENTS;
use crate::text::words::closest;
use crate::text::{Diagnostic, Phrase, Problem, Source, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TypeId(pub(super) usize);

/// Where a plan or a function is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Type(TypeId),
    Library(usize),
    /// In a string, or in the environment.
    Elsewhere,
}

pub(super) struct Housed<'s, T> {
    pub(super) home: Home,
    pub(super) item: &'s T,
}

pub(super) struct Agent {
    pub(super) name: String,
    pub(super) kind: TypeId,
}

pub(super) struct System<'s> {
    pub(super) source: &'s Source,
    pub(super) types: Vec<&'s AgentType<'s>>,
    parents: Vec<Option<TypeId>>,
    pub(super) libraries: Vec<&'s Library<'s>>,
    pub(super) agents: Vec<Agent>,
    pub(super) globals: &'s [Assignment<'s>],
    /// Those that are written in strings come first.
    pub(super) plans: Vec<Housed<'s, Plan<'s>>>,
    pub(super) functions: Vec<Housed<'s, Function<'s>>>,
    pub(super) has_robot: bool,
}

type Linked<T> = Result<T, Diagnostic>;

const MOST_UNITS: usize = 2000;

impl<'s> System<'s> {
    pub(super) fn link(source: &'s Source, files: &'s [File<'s>], quoted_plans: &'s [Plan<'s>]) -> Linked<Self> {
        check_imports(source, files, &mut vec![0], &mut BTreeSet::new())?;
        let types: Vec<_> = files.iter().flat_map(|file| &file.types).collect();
        let libraries: Vec<_> = files.iter().flat_map(|file| &file.libraries).collect();
        let in_types = || {
            types
                .iter()
                .enumerate()
                .map(|(id, &kind)| (Home::Type(TypeId(id)), kind))
        };
        let in_libraries = libraries
            .iter()
            .enumerate()
            .map(|(id, &library)| (Home::Library(id), library));
        let mut system = Self {
            source,
            parents: Vec::new(),
            agents: Vec::new(),
            globals: files[0]
                .environments
                .first()
                .map_or(&[], |environment| &environment.globals),
            plans: housed(Home::Elsewhere, quoted_plans)
                .chain(in_types().flat_map(|(home, kind)| housed(home, &kind.plans)))
                .collect(),
            functions: in_types()
                .flat_map(|(home, kind)| housed(home, &kind.functions))
                .chain(in_libraries.flat_map(|(home, library)| housed(home, &library.functions)))
                .collect(),
            has_robot: files.iter().any(|file| file.imports.contains(&ROBOT)),
            types,
            libraries,
        };
        if system.types.len() + system.plans.len() + system.functions.len() + system.globals.len() > MOST_UNITS {
            return Err(too_large().in_file(source.name()));
        }
        for file in files {
            for kind in &file.types {
                system.parents.push(
                    kind.parent
                        .map(|path| system.find_type(files, file, path))
                        .transpose()?,
                );
            }
        }
        system.refuse_cycles()?;
        system.populate(files)?;
        system.refuse_clashes()?;
        for rule in system.types.iter().flat_map(|kind| &kind.rules) {
            system.check_rule(rule)?;
        }
        Ok(system)
    }

    fn error(&self, at: &str, code: &'static str, message: Phrase) -> Diagnostic {
        self.source.error_at(at, Problem::new(code, message))
    }

    fn find_type(&self, files: &[File<'s>], from: &File<'s>, Path { owner, name }: Path<'s>) -> Linked<TypeId> {
        let is_in_sight = |file: &&File<'s>| {
            (file.stem == from.stem || from.imports.contains(&file.stem))
                && owner.is_none_or(|owner| owner == file.stem)
        };
        let in_sight = || {
            files
                .iter()
                .filter(is_in_sight)
                .flat_map(|file| &file.types)
                .map(|kind| kind.name)
        };
        let found = self
            .types
            .iter()
            .position(|kind| kind.name == name && in_sight().any(|seen| seen == name));
        found.map(TypeId).ok_or_else(|| {
            let message = phrase!(
                "No agent type \"{name}\" is in this file, or in one that it imports.",
                "Não há um tipo de agente \"{name}\" neste arquivo, nem em um que ele importe."
            );
            self.source.error_at(
                name,
                Problem::new("unknown-type", message).suggesting(closest(name, in_sight())),
            )
        })
    }

    fn refuse_cycles(&self) -> Linked<()> {
        let is_circular = |&id: &usize| self.lineage(TypeId(id)).nth(self.types.len()).is_some();
        let Some(name) = (0..self.types.len()).find(is_circular).map(|id| self.types[id].name) else {
            return Ok(());
        };
        let message = phrase!(
            "The ancestors of \"{name}\" go round in a circle.",
            "Os ancestrais de \"{name}\" formam um círculo."
        );
        Err(self.error(name, "circular", message))
    }

    fn populate(&mut self, files: &'s [File<'s>]) -> Linked<()> {
        let main = &files[0];
        let others = main
            .environments
            .iter()
            .skip(1)
            .chain(files[1..].iter().flat_map(|file| &file.environments));
        if let Some(extra) = others.map(|environment| environment.name).next() {
            let message = phrase!(
                "A program has one environment at most, in its main file.",
                "Um programa tem no máximo um ambiente, em seu arquivo principal."
            );
            return Err(self.error(extra, "extra-environment", message));
        }
        let Some(environment) = main.environments.first() else {
            for (id, kind) in main.types.iter().enumerate() {
                self.add_agent(kind.name.to_owned(), TypeId(id), kind.name)?;
            }
            return Ok(());
        };
        for member in &environment.members {
            let kind = self.find_type(files, main, member.kind)?;
            let name = member.name.unwrap_or(member.kind.name);
            for number in 0..member.amount.unwrap_or(1) {
                self.add_agent(
                    member.amount.map_or(name.to_owned(), |_| format!("{name}{number}")),
                    kind,
                    name,
                )?;
            }
        }
        Ok(())
    }

    fn add_agent(&mut self, name: String, kind: TypeId, written: Name<'s>) -> Linked<()> {
        if self.agents.len() == MOST_AGENTS {
            let message = phrase!(
                "A system can have at most {MOST_AGENTS} agents.",
                "Um sistema pode ter no máximo {MOST_AGENTS} agentes."
            );
            return Err(self.error(written, "too-large", message));
        }
        if self.agent(&name).is_some() || self.library(&name).is_some() || self.global(&name).is_some() {
            return Err(self.clash(&name, written));
        }
        self.agents.push(Agent { name, kind });
        Ok(())
    }

    fn clash(&self, name: &str, at: &str) -> Diagnostic {
        let message = phrase!(
            "The name \"{name}\" is already taken.",
            "O nome \"{name}\" já está em uso."
        );
        self.error(at, "duplicate-name", message)
    }

    fn refuse_repeats(&self, taken: &[&'s str], names: impl Iterator<Item = Name<'s>>) -> Linked<()> {
        let mut seen: BTreeSet<_> = taken.iter().copied().collect();
        for name in names {
            if !seen.insert(name) {
                return Err(self.clash(name, name));
            }
        }
        Ok(())
    }

    fn refuse_clashes(&self) -> Linked<()> {
        let robot: &[&str] = if self.has_robot { &[ROBOT] } else { &[] };
        let libraries = || self.libraries.iter().map(|it| it.name);
        self.refuse_repeats(robot, self.types.iter().map(|it| it.name).chain(libraries()))?;
        self.refuse_repeats(robot, libraries().chain(self.globals.iter().map(|it| it.target)))?;
        let blocks = self
            .types
            .iter()
            .map(|it| &it.functions)
            .chain(self.libraries.iter().map(|it| &it.functions));
        for functions in blocks {
            self.refuse_repeats(&REQUESTS, functions.iter().map(|it| it.name))?;
            for function in functions {
                self.refuse_repeats(&[], function.parameters.iter().copied())?;
            }
        }
        Ok(())
    }

    /// So that every answer gives each variable a value.
    fn check_rule(&self, Rule { head, body }: &Rule<'s>) -> Linked<()> {
        if let Some(annotation) = head.annotations.first() {
            let message = phrase!(
                "A rule's head cannot have annotations.",
                "A cabeça de uma regra não pode ter anotações."
            );
            return Err(self.error(annotation.text, "annotated-rule", message));
        }
        let is_given = |name: &str| name != "_" && body.iter().any(|literal| literal.names().any(|it| it == name));
        let Some(name) = head
            .names()
            .find(|name| self.is_logic_variable(name) && !is_given(name))
        else {
            return Ok(());
        };
        let message = phrase!(
            "Nothing in this rule's body gives \"{name}\" a value.",
            "Nada no corpo desta regra dá um valor a \"{name}\"."
        );
        Err(self.error(name, "unsafe-rule", message))
    }

    /// Whether it is a variable when it stands in a literal.
    pub(super) fn is_logic_variable(&self, name: &str) -> bool {
        is_variable(name) && self.agent(name).is_none()
    }

    /// The type, and then its ancestors.
    pub(super) fn lineage(&self, kind: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(kind), |kind| self.parents[kind.0])
    }

    pub(super) fn agent(&self, name: &str) -> Option<usize> {
        self.agents.iter().position(|agent| agent.name == name)
    }

    pub(super) fn global(&self, name: &str) -> Option<usize> {
        self.globals.iter().position(|global| global.target == name)
    }

    pub(super) fn library(&self, name: &str) -> Option<usize> {
        self.libraries.iter().position(|library| library.name == name)
    }

    pub(super) fn function_in(&self, home: Home, name: &str) -> Option<usize> {
        self.functions
            .iter()
            .position(|it| it.home == home && it.item.name == name)
    }

    /// Its own, or else that of its nearest ancestor.
    pub(super) fn function_of(&self, kind: TypeId, name: &str) -> Option<usize> {
        self.lineage(kind)
            .find_map(|kind| self.function_in(Home::Type(kind), name))
    }

    /// Whether code that is written at `home` can mean a function by `name`.
    pub(super) fn knows_function(&self, home: Home, name: &str) -> bool {
        let may_run_it = |kind: TypeId| match home {
            Home::Type(owner) => self.lineage(kind).any(|ancestor| ancestor == owner),
            _ => true,
        };
        self.function_in(home, name).is_some()
            || self
                .agents
                .iter()
                .any(|agent| may_run_it(agent.kind) && self.function_of(agent.kind, name).is_some())
    }

    /// Those that an agent of this type starts with, in the order in which they are tried.
    pub(super) fn plans_of(&self, kind: TypeId) -> Vec<usize> {
        let written_in = |kind| (0..self.plans.len()).filter(move |&id| self.plans[id].home == Home::Type(kind));
        self.lineage(kind).flat_map(written_in).collect()
    }
}

pub(super) fn too_large() -> Problem {
    let message = phrase!(
        "This system is too large to be checked, with its bounds and its rules written out.",
        "Este sistema é grande demais para ser verificado, com seus limites e suas regras por extenso."
    );
    Problem::new("too-large", message)
}

fn housed<T>(home: Home, items: &[T]) -> impl Iterator<Item = Housed<'_, T>> {
    items.iter().map(move |item| Housed { home, item })
}

/// `trail` leads from the main file to the one whose imports are checked.
fn check_imports(
    source: &Source,
    files: &[File<'_>],
    trail: &mut Vec<usize>,
    done: &mut BTreeSet<usize>,
) -> Linked<()> {
    let importer = trail[trail.len() - 1];
    for &name in files[importer].imports.iter().filter(|&&name| name != ROBOT) {
        let Some(imported) = files.iter().position(|file| file.stem == name) else {
            let message = phrase!(
                "This program needs the file {name}.bdi, which did not come with it.",
                "Este programa precisa do arquivo {name}.bdi, que não veio com ele."
            );
            return Err(source.error_at(
                name,
                Problem::new("missing-file", message).help(phrase!(
                    "Put it in the same folder. A program that is typed or handed in must be a single file.",
                    "Ponha-o na mesma pasta. Um programa digitado ou entregue precisa ser um só arquivo."
                )),
            ));
        };
        if trail.contains(&imported) {
            let message = phrase!(
                "These imports go round in a circle.",
                "Estas importações formam um círculo."
            );
            return Err(source.error_at(name, Problem::new("circular", message)));
        }
        if done.insert(imported) {
            trail.push(imported);
            check_imports(source, files, trail, done)?;
            trail.pop();
        }
    }
    Ok(())
}
