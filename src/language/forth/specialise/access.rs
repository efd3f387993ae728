//! Reads and writes memory.
//!
//! What the main program never writes is a constant, or a table of them. A cell that it writes at a known address is a
//! variable. An object that it writes in any other way is an array of bytes. A row reads 0 outside its bounds and is not
//! written there, so an address that could be in several objects is simply tried in each.

use super::blocks::Step;
use super::item::{Folding, Item};
use super::walk::{Halt, Walk};
use crate::ir::analysis::Range;
use crate::ir::{Array, BinaryOp, Comparison, Expr, Row, Table, Topic, Var};
use crate::language::forth::cell::{ObjectId, Origin, Width};
use crate::language::forth::memory::Object;

const BYTE: Range = Range { low: 0, high: 255 };

impl<'a> Walk<'_, 'a> {
    pub(super) fn fetch(&mut self, address: Item, width: Width) -> Result<Item, Halt> {
        let folding = self.pass.folding;
        let address = self.cheap_to_repeat(address);
        let objects = self.locate(&address, width)?;
        if let [object] = objects[..]
            && let Some(value) = self.fetch_whole(object, &address, width)
        {
            return Ok(value);
        }
        let low = self.byte(&objects, &address);
        if width == Width::Byte {
            return Ok(low);
        }
        let high = self.byte(&objects, &Folding::On.with_number(BinaryOp::Add, &address, 1));
        Ok(folding.wrap(folding.binary(
            BinaryOp::Add,
            &low,
            &folding.with_number(BinaryOp::Multiply, &high, 256),
        )))
    }

    pub(super) fn store(&mut self, address: Item, width: Width, value: Item) -> Result<(), Halt> {
        let address = self.cheap_to_repeat(address);
        let objects = self.locate(&address, width)?;
        let findings = &mut *self.pass.findings;
        if let (Some(place), Width::Cell) = (address.constant().map(|it| it as usize), width)
            && !findings.arrays.contains(&objects[0])
            && !findings.cells.contains(&(place - 1))
            && !findings.cells.contains(&(place + 1))
        {
            findings.has_grown |= findings.cells.insert(place);
            self.store_cell(objects[0], place, value);
            return Ok(());
        }
        // The first byte may change what these are read from.
        let [address, value] = [address, value].map(|item| {
            if item.constant().is_some() {
                item
            } else {
                self.captured(item)
            }
        });
        for object in objects {
            self.pass.findings.has_grown |= self.pass.findings.arrays.insert(object);
            let array = self.array(object);
            self.protect(|expr| expr.reads(|read| array.at(i64::from(read.0) - i64::from(array.first.0)).is_some()));
            for byte in 0..width as usize {
                let index = Folding::On.with_number(BinaryOp::Add, &self.offset(object, &address), byte as i32);
                self.steps.push(Step::Store {
                    array,
                    index: index.expr,
                    value: byte_of(&value, byte).expr,
                });
            }
        }
        Ok(())
    }

    fn store_cell(&mut self, object: ObjectId, place: usize, value: Item) {
        let variable = self.cell(object, place);
        self.protect(|expr| expr.reads(|read| read == variable));
        self.steps.push(Step::Assign(variable, value.expr));
        if value.is_reading {
            let kept = Topic::ReadingKept(self.name_of(object, place));
            self.steps.push(Step::Tell(kept, vec![Expr::Var(variable)]));
        }
    }

    /// An address is used several times.
    fn cheap_to_repeat(&mut self, address: Item) -> Item {
        if address.size() > 3 {
            self.captured(address)
        } else {
            address
        }
    }

    /// The objects that it may lie in. The run fails if it lies in none.
    fn locate(&mut self, address: &Item, width: Width) -> Result<Vec<ObjectId>, Halt> {
        let memory = &self.pass.system.machine.memory;
        if let Some(cell) = address.as_cell() {
            return Ok(vec![memory.locate(cell, width)?]);
        }
        let candidates = match address.origin {
            Origin::Object(ObjectId(only)) => only..only + 1,
            _ => 0..memory.objects.len(),
        };
        *self.pass.work += candidates.len();
        let (mut objects, mut is_inside) = (Vec::new(), Item::number(0));
        for object in candidates.map(ObjectId) {
            let Object { start, end, .. } = *memory.object(object);
            let is_in_it = Folding::On.is_between(address, start as i32, end as i32 - width as i32);
            if end - start >= width as usize && is_in_it.constant() != Some(0) {
                objects.push(object);
                is_inside = self.captured_if_large(Folding::On.binary(BinaryOp::Or, &is_inside, &is_in_it));
            }
        }
        self.require(&is_inside, memory.bad_address(address.origin))?;
        Ok(objects)
    }

    /// `None` if it must be put together from bytes that may change.
    fn fetch_whole(&mut self, object: ObjectId, address: &Item, width: Width) -> Option<Item> {
        let findings = &self.pass.findings;
        if findings.arrays.contains(&object) {
            return None;
        }
        if let (Some(place), Width::Cell) = (address.constant().map(|it| it as usize), width)
            && findings.cells.contains(&place)
        {
            return Some(Item::variable(self.cell(object, place)));
        }
        if !self.cells_within(object, address.range, width).is_empty() {
            return None;
        }
        Some(self.constant(object, address, width))
    }

    /// What was there when the main program started, but 0 for a byte that is now part of a variable.
    fn constant(&mut self, object: ObjectId, address: &Item, width: Width) -> Item {
        let memory = &self.pass.system.machine.memory;
        let cells = &self.pass.findings.cells;
        let entry = |place: usize| {
            let is_variable = cells.contains(&place) || cells.contains(&(place - 1));
            if is_variable {
                0
            } else {
                memory.peek(place, width).into()
            }
        };
        let Object { name, start, end } = memory.object(object);
        let places = *start..end + 1 - width as usize;
        if let Some(place) = address.constant() {
            let place = place as usize;
            return Item::number(if places.contains(&place) { entry(place) } else { 0 });
        }
        *self.pass.work += places.len() / 8;
        let table = Table::new(name, places.map(entry).collect());
        let range = Range::from(&table.range);
        Item::new(
            Expr::element(Row::Table(table), self.offset(object, address).expr),
            range,
        )
    }

    fn byte(&mut self, objects: &[ObjectId], address: &Item) -> Item {
        let mut parts = Vec::new();
        for &object in objects {
            if self.pass.findings.arrays.contains(&object) {
                let element = Expr::element(Row::Array(self.array(object)), self.offset(object, address).expr);
                parts.push(Item::new(element, BYTE));
                continue;
            }
            parts.push(self.constant(object, address, Width::Byte));
            for place in self.cells_within(object, address.range, Width::Byte) {
                let cell = Item::variable(self.cell(object, place));
                for byte in 0..2 {
                    let is_here = Folding::On.compare(address, Comparison::Equal, &Item::number((place + byte) as i32));
                    parts.push(Folding::On.binary(BinaryOp::Multiply, &is_here, &byte_of(&cell, byte)));
                }
            }
        }
        *self.pass.work += parts.len();
        // At most one of them is not 0.
        let mut sum = Item::number(0);
        for part in &parts {
            let more = Folding::On.binary(BinaryOp::Add, &sum, part);
            sum = self.captured_if_large(Item {
                range: more.range.clamped(BYTE),
                ..more
            });
        }
        sum
    }

    /// The variables of `object` that a read at one of these addresses may touch.
    fn cells_within(&self, object: ObjectId, addresses: Range, width: Width) -> Vec<usize> {
        let Object { start, end, .. } = *self.object(object);
        let touched = addresses.low - 1..addresses.high + width as i64;
        let cells = self.pass.findings.cells.range(start..end).copied();
        cells.filter(|&place| touched.contains(&(place as i64))).collect()
    }

    fn object(&self, object: ObjectId) -> &'a Object {
        self.pass.system.machine.memory.object(object)
    }

    fn offset(&self, object: ObjectId, address: &Item) -> Item {
        Folding::On.with_number(BinaryOp::Subtract, address, self.object(object).start as i32)
    }

    fn name_of(&self, object: ObjectId, place: usize) -> String {
        let Object { name, start, .. } = self.object(object);
        if place == *start {
            name.clone()
        } else {
            format!("{name}+{}", place - start)
        }
    }

    fn cell(&mut self, object: ObjectId, place: usize) -> Var {
        let name = self.name_of(object, place);
        self.pass.blocks.variables.cell(place, &name)
    }

    fn array(&mut self, object: ObjectId) -> Array {
        let Object { name, start, end } = self.object(object);
        self.pass.blocks.variables.array(object, name, end - start)
    }
}

/// The low byte is 0, and the high one 1.
fn byte_of(cell: &Item, byte: usize) -> Item {
    let shifted = Folding::On.with_number(BinaryOp::FloorDivide, cell, 1 << (8 * byte));
    Folding::On.with_number(BinaryOp::Modulo, &shifted, 256)
}
