//! Looks up every name in the rules.

use super::declarations::Names;
use super::design::{Action, Branch, Condition, Design, Effect, FieldId, Occasion, Rule, SignalId, Subsumption, Term};
use super::syntax::{self, Kind, MAIN_BOX, Pattern, Script, Trigger, Value, Verb, is_capitalised};
use crate::text::words::closest;
use crate::text::{Diagnostic, Line, Problem, Source, phrase};

/// Rules, branches and actions together.
const MOST_PARTS: usize = 5000;
const MOST_DROPS: usize = 100;

type Resolved<T> = Result<T, Diagnostic>;

pub(super) fn resolve<'s>(script: &'s Script<'s>, source: &'s Source) -> Resolved<Design<'s>> {
    let branches = script
        .modules
        .iter()
        .flat_map(|module| &module.rules)
        .flat_map(|rule| &rule.branches);
    let parts: usize = branches.map(|it| 1 + it.conditions.len() + it.actions.len()).sum();
    if parts > MOST_PARTS || script.drops.len() > MOST_DROPS {
        let message = phrase!(
            "A program may have {MOST_PARTS} branches, conditions and actions, and {MOST_DROPS} lines of subsumption.",
            "Um programa pode ter {MOST_PARTS} ramos, condições e ações, e {MOST_DROPS} linhas de subsunção."
        );
        return Err(Problem::new("too-long", message).in_file(source.name()));
    }
    let mut resolver = Resolver {
        source,
        names: Names::declared_in(script, source)?,
        module: 0,
        bound: Vec::new(),
    };
    for (index, module) in script.modules.iter().enumerate() {
        resolver.module = index;
        for rule in &module.rules {
            let rule = resolver.rule(rule)?;
            resolver.names.design.rules.push(rule);
        }
    }
    let mut drops = Vec::new();
    for written in &script.drops {
        let [dominant, dropped] =
            [written.dominant, written.dropped].map(|name| resolver.names.look_up(None, name, &[Kind::Output]));
        drops.push(Subsumption {
            dominant: dominant?,
            dropped: dropped?,
            instants: written.instants,
        });
    }
    Ok(Design {
        drops: with_consequences(&drops),
        ..resolver.names.design
    })
}

/// A signal also drops whatever the one that it drops would.
fn with_consequences(written: &[Subsumption]) -> Vec<Subsumption> {
    let mut all = Vec::new();
    for first in written {
        let mut reached = vec![first.dropped];
        while let Some(further) = written
            .iter()
            .find(|it| reached.contains(&it.dominant) && !reached.contains(&it.dropped) && it.dropped != first.dominant)
        {
            reached.push(further.dropped);
        }
        all.extend(reached.into_iter().map(|dropped| Subsumption { dropped, ..*first }));
    }
    all
}

struct Resolver<'s> {
    source: &'s Source,
    names: Names<'s>,
    module: usize,
    /// The fields and draws that can be named here.
    bound: Vec<Binding<'s>>,
}

struct Binding<'s> {
    name: &'s str,
    term: Term,
}

impl<'s> Resolver<'s> {
    fn line(&self, part: &str) -> Line {
        self.source.line_of(self.source.span_of(part))
    }

    fn rule(&mut self, written: &'s syntax::Rule<'s>) -> Resolved<Rule<'s>> {
        self.bound.clear();
        let (mut in_box, mut needs) = (None, Vec::new());
        let occasion = match &written.trigger {
            Trigger::Initially => Occasion::Start,
            Trigger::Exception(pattern) => {
                needs.push(self.matched(pattern, &[Kind::Exception])?);
                Occasion::Exception
            }
            Trigger::Signals {
                in_box: name,
                external,
                internal,
            } => {
                in_box = self.names.find(self.module, name, &[Kind::Box]);
                let input = external
                    .as_ref()
                    .map(|it| self.matched(it, &[Kind::Input]))
                    .transpose()?;
                for pattern in internal {
                    needs.push(self.matched(pattern, &Kind::INTERNAL)?);
                }
                input.map_or(Occasion::Internal, Occasion::Input)
            }
        };
        let branches = written
            .branches
            .iter()
            .map(|it| self.branch(it))
            .collect::<Resolved<_>>()?;
        Ok(Rule {
            written,
            module: self.module,
            line: self.line(written.start),
            occasion,
            in_box,
            needs,
            branches,
        })
    }

    fn matched(&mut self, pattern: &Pattern<'s>, kinds: &[Kind]) -> Resolved<SignalId> {
        let signal = self.signal(pattern.name, kinds, pattern.fields.len())?;
        for (place, field) in pattern.fields.iter().enumerate() {
            if field.range.is_some() {
                let message = phrase!(
                    "A range belongs where the input is declared.",
                    "O intervalo fica onde a entrada é declarada."
                );
                return Err(self.source.error_at(field.name, Problem::new("bad-range", message)));
            }
            self.bind(field.name, Term::Field(FieldId { signal, place }))?;
        }
        Ok(signal)
    }

    fn bind(&mut self, name: &'s str, term: Term) -> Resolved<()> {
        if self.bound.iter().any(|it| it.name == name) {
            let message = phrase!(
                "This rule already uses the name \"{name}\".",
                "Esta regra já usa o nome \"{name}\"."
            );
            return Err(self.source.error_at(name, Problem::new("declared-twice", message)));
        }
        if name != "_" {
            self.bound.push(Binding { name, term });
        }
        Ok(())
    }

    fn signal(&self, name: &str, kinds: &[Kind], given: usize) -> Resolved<SignalId> {
        let id = self.names.look_up(Some(self.module), name, kinds)?;
        let declared = self.names.design[id].fields.len();
        if declared != given {
            let message = phrase!(
                "\"{name}\" has another number of fields: {declared} where it is declared, and {given} here.",
                "\"{name}\" tem outro número de campos: {declared} na declaração, e {given} aqui."
            );
            return Err(self.source.error_at(name, Problem::new("wrong-fields", message)));
        }
        Ok(id)
    }

    fn branch(&mut self, written: &syntax::Branch<'s>) -> Resolved<Branch> {
        let outer = self.bound.len();
        let mut conditions = Vec::new();
        let mut actions = Vec::<Action>::new();
        for syntax::Condition {
            comparison,
            sides: [left, right],
        } in &written.conditions
        {
            conditions.push(Condition {
                comparison: *comparison,
                sides: [self.term(left)?, self.term(right)?],
            });
        }
        for action in &written.actions {
            let Some(effect) = self.effect(action)? else { continue };
            if action.verb != Verb::Emit && actions.iter().any(|earlier| contradicts(&earlier.effect, &effect)) {
                let name = action.name;
                let message = phrase!(
                    "This gives \"{name}\" a second value in the same step.",
                    "Isto dá a \"{name}\" um segundo valor no mesmo passo."
                );
                let help = phrase!(
                    "A rule's actions all happen at once. Keep one.",
                    "As ações de uma regra acontecem todas juntas. Fique com uma."
                );
                return Err(self
                    .source
                    .error_at(action.text, Problem::new("written-twice", message).help(help)));
            }
            actions.push(Action {
                line: self.line(action.text),
                effect,
            });
        }
        self.bound.truncate(outer);
        Ok(Branch {
            line: self.line(written.guard),
            conditions,
            actions,
        })
    }

    fn effect(&mut self, action: &syntax::Action<'s>) -> Resolved<Option<Effect>> {
        let mut values = action
            .values
            .iter()
            .map(|it| self.term(it))
            .collect::<Resolved<Vec<_>>>()?;
        let kinds: &[_] = match action.verb {
            Verb::Emit => &[Kind::Output],
            Verb::Up => &Kind::INTERNAL,
            Verb::Raise => &[Kind::Exception],
            Verb::Assign => &[Kind::Variable],
            Verb::Activate | Verb::Deactivate => {
                if action.name == MAIN_BOX && self.names.find(self.module, MAIN_BOX, &[Kind::Box]).is_none() {
                    return Ok(None);
                }
                values.push(Term::Number((action.verb == Verb::Activate).into()));
                &[Kind::Box]
            }
            Verb::Random => {
                let number = self.bound.iter().filter(|it| matches!(it.term, Term::Drawn(_))).count();
                self.bind(action.name, Term::Drawn(number))?;
                return Ok(Some(Effect::Draw(number)));
            }
            Verb::RandomInit => return Ok(None),
        };
        Ok(Some(Effect::Write {
            target: self.signal(action.name, kinds, values.len())?,
            values,
        }))
    }

    fn term(&mut self, value: &Value<'s>) -> Resolved<Term> {
        Ok(match value {
            Value::Number(number) => Term::Number(*number),
            Value::Binary(op, sides) => {
                Term::Binary(*op, Box::new([self.operand(&sides[0])?, self.operand(&sides[1])?]))
            }
            Value::Name(name) if is_capitalised(name) => self.bound_term(name)?,
            Value::Name(name) => match self.names.find(self.module, name, &[Kind::Variable]) {
                Some(signal) => Term::Field(FieldId { signal, place: 0 }),
                None => self.symbol(name),
            },
        })
    }

    fn symbol(&mut self, name: &'s str) -> Term {
        let symbols = &mut self.names.design.symbols;
        if let Some(known) = symbols.iter().position(|it| *it == name) {
            return Term::Symbol(known);
        }
        symbols.push(name);
        Term::Symbol(symbols.len() - 1)
    }

    /// In a sum, a lower-case name can only be meant for a variable.
    fn operand(&mut self, value: &Value<'s>) -> Resolved<Term> {
        if let Value::Name(name) = value
            && !is_capitalised(name)
        {
            self.names.look_up(Some(self.module), name, &[Kind::Variable])?;
        }
        self.term(value)
    }

    fn bound_term(&self, name: &str) -> Resolved<Term> {
        if let Some(binding) = self.bound.iter().find(|it| it.name == name) {
            return Ok(binding.term.clone());
        }
        let message = phrase!(
            "\"{name}\" is no field of this rule's trigger, and no random({name}) comes before it.",
            "\"{name}\" não é campo do disparo desta regra, e não há random({name}) antes dele."
        );
        let problem =
            Problem::new("unknown-field", message).suggesting(closest(name, self.bound.iter().map(|it| it.name)));
        Err(self.source.error_at(name, problem))
    }
}

fn contradicts(one: &Effect, other: &Effect) -> bool {
    matches!((one, other), (Effect::Write { target, values }, Effect::Write { target: same, values: others })
        if target == same && values != others)
}
