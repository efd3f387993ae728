//! Lowers a system to one program, with the agents as data. Each line is written once, and reached by its stored place.

mod bases;
mod calls;
mod census;
mod cycle;
mod emitter;
mod ends;
mod layout;
mod matching;
mod operands;
mod questions;
mod repertoire;
mod robot;
mod shorthand;
mod statements;
mod story;
mod values;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(super) use robot::robot_functions;

use super::system::System;
use crate::construct::Control;
use crate::ir::{Agents, Brief, Builder, NodeId, Numbers, Procedure};
use crate::language::Compiled;
use crate::text::{Problem, phrase};
use census::Census;
use emitter::{Body, Emitter, Lowered};
use story::Story;

pub(super) fn lower<'s>(system: &'s System<'s>, brief: &Brief) -> Lowered<Compiled> {
    let mut census = Census::default();
    for name in std::iter::once("").chain(system.agents.iter().map(|agent| agent.name.as_str())) {
        census.symbols.number(name.to_owned());
    }
    census.plans = system
        .agents
        .iter()
        .flat_map(|agent| system.plans_of(agent.kind))
        .collect();
    loop {
        let before = census.clone();
        let mut emitter = Emitter::new(system, &mut census, Builder::new(brief.clone()))?;
        let entry = emitter.builder.current;
        emitter.whole_system()?;
        if *emitter.census == before {
            emitter.refuse_impure_contexts()?;
            return emitter.finish(entry);
        }
    }
}

impl Emitter<'_, '_> {
    fn whole_system(&mut self) -> Lowered {
        self.start()?;
        let after_start = self.builder.current;
        let mut plans = BTreeSet::new();
        let mut functions = BTreeSet::new();
        while plans.len() + functions.len() < self.census.plans.len() + self.census.functions.len() {
            for plan in self.census.plans.clone() {
                if plans.insert(plan) {
                    self.lower_plan(plan)?;
                }
            }
            for function in self.census.functions.clone() {
                if functions.insert(function) {
                    self.lower_function(function)?;
                }
            }
        }
        self.builder.current = after_start;
        self.take_turns();
        self.stop()
    }

    /// The functions that `body` may come to call.
    fn reached_from(&self, body: Body) -> BTreeSet<usize> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![body]);
        while let Some(caller) = pending.pop() {
            for &callee in self.callees.get(&caller).into_iter().flatten() {
                if reached.insert(callee) {
                    pending.push(Body::Function(callee));
                }
            }
        }
        reached
    }

    fn refuse_impure_contexts(&self) -> Lowered {
        let mut bodies =
            std::iter::once(Body::Pure).chain(self.reached_from(Body::Pure).into_iter().map(Body::Function));
        let Some(word) = bodies.find_map(|body| self.effects.get(&body)) else {
            return Ok(());
        };
        let message = phrase!(
            "A context, or the first value of a global, can get here. Those may not change anything, print or ask.",
            "Um contexto, ou o valor inicial de uma global, pode chegar aqui. Eles não podem mudar nada, imprimir nem perguntar."
        );
        let problem = Problem::new("impure-context", message).help(phrase!(
            "In a context, a belief is asked for just by writing it, as in open(door).",
            "Em um contexto, basta escrever a crença para consultá-la, como em aberta(porta)."
        ));
        Err(self.system.source.error_at(word, problem))
    }

    fn finish(mut self, entry: NodeId) -> Lowered<Compiled> {
        let (system, room) = (self.system, self.builder.brief.room);
        let calls_itself = |function: &usize| self.reached_from(Body::Function(*function)).contains(function);
        if self.census.functions.iter().any(calls_itself) {
            self.note_control(Control::Recursion);
        }
        if system.agents.is_empty() {
            let message = phrase!(
                "This program has no agent, so nothing runs.",
                "Este programa não tem agentes, por isso nada é executado."
            );
            self.warnings
                .push(Problem::new("no-agents", message).warning_in(system.source.name()));
        }
        let main = Procedure {
            entry,
            ..Procedure::default()
        };
        let mut code = self
            .builder
            .finish(vec![main])
            .map_err(|problem| problem.in_file(system.source.name()))?;
        code.numbers = Numbers::Guarded;
        code.agents = Some(Box::new(Agents {
            names: system.agents.iter().map(|agent| agent.name.as_str().into()).collect(),
            globals: system.globals.iter().map(|global| global.target.to_owned()).collect(),
            heap_size: self.layout.size as usize,
            room,
            narrator: Arc::new(Story {
                tales: self.tales,
                symbols: self.census.symbols.items.clone(),
                predicates: self.census.predicates.items.clone(),
                functions: system
                    .functions
                    .iter()
                    .map(|function| function.item.name.to_owned())
                    .collect(),
            }),
        }));
        Ok(Compiled {
            code,
            warnings: self.warnings,
            constructs: self.constructs,
        })
    }
}
