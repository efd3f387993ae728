//! Cells, areas, and positions in fixed point. x grows to the east and y to the south.

use rustc_hash::FxHashMap;

use crate::robot::Heading;

/// The fixed-point length of a cell's side.
pub(crate) const UNIT: i32 = 10_000;

/// The sines of 0 to 90 degrees, times [`UNIT`]. Written out, so that they are the same on every machine.
const SINES: [i32; 91] = [
    0, 175, 349, 523, 698, 872, 1045, 1219, 1392, 1564, 1736, 1908, 2079, 2250, 2419, 2588, 2756, 2924, 3090, 3256,
    3420, 3584, 3746, 3907, 4067, 4226, 4384, 4540, 4695, 4848, 5000, 5150, 5299, 5446, 5592, 5736, 5878, 6018, 6157,
    6293, 6428, 6561, 6691, 6820, 6947, 7071, 7193, 7314, 7431, 7547, 7660, 7771, 7880, 7986, 8090, 8192, 8290, 8387,
    8480, 8572, 8660, 8746, 8829, 8910, 8988, 9063, 9135, 9205, 9272, 9336, 9397, 9455, 9511, 9563, 9613, 9659, 9703,
    9744, 9781, 9816, 9848, 9877, 9903, 9925, 9945, 9962, 9976, 9986, 9994, 9998, 10000,
];

const fn sine(degrees: usize) -> i32 {
    match degrees % 360 {
        degrees @ 0..=90 => SINES[degrees],
        degrees @ 91..=180 => SINES[180 - degrees],
        degrees => -sine(degrees - 180),
    }
}

/// One stride, a cell long, at each heading.
static STRIDES: [Point; 360] = {
    let mut strides = [Point { x: 0, y: 0 }; 360];
    let mut degrees = 0;
    while degrees < 360 {
        strides[degrees] = Point {
            x: sine(degrees),
            y: -sine(degrees + 90),
        };
        degrees += 1;
    }
    strides
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub(crate) y: i32,
    pub(crate) x: i32,
}

impl Cell {
    pub(crate) fn centre(self) -> Point {
        Point {
            x: self.x * UNIT + UNIT / 2,
            y: self.y * UNIT + UNIT / 2,
        }
    }

    pub(crate) fn moved(self, east: i32, south: i32) -> Self {
        Self {
            x: self.x.saturating_add(east),
            y: self.y.saturating_add(south),
        }
    }

    pub(crate) fn neighbours(self) -> [Self; 4] {
        [self.moved(0, -1), self.moved(1, 0), self.moved(0, 1), self.moved(-1, 0)]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Point {
    pub(crate) x: i32,
    pub(crate) y: i32,
}

impl Point {
    #[inline]
    pub(crate) fn cell(self) -> Cell {
        // No point is more than a stride outside the grid, so this rounds down without a signed division.
        let cell = |coordinate: i32| ((coordinate + UNIT) as u32 / UNIT as u32) as i32 - 1;
        Cell {
            x: cell(self.x),
            y: cell(self.y),
        }
    }

    #[inline]
    pub(crate) fn after_stride(self, heading: Heading) -> Self {
        let stride = STRIDES[heading.degrees() as usize];
        Self {
            x: self.x + stride.x,
            y: self.y + stride.y,
        }
    }
}

/// The cells from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rect {
    pub(crate) min: Cell,
    pub(crate) max: Cell,
}

impl Rect {
    pub(crate) fn of(cell: Cell) -> Self {
        Self { min: cell, max: cell }
    }

    pub(crate) fn contains(self, cell: Cell) -> bool {
        (self.min.x..=self.max.x).contains(&cell.x) && (self.min.y..=self.max.y).contains(&cell.y)
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        Self {
            min: Cell {
                x: self.min.x.min(other.min.x),
                y: self.min.y.min(other.min.y),
            },
            max: Cell {
                x: self.max.x.max(other.max.x),
                y: self.max.y.max(other.max.y),
            },
        }
    }

    pub(crate) fn grown(self, margin: i32) -> Self {
        Self {
            min: self.min.moved(-margin, -margin),
            max: self.max.moved(margin, margin),
        }
    }

    /// The part inside `bounds`, which may hold no cell.
    pub(crate) fn clipped(self, bounds: Self) -> Self {
        Self {
            min: Cell {
                x: self.min.x.max(bounds.min.x),
                y: self.min.y.max(bounds.min.y),
            },
            max: Cell {
                x: self.max.x.min(bounds.max.x),
                y: self.max.y.min(bounds.max.y),
            },
        }
    }

    pub(crate) fn middle(self) -> Cell {
        Cell {
            x: self.min.x.midpoint(self.max.x),
            y: self.min.y.midpoint(self.max.y),
        }
    }

    /// Row by row.
    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> {
        (self.min.y..=self.max.y).flat_map(move |y| (self.min.x..=self.max.x).map(move |x| Cell { x, y }))
    }
}

/// A set of cells, as rectangles that may overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area(pub(crate) Vec<Rect>);

impl Area {
    pub(crate) fn grown(&self, cells: i32) -> Self {
        Self(self.0.iter().map(|rect| rect.grown(cells)).collect())
    }

    pub(crate) fn contains(&self, cell: Cell) -> bool {
        self.0.iter().any(|rect| rect.contains(cell))
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell> {
        self.0.iter().flat_map(|rect| rect.cells())
    }

    pub(crate) fn as_single_cell(&self) -> Option<Cell> {
        match self.0[..] {
            [Rect { min, max }] if min == max => Some(min),
            _ => None,
        }
    }

    pub(crate) fn bounds(&self) -> Option<Rect> {
        self.0.iter().copied().reduce(Rect::hull)
    }

    /// The same cells, with rectangles joined where one stands squarely on another.
    pub(crate) fn stacked(&self) -> Vec<Rect> {
        let mut stacks: Vec<Rect> = Vec::new();
        let mut latest = FxHashMap::<[i32; 2], usize>::default();
        for &run in &self.0 {
            match latest.get(&[run.min.x, run.max.x]).map(|&index| &mut stacks[index]) {
                Some(stack) if stack.max.y + 1 == run.min.y => stack.max = run.max,
                _ => {
                    latest.insert([run.min.x, run.max.x], stacks.len());
                    stacks.push(run);
                }
            }
        }
        stacks
    }

    /// Adds a cell, extending the last rectangle if the cell continues its row.
    pub(crate) fn push(&mut self, cell: Cell) {
        match self.0.last_mut() {
            Some(run) if run.min.y == cell.y && run.max.moved(1, 0) == cell => run.max = cell,
            _ => self.0.push(Rect::of(cell)),
        }
    }
}

impl From<Rect> for Area {
    fn from(rect: Rect) -> Self {
        Self(vec![rect])
    }
}

impl FromIterator<Cell> for Area {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        let mut area = Self::default();
        for cell in cells {
            area.push(cell);
        }
        area
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_holds_rounded_sines() {
        for (degrees, &entry) in SINES.iter().enumerate() {
            assert_eq!(
                entry,
                ((degrees as f64).to_radians().sin() * f64::from(UNIT)).round() as i32
            );
        }
    }

    #[test]
    fn triangles_squares_and_stars_close_exactly() {
        for (sides, turn) in [(3, 120), (4, 90), (5, 72), (5, 144), (6, 60), (8, 45), (360, 1)] {
            let end = (0..sides).fold(Point::default(), |at, side| at.after_stride(Heading::new(side * turn)));
            assert_eq!(end, Point::default(), "{sides} sides, turning {turn}");
        }
    }
}
