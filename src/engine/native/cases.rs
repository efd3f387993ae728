//! Splits a family on one cell after another. Each case stands for all the members that agree on the cells decided.

use num_bigint::BigUint;

use super::snapshot::Bookmark;
use crate::world::{Cell, Decision, Floor, Ground, Undecided};

/// A cell that has been decided, and what is needed to try it the other way.
#[derive(Default)]
pub(super) struct Split {
    cell: Cell,
    is_beacon: bool,
    is_filled: bool,
    /// Whether the run was already over, and only `assume(solvable)` asked for the cell.
    pub(super) is_after_run: bool,
    pub(super) state: Bookmark,
}

/// The cells decided so far, in order. Finished splits are kept past `depth`, to use their memory again.
pub(super) struct Cases {
    splits: Vec<Split>,
    depth: usize,
    open_walls: usize,
    open_beacons: usize,
    pub(super) walls: usize,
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
                self.has_beacon = false;
                self.open_beacons += 1;
                self.set_other_beacon_cells(floor, None);
            } else {
                self.walls -= 1;
                self.open_walls += 1;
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

    pub(super) fn last(&mut self) -> &mut Split {
        &mut self.splits[self.depth - 1]
    }
}

/// A count of members, as how many cases stand for each power of two.
#[derive(Default)]
pub(super) struct Count(Vec<u64>);

impl Count {
    pub(super) fn add(&mut self, cases: &Cases) {
        self.0.resize(self.0.len().max(cases.open_walls + 1), 0);
        self.0[cases.open_walls] += if cases.has_beacon {
            1
        } else {
            cases.open_beacons.max(1) as u64
        };
    }

    pub(super) fn total(&self) -> BigUint {
        self.0
            .iter()
            .enumerate()
            .filter(|(_, cases)| **cases > 0)
            .map(|(power, &cases)| BigUint::from(cases) << power)
            .sum()
    }
}
