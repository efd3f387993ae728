//! A bit for each open cell of a family, which is on where the cell holds a wall or the beacon.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::closure::{Guarded, START};
use crate::diagram::{Diagram, Diagrams, Literal, MOST_BITS, Spent};
use crate::engine::Limits;
use crate::engine::native::budget::diagrams_within;
use crate::world::{Cell, Ground, Mark, World};

pub(in crate::engine::native) struct Cells<'w> {
    pub(super) world: &'w World,
    pub(in crate::engine::native) diagrams: Diagrams,
    /// By bit. The last of a sweep comes first, so that each cell that a sweep meets is added at the top.
    cells: Vec<Cell>,
    bits: FxHashMap<Cell, u32>,
    /// Those with exactly one beacon among the `+` cells, if there are any.
    pub(in crate::engine::native) members: Diagram,
}

impl<'w> Cells<'w> {
    pub(in crate::engine::native) fn of(world: &'w World, limits: Limits) -> Result<Self, Spent> {
        let mut cells = [&world.family.walls[..], &world.family.beacons].concat();
        if cells.len() > MOST_BITS {
            return Err(Spent);
        }
        cells.sort_by_key(|&cell| std::cmp::Reverse(sweep(world, cell)));
        let bits = cells.iter().copied().zip(0..).collect();
        let mut all = Self {
            world,
            diagrams: diagrams_within(limits),
            cells,
            bits,
            members: Diagram::ALL,
        };
        if !world.family.beacons.is_empty() {
            let (mut none, mut one) = (Diagram::ALL, Diagram::NONE);
            for &cell in &world.family.beacons {
                let filled = all.filled(cell)?;
                let (earlier, here) = (all.diagrams.without(one, filled)?, all.diagrams.and(none, filled)?);
                (none, one) = (all.diagrams.without(none, filled)?, all.diagrams.or(earlier, here)?);
            }
            all.members = one;
        }
        Ok(all)
    }

    pub(super) fn filled(&mut self, cell: Cell) -> Result<Diagram, Spent> {
        self.diagrams.literal(Literal {
            bit: self.bits[&cell],
            value: true,
        })
    }

    pub(in crate::engine::native) fn count(&self, members: Diagram) -> BigUint {
        self.diagrams.count(members, self.cells.len() as u32)
    }

    /// The filled cells of the one among `members` that has the fewest walls.
    pub(in crate::engine::native) fn simplest(&self, members: Diagram) -> Vec<Cell> {
        let is_wall = |bit: u32| self.world.grid.at(self.cells[bit as usize]).ground == Ground::MaybeWall;
        let way = self.diagrams.cheapest(members, self.cells.len(), is_wall);
        self.cells
            .iter()
            .zip(way)
            .filter(|(_, is_on)| *is_on)
            .map(|(&cell, _)| cell)
            .collect()
    }

    /// The members that `assume(solvable)` keeps. See `Solvability`.
    pub(in crate::engine::native) fn solvable(&mut self) -> Result<Diagram, Spent> {
        let (world, mut graph) = (self.world, Guarded::new());
        let mut floor: Vec<_> = world.grid.cells_where(|square| !square.is_solid()).collect();
        floor.sort_by_key(|&cell| sweep(world, cell));
        self.diagrams.spend(floor.len() as u64 * 10)?;
        let vertices: FxHashMap<_, _> = floor.iter().map(|&cell| (cell, graph.add_vertex())).collect();
        graph.add_edge(&mut self.diagrams, [START, vertices[&world.start.cell()]], Diagram::ALL)?;
        // A way out of a cell needs it to be free, so that its bit comes in when the sweep gets to it.
        let mut exits = Vec::new();
        for &cell in &floor {
            exits.extend(
                cell.neighbours()
                    .into_iter()
                    .filter_map(|next| Some((cell, *vertices.get(&next)?))),
            );
        }
        let mut targets: Vec<Vec<_>> = world.numbered_places().map(|place| place.cells().collect()).collect();
        targets.extend(
            world
                .grid
                .cells_where(|square| square.has(Mark::Beacon))
                .map(|cell| vec![cell]),
        );
        if !world.family.beacons.is_empty() {
            targets.push(world.family.beacons.clone());
        }
        let sinks: Vec<_> = targets.iter().map(|_| graph.add_vertex()).collect();
        for (cells, &sink) in targets.iter().zip(&sinks) {
            for &cell in cells.iter().filter(|cell| vertices.contains_key(cell)) {
                let is_there = if world.grid.at(cell).ground == Ground::MaybeBeacon {
                    self.filled(cell)?
                } else {
                    Diagram::ALL
                };
                graph.add_edge(&mut self.diagrams, [vertices[&cell], sink], is_there)?;
            }
        }
        for (cell, next) in exits {
            let wall = if world.grid.at(cell).ground == Ground::MaybeWall {
                self.filled(cell)?
            } else {
                Diagram::NONE
            };
            let free = self.diagrams.without(Diagram::ALL, wall)?;
            graph.add_edge(&mut self.diagrams, [vertices[&cell], next], free)?;
        }
        let reaching = graph.close(&mut self.diagrams, floor.iter().map(|cell| vertices[cell]), false)?;
        let mut solvable = self.members;
        for sink in sinks {
            solvable = self
                .diagrams
                .and(solvable, reaching.get(&sink).copied().unwrap_or_default())?;
        }
        Ok(solvable)
    }
}

/// The place of `cell` in a sweep along the longer side of the map, whose front is then short.
pub(super) fn sweep(world: &World, Cell { x, y }: Cell) -> [i32; 2] {
    if world.grid.width > world.grid.height {
        [x, y]
    } else {
        [y, x]
    }
}
