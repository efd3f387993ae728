//! Binary decision diagrams: sets of ways to fill in numbered bits, with equal sets stored once.
//!
//! Nothing is ever freed, and work past a budget is refused. docs/architecture.md says why this is not a crate.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// Operations recurse once for each bit, so this bounds their use of the stack.
pub(crate) const MOST_BITS: usize = 1024;

const FIRST_SIZE: usize = 1 << 10;
const LARGEST_CACHE: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Diagram(u32);

impl Diagram {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(1);

    pub(crate) fn is_empty(self) -> bool {
        self == Self::NONE
    }
}

/// A bit with its value. Lower bits are tested first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub(crate) bit: u32,
    pub(crate) value: bool,
}

/// The budget has run out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spent;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    bit: u32,
    /// Where the bit is off, and where it is on.
    sides: [Diagram; 2],
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Operation {
    #[default]
    And,
    Or,
    Without,
    Given,
}

#[derive(Clone, Copy, Default)]
struct Remembered {
    operation: Operation,
    operands: [u32; 2],
    result: Diagram,
}

pub(crate) struct Diagrams {
    nodes: Vec<Node>,
    /// Open addressing, with 0 for an empty slot.
    slots: Vec<u32>,
    cache: Vec<Remembered>,
    work: u64,
    most_work: u64,
    most_nodes: usize,
}

impl Diagrams {
    pub(crate) fn new(most_nodes: usize, most_work: u64) -> Self {
        let leaf = |diagram| Node {
            bit: u32::MAX,
            sides: [diagram; 2],
        };
        Self {
            nodes: vec![leaf(Diagram::NONE), leaf(Diagram::ALL)],
            slots: vec![0; FIRST_SIZE],
            cache: vec![Remembered::default(); FIRST_SIZE],
            work: 0,
            most_work,
            most_nodes,
        }
    }

    #[inline]
    fn at(&self, diagram: Diagram) -> Node {
        self.nodes[diagram.0 as usize]
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Charges other work to the same budget.
    #[inline]
    pub(crate) fn spend(&mut self, work: u64) -> Result<(), Spent> {
        self.work = self.work.saturating_add(work);
        if self.work > self.most_work { Err(Spent) } else { Ok(()) }
    }

    pub(crate) fn literal(&mut self, Literal { bit, value }: Literal) -> Result<Diagram, Spent> {
        self.node(
            bit,
            if value {
                [Diagram::NONE, Diagram::ALL]
            } else {
                [Diagram::ALL, Diagram::NONE]
            },
        )
    }

    /// The ways in which all the `literals` hold.
    pub(crate) fn cube(&mut self, literals: impl IntoIterator<Item = Literal>) -> Result<Diagram, Spent> {
        let mut cube = Diagram::ALL;
        for literal in literals {
            let one = self.literal(literal)?;
            cube = self.and(cube, one)?;
        }
        Ok(cube)
    }

    #[inline]
    pub(crate) fn and(&mut self, one: Diagram, other: Diagram) -> Result<Diagram, Spent> {
        let (low, high) = (one.min(other), one.max(other));
        match low {
            Diagram::NONE => Ok(low),
            _ if low == Diagram::ALL || low == high => Ok(high),
            _ => self.combine(Operation::And, low, high, Self::and),
        }
    }

    #[inline]
    pub(crate) fn or(&mut self, one: Diagram, other: Diagram) -> Result<Diagram, Spent> {
        let (low, high) = (one.min(other), one.max(other));
        match low {
            Diagram::ALL => Ok(low),
            _ if low == Diagram::NONE || low == high => Ok(high),
            _ => self.combine(Operation::Or, low, high, Self::or),
        }
    }

    #[inline]
    pub(crate) fn without(&mut self, whole: Diagram, part: Diagram) -> Result<Diagram, Spent> {
        if whole.is_empty() || part == Diagram::ALL || whole == part {
            return Ok(Diagram::NONE);
        }
        if part.is_empty() {
            return Ok(whole);
        }
        self.combine(Operation::Without, whole, part, Self::without)
    }

    fn combine(
        &mut self,
        operation: Operation,
        one: Diagram,
        other: Diagram,
        recurse: impl Fn(&mut Self, Diagram, Diagram) -> Result<Diagram, Spent>,
    ) -> Result<Diagram, Spent> {
        self.cached(operation, [one.0, other.0], |this| {
            let bit = this.at(one).bit.min(this.at(other).bit);
            let [one, other] = [one, other].map(|it| {
                if this.at(it).bit == bit {
                    this.at(it).sides
                } else {
                    [it; 2]
                }
            });
            let sides = [recurse(this, one[0], other[0])?, recurse(this, one[1], other[1])?];
            this.node(bit, sides)
        })
    }

    /// The ways that are in `set` once they are given `literal`.
    pub(crate) fn given(&mut self, set: Diagram, literal: Literal) -> Result<Diagram, Spent> {
        let Node { bit, sides } = self.at(set);
        if bit >= literal.bit {
            return Ok(if bit == literal.bit {
                sides[usize::from(literal.value)]
            } else {
                set
            });
        }
        self.cached(
            Operation::Given,
            [set.0, literal.bit << 1 | u32::from(literal.value)],
            |this| {
                let sides = [this.given(sides[0], literal)?, this.given(sides[1], literal)?];
                this.node(bit, sides)
            },
        )
    }

    /// What the ways in `set` become when they are given `literal`.
    pub(crate) fn assigned(&mut self, set: Diagram, literal: Literal) -> Result<Diagram, Spent> {
        let off = self.given(
            set,
            Literal {
                value: false,
                ..literal
            },
        )?;
        let on = self.given(set, Literal { value: true, ..literal })?;
        let (either, only) = (self.or(off, on)?, self.literal(literal)?);
        self.and(either, only)
    }

    #[inline]
    fn cached(
        &mut self,
        operation: Operation,
        operands: [u32; 2],
        work_out: impl FnOnce(&mut Self) -> Result<Diagram, Spent>,
    ) -> Result<Diagram, Spent> {
        let hash = hash(operation as u32, operands);
        let known = self.cache[hash & (self.cache.len() - 1)];
        if known.operands == operands && known.operation == operation {
            return Ok(known.result);
        }
        self.spend(1)?;
        let result = work_out(self)?;
        let slot = hash & (self.cache.len() - 1);
        self.cache[slot] = Remembered {
            operation,
            operands,
            result,
        };
        Ok(result)
    }

    #[inline]
    fn node(&mut self, bit: u32, sides: [Diagram; 2]) -> Result<Diagram, Spent> {
        if sides[0] == sides[1] {
            return Ok(sides[0]);
        }
        let node = Node { bit, sides };
        let slot = self.slot_for(node);
        if self.slots[slot] != 0 {
            return Ok(Diagram(self.slots[slot]));
        }
        if self.nodes.len() >= self.most_nodes {
            return Err(Spent);
        }
        let fresh = self.nodes.len() as u32;
        self.nodes.push(node);
        self.slots[slot] = fresh;
        if self.nodes.len() * 2 > self.slots.len() {
            self.grow();
        }
        Ok(Diagram(fresh))
    }

    /// The slot that holds `node`, or the empty one where it belongs.
    #[inline]
    fn slot_for(&self, node: Node) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash(node.bit, node.sides.map(|side| side.0)) & mask;
        while self.slots[slot] != 0 && self.nodes[self.slots[slot] as usize] != node {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; self.slots.len() * 2];
        for number in 2..self.nodes.len() {
            let slot = self.slot_for(self.nodes[number]);
            self.slots[slot] = number as u32;
        }
        if self.cache.len() < LARGEST_CACHE {
            self.cache.extend_from_within(..);
        }
    }

    pub(crate) fn contains(&self, mut set: Diagram, bits: &[bool]) -> bool {
        while set > Diagram::ALL {
            set = self.at(set).sides[usize::from(bits[self.at(set).bit as usize])];
        }
        set == Diagram::ALL
    }

    /// How many ways to fill in the first `bits` bits are in `set`.
    pub(crate) fn count(&self, set: Diagram, bits: u32) -> BigUint {
        let level = |set: Diagram| self.at(set).bit.min(bits);
        let counts = self.fold(set, [0_u8, 1].map(BigUint::from), |node, counts| {
            let [off, on] = [0, 1].map(|side| counts[side] << (level(node.sides[side]) - node.bit - 1));
            off + on
        });
        &counts[&set] << level(set)
    }

    /// The way in `set` with the fewest bits on among those that `is_costly`. `set` must not be empty.
    pub(crate) fn cheapest(&self, mut set: Diagram, bits: usize, is_costly: impl Fn(u32) -> bool) -> Vec<bool> {
        let if_on = |bit, below: u32| below.saturating_add(is_costly(bit).into());
        let costs = self.fold(set, [u32::MAX, 0], |node, [off, on]| if_on(node.bit, *on).min(*off));
        let mut way = vec![false; bits];
        while set > Diagram::ALL {
            let Node { bit, sides } = self.at(set);
            way[bit as usize] = if_on(bit, costs[&sides[1]]) < costs[&sides[0]];
            set = sides[usize::from(way[bit as usize])];
        }
        way
    }

    /// A value for each part of `set`, from those of its two sides.
    fn fold<T>(&self, set: Diagram, leaves: [T; 2], join: impl Fn(Node, [&T; 2]) -> T) -> FxHashMap<Diagram, T> {
        let mut values: FxHashMap<_, _> = [Diagram::NONE, Diagram::ALL].into_iter().zip(leaves).collect();
        let mut pending = vec![set];
        while let Some(&part) = pending.last() {
            if values.contains_key(&part) {
                pending.pop();
                continue;
            }
            let node = self.at(part);
            match node.sides.map(|side| values.get(&side)) {
                [Some(off), Some(on)] => {
                    let value = join(node, [off, on]);
                    values.insert(part, value);
                }
                [None, _] => pending.push(node.sides[0]),
                [_, None] => pending.push(node.sides[1]),
            }
        }
        values
    }
}

#[inline]
fn hash(tag: u32, [one, other]: [u32; 2]) -> usize {
    let packed = (u64::from(one) << 32 | u64::from(other)) ^ u64::from(tag).wrapping_mul(0xd6e8_feb8_6659_fd93);
    let product = u128::from(packed) * 0x9e37_79b9_7f4a_7c15;
    ((product as u64 ^ (product >> 64) as u64) >> 16) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// Each set is also kept as a table with a bit for each of the 64 ways to fill in six bits.
    #[test]
    fn every_operation_agrees_with_a_truth_table() -> Result<(), Spent> {
        let (mut diagrams, mut random) = (Diagrams::new(1 << 20, u64::MAX), Random::seeded(1));
        let bits_of = |way: u32| -> Vec<bool> { (0..6).map(|bit| way >> bit & 1 == 1).collect() };
        let table = |has: &dyn Fn(u32) -> bool| (0..64).map(|way| u64::from(has(way)) << way).sum::<u64>();
        let mut sets = vec![(Diagram::ALL, u64::MAX)];
        for _ in 0..5000 {
            let [(one, ones), (other, others)] = [(); 2].map(|()| sets[random.below(sets.len())]);
            let literal @ Literal { bit, value } = Literal {
                bit: random.below(6) as u32,
                value: random.coin(),
            };
            let with = |way: u32| way & !(1 << bit) | u32::from(value) << bit;
            let is_in_one = |way: u32| ones >> way & 1 == 1;
            let (set, expected) = match random.below(6) {
                0 => (diagrams.and(one, other)?, ones & others),
                1 => (diagrams.or(one, other)?, ones | others),
                2 => (diagrams.without(one, other)?, ones & !others),
                3 => (diagrams.given(one, literal)?, table(&|way| is_in_one(with(way)))),
                4 => (diagrams.literal(literal)?, table(&|way| with(way) == way)),
                _ => (
                    diagrams.assigned(one, literal)?,
                    table(&|way| with(way) == way && (is_in_one(way) || is_in_one(way ^ 1 << bit))),
                ),
            };
            assert_eq!(table(&|way| diagrams.contains(set, &bits_of(way))), expected);
            assert_eq!(diagrams.count(set, 6), expected.count_ones().into());
            assert!(sets.iter().all(|&(known, ways)| (known == set) == (ways == expected)));
            if let Some(least) = (0..64_u32)
                .filter(|way| expected >> way & 1 == 1)
                .map(u32::count_ones)
                .min()
            {
                let way = diagrams.cheapest(set, 6, |_| true);
                assert!(diagrams.contains(set, &way) && way.iter().filter(|&&on| on).count() == least as usize);
                sets.push((set, expected));
            }
        }
        assert!(
            Diagrams::new(3, u64::MAX)
                .cube((0..3).map(|bit| Literal { bit, value: true }))
                .is_err()
        );
        Ok(())
    }
}
