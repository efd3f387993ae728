//! Reads facts off the chain that a search has built so far.
//!
//! In a finite chain, a run with probability 1 reaches a leaf or enters a pit, and then visits all of that pit for
//! ever. So a program ends almost surely exactly when every state can reach an end. That holds only for a finite chain:
//! `procedure p { if (flipCoin) { p p p } }` can always end, and does so with probability 0.618. Hence a claim is
//! refuted only by a chain with no open state. A partial one proves just what it shows to have a chance.
//!
//! A chain that leaves counters out has runs that an overflow would have cut short. What it refutes is refuted. What it
//! shows is proved only once that run is known to be real, or the overflow to be excused.

use super::chain::{Chain, Leaf};
use super::growth::Growth;
use super::inquiry::Followed;
use super::knowledge::Knowledge;
use super::pit::Pit;
use super::plan::SearchPlan;
use super::probability;
use super::search::Search;
use crate::engine::{Assumption, Claim, Effort, EndlessRuns, Limit, Outcome, Probability, Script};
use crate::graph::Graph;
use crate::world::Undecided;

const ENDS: [Leaf; 2] = [Leaf::EndMet, Leaf::EndMissed];
const ENDLESS: [Leaf; 3] = [Leaf::EndlessMet, Leaf::EndlessMissed, Leaf::Trapped];
/// Where it is not known whether an end follows.
const OPEN: [Leaf; 2] = [Leaf::Open, Leaf::Doubt];

pub(super) struct Survey<'s, 'a> {
    plan: SearchPlan<'s>,
    search: &'s mut Search<'a>,
    pits: Vec<Pit>,
    growth: Option<Growth>,
    /// Some run to the error leaf may have an overflow that is excused.
    doubts_error: bool,
}

impl<'s, 'a> Survey<'s, 'a> {
    pub(super) fn of(plan: SearchPlan<'s>, search: &'s mut Search<'a>) -> Result<Self, Undecided> {
        search.close_frontier();
        let pits = Pit::all(search, plan.endless())?;
        Ok(Self {
            plan,
            search,
            pits,
            growth: None,
            doubts_error: false,
        })
    }

    pub(super) fn report(&mut self, known: &mut Knowledge) -> Result<(), Undecided> {
        self.prove_error(known)?;
        self.prove_ends(known)?;
        self.prove_endless(known)?;
        self.refute(known)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.search.is_complete()
    }

    fn has_any(&self, leaves: &[Leaf]) -> bool {
        leaves.iter().any(|&leaf| self.search.has_reached(leaf))
    }

    fn goes_on(&self) -> bool {
        self.has_any(&ENDLESS) || !self.pits.is_empty()
    }

    fn prove_error(&mut self, known: &mut Knowledge) -> Result<(), Undecided> {
        let Some(coins) = self.search.coins_to(&[Leaf::Error]) else {
            return Ok(());
        };
        self.doubts_error = self.search.may_have_late_overflow();
        match self.plan.case.follow(&coins)? {
            Followed::Fails { error, tosses } => known.learn_error(error, &coins[..tosses]),
            Followed::WithoutError | Followed::Unknown => self.doubts_error = true,
        }
        if self.doubts_error {
            known.facts.note_limit(Limit::doubt_of_overflow());
        }
        Ok(())
    }

    fn prove_ends(&mut self, known: &mut Knowledge) -> Result<(), Undecided> {
        if known.evidence.missed_end.is_none()
            && let Some(coins) = self.search.coins_to(&[Leaf::EndMissed])
            && self.is_real(&coins, known)?
        {
            known.facts.learn(Claim::CanEnd, true);
            known.facts.learn(Claim::CanMissGoal, true);
            known.evidence.missed_end = Some(Script::of_coins(coins));
        }
        if self.has_any(&ENDS) && known.facts.is_open(Claim::CanEnd) {
            let is_real = self.is_too_short_to_overflow()
                || self.is_real(&self.search.coins_to(&ENDS).unwrap_or_default(), known)?;
            if is_real {
                known.facts.learn(Claim::CanEnd, true);
            }
        }
        Ok(())
    }

    /// No shortest run is longer than the whole search.
    fn is_too_short_to_overflow(&self) -> bool {
        self.plan
            .left_out
            .is_none_or(|finite| self.search.machine.age() <= finite.exact_steps())
    }

    /// Whether the program as it is written gets through `coins`, which are a shortest way to somewhere.
    fn is_real(&self, coins: &[bool], known: &mut Knowledge) -> Result<bool, Undecided> {
        if self.is_too_short_to_overflow() {
            return Ok(true);
        }
        match self.plan.case.follow(coins)? {
            Followed::WithoutError => return Ok(true),
            Followed::Fails { error, tosses } => known.learn_error(error, &coins[..tosses]),
            Followed::Unknown => known.facts.note_limit(Limit::doubt_of_overflow()),
        }
        known.doubts_counters = true;
        Ok(false)
    }

    fn prove_endless(&mut self, known: &mut Knowledge) -> Result<(), Undecided> {
        if !self.goes_on() && !self.has_any(&[Leaf::Doomed]) {
            return Ok(());
        }
        known.facts.learn(Claim::CanFallShort, true);
        if !self.goes_on() || !self.excuses_counters(known)? {
            if known.evidence.doomed.is_none() {
                let script = match self.endless_run(None)? {
                    Some(script) => Script { trap: None, ..script },
                    None => self.search.script_into(Leaf::Doomed)?.unwrap_or_default(),
                };
                self.is_real(&script.coins.0, known)?;
                known.evidence.doomed = Some(script);
            }
            return Ok(());
        }
        known.facts.learn(Claim::CanGoOn, true);
        if self.search.has_needed_excuse {
            known.facts.assumes.insert(Assumption::NoOverflow);
        }
        let lapsing_pit = self.pits.iter().position(Pit::has_lapse);
        let misses_goal = self.has_any(&[Leaf::EndlessMissed])
            || lapsing_pit.is_some()
            || self.plan.endless() == EndlessRuns::Missing;
        if misses_goal {
            known.facts.learn(Claim::CanMissGoal, true);
        }
        let inquiry = self.plan.case.inquiry;
        let is_wanted = misses_goal || !inquiry.endless.can_pass() || inquiry.effort == Effort::Sequel;
        if is_wanted && (known.evidence.endless.is_none() || (misses_goal && !known.evidence.endless_misses_goal)) {
            known.evidence.endless = self.endless_run(lapsing_pit)?;
            known.evidence.endless_misses_goal = misses_goal;
            known.evidence.is_only_loop = self.has_one_loop();
        }
        Ok(())
    }

    /// Whether all runs that go on come to one pit, or there is no toss left and so just one run.
    fn has_one_loop(&self) -> bool {
        let is_all_in_pits = !self.has_any(&ENDLESS) && !self.has_any(&OPEN) && !self.has_any(&[Leaf::Doomed]);
        (self.pits.len() == 1 && is_all_in_pits) || !Chain::is_state(self.search.chain.root)
    }

    /// A run that goes on for ever: one that misses the goal if any does, and else the easiest to tell.
    fn endless_run(&mut self, lapsing_pit: Option<usize>) -> Result<Option<Script>, Undecided> {
        let into_lap = |leaf| Some(Script::of_coins(self.search.coins_to(&[leaf])?));
        let mut script = into_lap(Leaf::EndlessMissed);
        if script.is_none() && lapsing_pit.is_none() {
            script = into_lap(Leaf::EndlessMet);
        }
        if script.is_some() {
            return Ok(script);
        }
        match self.pits.get(lapsing_pit.unwrap_or(0)) {
            Some(pit) => pit.script(self.search, self.plan.left_out).map(Some),
            None => self.search.script_into(Leaf::Trapped),
        }
    }

    fn refute(&mut self, known: &mut Knowledge) -> Result<(), Undecided> {
        // Excused or not, an overflow keeps its run from really ending.
        if !self.has_any(&[Leaf::Open]) && !self.has_any(&ENDS) {
            known.facts.learn(Claim::CanEnd, false);
        }
        if self.has_any(&OPEN) || self.doubts_error {
            return Ok(());
        }
        // A run whose overflow is excused goes on where the chain has an error.
        let may_go_on_unseen = self.search.may_also_overflow_late();
        let can_miss_endlessly = match self.plan.endless() {
            EndlessRuns::Forbidden | EndlessRuns::Meeting => false,
            _ if may_go_on_unseen => true,
            EndlessRuns::Missing => self.goes_on() || self.has_any(&[Leaf::Doomed]),
            EndlessRuns::Judged => {
                self.has_any(&[Leaf::EndlessMissed, Leaf::Trapped, Leaf::Doomed])
                    || self.pits.iter().any(Pit::has_lapse)
            }
        };
        if self.plan.sees_goal && !can_miss_endlessly && !self.has_any(&[Leaf::EndMissed]) {
            known.facts.learn(Claim::CanMissGoal, false);
        }
        if self.has_any(&[Leaf::Doomed]) {
            return Ok(());
        }
        let ends_are_real = !self.has_any(&ENDS) || known.facts.is_proved(Claim::CanEnd);
        let can_be_free_of_errors = !self.has_any(&[Leaf::Error]) && !known.facts.is_proved(Claim::CanFail);
        if can_be_free_of_errors && ends_are_real && self.excuses_counters(known)? {
            known.facts.learn(Claim::CanFail, false);
        }
        if may_go_on_unseen {
            known.facts.note_limit(Limit::doubt_of_overflow());
        } else if !self.goes_on() {
            known.facts.learn(Claim::CanGoOn, false);
            if known.facts.is_refuted(Claim::CanFail) && known.facts.is_open(Claim::HasEndlessRun) {
                let chain = &self.search.chain;
                known
                    .facts
                    .learn(Claim::HasEndlessRun, chain.has_cycle_from(chain.root));
            }
        }
        Ok(())
    }

    fn growth(&mut self) -> Result<Option<Growth>, Undecided> {
        if let (None, Some(finite)) = (self.growth, self.plan.left_out) {
            self.growth = Some(Growth::measure(self.search, finite)?);
        }
        Ok(self.growth)
    }

    /// Whether no counter that was left out can overflow, in the runs of this chain, unless that is excused.
    fn excuses_counters(&mut self, known: &mut Knowledge) -> Result<bool, Undecided> {
        let Some(growth) = self.growth()? else { return Ok(true) };
        // Where no run can fail, any overflow is an excused one.
        let is_excused = growth.is_excused || known.facts.is_refuted(Claim::CanFail);
        if !is_excused {
            known.doubts_counters = true;
            known.facts.note_limit(Limit::doubt_of_overflow());
        } else if growth.is_unbounded {
            known.facts.assumes.insert(Assumption::NoOverflow);
        }
        Ok(is_excused)
    }

    /// Bounds the chance of passing. The bounds hold whether or not an excused overflow is counted as a failure.
    pub(super) fn report_probability(&mut self, known: &mut Knowledge) -> Result<(), Undecided> {
        let inquiry = self.plan.case.inquiry;
        let passes = known.facts.outcome(inquiry.endless) == Outcome::Pass;
        let most_updates = match inquiry.effort {
            _ if !self.plan.sees_goal || (passes && known.facts.assumes.is_empty()) => return Ok(()),
            Effort::Verdict if passes => 2_000_000,
            Effort::Verdict | Effort::Stops | Effort::Sequel => return Ok(()),
            Effort::Usual => 20_000_000,
            Effort::Exhaustive => inquiry.limits.steps.saturating_mul(10),
        };
        let growth = self
            .growth()?
            .filter(|growth| growth.is_unbounded || !growth.is_excused);
        let chain = &self.search.chain;
        let (mut good, mut open) = (chain.leaves(&[Leaf::EndMet]), chain.leaves(&OPEN));
        open.set(Leaf::Error as usize, self.doubts_error);
        if inquiry.endless.can_pass() {
            open.union_with(&chain.leaves(&[Leaf::Trapped, Leaf::Doomed]));
            let may_overflow = growth.is_some() || self.search.has_needed_excuse;
            let endless = if may_overflow { &mut open } else { &mut good };
            endless.insert(Leaf::EndlessMet as usize);
            for pit in self.pits.iter().filter(|pit| !pit.has_lapse()) {
                endless.extend(pit.states.iter().map(|&state| state as usize));
            }
        }
        let Probability { mut low, high } = probability::of_reaching(chain, &good, &open, most_updates);
        if let Some(growth) = growth {
            low = (low - probability::of_arriving_late(chain, &good, growth.safe_tosses, most_updates)).max(0.0);
        }
        known.narrow_probability(Probability { low, high });
        Ok(())
    }
}
