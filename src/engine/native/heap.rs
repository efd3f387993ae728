//! The heap of a system of agents. It is mostly empty, so all work on it goes by the words that are not 0.

use std::ops::Range;

use crate::ir::LARGEST_HEAP;

/// A value below this fits 31 bits together with any address.
const SMALL: i32 = i32::MAX / LARGEST_HEAP as i32 + 1;

#[derive(Clone, Default)]
pub(super) struct Heap {
    words: Vec<i32>,
    /// A bit for each word that is not 0.
    filled: Vec<u64>,
    /// Kept to use its memory again.
    in_transit: Vec<(usize, i32)>,
}

impl Heap {
    pub(super) fn new(size: usize) -> Self {
        Self {
            words: vec![0; size],
            filled: vec![0; size.div_ceil(64)],
            in_transit: Vec::new(),
        }
    }

    pub(super) fn words(&self) -> &[i32] {
        &self.words
    }

    #[inline]
    pub(super) fn read(&self, address: i64) -> i32 {
        self.words.get(address as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub(super) fn write(&mut self, address: usize, value: i32) {
        self.words[address] = value;
        let (bits, bit) = (&mut self.filled[address / 64], address % 64);
        *bits = *bits & !(1 << bit) | u64::from(value != 0) << bit;
    }

    pub(super) fn clear(&mut self, range: Range<usize>) {
        for (chunk, mask) in chunks(range) {
            for address in addresses(chunk, self.filled[chunk] & mask) {
                self.words[address] = 0;
            }
            self.filled[chunk] &= !mask;
        }
    }

    pub(super) fn copy(&mut self, to: usize, from: Range<usize>) {
        let mut in_transit = std::mem::take(&mut self.in_transit);
        self.each_filled(from.clone(), |address, value| {
            in_transit.push((address - from.start + to, value))
        });
        self.clear(to..to + from.len());
        for (address, value) in in_transit.drain(..) {
            self.write(address, value);
        }
        self.in_transit = in_transit;
    }

    fn each_filled(&self, range: Range<usize>, mut visit: impl FnMut(usize, i32)) {
        for (chunk, mask) in chunks(range) {
            for address in addresses(chunk, self.filled[chunk] & mask) {
                visit(address, self.words[address]);
            }
        }
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        let mut is_same = self.filled == other.filled;
        if is_same {
            self.each_filled(0..self.words.len(), |address, value| {
                is_same &= other.words[address] == value
            });
        }
        is_same
    }

    /// Adds each word that is not 0: its address and a small value as one number, or else as two, the first negative.
    pub(super) fn save(&self, saved: &mut Vec<i64>) {
        self.each_filled(0..self.words.len(), |address, value| {
            if (0..SMALL).contains(&value) {
                saved.push(address as i64 * i64::from(SMALL) + i64::from(value));
            } else {
                saved.extend([!(address as i64), value.into()]);
            }
        });
    }

    pub(super) fn restore(&mut self, saved: &[i64]) {
        self.clear(0..self.words.len());
        let mut saved = saved.iter().map(|&number| number as i32);
        while let Some(number) = saved.next() {
            if number >= 0 {
                self.write((number / SMALL) as usize, number % SMALL);
            } else {
                self.write(!number as usize, saved.next().unwrap_or(0));
            }
        }
    }
}

/// Each chunk of 64 addresses that `range` touches, with the bits of those in it.
fn chunks(Range { start, end }: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    (start / 64..end.div_ceil(64)).map(move |chunk| {
        let from_start = u64::MAX << start.saturating_sub(64 * chunk);
        (chunk, from_start & u64::MAX >> (64 * chunk + 64).saturating_sub(end))
    })
}

fn addresses(chunk: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if bits == 0 {
            return None;
        }
        let bit = bits.trailing_zeros();
        bits &= bits - 1;
        Some(64 * chunk + bit as usize)
    })
}
