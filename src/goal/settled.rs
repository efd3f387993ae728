//! Tells when a goal holds and nothing that the program can do will ever undo it.

use super::{Atom, Formula, Quantity, Situation, Watch};
use crate::ir::Code;
use crate::robot::{Command, Grip, Paint};

/// What the program could do to the world, to judge by its text.
#[derive(Clone, Copy)]
pub(crate) struct PossibleChanges {
    pub(crate) picks_up: bool,
    pub(crate) eats: bool,
    pub(crate) puts_down: bool,
    paints: bool,
    repaints: bool,
}

impl PossibleChanges {
    pub(crate) fn of(code: &Code) -> Self {
        let grips = |grip| code.commands().any(|command| *command == Command::Grip(grip));
        let uses = |paint| code.commands().any(|command| *command == Command::Brush(Some(paint)));
        Self {
            picks_up: grips(Grip::PickUp),
            eats: grips(Grip::EatUp),
            puts_down: grips(Grip::PickUp) && grips(Grip::PutDown),
            paints: uses(Paint::White) || uses(Paint::Black),
            repaints: uses(Paint::White) && uses(Paint::Black),
        }
    }

    pub(crate) fn can_be_undone(self) -> bool {
        self.puts_down || self.repaints
    }
}

impl Watch {
    /// `false` also where it cannot tell.
    pub(crate) fn is_met_for_good(&self, now: Situation<'_>, changes: PossibleChanges) -> bool {
        self.stays(&self.formula, true, now, changes)
    }

    fn stays(&self, formula: &Formula, truth: bool, now: Situation<'_>, changes: PossibleChanges) -> bool {
        let stays = |part| self.stays(part, truth, now, changes);
        match formula {
            Formula::Atom(atom) => self.cannot_leave(atom, truth, now, changes) && self.holds(atom, now) == Ok(truth),
            Formula::Not(inner) => self.stays(inner, !truth, now, changes),
            Formula::All(parts) | Formula::Any(parts) if matches!(formula, Formula::All(_)) == truth => {
                parts.iter().all(stays)
            }
            Formula::All(parts) | Formula::Any(parts) => parts.iter().any(stays),
        }
    }

    /// Whether `atom`, once it is `truth`, must remain so.
    fn cannot_leave(&self, atom: &Atom, truth: bool, now: Situation<'_>, changes: PossibleChanges) -> bool {
        match atom {
            Atom::Visited(_) | Atom::Route(_) | Atom::Bumped => truth,
            Atom::Carrying => !if truth { changes.puts_down } else { changes.picks_up },
            Atom::Beacon(_) => {
                !if truth {
                    changes.picks_up || changes.eats
                } else {
                    changes.puts_down
                }
            }
            Atom::Painted(..) | Atom::PaintedExactly(_) => !changes.paints,
            Atom::Count(Quantity::Beacons, ..) => !changes.puts_down && self.count(Quantity::Beacons, now) == 0,
            // A count never falls, so past the bound it compares the same for ever.
            Atom::Count(quantity, comparison, bound) => {
                let count = self.count(*quantity, now);
                count > *bound || (count == *bound && comparison.holds(0, 0) == comparison.holds(1, 0))
            }
            Atom::At(_) | Atom::Facing(_) | Atom::Said(_) | Atom::Uses(_) | Atom::Believes(_) => false,
        }
    }
}
