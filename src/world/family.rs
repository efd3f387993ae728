//! Maps that stand for many: `?` is a wall or free, and exactly one `+` holds a beacon. `variation` adds the rest.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::map_file::MapFile;
use super::{Cell, Floor, Grid, Ground, Mark, Variations, World};
use crate::random::Random;
use crate::text::Source;

#[derive(Clone, Debug, Default)]
pub(crate) struct Family {
    pub(crate) walls: Vec<Cell>,
    pub(crate) beacons: Vec<Cell>,
    pub(crate) variations: Variations,
}

/// A cell of a family that has to be decided before the run can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Undecided([u16; 2]);

impl Undecided {
    /// Kept small, since every sensor's result may be one.
    pub(super) fn at(cell: Cell) -> Self {
        Self([cell.x as u16, cell.y as u16])
    }

    pub(crate) fn cell(self) -> Cell {
        Cell {
            x: self.0[0].into(),
            y: self.0[1].into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decision {
    Free,
    Wall,
    Beacon,
}

impl Family {
    pub(super) fn of(grid: &Grid, variations: Variations) -> Self {
        let cells = |ground| grid.cells_where(|square| square.ground == ground).collect();
        Self {
            walls: cells(Ground::MaybeWall),
            beacons: cells(Ground::MaybeBeacon),
            variations,
        }
    }

    pub(crate) fn is_single_map(&self) -> bool {
        self.walls.is_empty() && self.beacons.is_empty() && self.variations.is_empty()
    }

    pub(crate) fn members(&self) -> BigUint {
        (self.variations.count() * self.beacons.len().max(1)) << self.walls.len()
    }
}

impl World {
    /// The member whose text is `text`, under the family's name.
    pub(crate) fn member(&self, text: &str) -> Option<Self> {
        Source::new(self.name(), text).and_then(Self::parse).ok()
    }

    /// Some member, by chance. A solvable one is preferred.
    pub(crate) fn any_member(&self, random: &mut Random) -> Option<Self> {
        const TRIES: usize = 12;
        let arrangements: Vec<_> = self.arrangements().take(TRIES).collect();
        let mut member = None;
        // The last try has no wall at all.
        for tries_left in (0..TRIES).rev() {
            let world = &arrangements[random.below(arrangements.len())];
            let Family { walls, beacons, .. } = &world.family;
            let mut filled = walls.clone();
            filled.retain(|_| random.below(3 * TRIES) < tries_left);
            filled.extend(beacons.get(random.below(beacons.len())));
            member = world.member(&world.member_text(&filled));
            if member.as_ref().is_some_and(Solvability::is_possible) {
                break;
            }
        }
        member
    }

    /// The text of the member that has a wall or a beacon on the `filled` cells of the family, and on no other.
    pub(crate) fn member_text(&self, filled: &[Cell]) -> String {
        let mut text = self.source.text().as_bytes().to_vec();
        let rows = MapFile::parse(&self.source).map(|file| file.rows).unwrap_or_default();
        let filled: FxHashSet<_> = filled.iter().collect();
        for (cells, glyph) in [(&self.family.walls, b'A'), (&self.family.beacons, b'*')] {
            for cell in cells {
                let offset = self.source.span_of(rows[cell.y as usize]).start + cell.x as usize;
                text[offset] = if filled.contains(cell) { glyph } else { b' ' };
            }
        }
        String::from_utf8_lossy(&text).into_owned()
    }
}

/// Tells whether the robot could reach every beacon and place, for `assume(solvable)`.
///
/// It walks between cells that share a side, as the map starts. A beacon is reached from a cell beside it, and is no
/// obstacle after that, since the robot could take it away. A place is reached in any of its cells.
pub(crate) struct Solvability {
    /// A cell is reached in the current walk if it holds that walk's number.
    reached: Vec<u32>,
    walk: u32,
    pending: Vec<Cell>,
    fixed_beacons: Vec<Cell>,
}

impl Solvability {
    pub(crate) fn new(world: &World) -> Self {
        let fixed_beacons = world.grid.cells_where(|square| square.has(Mark::Beacon)).collect();
        Self {
            reached: vec![0; world.grid.squares.len()],
            walk: 0,
            pending: Vec::new(),
            fixed_beacons,
        }
    }

    /// The answer, if it is the same for every way to decide the cells that are still open.
    pub(crate) fn decide(&mut self, floor: &Floor<'_>) -> Result<bool, Undecided> {
        let (world, grid) = (floor.world, floor.grid());
        let frontier = self.flood(floor, world.start.cell(), false);
        let may_hold_beacon =
            |cell: &&Cell| grid.at(**cell).ground == Ground::MaybeBeacon || grid.at(**cell).has(Mark::Beacon);
        let mut candidates = world.family.beacons.iter().filter(may_hold_beacon);
        let unreached = candidates.find(|&&cell| !self.is_reached(grid, cell)).copied();
        if unreached.is_none() && self.reaches_fixed_targets(world) {
            return Ok(true);
        }
        if frontier.is_some() {
            self.flood(floor, world.start.cell(), true);
        }
        let any_candidate = || {
            world
                .family
                .beacons
                .iter()
                .filter(may_hold_beacon)
                .any(|&cell| self.is_reached(grid, cell))
        };
        if !self.reaches_fixed_targets(world) || (unreached.is_some() && !any_candidate()) {
            return Ok(false);
        }
        frontier
            .or(unreached)
            .map_or(Ok(false), |open| Err(Undecided::at(open)))
    }

    /// Whether some member is solvable, which is when one with no `?` wall is.
    pub(crate) fn is_possible(world: &World) -> bool {
        let (mut open, floor) = (Self::new(world), Floor::new(world));
        let candidates = &world.family.beacons;
        for start in world.family.variations.starts.iter().chain([&world.start]) {
            let was_tried = world
                .grid
                .index(start.cell())
                .is_some_and(|index| open.reached[index] > 0);
            if was_tried {
                continue;
            }
            open.flood(&floor, start.cell(), true);
            if open.reaches_fixed_targets(world)
                && (candidates.is_empty() || candidates.iter().any(|&cell| open.is_reached(&world.grid, cell)))
            {
                return true;
            }
        }
        false
    }

    fn reaches_fixed_targets(&self, world: &World) -> bool {
        let is_reached = |cell| self.is_reached(&world.grid, cell);
        self.fixed_beacons.iter().copied().all(is_reached)
            && world.numbered_places().all(|place| place.cells().any(is_reached))
    }

    fn is_reached(&self, grid: &Grid, cell: Cell) -> bool {
        grid.index(cell).is_some_and(|index| self.reached[index] == self.walk)
    }

    /// Marks what can be reached, and returns an undecided cell that stood in the way.
    fn flood(&mut self, floor: &Floor<'_>, start: Cell, through_undecided: bool) -> Option<Cell> {
        let grid = floor.grid();
        let mut frontier = None;
        self.walk += 1;
        self.pending.push(start);
        while let Some(cell) = self.pending.pop() {
            let Some(index) = grid.index(cell).filter(|&index| self.reached[index] != self.walk) else {
                continue;
            };
            match grid.squares[index].ground {
                Ground::Wall | Ground::Object => {}
                Ground::MaybeWall if !through_undecided => frontier = frontier.or(Some(cell)),
                _ => {
                    self.reached[index] = self.walk;
                    self.pending.extend(cell.neighbours());
                }
            }
        }
        frontier
    }
}
