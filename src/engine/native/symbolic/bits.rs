//! The bits of the floor that a run can change: those that diagrams track, and the paint that an adversary chooses.

use crate::diagram::{Literal, MOST_BITS};
use crate::engine::native::machine::Machine;
use crate::goal::PossibleChanges;
use crate::robot::{Command, Paint};
use crate::world::{Ground, Mark, MarkAt};

/// Each run of a stretch copies them all.
const MOST_MARKS: usize = 1 << 15;

/// A bit is on where the floor differs from the map.
pub(super) struct Bits {
    /// The tracked ones come first. The others are pairs, of white and then black.
    pub(super) marks: Vec<MarkAt>,
    pub(super) tracked: usize,
    pub(super) has_one_colour: bool,
    /// For each pair, the values that it can have: the map's own, and one for each colour of brush.
    options: Vec<Vec<[bool; 2]>>,
}

impl Bits {
    /// `None` if there are too many.
    pub(super) fn of(machine: &Machine<'_>) -> Option<Self> {
        let Machine { code, floor, watch, .. } = machine;
        let changes = PossibleChanges::of(code);
        let is_used = |&paint: &Paint| code.commands().any(|command| *command == Command::Brush(Some(paint)));
        let colours: Vec<_> = [Paint::White, Paint::Black].into_iter().filter(is_used).collect();
        let (mut marks, mut guessed, mut options) = (Vec::new(), Vec::new(), Vec::new());
        for cell in floor.grid().cells_where(|square| !square.is_solid()) {
            let (square, at) = (floor.grid().at(cell), |mark| MarkAt { mark, cell });
            let may_hold_beacon = square.has(Mark::Beacon) || square.ground == Ground::MaybeBeacon;
            if changes.puts_down || (may_hold_beacon && (changes.picks_up || changes.eats)) {
                marks.push(at(Mark::Beacon));
            }
            if floor.tracks(at(Mark::Visited)) {
                marks.push(at(Mark::Visited));
            }
            let pair = [at(Mark::White), at(Mark::Black)];
            if colours.is_empty() || !floor.tracks(pair[0]) {
                continue;
            }
            if watch.painted_cells.contains(&cell) {
                marks.extend(pair);
            } else {
                let painted = |&paint: &Paint| pair.map(|it| (it.mark == paint.into()) != square.has(it.mark));
                options.push(std::iter::once([false; 2]).chain(colours.iter().map(painted)).collect());
                guessed.extend(pair);
            }
            if guessed.len() > MOST_MARKS {
                return None;
            }
        }
        let tracked = marks.len();
        marks.append(&mut guessed);
        (tracked <= MOST_BITS).then_some(Self {
            marks,
            tracked,
            has_one_colour: colours.len() == 1,
            options,
        })
    }

    pub(super) fn first_guessed(&self) -> Option<u32> {
        (self.marks.len() > self.tracked).then_some(self.tracked as u32)
    }

    pub(super) fn is_tracked(&self, bit: u32) -> bool {
        (bit as usize) < self.tracked
    }

    /// The bits that are on in a floor that agrees with `assumed`. `None` if no cell can be painted so.
    pub(super) fn floor_for(&self, assumed: &[Literal]) -> Option<Vec<u32>> {
        let mut on = Vec::new();
        for &Literal { bit, value } in assumed {
            if self.is_tracked(bit) {
                if value {
                    on.push(bit);
                }
                continue;
            }
            let pair = (bit as usize - self.tracked) / 2;
            let bits = [0, 1].map(|side| (self.tracked + 2 * pair + side) as u32);
            let agrees = |option: &&[bool; 2]| {
                (0..2).all(|side| {
                    !assumed.contains(&Literal {
                        bit: bits[side],
                        value: !option[side],
                    })
                })
            };
            let option = self.options[pair].iter().find(agrees)?;
            on.extend((0..2).filter(|&side| option[side]).map(|side| bits[side]));
        }
        Some(on)
    }
}
