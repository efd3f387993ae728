//! Words for what a goal wants, and for what was found instead.

use super::{at_most, output, place};
use crate::construct::Construct;
use crate::goal::{Atom, Formula, Found, Goal, Quantity, Shortfall, Unmet, Word};
use crate::ir::Comparison;
use crate::language::Language;
use crate::text::words::{Noun, count, fold, grouped, joined, sentence};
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

    /// What was so instead, as a clause.
    pub(crate) fn found(self, unmet: &Unmet) -> String {
        let mut findings: Vec<_> = unmet
            .shortfalls()
            .into_iter()
            .map(|shortfall| self.finding(shortfall))
            .collect();
        findings.dedup();
        self.joined(findings.into_iter(), true)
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

    fn finding(self, Shortfall { atom, wanted, found }: &Shortfall) -> String {
        let lang = self.lang;
        let either =
            |english: [&str; 2], portuguese: [&str; 2]| lang.pick(english, portuguese)[usize::from(*wanted)].to_owned();
        match (found, atom) {
            (Found::Robot(cell), _) => tr!(lang, "it is {}", "ele está {}", place::at(lang, self.frame, *cell)),
            (Found::Heading(heading), _) => tr!(lang, "it is {}", "ele está {}", place::facing(lang, *heading)),
            (Found::Paint(Some(paint)), _) => tr!(lang, "it is {}", "está {}", paint.name(lang)),
            (Found::Paint(None), _) => tr!(lang, "it has no paint", "está sem tinta"),
            (Found::Number(number), _) => tr!(lang, "it is {}", "é {}", grouped(lang, number)),
            (Found::AtLeast(number), _) => tr!(lang, "it is {} or more", "é {} ou mais", grouped(lang, number)),
            (Found::Beacons(cells), _) if cells.is_empty() => tr!(lang, "none is left", "não resta nenhuma"),
            (Found::Beacons(cells), _) => {
                let places = joined(
                    at_most(lang, 5, cells.iter().map(|&cell| place::at(lang, self.frame, cell))),
                    "; ",
                );
                tr!(
                    lang,
                    "the map has {}: {places}",
                    "o mapa tem {}: {places}",
                    count(lang, cells.len(), Noun::Beacon)
                )
            }
            (Found::Stops(0), _) => {
                tr!(
                    lang,
                    "it never reaches the first of them",
                    "ele nunca chega ao primeiro deles"
                )
            }
            (Found::Stops(made), _) => {
                tr!(
                    lang,
                    "it makes only {made} of those stops in order",
                    "ele faz só {made} dessas paradas na ordem"
                )
            }
            (Found::Output(words), _) if words.is_empty() => tr!(lang, "it says nothing", "ele não fala nada"),
            (Found::Output(words), Atom::Said(meant)) if sound_alike(words, meant) => tr!(
                lang,
                "it says {}, which differs only in capital letters or accents{}",
                "ele fala {}, que difere só em maiúsculas ou acentos{}",
                output(lang, words),
                first_difference(lang, words, meant).unwrap_or_default()
            ),
            (Found::Output(words), _) => tr!(lang, "it says {}", "ele fala {}", output(lang, words)),
            (Found::Opposite, Atom::Beacon(_)) => {
                either(["there is one", "there is none"], ["há uma", "não há nenhuma"])
            }
            (Found::Opposite, Atom::Visited(_) | Atom::Route(_)) => either(
                ["it has been there", "it has not been there"],
                ["ele esteve lá", "ele não esteve lá"],
            ),
            (Found::Opposite, Atom::Bumped) => either(["it bumps", "it does not bump"], ["ele bate", "ele não bate"]),
            (Found::Opposite, Atom::Uses(construct)) => {
                let verb = either(["it uses", "it does not use"], ["ele usa", "ele não usa"]);
                format!("{verb} {}", construct.spelling(self.language))
            }
            (Found::Opposite, Atom::Believes(_)) => either(
                ["that is believed", "that is not believed"],
                ["ele acredita", "ele não acredita"],
            ),
            (Found::Opposite, Atom::Said(_)) => either(
                ["it says so", "it does not say so"],
                ["ele fala isso", "ele não fala isso"],
            ),
            (Found::Opposite, Atom::Carrying) => either(
                ["it carries one", "it carries none"],
                ["ele carrega uma", "ele não carrega nenhuma"],
            ),
            (Found::Opposite, _) => either(["it is", "it is not"], ["está", "não está"]),
        }
    }

    /// Our wording of an Academy hint, from the condition that its premise turns on.
    pub(crate) fn advice(self, Shortfall { atom, wanted, .. }: &Shortfall) -> String {
        let lang = self.lang;
        match (atom, wanted) {
            (Atom::Believes(_), _) => tr!(
                lang,
                "Look at which plans add and remove that belief.",
                "Veja quais planos acrescentam e removem essa crença."
            ),
            (Atom::Uses(construct), true) => tr!(
                lang,
                "This exercise is about {}. Find a place for it.",
                "Este exercício é sobre {}. Ache um lugar para usá-lo.",
                construct.spelling(self.language)
            ),
            (Atom::Uses(construct), false) => {
                tr!(
                    lang,
                    "Try to solve it without {}.",
                    "Tente resolver sem {}.",
                    construct.spelling(self.language)
                )
            }
            (Atom::At(_) | Atom::Facing(_), _) => tr!(
                lang,
                "Follow the route step by step, and check where the robot stops and which way it faces.",
                "Siga o caminho passo a passo e veja onde o robô para e para onde fica virado."
            ),
            (Atom::Visited(_) | Atom::Route(_), true) => {
                tr!(
                    lang,
                    "The robot leaves out part of the route.",
                    "O robô deixa de fora uma parte do caminho."
                )
            }
            (Atom::Visited(_) | Atom::Route(_), false) => {
                tr!(lang, "The robot strays from the route.", "O robô sai do caminho.")
            }
            (Atom::Bumped, _) => tr!(
                lang,
                "Check that the way is clear before each move.",
                "Veja se o caminho está livre antes de cada movimento."
            ),
            (Atom::Carrying, true) => tr!(
                lang,
                "The robot must face a beacon to pick it up.",
                "O robô precisa estar de frente para a baliza para pegá-la."
            ),
            (Atom::Carrying, false) => tr!(
                lang,
                "Put the beacon down before the end. The cell ahead must be free.",
                "Solte a baliza antes do fim. A casa da frente precisa estar livre."
            ),
            (Atom::Beacon(_), _) => tr!(
                lang,
                "Check where each beacon ends up. The gripper works on the cell ahead.",
                "Veja onde cada baliza vai parar. A garra age na casa da frente."
            ),
            (Atom::Painted(..) | Atom::PaintedExactly(_) | Atom::Count(Quantity::PaintUsed(_), ..), _) => {
                tr!(
                    lang,
                    "Check when the brush goes down and when it comes up.",
                    "Veja quando o pincel abaixa e quando ele levanta."
                )
            }
            (Atom::Count(..) | Atom::Said(_), _) => tr!(
                lang,
                "Check how often each part of the program runs.",
                "Veja quantas vezes cada parte do programa é executada."
            ),
        }
    }
}

fn sound_alike(said: &[Word], meant: &[Word]) -> bool {
    let sound = |word: &Word| fold(&word.to_string());
    said.iter().map(sound).eq(meant.iter().map(sound))
}

/// Names the letter, since a listener cannot hear the difference.
fn first_difference(lang: Lang, said: &[Word], meant: &[Word]) -> Option<String> {
    let (said, meant) = said.iter().zip(meant).find(|(said, meant)| said != meant)?;
    let (said, meant) = (said.to_string(), meant.to_string());
    let mut letters = said.chars().zip(meant.chars()).zip(1..);
    let ((written, wanted), place) = letters.find(|((written, wanted), _)| written != wanted)?;
    let remedy = if !written.to_lowercase().eq(wanted.to_lowercase()) {
        if wanted.is_ascii() {
            lang.pick("have no accent", "ficar sem acento")
        } else {
            lang.pick("have its accent", "levar seu acento")
        }
    } else if wanted.is_uppercase() {
        lang.pick("be a capital", "ser maiúscula")
    } else {
        lang.pick("be a small letter", "ser minúscula")
    };
    Some(tr!(
        lang,
        ": letter {place}, {wanted}, should {remedy}",
        ": a letra {place}, {wanted}, deve {remedy}"
    ))
}
