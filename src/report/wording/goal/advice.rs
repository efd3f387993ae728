//! Hints for a goal that was missed.

use super::GoalWording;
use crate::goal::{Atom, Quantity, Shortfall};
use crate::text::tr;

impl GoalWording {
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
