//! The data memory. Objects grow up from its bottom and strings down from its top, and each address is positive.

use super::cell::{Cell, ObjectId, Origin, Width};
use super::fault::Fault;

pub(super) const SIZE: usize = 0x7fff;
/// So that a small number is no address.
const BOTTOM: usize = 256;
/// A real FORTH keeps a header before each object. Here that gap belongs to none.
const GAP: usize = 2;

#[derive(Clone)]
pub(super) struct Memory {
    bytes: Vec<u8>,
    pub(super) objects: Vec<Object>,
    /// Those that are not strings, from the bottom up. The last one grows.
    created: Vec<ObjectId>,
    /// From the top down.
    strings: Vec<ObjectId>,
}

#[derive(Clone)]
pub(super) struct Object {
    pub(super) name: String,
    pub(super) start: usize,
    pub(super) end: usize,
}

pub(super) struct MemoryFull;

impl Memory {
    pub(super) fn new() -> Self {
        Self {
            bytes: vec![0; SIZE],
            objects: Vec::new(),
            created: Vec::new(),
            strings: Vec::new(),
        }
    }

    pub(super) fn object(&self, id: ObjectId) -> &Object {
        &self.objects[id.0]
    }

    pub(super) fn bytes(&self, id: ObjectId) -> &[u8] {
        &self.bytes[self.object(id).start..self.object(id).end]
    }

    pub(super) fn start_of(&self, id: ObjectId) -> Cell {
        Cell {
            number: self.object(id).start as i16,
            origin: Origin::Object(id),
        }
    }

    pub(super) fn here(&self) -> Cell {
        let newest = self.created[self.created.len() - 1];
        Cell {
            number: self.object(newest).end as i16,
            origin: Origin::Object(newest),
        }
    }

    fn used(&self) -> usize {
        self.created.last().map_or(BOTTOM, |&newest| self.object(newest).end)
    }

    fn ceiling(&self) -> usize {
        self.strings.last().map_or(SIZE, |&lowest| self.object(lowest).start) - GAP
    }

    fn add(&mut self, name: &str, start: usize, length: usize) -> ObjectId {
        self.objects.push(Object {
            name: name.to_owned(),
            start,
            end: start + length,
        });
        ObjectId(self.objects.len() - 1)
    }

    pub(super) fn create(&mut self, name: &str) -> Result<ObjectId, MemoryFull> {
        let start = self.used().next_multiple_of(2) + GAP;
        if start > self.ceiling() {
            return Err(MemoryFull);
        }
        let id = self.add(name, start, 0);
        self.created.push(id);
        Ok(id)
    }

    /// No more is given back than the newest object has.
    pub(super) fn allot(&mut self, bytes: i16) -> Result<(), MemoryFull> {
        let ceiling = self.ceiling();
        let newest = self.created[self.created.len() - 1];
        let object = &mut self.objects[newest.0];
        let end = object.end.saturating_add_signed(bytes.into()).max(object.start);
        // A count past 32767 reads as negative.
        if end > ceiling || (bytes < 0 && usize::from(bytes.unsigned_abs()) > object.end - BOTTOM) {
            return Err(MemoryFull);
        }
        self.bytes[end.min(object.end)..object.end].fill(0);
        object.end = end;
        Ok(())
    }

    pub(super) fn keep_string(&mut self, text: &str) -> Result<Cell, MemoryFull> {
        let start = self.ceiling().checked_sub(text.len());
        let start = start.filter(|&start| start >= self.used() + GAP).ok_or(MemoryFull)?;
        self.bytes[start..start + text.len()].copy_from_slice(text.as_bytes());
        let id = self.add(text, start, text.len());
        self.strings.push(id);
        Ok(self.start_of(id))
    }

    /// The object that holds all the bytes at `address`.
    pub(super) fn locate(&self, address: Cell, width: Width) -> Result<ObjectId, Fault> {
        let place = usize::from(address.number as u16);
        let holds = |id: &ObjectId| self.object(*id).start <= place && place + width as usize <= self.object(*id).end;
        let found = match address.origin {
            Origin::Object(id) => Some(id).filter(holds),
            _ => {
                let created = self.created.partition_point(|&id| self.object(id).end <= place);
                let string = self.strings.partition_point(|&id| self.object(id).start > place);
                let nearest = [self.created.get(created), self.strings.get(string)];
                nearest.into_iter().flatten().copied().find(holds)
            }
        };
        found.ok_or_else(|| self.bad_address(address.origin))
    }

    pub(super) fn bad_address(&self, origin: Origin) -> Fault {
        Fault::BadAddress(match origin {
            Origin::Object(id) => Some(self.object(id).name.clone()).filter(|name| !name.is_empty()),
            _ => None,
        })
    }

    /// `place` must have been located.
    pub(super) fn peek(&self, place: usize, width: Width) -> i16 {
        match width {
            Width::Byte => self.bytes[place].into(),
            Width::Cell => i16::from_le_bytes([self.bytes[place], self.bytes[place + 1]]),
        }
    }

    pub(super) fn poke(&mut self, place: usize, width: Width, value: i16) {
        let length = width as usize;
        self.bytes[place..place + length].copy_from_slice(&value.to_le_bytes()[..length]);
    }

    pub(super) fn fetch(&self, address: Cell, width: Width) -> Result<i16, Fault> {
        self.locate(address, width)?;
        Ok(self.peek(address.number as usize, width))
    }

    pub(super) fn store(&mut self, address: Cell, width: Width, value: i16) -> Result<(), Fault> {
        self.locate(address, width)?;
        self.poke(address.number as usize, width, value);
        Ok(())
    }
}

/// The variables of the system itself, which are the first two objects.
pub(super) const STATE: usize = BOTTOM + GAP;
pub(super) const BASE: usize = STATE + 2 + GAP;
