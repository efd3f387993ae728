//! Words for what a goal wants, and for what was found instead.

mod advice;
mod found;

use super::{at_most, output, place};
use crate::construct::Construct;
use crate::goal::{Atom, Formula, Goal, Quantity, Unmet};
use crate::ir::Comparison;
use crate::language::Language;
use crate::text::words::{grouped, joined, sentence};
use crate::text::{Lang, tr};
use crate::world::Frame;

const MOST_DEMANDS: usize = 1000;

#[derive(Clone, Copy)]
pub(crate) struct GoalWording {
    pub(crate) lang: Lang,
    pub(crate) frame: Frame,
    /// Commands are named as the pupil writes them.
    pub(crate) language: Language,
}

impl GoalWording {
    /// The goal, a clause for each thing that it asks. A picture is told cell by cell.
    pub(crate) fn demands(self, goal: &Goal) -> Vec<String> {
        let lang = self.lang;
        let mut clauses = Vec::new();
        for formula in goal.conditions() {
            match formula {
                Formula::Atom(Atom::PaintedExactly(picture)) if !picture.is_empty() => {
                    clauses.extend(
                        picture
                            .iter()
                            .map(|(&cell, &paint)| self.demand(&Atom::Painted(paint, cell), true)),
                    );
                    clauses.push(tr!(
                        lang,
                        "the rest of the floor should be free of paint",
                        "o resto do chão deveria estar sem tinta"
                    ));
                }
                _ => clauses.push(self.formula(formula, true)),
            }
        }
        at_most(lang, MOST_DEMANDS, clauses)
    }

    /// What should have been so and what was, as a sentence.
    pub(crate) fn contrast(self, unmet: &Unmet) -> String {
        sentence(&tr!(
            self.lang,
            "{}, but {}",
            "{}, mas {}",
            self.wanted(unmet),
            self.found(unmet)
        ))
    }

    fn formula(self, formula: &Formula, wanted: bool) -> String {
        match formula {
            Formula::Atom(atom) => self.demand(atom, wanted),
            Formula::Not(inner) => self.formula(inner, !wanted),
            Formula::All(parts) | Formula::Any(parts) => self.joined(
                parts.iter().map(|part| self.formula(part, wanted)),
                matches!(formula, Formula::All(_)) == wanted,
            ),
        }
    }

    fn joined(self, clauses: impl Iterator<Item = String>, needs_all: bool) -> String {
        joined(
            clauses,
            if needs_all {
                self.lang.pick(" and ", " e ")
            } else {
                self.lang.pick("; or ", "; ou ")
            },
        )
    }

    /// What should have been so, as a clause.
    pub(crate) fn wanted(self, unmet: &Unmet) -> String {
        match unmet {
            Unmet::One(shortfall) => self.demand(&shortfall.atom, shortfall.wanted),
            Unmet::All(parts) | Unmet::Any(parts) => self.joined(
                parts.iter().map(|part| self.wanted(part)),
                matches!(unmet, Unmet::All(_)),
            ),
        }
    }

    fn demand(self, atom: &Atom, wanted: bool) -> String {
        let lang = self.lang;
        let should = if wanted {
            lang.pick("should", "deveria")
        } else {
            lang.pick("should not", "não deveria")
        };
        match atom {
            Atom::At(goal) => {
                tr!(
                    lang,
                    "the robot {should} be {}",
                    "o robô {should} estar {}",
                    place::at_place(lang, &goal.name)
                )
            }
            Atom::Visited(goal) => tr!(
                lang,
                "the robot {should} have been {}",
                "o robô {should} ter estado {}",
                place::at_place(lang, &goal.name)
            ),
            Atom::Route(stops) => {
                let stops = joined(
                    stops.iter().map(|stop| place::at_place(lang, &stop.name)),
                    lang.pick(", then ", ", depois "),
                );
                tr!(
                    lang,
                    "the robot {should} have been {stops}",
                    "o robô {should} ter estado {stops}"
                )
            }
            Atom::Facing(heading) => {
                tr!(
                    lang,
                    "the robot {should} be {}",
                    "o robô {should} estar {}",
                    place::facing(lang, *heading)
                )
            }
            Atom::Carrying => {
                tr!(
                    lang,
                    "the robot {should} be carrying a beacon",
                    "o robô {should} estar carregando uma baliza"
                )
            }
            Atom::Bumped if wanted => tr!(
                lang,
                "the robot should bump into something",
                "o robô deveria bater em algo"
            ),
            Atom::Bumped => tr!(
                lang,
                "the robot should not bump into anything",
                "o robô não deveria bater em nada"
            ),
            Atom::Beacon(goal) => tr!(
                lang,
                "there {should} be a beacon {}",
                "{should} haver uma baliza {}",
                place::at_place(lang, &goal.name)
            ),
            Atom::Painted(paint, cell) => {
                tr!(
                    lang,
                    "the floor {} {should} be {}",
                    "o chão {} {should} estar {}",
                    place::at(lang, self.frame, *cell),
                    paint.name(lang)
                )
            }
            Atom::PaintedExactly(picture) if picture.is_empty() => {
                tr!(
                    lang,
                    "the floor {should} be free of paint",
                    "o chão {should} estar sem tinta"
                )
            }
            Atom::PaintedExactly(_) => tr!(
                lang,
                "the floor {should} be painted as in the goal's picture",
                "o chão {should} estar pintado como no desenho do objetivo"
            ),
            Atom::Count(Quantity::Beacons, Comparison::AtMost | Comparison::Equal, 0) if wanted => {
                tr!(
                    lang,
                    "no beacon should be left on the map",
                    "não deveria restar nenhuma baliza no mapa"
                )
            }
            Atom::Count(quantity, comparison, bound) => {
                let bound = self.bound(if wanted { *comparison } else { comparison.negated() }, *bound);
                tr!(
                    lang,
                    "the number of {} should be {bound}",
                    "o número de {} deveria ser {bound}",
                    self.quantity(*quantity)
                )
            }
            Atom::Said(words) if words.is_empty() && wanted => {
                tr!(
                    lang,
                    "the program should say nothing",
                    "o programa não deveria falar nada"
                )
            }
            Atom::Said(words) => {
                tr!(
                    lang,
                    "the program {should} say {}",
                    "o programa {should} falar {}",
                    output(lang, words)
                )
            }
            Atom::Believes(query) => tr!(
                lang,
                "{} {should} believe {}",
                "{} {should} acreditar em {}",
                query.agent,
                query.fact()
            ),
            Atom::Uses(construct) => tr!(
                lang,
                "the program {should} use {}",
                "o programa {should} usar {}",
                construct.spelling(self.language)
            ),
        }
    }

    fn bound(self, comparison: Comparison, bound: i32) -> String {
        let lang = self.lang;
        let words = match comparison {
            Comparison::Equal => "",
            Comparison::NotEqual => lang.pick("other than ", "diferente de "),
            Comparison::Less => lang.pick("less than ", "menor que "),
            Comparison::AtMost => lang.pick("at most ", "no máximo "),
            Comparison::Greater => lang.pick("more than ", "maior que "),
            Comparison::AtLeast => lang.pick("at least ", "pelo menos "),
        };
        format!("{words}{}", grouped(lang, bound))
    }

    fn quantity(self, quantity: Quantity) -> String {
        let lang = self.lang;
        match quantity {
            Quantity::Steps => tr!(lang, "steps taken", "passos dados"),
            Quantity::StepsAsked => tr!(lang, "steps asked for", "passos pedidos"),
            Quantity::PaintUsed(paint) => {
                tr!(lang, "strokes of {} paint", "pinceladas de {}", paint.name(lang))
            }
            Quantity::Eaten => tr!(lang, "beacons eaten", "balizas comidas"),
            Quantity::PutDown => tr!(lang, "beacons put down", "balizas soltas"),
            Quantity::Explored => tr!(lang, "cells visited", "casas visitadas"),
            Quantity::Beacons => tr!(lang, "beacons left on the map", "balizas que restam no mapa"),
            Quantity::Turns => tr!(lang, "turns", "giros"),
            Quantity::Runs(command) => tr!(
                lang,
                "times that {} is run",
                "vezes em que {} é executado",
                Construct::Builtin(command).spelling(self.language)
            ),
        }
    }
}
