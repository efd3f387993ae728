//! Decides a family of maps. A small one is split on a cell only when the run or the goal first depends on that cell,
//! and a large one goes to `every_member`.
//!
//! The cells are settled before any coin is tossed, so they are the adversary's choice and never a matter of chance.

use num_bigint::BigUint;

use super::budget::Stuck;
use super::cases::{Cases, Count};
use super::every_member::{Cells, Fate, Fates};
use super::inquiry::Inquiry;
use super::knowledge::Knowledge;
use super::machine::Machine;
use super::provers;
use crate::diagram::Diagram;
use crate::engine::{
    Assumptions, Claim, EndlessRuns, Facts, LimitKind, Limits, Members, Method, Outcome, Script, Task,
};
use crate::scale::scale;
use crate::world::{Cell, Floor, Solvability};

/// Splitting gets this many steps for each state of a first round, before diagrams are tried.
const TRIAL_STEPS_PER_STATE: u64 = 10;

const CASES_BETWEEN_REPORTS: u64 = 1024;

/// What has been found on some of the members.
#[derive(Default)]
pub(super) struct Totals {
    passed: BigUint,
    failed: BigUint,
    left_out: BigUint,
    facts: Option<Facts>,
    assumes: Assumptions,
    pub(super) failure: Option<Failure>,
    pub(super) cases: u64,
    effort: u64,
    has_used_diagrams: bool,
}

/// The failing member with the fewest walls, among those with an error if any has one.
pub(super) struct Failure {
    /// Its text.
    pub(super) member: String,
    pub(super) script: Script,
    pub(super) facts: Facts,
    walls: usize,
}

impl Totals {
    pub(super) fn facts(&self) -> Facts {
        let mut facts = self.facts.clone().unwrap_or_else(|| Facts::of_only_end(true));
        facts.lean_on(self.assumes);
        if let Some(error) = self.failure.as_ref().and_then(|failure| failure.facts.error()) {
            facts.prefer_error(error);
        }
        facts
    }

    pub(super) fn members(&self, task: Task<'_>) -> Members {
        Members {
            total: task.world.family.members() - &self.left_out,
            decided: &self.passed + &self.failed,
            passed: self.passed.clone(),
        }
    }

    pub(super) fn method(&self) -> Method {
        if self.has_used_diagrams {
            Method::Diagrams
        } else {
            Method::Cases
        }
    }

    fn add(&mut self, other: Self) {
        self.passed += other.passed;
        self.failed += other.failed;
        self.left_out += other.left_out;
        if let Some(facts) = &other.facts {
            self.note(facts);
        }
        self.assumes.insert_all(other.assumes);
        if let Some(failure) = other.failure.filter(|it| self.is_simpler(&it.facts, it.walls)) {
            self.failure = Some(failure);
        }
        self.cases += other.cases;
        self.effort += other.effort;
        self.has_used_diagrams |= other.has_used_diagrams;
    }

    fn is_simpler(&self, facts: &Facts, walls: usize) -> bool {
        let rank = |facts: &Facts, walls| (facts.error().is_none(), walls);
        self.failure
            .as_ref()
            .is_none_or(|best| rank(facts, walls) < rank(&best.facts, best.walls))
    }

    fn note(&mut self, facts: &Facts) {
        match &mut self.facts {
            Some(all) => all.merge(facts),
            None => self.facts = Some(facts.clone()),
        }
    }

    /// The limit that has been reached, if any.
    fn limit(&self, limits: Limits) -> Option<LimitKind> {
        if self.cases >= limits.states {
            Some(LimitKind::States)
        } else {
            (self.effort > limits.steps).then_some(LimitKind::Steps)
        }
    }
}

/// `inquire` makes the inquiry for each arrangement of the family.
pub(super) fn decide(task: Task<'_>, limits: Limits, inquire: impl Fn(Task<'_>) -> Inquiry<'_>) -> Totals {
    let mut totals = Totals::default();
    for world in task.world.arrangements() {
        if let Some(kind) = totals.limit(limits) {
            totals.note(&Facts::undecided(limits.reached(kind)));
            break;
        }
        let left = Limits {
            steps: limits.steps - totals.effort,
            states: limits.states - totals.cases,
            ..limits
        };
        totals.add(task.on_member(&world, |task| decide_arrangement(&inquire(task), left)));
        totals.effort += world.source().text().len() as u64;
    }
    totals
}

fn decide_arrangement(inquiry: &Inquiry<'_>, limits: Limits) -> Totals {
    if inquiry.code().agents.is_some() {
        return by_cases(inquiry, limits).0;
    }
    let steps = limits.steps.min(TRIAL_STEPS_PER_STATE * scale().first_round);
    let (trial, is_whole) = by_cases(inquiry, Limits { steps, ..limits });
    if is_whole {
        return trial;
    }
    by_diagrams(inquiry, limits).unwrap_or_else(|_| by_cases(inquiry, limits).0)
}

/// Also tells whether every case was gone through.
fn by_cases(inquiry: &Inquiry<'_>, limits: Limits) -> (Totals, bool) {
    let (task, endless) = (inquiry.task, inquiry.endless);
    inquiry.progress.start(Method::Cases);
    let mut machine = Machine::new(inquiry.code(), &inquiry.watch, Floor::new(task.world));
    let mut runner = inquiry.runner();
    let mut solvability = task.assumes_solvable().then(|| Solvability::new(task.world));
    let (mut cases, mut totals) = (Cases::new(&machine.floor), Totals::default());
    let [mut passed, mut failed, mut left_out]: [Count; 3] = Default::default();
    // Kept while only `assume(solvable)` asks for more cells, since the run does not depend on those.
    let mut finished = None::<Knowledge>;
    let is_whole = loop {
        let mut is_wanted = Ok(true);
        if finished.is_none() {
            match provers::prove(inquiry, &mut machine, &mut runner, &mut ()) {
                Ok(known) => {
                    machine.steps += known.effort;
                    finished = Some(known);
                }
                Err(undecided) => is_wanted = Err(undecided),
            }
        }
        if let (Some(_), Some(solvability)) = (&finished, &mut solvability) {
            is_wanted = solvability.decide(&machine.floor);
        }
        if let Err(undecided) = is_wanted {
            cases.split(undecided, &mut machine.floor);
            let split = cases.last();
            split.is_after_run = finished.is_some();
            machine.mark(&mut split.state);
            machine.steps += 1 + (machine.stack.len() + machine.floor.changes().len()) as u64 / 8;
        } else {
            match &finished {
                Some(known) if is_wanted == Ok(true) => {
                    totals.note(&known.facts);
                    match known.facts.outcome(endless) {
                        Outcome::Pass => passed.add(&cases),
                        Outcome::Unknown => {}
                        Outcome::Fail => {
                            failed.add(&cases);
                            if totals.is_simpler(&known.facts, cases.walls) {
                                let failure = Failure::of(inquiry, known, &cases.simplest(&machine.floor));
                                totals.failure = failure.or(totals.failure);
                            }
                        }
                    }
                }
                _ => left_out.add(&cases),
            }
            totals.cases += 1;
            if totals.cases.is_multiple_of(CASES_BETWEEN_REPORTS) {
                inquiry.progress.count(totals.cases);
            }
            if !cases.advance(&mut machine.floor) {
                break true;
            }
            let split = cases.last();
            if !split.is_after_run {
                finished = None;
            }
            machine.go_back_to(&split.state);
        }
        totals.effort = machine.effort();
        if let Some(kind) = totals.limit(limits) {
            totals.note(&Facts::undecided(inquiry.limits.reached(kind)));
            break false;
        }
    };
    (totals.passed, totals.failed, totals.left_out) = (passed.total(), failed.total(), left_out.total());
    totals.assumes = Assumptions::of_runs_on(&machine.floor);
    (totals, is_whole)
}

impl Failure {
    /// `filled` are the cells of the family that hold a wall or the beacon.
    fn of(inquiry: &Inquiry<'_>, known: &Knowledge, filled: &[Cell]) -> Option<Self> {
        let world = inquiry.task.world;
        Some(Self {
            script: known.evidence.of_failure(inquiry.endless)?.clone(),
            member: world.member_text(filled),
            facts: known.facts.clone(),
            walls: filled
                .iter()
                .filter(|cell| !world.family.beacons.contains(cell))
                .count(),
        })
    }
}

fn by_diagrams(inquiry: &Inquiry<'_>, limits: Limits) -> Result<Totals, Stuck> {
    let (task, endless) = (inquiry.task, inquiry.endless);
    inquiry.progress.start(Method::Diagrams);
    let (mut cells, mut floor) = (Cells::of(task.world, limits)?, Floor::new(task.world));
    let fates = Fates::of(&mut cells, inquiry, &inquiry.watch, &floor, false)?;
    let counted = if task.assumes_solvable() {
        cells.solvable()?
    } else {
        cells.members
    };
    let mut with = |is_wanted: &dyn Fn(&Fate) -> bool| -> Result<Diagram, Stuck> {
        let mut members = Diagram::NONE;
        for (_, &some) in fates.members.iter().filter(|(fate, _)| is_wanted(fate)) {
            members = cells.diagrams.or(members, some)?;
        }
        Ok(cells.diagrams.and(members, counted)?)
    };
    let is_error = |fate: &Fate| matches!(fate, Fate::Error(_));
    let is_miss = |fate: &Fate| {
        matches!(fate, Fate::End { meets_goal: false, .. })
            || (*fate == Fate::Endless && endless == EndlessRuns::Missing)
    };
    let going_on = with(&|fate| *fate == Fate::Endless)?;
    // The graph does not say whether the goal comes to hold for good.
    if endless == EndlessRuns::Judged && !going_on.is_empty() {
        return Err(Stuck::GivenUp);
    }
    let claims = [
        (Claim::CanEnd, with(&|fate| matches!(fate, Fate::End { .. }))?),
        (Claim::CanGoOn, going_on),
        (
            Claim::HasEndlessRun,
            with(&|fate| matches!(fate, Fate::Endless | Fate::Cycle))?,
        ),
        (Claim::CanMissGoal, with(&is_miss)?),
    ];
    let erring = with(&is_error)?;
    let failing = with(&|fate| is_error(fate) || is_miss(fate) || (*fate == Fate::Endless && !endless.can_pass()))?;

    let (all, failed) = (cells.count(counted), cells.count(failing));
    let mut totals = Totals {
        left_out: task.world.family.members() - &all,
        passed: all - &failed,
        failed,
        cases: fates.states,
        effort: cells.diagrams.work(),
        assumes: Assumptions::of_runs_on(&floor),
        has_used_diagrams: true,
        ..Totals::default()
    };
    let mut facts = Facts::default();
    if !failing.is_empty() {
        let filled = cells.simplest(if erring.is_empty() { failing } else { erring });
        floor.decide_all(&filled);
        let mut machine = Machine::new(inquiry.code(), &inquiry.watch, floor);
        let known = provers::prove(inquiry, &mut machine, &mut inquiry.runner(), &mut ())?;
        totals.failure = Some(Failure::of(inquiry, &known, &filled).ok_or(Stuck::GivenUp)?);
        if !erring.is_empty() {
            facts.learn_error(known.facts.error().ok_or(Stuck::GivenUp)?.clone());
        }
    }
    if !counted.is_empty() {
        facts.learn(Claim::CanFail, !erring.is_empty());
        for (claim, members) in claims {
            facts.learn(claim, !members.is_empty());
        }
        totals.facts = Some(facts);
    }
    Ok(totals)
}
