//! An automaton as the paper prints it, and for Graphviz.

use std::fmt::Write;

use crate::language::automaton::{Automaton, Destination, Path, RuleNumber};
use crate::text::Lang;
use crate::text::words::joined;

pub(crate) fn text(lang: Lang, automaton: &Automaton) -> String {
    let mut text = lang.pick("AUTOMATON:\n", "AUTÔMATO:\n").to_owned();
    for transition in &automaton.transitions {
        let from = transition.from.map_or("init".to_owned(), |state| state.to_string());
        let paths = joined(transition.paths.iter().map(path), ", ");
        let paths = if transition.paths.len() == 1 {
            paths
        } else {
            format!("[{paths}]")
        };
        let _ = writeln!(text, "  {from} {} {paths}", transition.input.as_deref().unwrap_or("-"));
    }
    text += lang.pick("\nRULES:\n", "\nREGRAS:\n");
    for rules in automaton.rules.chunk_by(|one, next| one.module == next.module) {
        let _ = writeln!(text, "  {} {}:", lang.pick("Module", "Módulo"), rules[0].module);
        for rule in rules {
            let (number, signals) = (rule.number, bracketed(&rule.signals));
            for (branch, place) in rule.branches.iter().zip(1..) {
                let actions = bracketed(&branch.actions);
                let Some(condition) = &branch.condition else {
                    let _ = writeln!(text, "  {number}. {signals} ===> {actions}");
                    continue;
                };
                if place == 1 {
                    let _ = writeln!(text, "  {number}. Case:");
                }
                let _ = writeln!(text, "    {number}-{place}. {signals}{{{condition}}} ---> {actions}");
            }
        }
    }
    text
}

fn bracketed(items: &[String]) -> String {
    if items.is_empty() {
        "[ ]".to_owned()
    } else {
        format!("[{}]", items.join(", "))
    }
}

fn steps(path: &Path) -> String {
    let number = |&RuleNumber { rule, branch }| branch.map_or(rule.to_string(), |branch| format!("{rule} - {branch}"));
    joined(
        path.steps
            .iter()
            .flat_map(|step| step.iter().map(number).chain(["*".to_owned()])),
        ",",
    )
}

fn path(path: &Path) -> String {
    match path.end {
        Destination::GoTo(state) => format!("[{},go_to({state})]", steps(path)),
        Destination::BackTo(step) => format!("[{},back_to({step})]", steps(path)),
    }
}

/// Its labels hold only names, which have no quote.
pub(crate) fn dot(automaton: &Automaton) -> String {
    let mut text = "digraph automaton {\n  rankdir=LR;\n  init [shape=point];\n".to_owned();
    for (signals, number) in automaton.states.iter().zip(1..) {
        let _ = writeln!(text, "  {number} [label=\"{number}\\n{}\"];", signals.join(", "));
    }
    for transition in &automaton.transitions {
        let from = transition.from.map_or("init".to_owned(), |state| state.to_string());
        let input = transition
            .input
            .as_ref()
            .map(|name| format!("{name} / "))
            .unwrap_or_default();
        for way in &transition.paths {
            let _ = match way.end {
                Destination::GoTo(state) => writeln!(text, "  {from} -> {state} [label=\"{input}{}\"];", steps(way)),
                Destination::BackTo(_) => writeln!(
                    text,
                    "  {from} -> {from} [style=dashed, label=\"{input}{}\"];",
                    path(way)
                ),
            };
        }
    }
    text + "}\n"
}
