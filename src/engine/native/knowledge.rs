//! What the provers have found so far: the facts, and the runs that show them.

use crate::engine::{Claim, Coins, EndlessRuns, Facts, Method, Probability, RunError, Script};

#[derive(Default)]
pub(super) struct Knowledge {
    pub(super) facts: Facts,
    pub(super) evidence: Evidence,
    pub(super) probability: Option<Probability>,
    pub(super) states: u64,
    /// The work done by searches, in the unit of the step limit.
    pub(super) effort: u64,
    /// A counter that a search left out might overflow too soon to be excused.
    pub(super) doubts_counters: bool,
    /// No way of going through the states can add anything: all have been seen, or they are far too many.
    pub(super) is_past_listing: bool,
    /// The coins of runs that seem to lead to a failure, for a search to confirm.
    pub(super) leads: Vec<Coins>,
    /// A system of agents never offers its adversary a choice.
    pub(super) has_one_run: bool,
    /// What settled the outcome.
    pub(super) method: Option<Method>,
}

/// The first run found of each kind.
#[derive(Default)]
pub(super) struct Evidence {
    pub(super) error: Option<Script>,
    /// Goes on for ever. Where endless runs are judged, it is one that misses the goal, if any does.
    pub(super) endless: Option<Script>,
    pub(super) endless_misses_goal: bool,
    /// Whether every endless run comes to the loop that `endless` shows.
    pub(super) is_only_loop: bool,
    /// Ends, and misses the goal.
    pub(super) missed_end: Option<Script>,
    /// Gets to where no end can follow.
    pub(super) doomed: Option<Script>,
}

impl Evidence {
    /// A run whose failure is known in full: an error if there is one, else a loop, else an end.
    pub(super) fn of_known_failure(&self, endless: EndlessRuns) -> Option<&Script> {
        let loop_fails = self.endless_misses_goal || !endless.can_pass();
        let in_loop = if loop_fails { self.endless.as_ref() } else { None };
        self.error.as_ref().or(in_loop).or(self.missed_end.as_ref())
    }

    pub(super) fn of_failure(&self, endless: EndlessRuns) -> Option<&Script> {
        let doomed = if endless.can_pass() { None } else { self.doomed.as_ref() };
        self.of_known_failure(endless).or(doomed)
    }
}

impl Knowledge {
    /// Whether there is a run whose failure is known in full.
    pub(super) fn has_failure(&self, endless: EndlessRuns) -> bool {
        self.evidence.of_known_failure(endless).is_some()
    }

    pub(super) fn learn_error(&mut self, error: RunError, coins: &[bool]) {
        if !self.facts.is_proved(Claim::CanFail) {
            self.facts.learn_error(error);
            self.evidence.error = Some(Script::of_coins(coins.to_vec()));
        }
    }

    /// `script` shows a way of going on for ever that has a chance, though an end stays within reach.
    pub(super) fn learn_runaway(&mut self, script: Script, endless: EndlessRuns) {
        self.facts.learn(Claim::CanGoOn, true);
        if self.evidence.endless.is_none() {
            self.evidence.endless = Some(script);
            if endless == EndlessRuns::Missing {
                self.facts.learn(Claim::CanMissGoal, true);
                self.evidence.endless_misses_goal = true;
            }
        }
    }

    /// Adds all that `other` has found about the same runs.
    pub(super) fn adopt(&mut self, other: Self) {
        self.facts.learn_all(&other.facts);
        let (own, found) = (&mut self.evidence, other.evidence);
        own.error = own.error.take().or(found.error);
        own.missed_end = own.missed_end.take().or(found.missed_end);
        own.doomed = own.doomed.take().or(found.doomed);
        if found.endless.is_some() && (found.endless_misses_goal || !own.endless_misses_goal) {
            own.endless = found.endless;
            own.endless_misses_goal = found.endless_misses_goal;
            own.is_only_loop = found.is_only_loop;
        }
        if let Some(bounds) = other.probability {
            self.narrow_probability(bounds);
        }
    }

    pub(super) fn narrow_probability(&mut self, bounds: Probability) {
        let known = self.probability.unwrap_or(bounds);
        let high = known.high.min(bounds.high);
        self.probability = Some(Probability {
            low: known.low.max(bounds.low).min(high),
            high,
        });
    }
}
