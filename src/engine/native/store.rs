//! Numbers the states of a search, in eight bytes each. States are compared whole, never by hash alone.
//!
//! A state is its *core* (the place in the program, the robot, the live variables, the stack and the goal's tally),
//! which is interned, and the first bits of the floor. A random walk that paints has few cores and very many floors.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::machine::Machine;
use crate::graph::Vertex;
use crate::ir::{Code, NodeId};
use crate::robot::{Heading, Paint};
use crate::world::{Point, Robot};

/// How many of the floor's bits stand in the key. The rest are part of the core.
pub(super) const FLOOR_BITS: u32 = 38;
pub(super) const FLOOR_MASK: u64 = (1 << FLOOR_BITS) - 1;

/// A whole state: its core's number, then the first bits of its floor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Key(pub(super) u64);

impl Key {
    /// With the floor unchanged.
    pub(super) fn of_core(core: usize) -> Self {
        Self((core as u64) << FLOOR_BITS)
    }

    pub(super) fn core(self) -> usize {
        (self.0 >> FLOOR_BITS) as usize
    }

    fn hash(self) -> u64 {
        let product = u128::from(self.0) * 0x9e37_79b9_7f4a_7c15;
        (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

/// Turns a machine's state into a key, and back.
pub(super) struct StatePacker {
    words: Vec<i32>,
    starts: Vec<u32>,
    numbers: HashTable<u32>,
    keeps_bumps: bool,
}

impl StatePacker {
    /// `expected` is a guess at how many there will be.
    pub(super) fn new(keeps_bumps: bool, expected: usize) -> Self {
        Self {
            words: Vec::with_capacity(4 * expected),
            starts: vec![0],
            numbers: HashTable::with_capacity(expected),
            keeps_bumps,
        }
    }

    pub(super) fn words(&self) -> usize {
        self.words.len()
    }

    /// The machine must not be past an overflow, so that each of its numbers fits a word.
    pub(super) fn pack(&mut self, machine: &Machine<'_>) -> Key {
        let Robot {
            position,
            heading,
            brush,
            carrying,
            bumped,
        } = machine.robot;
        let brush = brush.map_or(0, |paint| paint as i32 + 1);
        let flags =
            heading.degrees() << 4 | brush << 2 | i32::from(carrying) << 1 | i32::from(bumped && self.keeps_bumps);
        let (first, others) = machine
            .floor
            .changes()
            .split_first()
            .map_or((0, &[][..]), |(&first, others)| (first, others));
        let start = self.words.len();
        self.words.extend([machine.pc.0 as i32, position.x, position.y, flags]);
        self.words.extend(
            machine
                .code
                .liveness
                .at(machine.pc)
                .iter()
                .map(|variable| machine.vars[variable.index()] as i32),
        );
        self.words.extend(machine.tally.iter().copied());
        if first > FLOOR_MASK || !others.is_empty() || !machine.stack.is_empty() {
            self.words
                .extend([(first >> FLOOR_BITS) as i32, machine.stack.len() as i32]);
            self.words.extend(machine.stack.iter().map(|&word| word as i32));
            self.words
                .extend(others.iter().flat_map(|&word| [word as i32, (word >> 32) as i32]));
        }
        Key(u64::from(self.intern(start)) << FLOOR_BITS | first & FLOOR_MASK)
    }

    /// The number of the core that ends `words` from `start` on, which stays there only if it is new.
    fn intern(&mut self, start: usize) -> u32 {
        let (words, starts) = (&self.words, &self.starts);
        let core = |number: u32| &words[starts[number as usize] as usize..starts[number as usize + 1] as usize];
        let (candidate, fresh) = (&words[start..], starts.len() as u32 - 1);
        let entry = self.numbers.entry(
            hash(candidate),
            |&number| core(number).iter().eq(candidate),
            |&number| hash(core(number)),
        );
        let number = *entry.or_insert(fresh).get();
        if number == fresh {
            self.starts.push(self.words.len() as u32);
        } else {
            self.words.truncate(start);
        }
        number
    }

    /// Something that is equal for two states just when their floors are.
    pub(super) fn floor(&self, key: Key, code: &Code, tally: usize) -> impl PartialEq {
        let core = &self.words[self.starts[key.core()] as usize..self.starts[key.core() + 1] as usize];
        let (high, others) = match core[4 + code.liveness.at(NodeId(core[0] as u32)).len() + tally..] {
            [high, depth, ref rest @ ..] => (high, &rest[depth as usize..]),
            _ => (0, &[][..]),
        };
        (key.0 & FLOOR_MASK, high, others)
    }

    pub(super) fn unpack(&self, key: Key, machine: &mut Machine<'_>) {
        let core = &self.words[self.starts[key.core()] as usize..self.starts[key.core() + 1] as usize];
        let [pc, x, y, flags, ref rest @ ..] = *core else {
            unreachable!("every core starts with four words")
        };
        machine.pc = NodeId(pc as u32);
        let brush = [None, Some(Paint::White), Some(Paint::Black), None][flags as usize >> 2 & 3];
        machine.robot = Robot {
            position: Point { x, y },
            heading: Heading::new(flags >> 4),
            brush,
            carrying: flags & 2 != 0,
            bumped: flags & 1 != 0,
        };
        let mut rest = rest.iter().copied();
        for (variable, value) in machine.code.liveness.at(machine.pc).iter().zip(&mut rest) {
            machine.vars[variable.index()] = value.into();
        }
        for (count, value) in machine.tally.iter_mut().zip(&mut rest) {
            *count = value;
        }
        let (high, depth) = (rest.next().unwrap_or(0), rest.next().unwrap_or(0));
        machine.stack.clear();
        machine.stack.extend(rest.by_ref().take(depth as usize).map(i64::from));
        machine.forget_history();
        let others = std::iter::from_fn(|| Some(u64::from(rest.next()? as u32) | u64::from(rest.next()? as u32) << 32));
        machine
            .floor
            .restore(std::iter::once((high as u64) << FLOOR_BITS | key.0 & FLOOR_MASK).chain(others));
    }
}

#[inline]
fn hash(words: &[i32]) -> u64 {
    let mut hasher = FxHasher::default();
    for &word in words {
        hasher.write_i32(word);
    }
    hasher.finish()
}

/// A slot holds a vertex in its low bits, and some bits of the key's hash above them. 0 is an empty slot.
const VERTEX_BITS: u32 = 26;
const VERTEX_MASK: u32 = (1 << VERTEX_BITS) - 1;

/// Gives each key a vertex. It is not a `HashTable` because it must look many keys up at once: see [`Self::warm`].
pub(super) struct States {
    keys: Vec<Key>,
    /// For each core, the vertex of its state on an unchanged floor. Those need no hashing.
    plain: Vec<Vertex>,
    slots: Vec<u32>,
    hashed: usize,
}

impl States {
    /// The first `reserved` vertices stand for no state.
    pub(super) fn new(reserved: usize) -> Self {
        Self {
            keys: vec![Key::default(); reserved],
            plain: Vec::new(),
            slots: vec![0; 64],
            hashed: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(super) fn key(&self, vertex: Vertex) -> Key {
        self.keys[vertex as usize]
    }

    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// Reads the memory that looking `keys` up will need. These reads do not wait for each other, as lookups would.
    pub(super) fn warm(&self, keys: impl Iterator<Item = Key>) {
        if self.slots.len() > 1 << 15 {
            std::hint::black_box(keys.fold(0, |sum, key| sum ^ self.slots[self.home(key.hash())]));
        }
    }

    #[inline]
    pub(super) fn vertex(&mut self, key: Key) -> Vertex {
        let fresh = self.keys.len() as Vertex;
        if key.0 & FLOOR_MASK == 0 {
            self.plain.resize(self.plain.len().max(key.core() + 1), 0);
            if self.plain[key.core()] == 0 {
                self.plain[key.core()] = fresh;
                self.keys.push(key);
            }
            return self.plain[key.core()];
        }
        let hash = key.hash();
        let (mut index, tag) = (self.home(hash), (hash as u32) & !VERTEX_MASK);
        while self.slots[index] != 0 {
            let slot = self.slots[index];
            if slot & !VERTEX_MASK == tag && self.key(slot & VERTEX_MASK) == key {
                return slot & VERTEX_MASK;
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.slots[index] = tag | fresh;
        self.keys.push(key);
        self.hashed += 1;
        if self.hashed * 2 > self.slots.len() {
            self.grow();
        }
        fresh
    }

    #[cold]
    fn grow(&mut self) {
        let size = self.slots.len() * 4;
        self.slots = Vec::new();
        self.slots.resize(size, 0);
        for (batch, keys) in self.keys.chunks(64).enumerate() {
            self.warm(keys.iter().copied());
            for (offset, key) in keys.iter().enumerate().filter(|(_, key)| key.0 & FLOOR_MASK != 0) {
                let mut index = self.home(key.hash());
                while self.slots[index] != 0 {
                    index = (index + 1) & (size - 1);
                }
                self.slots[index] = (key.hash() as u32) & !VERTEX_MASK | (batch * 64 + offset) as u32;
            }
        }
    }
}
