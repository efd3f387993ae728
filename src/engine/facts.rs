//! What is known of a program on a map. Each claim is proved, refuted or open, and is only ever learnt.
//!
//! Engines add to the facts, and `verdict` reads the answer off them. A claim about chance means a positive one.

use super::{Limit, RunError};
use crate::world::Floor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// Some run reaches a normal end.
    CanEnd,
    /// Some run stops with an error.
    CanFail,
    /// The goal fails at an end, or does not come to hold for good in an endless run that it allows.
    CanMissGoal,
    /// There is a chance of going on for ever.
    CanGoOn,
    /// There is a chance of reaching no end. This may be known before it is known which of the two ways.
    CanFallShort,
    /// Some run goes on for ever, if only by bad luck that has no chance.
    HasEndlessRun,
}

impl Claim {
    const ALL: [Self; 6] = [
        Self::CanEnd,
        Self::CanFail,
        Self::CanMissGoal,
        Self::CanGoOn,
        Self::CanFallShort,
        Self::HasEndlessRun,
    ];

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// Something that a result takes for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Assumption {
    /// A number may overflow in a very long run. That is excused, and numbers are taken to have no bound.
    NoOverflow,
    /// The robot meets or senses an edge of the map that has no wall. All that lies outside is taken to be wall.
    EdgeIsWall,
    /// No agent that stays ready is passed over for ever.
    FairSchedule,
}

impl Assumption {
    const ALL: [Self; 3] = [Self::NoOverflow, Self::EdgeIsWall, Self::FairSchedule];
}

/// A set of them. A family has one for each of its millions of cases, so it takes no allocation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Assumptions(u8);

impl Assumptions {
    /// What the runs on `floor` and on its copies have taken for granted.
    pub(crate) fn of_runs_on(floor: &Floor<'_>) -> Self {
        if floor.has_met_edge() {
            Assumption::EdgeIsWall.into()
        } else {
            Self::default()
        }
    }

    pub(crate) fn insert(&mut self, assumption: Assumption) {
        self.0 |= 1 << assumption as u8;
    }

    pub(crate) fn insert_all(&mut self, others: Self) {
        self.0 |= others.0;
    }

    pub(crate) fn contains(self, assumption: Assumption) -> bool {
        self.0 & 1 << assumption as u8 != 0
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Assumption> {
        Assumption::ALL
            .into_iter()
            .filter(move |&assumption| self.contains(assumption))
    }
}

impl From<Assumption> for Assumptions {
    fn from(assumption: Assumption) -> Self {
        Self(1 << assumption as u8)
    }
}

impl serde::Serialize for Assumptions {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    proved: u8,
    refuted: u8,
    /// Two provers disagreed, which is a bug of ours. Neither is believed, and every claim stays open.
    is_in_conflict: bool,
    /// Set just when [`Claim::CanFail`] is proved.
    error: Option<Box<RunError>>,
    pub(crate) assumes: Assumptions,
    /// The first limit that kept a claim open.
    pub(crate) limit: Option<Limit>,
}

impl Facts {
    pub(crate) fn undecided(limit: Limit) -> Self {
        Self {
            limit: Some(limit),
            ..Self::default()
        }
    }

    /// `None` while the claim is open.
    pub(crate) fn truth(&self, claim: Claim) -> Option<bool> {
        if self.is_proved(claim) {
            Some(true)
        } else {
            self.is_refuted(claim).then_some(false)
        }
    }

    pub(crate) fn is_proved(&self, claim: Claim) -> bool {
        self.proved & claim.bit() != 0
    }

    pub(crate) fn is_refuted(&self, claim: Claim) -> bool {
        self.refuted & claim.bit() != 0
    }

    pub(crate) fn is_open(&self, claim: Claim) -> bool {
        self.truth(claim).is_none()
    }

    pub(crate) fn error(&self) -> Option<&RunError> {
        self.error.as_deref()
    }

    /// Adds a fact, and all that follows from it. An error is learnt by [`Self::learn_error`].
    #[inline]
    pub(crate) fn learn(&mut self, claim: Claim, truth: bool) {
        debug_assert!(
            self.truth(claim) != Some(!truth),
            "{claim:?} is both proved and refuted"
        );
        self.learn_unless_in_conflict(claim, truth);
    }

    #[inline]
    fn learn_unless_in_conflict(&mut self, claim: Claim, truth: bool) {
        if self.truth(claim) == Some(!truth) {
            (self.proved, self.refuted) = (0, 0);
            self.error = None;
            self.is_in_conflict = true;
        }
        if self.is_in_conflict || !self.is_open(claim) {
            return;
        }
        if truth {
            self.proved |= claim.bit();
        } else {
            self.refuted |= claim.bit();
        }
        self.draw_conclusions();
    }

    pub(crate) fn learn_error(&mut self, error: RunError) {
        self.learn(Claim::CanFail, true);
        if !self.is_in_conflict {
            self.error.get_or_insert_with(|| Box::new(error));
        }
    }

    pub(crate) fn contradicts(&self, other: &Self) -> bool {
        self.proved & other.refuted != 0 || self.refuted & other.proved != 0
    }

    /// Adds what `other` knows of the same runs.
    pub(crate) fn learn_all(&mut self, other: &Self) {
        if let Some(error) = other.error() {
            self.learn_error(error.clone());
        }
        for claim in Claim::ALL {
            if let Some(truth) = other.truth(claim) {
                self.learn(claim, truth);
            }
        }
        self.assumes.insert_all(other.assumes);
    }

    /// Notes what the facts rest on, if any of them says how the runs turn out.
    pub(crate) fn lean_on(&mut self, assumptions: Assumptions) {
        if !self.is_open(Claim::CanFallShort) || self.is_proved(Claim::CanMissGoal) {
            self.assumes.insert_all(assumptions);
        }
    }

    pub(crate) fn note_limit(&mut self, limit: Limit) {
        self.limit.get_or_insert(limit);
    }

    fn draw_conclusions(&mut self) {
        use Claim::{CanEnd, CanFail, CanFallShort, CanGoOn, HasEndlessRun};
        if self.is_refuted(HasEndlessRun) {
            self.learn(CanGoOn, false);
        }
        if self.is_proved(CanFail) || self.is_proved(CanGoOn) || self.is_refuted(CanEnd) {
            self.learn(CanFallShort, true);
        }
        if self.is_refuted(CanFail) && self.is_refuted(CanGoOn) {
            self.learn(CanFallShort, false);
        }
        if self.is_refuted(CanFallShort) {
            self.learn(CanFail, false);
            self.learn(CanGoOn, false);
            self.learn(CanEnd, true);
        }
        if self.is_proved(CanFallShort) && self.is_refuted(CanFail) {
            self.learn(CanGoOn, true);
        }
        if self.is_proved(CanGoOn) {
            self.learn(HasEndlessRun, true);
        }
    }

    /// The facts of a program whose only run ends.
    #[inline]
    pub(crate) fn of_only_end(meets_goal: bool) -> Self {
        let proved = Claim::CanEnd.bit() | if meets_goal { 0 } else { Claim::CanMissGoal.bit() };
        Self {
            proved,
            refuted: !proved,
            ..Self::default()
        }
    }

    /// The facts for a family, from those for two sets of its members. Each claim says that something can happen, so
    /// it is proved by any member, and refuted only by all.
    #[inline]
    pub(crate) fn merge(&mut self, other: &Self) {
        self.proved |= other.proved;
        self.refuted &= other.refuted;
        if self.error.is_none() {
            self.error.clone_from(&other.error);
        }
        self.assumes.insert_all(other.assumes);
        self.limit = self.limit.or(other.limit);
    }

    /// Makes `error` the one that is reported, among several that can happen.
    pub(crate) fn prefer_error(&mut self, error: &RunError) {
        self.error = Some(Box::new(error.clone()));
    }
}

#[cfg(test)]
mod tests {
    use super::{Claim, Facts};

    #[test]
    fn a_contradiction_leaves_everything_open_for_good() {
        let mut facts = Facts::of_only_end(true);
        facts.learn_unless_in_conflict(Claim::CanFail, true);
        facts.learn(Claim::CanFallShort, false);
        assert!(Claim::ALL.into_iter().all(|claim| facts.is_open(claim)));
    }
}
