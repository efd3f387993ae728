//! The part of a world that a run can change: paint, beacons, and where the robot has been.
//!
//! Only differences from the start are kept, a bit each, numbered in the order that they first occur. A state is thus
//! as large as what the program has touched, whatever the size of the map.

use std::cell::{Cell as Shared, Ref, RefCell};
use std::rc::Rc;

use super::{Cell, Decision, Grid, Ground, Journal, Square, Undecided, World};
use crate::robot::Paint;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    White,
    Black,
    Beacon,
    Visited,
}

impl Mark {
    pub(super) fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl From<Paint> for Mark {
    fn from(paint: Paint) -> Self {
        match paint {
            Paint::White => Self::White,
            Paint::Black => Self::Black,
        }
    }
}

/// One bit of the floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MarkAt {
    pub(crate) mark: Mark,
    pub(crate) cell: Cell,
}

/// Bits below this are noted in the footprint, and the others in the journal, if one is kept.
const FOOTPRINT_BITS: u32 = 64;

/// Which of the first 64 bits a stretch of a run has read before writing them, and which it has written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Footprint {
    pub(crate) read: u64,
    pub(crate) written: u64,
}

#[derive(Clone)]
pub(crate) struct Floor<'w> {
    pub(crate) world: &'w World,
    /// The world's grid, with the cells of a family that have been decided.
    grid: Grid,
    /// For each cell and mark, its bit's number plus one. Empty until the first change.
    numbers: Vec<[u32; 4]>,
    bits_in_use: u32,
    /// Never ends in a zero word, so that equal floors have equal bits.
    changes: Vec<u64>,
    footprint: Shared<Footprint>,
    journal: Option<Box<RefCell<Journal>>>,
    cells_looked_at: Shared<u64>,
    /// Shared with every copy, so that no search can forget to report it.
    has_met_edge: Rc<Shared<bool>>,
}

impl<'w> Floor<'w> {
    /// A floor that keeps changes to beacons, and forgets the others until told to track them.
    pub(crate) fn new(world: &'w World) -> Self {
        let grid = world.grid.clone();
        Self {
            world,
            grid,
            numbers: Vec::new(),
            bits_in_use: 0,
            changes: Vec::new(),
            footprint: Shared::default(),
            journal: None,
            cells_looked_at: Shared::new(0),
            has_met_edge: Rc::default(),
        }
    }

    pub(crate) fn track(&mut self, mark: Mark, cell: Cell) {
        if let Some(square) = self.grid.at_mut(cell) {
            square.tracked |= mark.bit();
        }
    }

    pub(crate) fn track_everywhere(&mut self, mark: Mark) {
        for square in &mut self.grid.squares {
            square.tracked |= mark.bit();
        }
    }

    pub(crate) fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Whether a wall, an object or a beacon stands on `cell`.
    #[inline(always)]
    pub(crate) fn is_blocked(&self, cell: Cell) -> Result<bool, Undecided> {
        let Some(index) = self.grid.index(cell) else {
            self.has_met_edge.set(true);
            return Ok(true);
        };
        match self.grid.squares[index].ground {
            Ground::Free => Ok(self.has_at(Mark::Beacon, index)),
            Ground::Wall | Ground::Object => Ok(true),
            Ground::MaybeWall | Ground::MaybeBeacon => Err(Undecided::at(cell)),
        }
    }

    pub(crate) fn is_solid(&self, cell: Cell) -> Result<bool, Undecided> {
        let square = self.grid.at(cell);
        if square.ground == Ground::MaybeWall {
            Err(Undecided::at(cell))
        } else {
            Ok(square.is_solid())
        }
    }

    #[inline(always)]
    pub(crate) fn has_beacon(&self, cell: Cell) -> Result<bool, Undecided> {
        match self.grid.index(cell) {
            Some(index) if self.grid.squares[index].ground == Ground::MaybeBeacon => Err(Undecided::at(cell)),
            Some(index) => Ok(self.has_at(Mark::Beacon, index)),
            None => Ok(false),
        }
    }

    /// For paint and visits, which no family leaves open.
    #[inline]
    pub(crate) fn has(&self, mark: Mark, cell: Cell) -> bool {
        self.grid.index(cell).is_some_and(|index| self.has_at(mark, index))
    }

    /// Whether a sensor finds `paint` on `cell`.
    #[inline]
    pub(super) fn shows_paint(&self, paint: Paint, cell: Cell) -> bool {
        let Some(index) = self.grid.index(cell) else {
            if self.world.paint_outside.contains(&cell) {
                self.has_met_edge.set(true);
            }
            return false;
        };
        self.has_at(paint.into(), index)
    }

    /// Whether an answer from this floor, or from a copy, could differ if the world went on past its edge.
    pub(crate) fn has_met_edge(&self) -> bool {
        self.has_met_edge.get()
    }

    pub(crate) fn paint(&self, cell: Cell) -> Option<Paint> {
        [Paint::White, Paint::Black]
            .into_iter()
            .find(|&paint| self.has(paint.into(), cell))
    }

    #[inline(always)]
    fn has_at(&self, mark: Mark, index: usize) -> bool {
        let at_start = self.grid.squares[index].has(mark);
        let Some(bit) = self
            .numbers
            .get(index)
            .and_then(|numbers| numbers[mark as usize].checked_sub(1))
        else {
            return at_start;
        };
        if bit < FOOTPRINT_BITS {
            let Footprint { read, written } = self.footprint.get();
            self.footprint.set(Footprint {
                read: read | (1 << bit & !written),
                written,
            });
        } else if let Some(journal) = &self.journal {
            journal.borrow_mut().note_read(bit - FOOTPRINT_BITS);
        }
        at_start
            != self
                .changes
                .get(bit as usize / 64)
                .is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    #[inline]
    pub(crate) fn set(&mut self, mark: Mark, cell: Cell, present: bool) {
        let is_tracked = |&index: &usize| mark == Mark::Beacon || self.grid.squares[index].tracked & mark.bit() != 0;
        if let Some(index) = self.grid.index(cell).filter(is_tracked) {
            self.set_at(mark, index, present);
        }
    }

    fn set_at(&mut self, mark: Mark, index: usize, present: bool) {
        let differs = present != self.grid.squares[index].has(mark);
        let bit = match self
            .numbers
            .get(index)
            .and_then(|numbers| numbers[mark as usize].checked_sub(1))
        {
            Some(bit) => bit as usize,
            None if differs => self.new_bit(mark, index),
            None => return,
        };
        if bit < FOOTPRINT_BITS as usize {
            self.footprint.get_mut().written |= 1 << bit;
        } else if let Some(journal) = &mut self.journal {
            journal.get_mut().note_write(bit as u32 - FOOTPRINT_BITS);
        }
        if differs {
            self.changes.resize(self.changes.len().max(bit / 64 + 1), 0);
            self.changes[bit / 64] |= 1 << (bit % 64);
        } else if let Some(word) = self.changes.get_mut(bit / 64) {
            *word &= !(1 << (bit % 64));
            self.trim();
        }
    }

    #[cold]
    fn new_bit(&mut self, mark: Mark, index: usize) -> usize {
        if self.numbers.is_empty() {
            self.numbers = vec![[0; 4]; self.grid.squares.len()];
        }
        self.bits_in_use += 1;
        self.numbers[index][mark as usize] = self.bits_in_use;
        self.bits_in_use as usize - 1
    }

    fn trim(&mut self) {
        while self.changes.pop_if(|word| *word == 0).is_some() {}
    }

    /// All that distinguishes this floor from others in the same search.
    #[inline]
    pub(crate) fn changes(&self) -> &[u64] {
        &self.changes
    }

    #[inline]
    pub(crate) fn restore(&mut self, changes: impl IntoIterator<Item = u64>) {
        self.changes.clear();
        self.changes.extend(changes);
        self.trim();
        if let Some(journal) = &mut self.journal {
            journal.get_mut().note_rewind();
        }
    }

    /// Whether changes to this mark are kept.
    pub(crate) fn tracks(&self, MarkAt { mark, cell }: MarkAt) -> bool {
        mark == Mark::Beacon || self.grid.at(cell).tracked & mark.bit() != 0
    }

    /// Whether the mark differs from the map's.
    pub(crate) fn is_changed(&self, MarkAt { mark, cell }: MarkAt) -> bool {
        self.has(mark, cell) != self.grid.at(cell).has(mark)
    }

    pub(crate) fn changed_marks(&self) -> Vec<MarkAt> {
        let marks_on = |cell| [Mark::White, Mark::Black, Mark::Beacon].map(|mark| MarkAt { mark, cell });
        self.grid
            .bounds()
            .cells()
            .flat_map(marks_on)
            .filter(|&mark| self.is_changed(mark))
            .collect()
    }

    /// Starts a journal of `marks`, which numbers them from 0. They must include all that a run can change.
    pub(crate) fn keep_journal(&mut self, marks: &[MarkAt]) {
        (self.numbers, self.bits_in_use) = (Vec::new(), FOOTPRINT_BITS);
        for MarkAt { mark, cell } in marks {
            if let Some(index) = self.grid.index(*cell) {
                self.new_bit(*mark, index);
            }
        }
        self.journal = Some(Box::default());
        self.start_entry([]);
    }

    /// Clears the journal, and makes the floor the map with these of its bits changed.
    pub(crate) fn start_entry(&mut self, changed: impl IntoIterator<Item = u32>) {
        self.changes.clear();
        for bit in changed.into_iter().map(|bit| (bit + FOOTPRINT_BITS) as usize) {
            self.changes.resize(self.changes.len().max(bit / 64 + 1), 0);
            self.changes[bit / 64] |= 1 << (bit % 64);
        }
        if let Some(journal) = &mut self.journal {
            journal.get_mut().clear();
        }
    }

    pub(crate) fn journal(&self) -> Ref<'_, Journal> {
        self.journal.as_ref().expect("a journal is kept").borrow()
    }

    /// Whether this bit of the journal differs from the map's. Asking is not noted.
    pub(crate) fn has_changed(&self, bit: u32) -> bool {
        let bit = (bit + FOOTPRINT_BITS) as usize;
        self.changes
            .get(bit / 64)
            .is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// Goes back to the start, with nothing tracked. Decided cells stay decided.
    pub(crate) fn forget_changes(&mut self) {
        for square in &mut self.grid.squares {
            square.tracked = 0;
        }
        (self.numbers, self.bits_in_use, self.changes) = (Vec::new(), 0, Vec::new());
        self.cells_looked_at.set(0);
    }

    pub(crate) fn bits_in_use(&self) -> u32 {
        self.bits_in_use
    }

    /// The footprint since this was last called.
    pub(crate) fn take_footprint(&mut self) -> Footprint {
        self.footprint.take()
    }

    /// How far rays and moves have gone in all, since a step that looks far costs more than one that does not.
    pub(crate) fn cells_looked_at(&self) -> u64 {
        self.cells_looked_at.get()
    }

    #[inline]
    pub(super) fn note_look(&self, cells: i32) {
        self.cells_looked_at.set(self.cells_looked_at.get() + cells as u64);
    }

    /// Settles a cell of a family, or opens it again.
    pub(crate) fn decide(&mut self, cell: Cell, decision: Option<Decision>) {
        let original = self.world.grid.at(cell);
        if let Some(square) = self.grid.at_mut(cell) {
            let (ground, beacon) = match decision {
                None => (original.ground, 0),
                Some(Decision::Free) => (Ground::Free, 0),
                Some(Decision::Wall) => (Ground::Wall, 0),
                Some(Decision::Beacon) => (Ground::Free, Mark::Beacon.bit()),
            };
            *square = Square {
                ground,
                marks: original.marks | beacon,
                ..*square
            };
        }
    }

    /// Makes this the member of its family that has a wall or a beacon on the `filled` cells, and on no other.
    pub(crate) fn decide_all(&mut self, filled: &[Cell]) {
        let family = &self.world.family;
        for (cells, if_filled) in [(&family.walls, Decision::Wall), (&family.beacons, Decision::Beacon)] {
            for &cell in cells {
                self.decide(
                    cell,
                    Some(if filled.contains(&cell) {
                        if_filled
                    } else {
                        Decision::Free
                    }),
                );
            }
        }
    }

    pub(crate) fn beacons(&self) -> impl Iterator<Item = Cell> {
        self.grid.bounds().cells().filter(|&cell| self.has(Mark::Beacon, cell))
    }

    pub(crate) fn painted(&self) -> impl Iterator<Item = (Cell, Paint)> {
        self.grid
            .cells_where(|square| !square.is_solid())
            .filter_map(|cell| Some((cell, self.paint(cell)?)))
    }
}
