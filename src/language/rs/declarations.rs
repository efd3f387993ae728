//! Gives each declared name its signal, and finds it again.

use rustc_hash::FxHashMap;

use super::design::{Design, Signal, SignalId};
use super::syntax::{Declaration, Kind, MAIN_BOX, Module, Script, Trigger, Verb, is_capitalised};
use crate::text::words::closest;
use crate::text::{Diagnostic, Phrase, Problem, Source, phrase};

const MOST_SIGNALS: usize = 1000;

pub(super) struct Names<'s> {
    source: &'s Source,
    pub(super) design: Design<'s>,
    /// For each module. A name may be an input there and an output too.
    scopes: Vec<FxHashMap<&'s str, Vec<SignalId>>>,
}

impl<'s> Names<'s> {
    pub(super) fn declared_in(script: &Script<'s>, source: &'s Source) -> Result<Self, Diagnostic> {
        let mut names = Self {
            source,
            design: Design::default(),
            scopes: Vec::new(),
        };
        for declaration in script.heading.iter().flatten() {
            names.signal_for(declaration, 0)?;
        }
        let listed = script.heading.as_ref().map(|_| names.design.signals.len());
        for (index, module) in script.modules.iter().enumerate() {
            names.design.modules.push(module.name);
            names.scopes.push(FxHashMap::default());
            for declaration in &module.declarations {
                let id = names.declare(declaration, index)?;
                if matches!(declaration.kind, Kind::Input | Kind::Output) && listed.is_some_and(|count| id.0 >= count) {
                    let name = declaration.pattern.name;
                    let message = phrase!(
                        "\"{name}\" must be listed by rs_prog too.",
                        "\"{name}\" deve constar também da lista de rs_prog."
                    );
                    return Err(source.error_at(name, Problem::new("undeclared-signal", message)));
                }
            }
            if module.declarations.iter().all(|it| it.kind != Kind::Input) {
                let message = phrase!(
                    "A module needs an input to react to.",
                    "Um módulo precisa de uma entrada à qual reagir."
                );
                let help = phrase!("For example: input: [tick]", "Por exemplo: input: [tick]");
                return Err(source.error_at(module.name, Problem::new("no-input", message).help(help)));
            }
            if can_close_main_box(module) && names.find(index, MAIN_BOX, &[Kind::Box]).is_none() {
                let id = names.add(Signal {
                    name: MAIN_BOX,
                    kind: Kind::Box,
                    module: index,
                    line: source.line_of(source.span_of(module.name)),
                    fields: vec![None],
                });
                names.scopes[index].entry(MAIN_BOX).or_default().push(id);
            }
        }
        Ok(names)
    }

    fn add(&mut self, signal: Signal<'s>) -> SignalId {
        self.design.signals.push(signal);
        SignalId(self.design.signals.len() - 1)
    }

    fn declare(&mut self, declaration: &Declaration<'s>, module: usize) -> Result<SignalId, Diagnostic> {
        let (name, kind) = (declaration.pattern.name, declaration.kind);
        let rivals = if Kind::INTERNAL.contains(&kind) {
            &Kind::INTERNAL[..]
        } else {
            &[kind]
        };
        if self.find(module, name, rivals).is_some() {
            let message = phrase!("\"{name}\" is declared twice.", "\"{name}\" é declarado duas vezes.");
            return Err(self.source.error_at(name, Problem::new("declared-twice", message)));
        }
        let id = self.signal_for(declaration, module)?;
        self.scopes[module].entry(name).or_default().push(id);
        Ok(id)
    }

    fn signal_for(
        &mut self,
        Declaration { kind, pattern }: &Declaration<'s>,
        module: usize,
    ) -> Result<SignalId, Diagnostic> {
        let (name, kind) = (pattern.name, *kind);
        let refuse = |code, message| Err(self.source.error_at(name, Problem::new(code, message)));
        let mut fields: Vec<_> = pattern.fields.iter().map(|field| field.range.clone()).collect();
        if kind != Kind::Input && fields.iter().any(Option::is_some) {
            return refuse(
                "bad-range",
                phrase!(
                    "Only an input's fields have ranges.",
                    "Só os campos de uma entrada têm intervalo."
                ),
            );
        }
        if kind == Kind::Variable && (is_capitalised(name) || !fields.is_empty()) {
            let message = phrase!(
                "A variable starts with a small letter, and has no fields.",
                "Uma variável começa com minúscula e não tem campos."
            );
            return refuse("bad-name", message);
        }
        if self.design.signals.len() == MOST_SIGNALS {
            return refuse(
                "too-long",
                phrase!(
                    "A program may declare {MOST_SIGNALS} names.",
                    "Um programa pode declarar {MOST_SIGNALS} nomes."
                ),
            );
        }
        if kind.is_bare_value() {
            fields.push(None);
        }
        let is_shared = matches!(kind, Kind::Input | Kind::Output | Kind::Exception);
        let Some(id) = self
            .design
            .of_kind(kind)
            .find(|&id| is_shared && self.design[id].name == name)
        else {
            let line = self.source.line_of(self.source.span_of(name));
            return Ok(self.add(Signal {
                name,
                kind,
                module,
                line,
                fields,
            }));
        };
        let earlier = &mut self.design.signals[id.0];
        let differs = earlier
            .fields
            .iter()
            .zip(&fields)
            .any(|(old, new)| old.is_some() && new.is_some() && old != new);
        if earlier.fields.len() != fields.len() || differs {
            let line = earlier.line;
            return refuse(
                "wrong-fields",
                phrase!(
                    "Line {line} gives \"{name}\" other fields.",
                    "A linha {line} dá outros campos a \"{name}\"."
                ),
            );
        }
        for (old, new) in earlier.fields.iter_mut().zip(fields) {
            *old = new.or(old.take());
        }
        Ok(id)
    }

    pub(super) fn find(&self, module: usize, name: &str, kinds: &[Kind]) -> Option<SignalId> {
        self.scopes[module]
            .get(name)?
            .iter()
            .copied()
            .find(|&id| kinds.contains(&self.design[id].kind))
    }

    /// An exception may be any module's, and so may an output where no `module` is given.
    pub(super) fn look_up(&self, module: Option<usize>, name: &str, kinds: &[Kind]) -> Result<SignalId, Diagnostic> {
        let modules = match module {
            Some(own) if kinds != [Kind::Exception] => own..own + 1,
            _ => 0..self.scopes.len(),
        };
        if let Some(id) = modules.clone().find_map(|module| self.find(module, name, kinds)) {
            return Ok(id);
        }
        let Phrase { en, pt } = noun(kinds[0]);
        let problem = Problem::new(
            "undeclared-signal",
            phrase!(
                "\"{name}\" is not declared as {en}.",
                "\"{name}\" não está declarado como {pt}."
            ),
        );
        let mut known: Vec<_> = self.scopes[modules]
            .iter()
            .flat_map(FxHashMap::values)
            .flatten()
            .copied()
            .collect();
        known.sort_unstable();
        let problem = match known.iter().find(|&&id| self.design[id].name == name) {
            Some(&other) => problem.help(usage(name, self.design[other].kind)),
            None => {
                let alike = known
                    .iter()
                    .map(|&id| &self.design[id])
                    .filter(|it| kinds.contains(&it.kind));
                problem.suggesting(closest(name, alike.map(|it| it.name)))
            }
        };
        Err(self.source.error_at(name, problem))
    }
}

fn can_close_main_box(module: &Module<'_>) -> bool {
    module.rules.iter().any(|rule| {
        let mut actions = rule.branches.iter().flat_map(|branch| &branch.actions);
        matches!(rule.trigger, Trigger::Exception(_))
            || actions.any(|it| it.verb == Verb::Deactivate && it.name == MAIN_BOX)
    })
}

fn noun(kind: Kind) -> Phrase {
    match kind {
        Kind::Input => phrase!("an input", "entrada"),
        Kind::Output => phrase!("an output", "saída"),
        Kind::Permanent | Kind::Temporary => phrase!("an internal signal", "sinal interno"),
        Kind::Variable => phrase!("a variable", "variável"),
        Kind::Box => phrase!("a box", "caixa"),
        Kind::Exception => phrase!("an exception", "exceção"),
    }
}

fn usage(name: &str, kind: Kind) -> Phrase {
    let example = match kind {
        Kind::Input => format!("{name} ===> []"),
        Kind::Output => format!("emit({name})"),
        Kind::Permanent | Kind::Temporary => format!("#[{name}] ===> [up({name})]"),
        Kind::Variable => format!("{name} := 1"),
        Kind::Box => format!("activate({name})"),
        Kind::Exception => format!("raise({name})"),
    };
    let Phrase { en, pt } = noun(kind);
    phrase!(
        "It is {en}, which is used like this: {example}",
        "Está declarado como {pt}, que se usa assim: {example}"
    )
}
