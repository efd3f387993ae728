//! Decides a family of maps by splitting it on a cell only when the run or the goal first depends on that cell.
//!
//! Each case that results stands for all the members that agree on the cells decided, and they all behave alike. The
//! cells are settled before any coin is tossed, so they are the adversary's choice and never a matter of chance.

use num_bigint::BigUint;

use super::inquiry::Inquiry;
use super::knowledge::Knowledge;
use super::machine::{Bookmark, Machine};
use super::provers;
use crate::engine::{Assumptions, EndlessRuns, Facts, LimitKind, Limits, Members, Outcome, Script, Task};
use crate::world::{Cell, Decision, Floor, Ground, Solvability, Undecided};

pub(super) struct FamilyResult {
    pub(super) facts: Facts,
    pub(super) members: Members,
    pub(super) cases: u64,
    pub(super) failure: Option<Failure>,
}

/// The failing member with the fewest walls, among those with an error if any has one.
pub(super) struct Failure {
    /// Its text.
    pub(super) member: String,
    pub(super) script: Script,
    pub(super) facts: Facts,
    walls: usize,
}

/// A cell that has been decided, and what is needed to try it the other way.
#[derive(Default)]
struct Split {
    cell: Cell,
    is_beacon: bool,
    is_filled: bool,
    /// Whether the run was already over, and only `assume(solvable)` asked for the cell.
    is_after_run: bool,
    state: Bookmark,
}

/// The cells decided so far, in order. Finished splits are kept past `depth`, to use their memory again.
pub(super) struct Cases {
    splits: Vec<Split>,
    depth: usize,
    open_walls: usize,
    open_beacons: usize,
    walls: usize,
    has_beacon: bool,
}

impl Cases {
    pub(super) fn new(floor: &Floor<'_>) -> Self {
        let family = &floor.world.family;
        Self {
            splits: Vec::new(),
            depth: 0,
            open_walls: family.walls.len(),
            open_beacons: family.beacons.len(),
            walls: 0,
            has_beacon: false,
        }
    }

    /// Decides `cell` as free for now, unless it is the last place left for the beacon.
    pub(super) fn split(&mut self, undecided: Undecided, floor: &mut Floor<'_>) {
        let cell = undecided.cell();
        let is_beacon = floor.grid().at(cell).ground == Ground::MaybeBeacon;
        self.splits
            .resize_with(self.splits.len().max(self.depth + 1), Split::default);
        let split = &mut self.splits[self.depth];
        (split.cell, split.is_beacon, split.is_filled) = (cell, is_beacon, false);
        self.depth += 1;
        if is_beacon {
            self.open_beacons -= 1;
        } else {
            self.open_walls -= 1;
        }
        floor.decide(cell, Some(Decision::Free));
        if is_beacon && self.open_beacons == 0 {
            self.fill(floor);
        }
    }

    /// Goes to the next case, by filling the last cell that was tried free. Returns `false` if there is none.
    pub(super) fn advance(&mut self, floor: &mut Floor<'_>) -> bool {
        while let Some(&Split {
            cell,
            is_beacon,
            is_filled,
            ..
        }) = self.splits[..self.depth].last()
        {
            if !is_filled {
                self.fill(floor);
                return true;
            }
            self.depth -= 1;
            floor.decide(cell, None);
            if is_beacon {
                (self.has_beacon, self.open_beacons) = (false, self.open_beacons + 1);
                self.set_other_beacon_cells(floor, None);
            } else {
                (self.walls, self.open_walls) = (self.walls - 1, self.open_walls + 1);
            }
        }
        false
    }

    fn fill(&mut self, floor: &mut Floor<'_>) {
        let split = &mut self.splits[self.depth - 1];
        split.is_filled = true;
        floor.decide(
            split.cell,
            Some(if split.is_beacon {
                Decision::Beacon
            } else {
                Decision::Wall
            }),
        );
        if split.is_beacon {
            self.has_beacon = true;
            self.set_other_beacon_cells(floor, Some(Decision::Free));
        } else {
            self.walls += 1;
        }
    }

    fn set_other_beacon_cells(&self, floor: &mut Floor<'_>, decision: Option<Decision>) {
        for &cell in &floor.world.family.beacons {
            floor.decide(cell, decision);
        }
        for split in self.splits[..self.depth].iter().filter(|split| split.is_beacon) {
            floor.decide(
                split.cell,
                Some(if split.is_filled {
                    Decision::Beacon
                } else {
                    Decision::Free
                }),
            );
        }
    }

    /// The filled cells of this case's simplest member.
    pub(super) fn simplest(&self, floor: &Floor<'_>) -> Vec<Cell> {
        let first_open = floor
            .world
            .family
            .beacons
            .iter()
            .find(|&&cell| floor.grid().at(cell).ground == Ground::MaybeBeacon);
        self.splits[..self.depth]
            .iter()
            .filter(|split| split.is_filled)
            .map(|split| split.cell)
            .chain(first_open.copied())
            .collect()
    }

    fn last(&mut self) -> &mut Split {
        &mut self.splits[self.depth - 1]
    }
}

/// A count of members, as how many cases stand for each power of two.
#[derive(Default)]
struct Count(Vec<u64>);

impl Count {
    fn add(&mut self, cases: &Cases) {
        self.0.resize(self.0.len().max(cases.open_walls + 1), 0);
        self.0[cases.open_walls] += if cases.has_beacon {
            1
        } else {
            cases.open_beacons.max(1) as u64
        };
    }

    fn total(&self) -> BigUint {
        self.0
            .iter()
            .enumerate()
            .filter(|(_, cases)| **cases > 0)
            .map(|(power, &cases)| BigUint::from(cases) << power)
            .sum()
    }
}

#[derive(Default)]
struct Totals {
    passed: Count,
    failed: Count,
    left_out: Count,
    facts: Option<Facts>,
    failure: Option<Failure>,
    cases: u64,
    effort: u64,
    assumes: Assumptions,
}

impl Totals {
    fn add(&mut self, known: &Knowledge, endless: EndlessRuns, cases: &Cases, floor: &Floor<'_>) {
        self.note(&known.facts);
        match known.facts.outcome(endless) {
            Outcome::Pass => return self.passed.add(cases),
            Outcome::Fail => self.failed.add(cases),
            Outcome::Unknown => return,
        }
        let rank = |facts: &Facts, walls| (facts.error().is_none(), walls);
        if self
            .failure
            .as_ref()
            .is_none_or(|best| rank(&known.facts, cases.walls) < rank(&best.facts, best.walls))
            && let Some(script) = known.evidence.of_failure(endless)
        {
            self.failure = Some(Failure {
                member: floor.world.member_text(&cases.simplest(floor)),
                script: script.clone(),
                facts: known.facts.clone(),
                walls: cases.walls,
            });
        }
    }

    /// Whether a limit has been reached, which leaves the rest of the family undecided.
    fn stops_at(&mut self, limits: Limits, effort: u64) -> bool {
        let kind = if self.cases >= limits.states {
            LimitKind::States
        } else if effort > limits.steps {
            LimitKind::Steps
        } else {
            return false;
        };
        self.note(&Facts::undecided(limits.reached(kind)));
        true
    }

    fn note(&mut self, facts: &Facts) {
        match &mut self.facts {
            Some(all) => all.merge(facts),
            None => self.facts = Some(facts.clone()),
        }
    }
}

/// `inquire` makes the inquiry for each arrangement of the family.
pub(super) fn decide(task: Task<'_>, limits: Limits, inquire: impl Fn(Task<'_>) -> Inquiry<'_>) -> FamilyResult {
    let mut totals = Totals::default();
    for world in task.world.arrangements() {
        if totals.stops_at(limits, totals.effort) {
            break;
        }
        task.on_member(&world, |task| add_cases(&inquire(task), &mut totals));
        totals.effort += world.source().text().len() as u64;
    }
    let mut facts = totals.facts.unwrap_or_else(|| Facts::of_only_end(true));
    facts.lean_on(totals.assumes);
    if let Some(error) = totals.failure.as_ref().and_then(|failure| failure.facts.error()) {
        facts.prefer_error(error);
    }
    let passed = totals.passed.total();
    let members = Members {
        total: task.world.family.members() - totals.left_out.total(),
        decided: &passed + totals.failed.total(),
        passed,
    };
    FamilyResult {
        facts,
        members,
        cases: totals.cases,
        failure: totals.failure,
    }
}

fn add_cases(inquiry: &Inquiry<'_>, totals: &mut Totals) {
    let Inquiry { task, limits, .. } = inquiry;
    let mut machine = Machine::new(inquiry.code(), &inquiry.watch, Floor::new(task.world));
    let mut runner = inquiry.runner();
    let mut solvability = task
        .goal
        .is_some_and(|goal| goal.assumes_solvable)
        .then(|| Solvability::new(task.world));
    machine.steps = totals.effort;
    let mut cases = Cases::new(&machine.floor);
    // Kept while only `assume(solvable)` asks for more cells, since the run does not depend on those.
    let mut finished = None::<Knowledge>;
    loop {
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
                Some(known) if is_wanted == Ok(true) => totals.add(known, inquiry.endless, &cases, &machine.floor),
                _ => totals.left_out.add(&cases),
            }
            totals.cases += 1;
            if !cases.advance(&mut machine.floor) {
                break;
            }
            let split = cases.last();
            if !split.is_after_run {
                finished = None;
            }
            machine.go_back_to(&split.state);
        }
        if totals.stops_at(*limits, machine.effort()) {
            break;
        }
    }
    totals.assumes.insert_all(Assumptions::of_runs_on(&machine.floor));
    totals.effort = machine.effort();
}
