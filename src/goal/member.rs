//! A family's goal, as it applies to a member in which a place that varies has got its cell.

use std::borrow::Cow;

use super::{Atom, Formula, Goal, Place, PlaceName};
use crate::world::World;

impl Goal {
    /// The goal must have been read for `family`.
    pub(crate) fn on_member(&self, family: &World, member: &World) -> Cow<'_, Self> {
        if family.family.variations.places.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut goal = self.clone();
        for requirement in &mut goal.requirements {
            relocate(&mut requirement.formula, member);
        }
        Cow::Owned(goal)
    }
}

fn relocate(formula: &mut Formula, member: &World) {
    match formula {
        Formula::Not(inner) => relocate(inner, member),
        Formula::All(parts) | Formula::Any(parts) => {
            for part in parts {
                relocate(part, member);
            }
        }
        Formula::Atom(Atom::At(place) | Atom::Visited(place) | Atom::Beacon(place)) => place.relocate(member),
        Formula::Atom(Atom::Route(stops)) => {
            for stop in stops {
                stop.relocate(member);
            }
        }
        Formula::Atom(_) => {}
    }
}

impl Place {
    fn relocate(&mut self, member: &World) {
        let Some(found) = self.name.given().and_then(|name| member.place(name)) else {
            return;
        };
        self.area = match self.name {
            PlaceName::Near(_) => found.area.grown(member.body.near),
            _ => found.area.clone(),
        };
    }
}
