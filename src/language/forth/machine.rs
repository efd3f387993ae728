//! A plain interpreter of 16-bit FORTH, with no robot. It runs a program while it loads.

use super::cell::{Cell, DATA_STACK, RETURN_STACK, Width};
use super::dictionary::{Action, Address, Condition, Dictionary, Meaning, WordId};
use super::fault::Fault;
use super::memory::{BASE, Memory};
use super::words::{LoadingWord, Numeral, Operation, Primitive};
use crate::goal::Word;
use crate::ir::Print;
use crate::text::Span;

pub(super) const MOST_STEPS: u64 = 5_000_000;
const MOST_WORDS_SAID: usize = 20_000;
const MOST_BYTES_PRINTED: usize = 1 << 20;

#[derive(Clone)]
pub(super) struct Machine {
    pub(super) memory: Memory,
    pub(super) data: Vec<Cell>,
    pub(super) returns: Vec<Cell>,
    frames: Vec<Frame>,
    /// `None` between the words of the text.
    pub(super) pc: Option<Address>,
    /// The last word of the program's own that has started.
    pub(super) span: Span,
    pub(super) steps: u64,
    pub(super) said: Vec<Utterance>,
    pub(super) printed: Vec<u8>,
}

#[derive(Clone)]
struct Frame {
    return_to: Option<Address>,
    /// How much of the return stack is not its own.
    base: usize,
}

#[derive(Clone)]
pub(super) struct Utterance {
    pub(super) word: Word,
    pub(super) span: Span,
}

/// What only the loader can do.
pub(super) enum Request {
    Run(LoadingWord),
    Does(Address),
    Compile(WordId),
}

#[derive(Clone, Debug)]
pub(super) enum Stop {
    Bye,
    Fault(Fault),
    NeedsRobot,
    Limit,
    /// It has run into a definition that is not finished.
    Unfinished,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// The word that a goal hears in a text.
pub(super) fn heard(text: &[u8]) -> Option<Word> {
    let text = String::from_utf8_lossy(text);
    (!text.trim().is_empty()).then(|| Word::from_text(text.trim()))
}

impl Machine {
    pub(super) fn new(memory: Memory) -> Self {
        Self {
            memory,
            data: Vec::new(),
            returns: Vec::new(),
            frames: Vec::new(),
            pc: None,
            span: Span::default(),
            steps: 0,
            said: Vec::new(),
            printed: Vec::new(),
        }
    }

    pub(super) fn step(&mut self, pc: Address, dictionary: &Dictionary) -> Result<Option<Request>, Stop> {
        let instruction = dictionary.code.get(pc.0).ok_or(Stop::Unfinished)?;
        if let Some(span) = instruction.span {
            self.check_room()?;
            self.span = span;
        }
        self.pc = Some(pc.next());
        self.perform(instruction.action, dictionary)
    }

    pub(super) fn check_room(&self) -> Result<(), Fault> {
        if self.data.len() > DATA_STACK {
            return Err(Fault::Overflow);
        }
        if self.returns.len() + self.frames.len() > RETURN_STACK {
            return Err(Fault::ReturnOverflow);
        }
        Ok(())
    }

    pub(super) fn perform(&mut self, action: Action, dictionary: &Dictionary) -> Result<Option<Request>, Stop> {
        self.steps += 1;
        if self.steps > MOST_STEPS || self.said.len() > MOST_WORDS_SAID || self.printed.len() > MOST_BYTES_PRINTED {
            return Err(Stop::Limit);
        }
        match action {
            Action::Literal(cell) => self.data.push(cell),
            Action::Word(word) => return self.enter(word, dictionary),
            Action::Primitive(primitive) => self.primitive(primitive)?,
            Action::Exit => self.exit()?,
            Action::Jump(condition, target) => {
                if self.jumps(condition)? {
                    self.pc = Some(target);
                }
            }
            Action::Print(text) => self.print_text(dictionary.text(text).en.as_bytes()),
            Action::AbortIf(text) => {
                if self.number()? != 0 {
                    return Err(Fault::Abort(dictionary.text(text).clone()).into());
                }
            }
            Action::Does => {
                let code = self.pc;
                self.exit()?;
                return Ok(code.map(Request::Does));
            }
            Action::Compile(word) => return Ok(Some(Request::Compile(word))),
        }
        Ok(None)
    }

    fn enter(&mut self, mut word: WordId, dictionary: &Dictionary) -> Result<Option<Request>, Stop> {
        while let Meaning::Primitive(Primitive::Execute) = dictionary.meaning(word) {
            word = dictionary.of_token(self.number()?).ok_or(Fault::NotAWord)?;
        }
        match dictionary.meaning(word) {
            Meaning::Primitive(primitive) => self.primitive(primitive)?,
            Meaning::Loading(word) => return Ok(Some(Request::Run(word))),
            Meaning::Colon { entry, .. } => self.call(entry),
            Meaning::Constant(cell) => self.data.push(cell),
            Meaning::Created { data, does } => {
                self.data.push(data);
                if let Some(code) = does {
                    self.call(code);
                }
            }
        }
        Ok(None)
    }

    fn call(&mut self, entry: Address) {
        self.frames.push(Frame {
            return_to: self.pc.replace(entry),
            base: self.returns.len(),
        });
    }

    fn exit(&mut self) -> Result<(), Fault> {
        let frame = self.frames.pop().ok_or(Fault::ReturnUnderflow)?;
        if self.returns.len() > frame.base {
            return Err(Fault::LeftOnReturnStack);
        }
        self.pc = frame.return_to;
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Result<Cell, Fault> {
        self.data.pop().ok_or(Fault::Underflow)
    }

    pub(super) fn number(&mut self) -> Result<i16, Fault> {
        Ok(self.pop()?.number)
    }

    /// Where the top `count` cells of the data stack start.
    fn top(&self, count: usize) -> Result<usize, Fault> {
        self.data.len().checked_sub(count).ok_or(Fault::Underflow)
    }

    /// The same for the return stack, where they must be the running word's own.
    fn top_of_returns(&self, count: usize) -> Result<usize, Fault> {
        let base = self.frames.last().map_or(0, |frame| frame.base);
        let start = self.returns.len().checked_sub(count);
        start.filter(|&start| start >= base).ok_or(Fault::ReturnUnderflow)
    }

    fn jumps(&mut self, condition: Condition) -> Result<bool, Fault> {
        let step = match condition {
            Condition::Always => return Ok(true),
            Condition::IsZero => return Ok(self.number()? == 0),
            Condition::HasNoPass => {
                let limit = self.top_of_returns(2)?;
                return Ok(self.returns[limit].number == self.returns[limit + 1].number);
            }
            Condition::Next => {
                let count = self.top_of_returns(1)?;
                let is_over = self.returns[count].number == 0;
                self.returns[count].number = self.returns[count].number.wrapping_sub(1);
                if is_over {
                    self.returns.truncate(count);
                }
                return Ok(!is_over);
            }
            Condition::Loop => 1,
            Condition::PlusLoop => self.number()?,
        };
        let limit = self.top_of_returns(2)?;
        let past_limit = self.returns[limit + 1].number.wrapping_sub(self.returns[limit].number) as u16;
        self.returns[limit + 1].number = self.returns[limit + 1].number.wrapping_add(step);
        Ok(past_limit.checked_add_signed(step).is_some())
    }

    fn primitive(&mut self, primitive: Primitive) -> Result<(), Stop> {
        match primitive {
            Primitive::Shuffle(count, given) => {
                let start = self.top(count)?;
                for place in given {
                    self.data.push(self.data[start + place]);
                }
                self.data.drain(start..start + count);
            }
            Primitive::Pick => {
                let below = usize::from(self.number()? as u16);
                self.data.push(self.data[self.top(below + 1)?]);
            }
            Primitive::Depth => self.data.push((self.data.len() as i16).into()),
            Primitive::ToReturns(count) => {
                let start = self.top(count)?;
                self.returns.extend(self.data.drain(start..));
            }
            Primitive::FromReturns(count) => {
                let start = self.top_of_returns(count)?;
                self.data.extend(self.returns.drain(start..));
            }
            Primitive::CopyReturn(below) => self.data.push(self.returns[self.top_of_returns(below + 1)?]),
            Primitive::Unloop => self.returns.truncate(self.top_of_returns(2)?),
            Primitive::Operate(operation) => {
                let (right, left) = (self.pop()?, self.pop()?);
                self.data.push(operate(operation, left, right));
            }
            Primitive::Divide => {
                let (divisor, dividend) = (self.number()?, self.number()?);
                self.divide(dividend.into(), divisor.into())?;
            }
            Primitive::Scale => {
                let (divisor, product) = (self.number()?, self.product()?);
                self.divide(product, divisor.into())?;
            }
            Primitive::WideProduct => {
                let product = self.product()?;
                self.data
                    .extend([product as i16, (product >> 16) as i16].map(Cell::from));
            }
            Primitive::Fetch(width) => {
                let address = self.pop()?;
                self.data.push(self.memory.fetch(address, width)?.into());
            }
            Primitive::Store(width) => {
                let (address, value) = (self.pop()?, self.number()?);
                self.memory.store(address, width, value)?;
            }
            Primitive::Here => self.data.push(self.memory.here()),
            Primitive::Execute => unreachable!("it is only ever entered as a word"),
            Primitive::Bye => return Err(Stop::Bye),
            Primitive::Print(numeral) => self.print_number(numeral)?,
            Primitive::Emit => Print::Character.write(&[self.number()?.into()], &mut self.printed),
            Primitive::Spaces => Print::Spaces.write(&[self.number()?.into()], &mut self.printed),
            Primitive::Type => self.type_text()?,
            Primitive::Robot(_) => return Err(Stop::NeedsRobot),
        }
        Ok(())
    }

    fn product(&mut self) -> Result<i32, Fault> {
        Ok(i32::from(self.number()?) * i32::from(self.number()?))
    }

    fn divide(&mut self, dividend: i32, divisor: i32) -> Result<(), Fault> {
        let mut quotient = dividend.checked_div(divisor).ok_or(Fault::DivisionByZero)?;
        if quotient * divisor != dividend && (dividend < 0) != (divisor < 0) {
            quotient -= 1;
        }
        self.data.push(((dividend - quotient * divisor) as i16).into());
        self.data
            .push(i16::try_from(quotient).map_err(|_| Fault::QuotientOverflow)?.into());
        Ok(())
    }

    fn print_number(&mut self, numeral: Numeral) -> Result<(), Fault> {
        let width = if numeral == Numeral::Padded { self.number()? } else { 0 };
        let value = match numeral {
            Numeral::Unsigned => i32::from(self.number()? as u16),
            _ => self.number()?.into(),
        };
        let base = self.memory.peek(BASE, Width::Cell);
        Print::Number.write(&[value, base.into(), width.into()], &mut self.printed);
        if numeral != Numeral::Padded {
            self.printed.push(b' ');
        }
        self.said.push(Utterance {
            word: Word::Number(value),
            span: self.span,
        });
        Ok(())
    }

    /// Declines a text that runs out of its data, so that the prelude prints it as far as the error.
    fn type_text(&mut self) -> Result<(), Fault> {
        let start = self.top(2)?;
        let address = self.data[start];
        let length = self.data[start + 1].number as u16;
        let byte = |offset: u16| {
            let number = address.number.wrapping_add_unsigned(offset);
            self.memory
                .fetch(Cell { number, ..address }, Width::Byte)
                .map(|byte| byte as u8)
        };
        let text: Result<Vec<_>, _> = (0..length).map(byte).collect();
        if let Ok(text) = &text {
            self.data.truncate(start);
            self.print_text(text);
        }
        self.data.push(text.is_ok().into());
        Ok(())
    }

    pub(super) fn print_text(&mut self, text: &[u8]) {
        self.printed.extend(text);
        if let Some(word) = heard(text) {
            self.said.push(Utterance { word, span: self.span });
        }
    }
}

fn operate(operation: Operation, left: Cell, right: Cell) -> Cell {
    let (a, b) = (left.number, right.number);
    let number = match operation {
        Operation::Add => a.wrapping_add(b),
        Operation::Subtract => a.wrapping_sub(b),
        Operation::Multiply => a.wrapping_mul(b),
        Operation::And => a & b,
        Operation::Or => a | b,
        Operation::Xor => a ^ b,
        Operation::ShiftLeft => a.unbounded_shl((b as u16).into()),
        Operation::ShiftRight => (a as u16).unbounded_shr((b as u16).into()) as i16,
        Operation::Min => a.min(b),
        Operation::Max => a.max(b),
        Operation::Equal => return (a == b).into(),
        Operation::Less => return (a < b).into(),
        Operation::UnsignedLess => return ((a as u16) < (b as u16)).into(),
    };
    let origin = operation.origin(left.origin, right.origin);
    Cell { number, origin }
}
