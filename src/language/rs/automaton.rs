//! The paper's compiler: it fires the rules on the signals alone, and leaves every `case` open.

use std::collections::BTreeSet;

use super::design::{Design, Effect, Occasion, Rule, SignalId, Term};
use super::syntax::{self, Kind, Trigger, Verb};
use crate::language::automaton::{Automaton, Choice, Destination, Path, RuleNumber, TableRule, Transition};
use crate::text::words::joined;
use crate::text::{Diagnostic, Problem, Source, phrase};

/// Rules fired, over all the paths that are tried.
const MOST_WORK: usize = 1_000_000;

/// The internal signals and exceptions that are on, and the boxes that are active.
type Control = BTreeSet<SignalId>;

struct Compiler<'d> {
    design: &'d Design<'d>,
    states: Vec<Control>,
    work: usize,
}

/// A reaction that has not yet settled.
#[derive(Clone)]
struct Unfinished {
    control: Control,
    steps: Vec<Vec<RuleNumber>>,
    /// The control after each step but the last.
    history: Vec<Control>,
}

pub(super) fn automaton(design: &Design<'_>, source: &Source) -> Result<Automaton, Diagnostic> {
    let mut compiler = Compiler {
        design,
        states: Vec::new(),
        work: 0,
    };
    let message = phrase!(
        "This program's automaton is too large to list.",
        "O autômato deste programa é grande demais para listar."
    );
    let transitions = compiler
        .transitions()
        .ok_or_else(|| Problem::new("automaton-too-large", message).in_file(source.name()))?;
    let names = |control: &Control| control.iter().map(|&id| design[id].name.to_owned()).collect();
    Ok(Automaton {
        states: compiler.states.iter().map(names).collect(),
        transitions,
        rules: design
            .rules
            .iter()
            .zip(1..)
            .map(|(rule, number)| table_rule(design, rule, number))
            .collect(),
    })
}

impl Compiler<'_> {
    fn transitions(&mut self) -> Option<Vec<Transition>> {
        let design = self.design;
        let paths = self.react(&design.main_boxes().collect(), Occasion::Start)?;
        let mut transitions = vec![Transition {
            from: None,
            input: None,
            paths,
        }];
        let mut done = 0;
        while let Some(control) = self.states.get(done).cloned() {
            done += 1;
            let mut tried = BTreeSet::new();
            for rule in design.rules.iter().filter(|rule| is_ready(rule, &control)) {
                if let Occasion::Input(input) = rule.occasion
                    && tried.insert(input)
                {
                    let paths = self.react(&control, rule.occasion)?;
                    transitions.push(Transition {
                        from: Some(done),
                        input: Some(design[input].name.to_owned()),
                        paths,
                    });
                }
            }
        }
        Some(transitions)
    }

    fn react(&mut self, control: &Control, first: Occasion) -> Option<Vec<Path>> {
        let design = self.design;
        let start = Unfinished {
            control: control.clone(),
            steps: Vec::new(),
            history: Vec::new(),
        };
        let (mut pending, mut paths) = (self.step(&start, first)?, Vec::new());
        while let Some(mut reaction) = pending.pop() {
            let is_due = |&occasion: &Occasion| {
                design
                    .rules_on(occasion)
                    .iter()
                    .any(|rule| is_ready(rule, &reaction.control))
            };
            let end = if let Some(step) = reaction.history.iter().position(|it| *it == reaction.control) {
                Destination::BackTo(step + 2)
            } else if let Some(occasion) = [Occasion::Exception, Occasion::Internal].into_iter().find(is_due) {
                reaction.history.push(reaction.control.clone());
                pending.extend(self.step(&reaction, occasion)?);
                continue;
            } else {
                reaction.control.retain(|&id| design[id].kind != Kind::Temporary);
                Destination::GoTo(self.number_of(reaction.control))
            };
            paths.push(Path {
                steps: reaction.steps,
                end,
            });
        }
        Some(paths)
    }

    /// Each way that it can go, the last first.
    fn step(&mut self, before: &Unfinished, occasion: Occasion) -> Option<Vec<Unfinished>> {
        let design = self.design;
        let is_firing = |rule: &Rule<'_>| rule.occasion == occasion && is_ready(rule, &before.control);
        let mut start = before.clone();
        start.steps.push(Vec::new());
        for rule in design.rules.iter().filter(|rule| is_firing(rule)) {
            for id in design.turned_off_by(rule) {
                start.control.remove(&id);
            }
        }
        let mut ways = vec![start];
        for (rule, number) in design.rules.iter().zip(1..).filter(|(rule, _)| is_firing(rule)) {
            let choices = choices(rule.written).len();
            self.work += ways.len() * choices * (before.steps.len() + 1);
            if self.work > MOST_WORK {
                return None;
            }
            ways = ways
                .iter()
                .flat_map(|way| {
                    (0..choices)
                        .rev()
                        .map(|choice| fired(design, way, rule, number, choice))
                })
                .collect();
        }
        Some(ways)
    }

    fn number_of(&mut self, control: Control) -> usize {
        self.work += self.states.len() / 16;
        if let Some(place) = self.states.iter().position(|it| *it == control) {
            return place + 1;
        }
        self.states.push(control);
        self.states.len()
    }
}

fn is_ready(rule: &Rule<'_>, control: &Control) -> bool {
    rule.needs.iter().chain(&rule.in_box).all(|id| control.contains(id))
}

fn fired(design: &Design<'_>, before: &Unfinished, rule: &Rule<'_>, number: usize, choice: usize) -> Unfinished {
    let mut after = before.clone();
    if let Some(step) = after.steps.last_mut() {
        step.push(RuleNumber {
            rule: number,
            branch: rule.written.is_case.then_some(choice + 1),
        });
    }
    for action in rule.branches.get(choice).into_iter().flat_map(|branch| &branch.actions) {
        let Effect::Write { target, values } = &action.effect else {
            continue;
        };
        match design[*target].kind {
            Kind::Box if values[..] == [Term::Number(0)] => after.control.remove(target),
            Kind::Box | Kind::Permanent | Kind::Temporary | Kind::Exception => after.control.insert(*target),
            Kind::Input | Kind::Output | Kind::Variable => continue,
        };
    }
    after
}

/// What is left of a rule once the automaton has taken over its pure signals and boxes.
fn table_rule(design: &Design<'_>, rule: &Rule<'_>, number: usize) -> TableRule {
    let patterns = match &rule.written.trigger {
        Trigger::Initially => Vec::new(),
        Trigger::Exception(pattern) => vec![pattern],
        Trigger::Signals { external, internal, .. } => external.iter().chain(internal).collect(),
    };
    let valued = patterns.into_iter().filter(|pattern| !pattern.fields.is_empty());
    TableRule {
        number,
        module: design.modules[rule.module].to_owned(),
        line: rule.line,
        signals: valued
            .map(|it| format!("{}({})", it.name, joined(it.fields.iter().map(|field| field.name), ",")))
            .collect(),
        branches: choices(rule.written),
    }
}

/// A `case` with no `else` is given one that does nothing.
fn choices(rule: &syntax::Rule<'_>) -> Vec<Choice> {
    let is_left = |action: &&syntax::Action<'_>| match action.verb {
        Verb::Up | Verb::Raise => !action.values.is_empty(),
        Verb::Activate | Verb::Deactivate => false,
        Verb::Emit | Verb::Assign | Verb::Random | Verb::RandomInit => true,
    };
    let mut choices = Vec::new();
    for branch in &rule.branches {
        let actions = branch
            .actions
            .iter()
            .filter(is_left)
            .map(|action| squeezed(action.text))
            .collect();
        choices.push(Choice {
            condition: rule.is_case.then(|| squeezed(branch.guard)),
            actions,
        });
        if branch.conditions.is_empty() {
            return choices;
        }
    }
    choices.push(Choice {
        condition: Some("else".to_owned()),
        actions: Vec::new(),
    });
    choices
}

/// Without blanks or comments.
fn squeezed(text: &str) -> String {
    text.lines()
        .flat_map(|line| line.split('%').take(1))
        .flat_map(str::split_whitespace)
        .collect()
}
