//! What each primitive does to the items on the stacks, and the steps that it takes.

use super::blocks::{Stack, Step};
use super::item::{CELL_VALUES, Item};
use super::walk::{Halt, Walk};
use crate::goal::Word;
use crate::ir::analysis::Range;
use crate::ir::{BinaryOp, Comparison, Expr, Print, Speech, Topic};
use crate::language::forth::cell::{Cell, Width};
use crate::language::forth::fault::Fault;
use crate::language::forth::machine::heard;
use crate::language::forth::memory::BASE;
use crate::language::forth::mistakes;
use crate::language::forth::words::{Numeral, Primitive, RobotWord};

pub(super) fn speech(word: Word) -> Speech {
    match word {
        Word::Number(number) => Speech::Number(Expr::Const(number)),
        Word::Text(text) => Speech::Text(text),
    }
}

impl Walk<'_, '_> {
    /// Any that does not steer.
    pub(super) fn primitive(&mut self, primitive: Primitive) -> Result<(), Halt> {
        let folding = self.pass.folding;
        match primitive {
            Primitive::Shuffle(count, given) => {
                let start = self.top(count)?;
                let mut taken = self.state.data.split_off(start);
                for (place, item) in taken.iter_mut().enumerate() {
                    if given.iter().filter(|&&it| it == place).count() > 1 {
                        *item = self.captured_if_compound(item.clone());
                    }
                }
                self.state.data.extend(given.iter().map(|&place| taken[place].clone()));
            }
            Primitive::Pick => {
                let below = self
                    .pop()?
                    .as_cell()
                    .ok_or_else(|| self.refusal(mistakes::not_constant("PICK")))?;
                let place = self.top(usize::from(below.number as u16) + 1)?;
                self.state.data[place] = self.captured_if_compound(self.state.data[place].clone());
                self.push(self.state.data[place].clone());
            }
            Primitive::Depth => self.push(self.true_depth(Stack::Data, self.state.data.len())),
            Primitive::ToReturns(count) => {
                let start = self.top(count)?;
                self.state.returns.extend(self.state.data.drain(start..));
            }
            Primitive::FromReturns(count) => {
                let start = self.top_of_returns(count)?;
                self.state.data.extend(self.state.returns.drain(start..));
            }
            Primitive::CopyReturn(below) => {
                let place = self.top_of_returns(below + 1)?;
                self.state.returns[place] = self.captured_if_compound(self.state.returns[place].clone());
                self.push(self.state.returns[place].clone());
            }
            Primitive::Unloop => {
                let start = self.top_of_returns(2)?;
                self.state.returns.truncate(start);
            }
            Primitive::Operate(operation) => {
                let [left, right] = self.pop_two()?;
                self.push(folding.operate(operation, &left, &right));
            }
            Primitive::Divide => {
                let [dividend, divisor] = self.pop_two()?;
                self.divide(&dividend, divisor)?;
            }
            Primitive::Scale => {
                let (divisor, product) = (self.pop()?, self.product()?);
                self.divide(&product, divisor)?;
            }
            Primitive::WideProduct => {
                let product = self.product()?;
                self.push(folding.wrap(product.clone()));
                self.push(folding.wrap(folding.with_number(BinaryOp::FloorDivide, &product, CELL_VALUES)));
            }
            Primitive::Fetch(width) => {
                let address = self.pop()?;
                let value = self.fetch(address, width)?;
                self.push(value);
            }
            Primitive::Store(width) => {
                let [value, address] = self.pop_two()?;
                self.store(address, width, value)?;
            }
            Primitive::Here => self.push(self.pass.system.machine.memory.here().into()),
            Primitive::Print(numeral) => self.print_number(numeral)?,
            Primitive::Emit => self.print_top(Print::Character)?,
            Primitive::Spaces => self.print_top(Print::Spaces)?,
            Primitive::Type => self.type_text()?,
            Primitive::Robot(RobotWord::Command(command)) => {
                let count = self.pop()?;
                self.protect(|expr| expr.contains(|part| matches!(part, Expr::Sense(_))));
                self.steps.push(Step::Act(command.map(|()| count.expr)));
            }
            Primitive::Robot(RobotWord::Sense(sensor)) => {
                self.push(Item::new(Expr::Sense(sensor), Range::of_sensor(sensor)))
            }
            Primitive::Robot(RobotWord::AnyByte) => {
                let byte = self.temporary();
                self.steps.push(Step::AnyByte(byte));
                self.push(Item {
                    is_reading: true,
                    ..Item::new(Expr::Var(byte), Range::from(&(0..=255)))
                });
            }
            Primitive::Robot(RobotWord::Flip) | Primitive::Execute | Primitive::Bye => unreachable!("these steer"),
        }
        Ok(())
    }

    fn product(&mut self) -> Result<Item, Halt> {
        let [left, right] = self.pop_two()?.map(|factor| self.captured_if_compound(factor));
        Ok(self.pass.folding.binary(BinaryOp::Multiply, &left, &right))
    }

    fn divide(&mut self, dividend: &Item, divisor: Item) -> Result<(), Halt> {
        let folding = self.pass.folding;
        let divisor = self.captured_if_compound(divisor);
        self.require(&divisor, Fault::DivisionByZero)?;
        let quotient = folding.binary(BinaryOp::FloorDivide, dividend, &divisor);
        self.push(folding.wrap(folding.binary(BinaryOp::Modulo, dividend, &divisor)));
        let mut cell = folding.wrap(quotient.clone());
        if !quotient.range.is_within(Range::CELL) {
            cell = self.captured_if_compound(cell);
            self.require(
                &folding.compare(&cell, Comparison::Equal, &quotient),
                Fault::QuotientOverflow,
            )?;
        }
        self.push(cell);
        Ok(())
    }

    fn print(&mut self, print: Print, values: Vec<Expr>) {
        self.steps.push(Step::Tell(Topic::Print(print), values));
    }

    fn print_top(&mut self, print: Print) -> Result<(), Halt> {
        let value = self.pop()?;
        self.print(print, vec![value.expr]);
        Ok(())
    }

    pub(super) fn print_text(&mut self, text: &[u8]) {
        if let Some(word) = heard(text) {
            self.steps.push(Step::Say(speech(word)));
        }
        self.print(Print::Bytes(text.to_vec()), Vec::new());
    }

    fn print_number(&mut self, numeral: Numeral) -> Result<(), Halt> {
        let [value, width] = match numeral {
            Numeral::Padded => self.pop_two()?,
            Numeral::Signed => [self.pop()?, Item::number(0)],
            Numeral::Unsigned => [self.pass.folding.unsigned(&self.pop()?), Item::number(0)],
        };
        let base = self.fetch(Item::number(BASE as i32), Width::Cell)?;
        self.steps.push(Step::Say(Speech::Number(value.expr.clone())));
        self.print(Print::Number, vec![value.expr, base.expr, width.expr]);
        if numeral != Numeral::Padded {
            self.print(Print::Bytes(vec![b' ']), Vec::new());
        }
        Ok(())
    }

    fn type_text(&mut self) -> Result<(), Halt> {
        let start = self.top(2)?;
        let text = self.constant_text(self.state.data[start].as_cell(), self.state.data[start + 1].as_cell());
        match &text {
            Some(text) => {
                self.state.data.truncate(start);
                self.print_text(text);
            }
            None => {
                let line = self.pass.source.line_of(self.state.span);
                self.pass.unheard_text.get_or_insert(line);
            }
        }
        self.push(Cell::from(text.is_some()).into());
        Ok(())
    }

    fn constant_text(&mut self, address: Option<Cell>, length: Option<Cell>) -> Option<Vec<u8>> {
        let (address, length) = (address?, length?.number as u16);
        *self.pass.work += usize::from(length);
        let byte = |offset: u16| {
            let number = address.number.wrapping_add_unsigned(offset);
            let byte = self.fetch(Cell { number, ..address }.into(), Width::Byte).ok()?;
            Some(byte.constant()? as u8)
        };
        (0..length).map(byte).collect()
    }
}
