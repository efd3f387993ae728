//! What a stretch of a run has read of the floor, and what it has written.
//!
//! The stretch does the same on every floor that agrees with it on the bits read.

use fixedbitset::FixedBitSet;

#[derive(Clone, Default)]
pub(crate) struct Journal {
    /// The bits read before they were written, in order.
    pub(crate) read: Vec<u32>,
    pub(crate) written: Vec<u32>,
    touched: FixedBitSet,
}

impl Journal {
    pub(super) fn note_read(&mut self, bit: u32) {
        self.touched.grow(bit as usize + 1);
        if !self.touched.put(bit as usize) {
            self.read.push(bit);
        }
    }

    pub(super) fn note_write(&mut self, bit: u32) {
        self.touched.grow_and_insert(bit as usize);
        if !self.written.contains(&bit) {
            self.written.push(bit);
        }
    }

    /// The floor goes back to an earlier state, in which a bit written since may show its first value again.
    pub(super) fn note_rewind(&mut self) {
        for &bit in &self.written {
            if !self.read.contains(&bit) {
                self.read.push(bit);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.read.clear();
        self.written.clear();
        self.touched.clear();
    }
}
