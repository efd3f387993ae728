//! Where robots run: maps and Stage worlds as one grid, and the rules of moving and sensing in it.

mod body;
mod decoration;
mod family;
mod floor;
mod geometry;
mod journal;
mod map;
pub(crate) mod map_file;
mod rules;
mod sight;
mod stage;
mod variation;

use std::path::Path;

use rustc_hash::FxHashSet;

pub(crate) use body::{Body, Frame, Spot, WorldKind};
pub(crate) use family::{Decision, Family, Solvability, Undecided};
pub(crate) use floor::{Floor, Footprint, Mark, MarkAt};
pub(crate) use geometry::{Area, Cell, Point, Rect, UNIT};
use journal::Journal;
pub(crate) use rules::{Effect, Robot};
pub(crate) use variation::{Arrangement, Variations};

use crate::files::{Files, MemoryFiles};
use crate::robot::{Colour, Paint};
use crate::text::words::fold;
use crate::text::{Diagnostic, FileKind, Source};

/// The name that reports give the room used when no map is named.
pub(crate) const EMPTY_ROOM: &str = "(empty room)";

/// A map, a family of maps, or a Stage world.
#[derive(Clone, Debug)]
pub struct World {
    source: Source,
    /// The other files that it was read from.
    included: Vec<String>,
    warnings: Vec<Diagnostic>,
    pub(crate) grid: Grid,
    pub(crate) start: Robot,
    pub(crate) body: &'static Body,
    pub(crate) frame: Frame,
    pub(crate) objects: Vec<Object>,
    /// The object on each cell, by index. Empty if the world has none.
    owners: Vec<u32>,
    pub(crate) places: Vec<NamedArea>,
    pub(crate) family: Family,
    /// Where the file has paint that is off the grid.
    paint_outside: FxHashSet<Cell>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ground {
    #[default]
    Free,
    Wall,
    Object,
    /// `?` in a family.
    MaybeWall,
    /// `+` in a family.
    MaybeBeacon,
}

/// A cell as the world starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Square {
    pub(crate) ground: Ground,
    /// A bit for each [`Mark`] that it has.
    marks: u8,
    /// A bit for each [`Mark`] whose changes are kept.
    tracked: u8,
}

impl Square {
    pub(crate) fn has(self, mark: Mark) -> bool {
        self.marks & mark.bit() != 0
    }

    pub(crate) fn paint(self) -> Option<Paint> {
        [Paint::White, Paint::Black]
            .into_iter()
            .find(|&paint| self.has(paint.into()))
    }

    pub(crate) fn is_solid(self) -> bool {
        matches!(self.ground, Ground::Wall | Ground::Object)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub(crate) width: i32,
    pub(crate) height: i32,
    squares: Vec<Square>,
}

impl Grid {
    fn new(width: i32, height: i32) -> Self {
        Self {
            width,
            height,
            squares: vec![Square::default(); (width * height) as usize],
        }
    }

    #[inline]
    fn index(&self, Cell { x, y }: Cell) -> Option<usize> {
        ((x as u32) < self.width as u32 && (y as u32) < self.height as u32).then(|| (y * self.width + x) as usize)
    }

    pub(crate) fn contains(&self, cell: Cell) -> bool {
        self.index(cell).is_some()
    }

    /// Everything outside the grid is wall.
    pub(crate) fn at(&self, cell: Cell) -> Square {
        self.index(cell).map_or(
            Square {
                ground: Ground::Wall,
                ..Square::default()
            },
            |index| self.squares[index],
        )
    }

    fn at_mut(&mut self, cell: Cell) -> Option<&mut Square> {
        self.index(cell).map(|index| &mut self.squares[index])
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect {
            min: Cell { x: 0, y: 0 },
            max: Cell {
                x: self.width - 1,
                y: self.height - 1,
            },
        }
    }

    pub(crate) fn cells_where(&self, test: impl Fn(Square) -> bool) -> impl Iterator<Item = Cell> {
        self.bounds()
            .cells()
            .zip(&self.squares)
            .filter_map(move |(cell, &square)| test(square).then_some(cell))
    }

    /// The cells that pass `test`, as runs along the rows.
    pub(crate) fn area_where(&self, test: impl Fn(Square) -> bool) -> Area {
        self.cells_where(test).collect()
    }
}

/// Something that blocks the robot and that it can tell from the walls.
#[derive(Clone, Debug)]
pub(crate) struct Object {
    pub(crate) name: Option<String>,
    /// `None` for a colour that the robot cannot ask about.
    pub(crate) colour: Option<Colour>,
    pub(crate) bounds: Rect,
}

/// An area that a goal can name.
#[derive(Clone, Debug)]
pub(crate) struct NamedArea {
    pub(crate) name: String,
    pub(crate) area: Area,
}

impl World {
    /// Reads a `.map` file, or a Stage `.world` with the files that it includes.
    #[cfg(feature = "system")]
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::read_from(&crate::files::Disk, path)
    }

    /// Reads a `.map` or a Stage `.world` from among `files`, where its includes must be too.
    pub fn read_from(files: &dyn Files, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::load(Source::read(files, path.as_ref(), FileKind::Data)?, files)
    }

    /// Parses a map, or a Stage world if the name ends in `.world`. It reads no other file.
    pub fn parse(source: Source) -> Result<Self, Diagnostic> {
        Self::load(source, &MemoryFiles::new())
    }

    pub(crate) fn load(source: Source, files: &dyn Files) -> Result<Self, Diagnostic> {
        if source.extension() == "world" {
            stage::load(source, files)
        } else {
            map::load(source)
        }
    }

    /// A walled room with 21 by 21 free cells, and the robot in the middle, facing north.
    pub fn empty_room() -> Self {
        let (wall, gap) = ("A".repeat(23), " ".repeat(10));
        let half = format!("A{gap} {gap}A\n").repeat(10);
        let text = format!("map:\n{wall}\n{half}A{gap}@{gap}A\n{half}{wall}\n");
        Source::new(EMPTY_ROOM, text)
            .and_then(map::load)
            .expect("the built-in room is a valid map")
    }

    /// The name that reports call this world by.
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// What loads but is probably not what its author meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.name()).chain(self.included.iter().map(String::as_str))
    }

    pub(crate) fn renamed(self, name: &str) -> Self {
        Self {
            source: self.source.renamed(name),
            ..self
        }
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn is_empty_room(&self) -> bool {
        self.name() == EMPTY_ROOM
    }

    pub(crate) fn kind(&self) -> WorldKind {
        self.frame.kind
    }

    /// The number of the object on `cell`.
    pub(crate) fn object_at(&self, cell: Cell) -> Option<usize> {
        let index = self
            .grid
            .index(cell)
            .filter(|&index| self.grid.squares[index].ground == Ground::Object)?;
        Some(self.owners[index] as usize)
    }

    /// The cells of each object, in the order of `objects`.
    pub(crate) fn object_areas(&self) -> Vec<Area> {
        let mut areas = vec![Area::default(); self.objects.len()];
        for cell in self.grid.cells_where(|square| square.ground == Ground::Object) {
            if let Some(object) = self.object_at(cell) {
                areas[object].push(cell);
            }
        }
        areas
    }

    pub(crate) fn place(&self, name: &str) -> Option<&NamedArea> {
        self.places.iter().find(|place| fold(&place.name) == fold(name))
    }

    /// The places drawn with digits.
    pub(crate) fn numbered_places(&self) -> impl Iterator<Item = &Area> {
        self.places
            .iter()
            .filter(|place| place.name.starts_with(|c: char| c.is_ascii_digit()))
            .map(|place| &place.area)
    }

    pub(crate) fn beacons_at_start(&self) -> i32 {
        self.grid.cells_where(|square| square.has(Mark::Beacon)).count() as i32
            + i32::from(!self.family.beacons.is_empty())
    }

    /// Whether some cell on the rim of the grid is not solid.
    pub(crate) fn has_open_edge(&self) -> bool {
        let Rect { min, max } = self.grid.bounds();
        let mut open = self.grid.cells_where(|square| !square.is_solid());
        open.any(|Cell { x, y }| x == min.x || y == min.y || x == max.x || y == max.y)
    }

    /// More steps than any straight move can take.
    pub(crate) fn reach(&self) -> i32 {
        (self.grid.width + self.grid.height) / self.body.cells_per_step + 2
    }
}
