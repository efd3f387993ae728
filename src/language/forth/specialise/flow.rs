//! Walks a block's instructions: its jumps, and its calls, which are written out in full unless they are recursive.

use super::blocks::{Edge, Exit, Frame, Stack, State, Step, Way};
use super::item::{CELL_VALUES, Item};
use super::walk::{Halt, Recursion, Walk};
use crate::ir::{BinaryOp, Comparison, Expr, ProcId};
use crate::language::forth::dictionary::{Action, Address, Condition, Meaning, WordId};
use crate::language::forth::fault::Fault;
use crate::language::forth::mistakes;
use crate::language::forth::words::{Operation, Primitive, RobotWord};

const MOST_WORK: usize = 3_000_000;

/// `None` while the block goes on.
type Onward = Result<Option<Exit>, Halt>;

impl Walk<'_, '_> {
    pub(super) fn run(&mut self) -> Result<Exit, Halt> {
        *self.pass.work += 4 * self.state.items().count() + self.state.frames.len();
        loop {
            *self.pass.work += 1;
            if *self.pass.work > MOST_WORK {
                self.pass.findings.has_grown = false;
                return Err(self.refusal(mistakes::too_large()));
            }
            let instruction = self.pass.system.dictionary.code[self.state.pc.0];
            if let Some(span) = instruction.span {
                self.check_room(0)?;
                self.state.span = span;
                let line = self.pass.source.line_of(span);
                if self.line != Some(line) {
                    self.line = Some(line);
                    self.steps.push(Step::Line(line));
                }
            }
            self.state.pc = self.state.pc.next();
            if let Some(exit) = self.perform(instruction.action)? {
                return Ok(exit);
            }
            if self.pass.is_target[self.state.pc.0] {
                return Ok(Exit::Goto(self.leave(0, self.state.clone())?));
            }
        }
    }

    fn leave(&mut self, way: usize, state: State) -> Result<Edge, Halt> {
        if self.pass.system.dictionary.code[state.pc.0].span.is_some() {
            self.check_room(0)?;
        }
        Ok(self
            .pass
            .blocks
            .arrive(Some(Way(self.block, way)), State { coin: None, ..state }))
    }

    fn perform(&mut self, action: Action) -> Onward {
        let dictionary = &self.pass.system.dictionary;
        match action {
            Action::Literal(cell) => self.push(cell.into()),
            Action::Word(word) => return self.enter(word),
            Action::Primitive(primitive) => return self.run_primitive(primitive),
            Action::Exit => return self.exit(),
            Action::Jump(condition, target) => return self.jump(condition, target),
            Action::Print(text) => self.print_text(dictionary.text(text).en.as_bytes()),
            Action::AbortIf(text) => {
                let flag = self.pop()?;
                self.require(&flag.negation(), Fault::Abort(dictionary.text(text).clone()))?;
            }
            Action::Does | Action::Compile(_) => return Err(self.too_late()),
        }
        Ok(None)
    }

    fn too_late(&self) -> Halt {
        self.refusal(mistakes::too_late(self.pass.source.slice(self.state.span)))
    }

    fn enter(&mut self, mut word: WordId) -> Onward {
        let dictionary = &self.pass.system.dictionary;
        while let Meaning::Primitive(Primitive::Execute) = dictionary.meaning(word) {
            let token = self
                .pop()?
                .as_cell()
                .ok_or_else(|| self.refusal(mistakes::not_constant("EXECUTE")))?;
            word = dictionary.of_token(token.number).ok_or(Fault::NotAWord)?;
        }
        match dictionary.meaning(word) {
            Meaning::Primitive(primitive) => return self.run_primitive(primitive),
            Meaning::Loading(_) => return Err(self.too_late()),
            Meaning::Colon {
                entry,
                is_recursive: true,
            } => self.call(word, entry)?,
            Meaning::Colon { entry, .. } => self.write_out(entry),
            Meaning::Constant(cell) => self.push(cell.into()),
            Meaning::Created { data, does } => {
                self.push(data.into());
                if let Some(code) = does {
                    self.write_out(code);
                }
            }
        }
        Ok(None)
    }

    fn run_primitive(&mut self, primitive: Primitive) -> Onward {
        match primitive {
            Primitive::Bye => Ok(Some(Exit::End)),
            Primitive::Robot(RobotWord::Flip) => Ok(Some(Exit::Toss([self.toss(true), self.toss(false)]))),
            _ => self.primitive(primitive).map(|()| None),
        }
    }

    /// The way on from a toss that gives `coin`.
    fn toss(&mut self, coin: bool) -> Edge {
        let mut state = self.state.clone();
        state.data.push(Item::number(-i32::from(coin)));
        state.coin = Some(coin);
        self.pass.blocks.arrive(Some(Way(self.block, coin.into())), state)
    }

    fn write_out(&mut self, entry: Address) {
        self.state.frames.push(Frame {
            return_to: std::mem::replace(&mut self.state.pc, entry),
            base: self.state.returns.len(),
        });
    }

    fn exit(&mut self) -> Onward {
        let frame = self.state.frames.pop();
        if self.state.returns.len() > frame.map_or(0, |frame| frame.base) {
            return Err(Fault::LeftOnReturnStack.into());
        }
        let Some(frame) = frame else {
            return self.leave_recursion().map(Some);
        };
        self.state.pc = frame.return_to;
        Ok(None)
    }

    fn jump(&mut self, condition: Condition, target: Address) -> Onward {
        let folding = self.pass.folding;
        let test = match condition {
            Condition::Always => Item::number(1),
            Condition::IsZero => return self.jump_if_zero(target),
            Condition::HasNoPass => {
                let limit = self.top_of_returns(2)?;
                folding.compare(
                    &self.state.returns[limit],
                    Comparison::Equal,
                    &self.state.returns[limit + 1],
                )
            }
            Condition::Next => {
                let place = self.top_of_returns(1)?;
                let count = self.state.returns.remove(place);
                let count = self.captured_if_compound(count);
                let mut again = self.state.clone();
                let done = self.state.clone();
                again
                    .returns
                    .push(folding.operate(Operation::Subtract, &count, &Item::number(1)));
                return self.branch(&count, State { pc: target, ..again }, done);
            }
            Condition::Loop => self.count_a_pass(None)?,
            Condition::PlusLoop => {
                let step = self.pop()?;
                self.count_a_pass(Some(step))?
            }
        };
        let taken = State {
            pc: target,
            ..self.state.clone()
        };
        self.branch(&test, taken, self.state.clone())
    }

    /// Moves the index of a DO loop on. Gives whether the loop has another pass.
    fn count_a_pass(&mut self, step: Option<Item>) -> Result<Item, Halt> {
        let (folding, place) = (self.pass.folding, self.top_of_returns(2)?);
        let [limit, index] = [place, place + 1].map(|place| self.state.returns[place].clone());
        let step = step.map(|step| self.captured_if_compound(step));
        let moved = Item {
            origin: index.origin,
            ..folding.operate(Operation::Add, &index, step.as_ref().unwrap_or(&Item::number(1)))
        };
        let moved = self.captured_if_large(moved);
        self.state.returns[place + 1] = moved.clone();
        let Some(step) = step else {
            return Ok(folding.compare(&moved, Comparison::NotEqual, &limit));
        };
        let past_limit = folding.unsigned(&folding.binary(BinaryOp::Subtract, &index, &limit));
        Ok(folding.is_between(&folding.binary(BinaryOp::Add, &past_limit, &step), 0, CELL_VALUES - 1))
    }

    /// Copies of the flag are known on each way, which is what keeps `?DUP IF` to the depths that it can really have.
    fn jump_if_zero(&mut self, target: Address) -> Onward {
        let flag = self.pop()?;
        let (mut onward, mut taken) = (self.state.clone(), self.state.clone());
        for copy in onward.items_mut().filter(|item| item.expr == flag.expr) {
            copy.is_nonzero = copy.constant().is_none();
        }
        for copy in taken.items_mut().filter(|item| item.expr == flag.expr) {
            copy.expr = Expr::Const(0);
            copy.range = Item::number(0).range;
        }
        self.branch(&flag, onward, State { pc: target, ..taken })
    }

    fn branch(&mut self, test: &Item, then: State, otherwise: State) -> Onward {
        Ok(Some(match test.truth().expr {
            Expr::Const(0) => Exit::Goto(self.leave(1, otherwise)?),
            Expr::Const(_) => Exit::Goto(self.leave(0, then)?),
            condition => Exit::Branch(condition, [self.leave(0, then)?, self.leave(1, otherwise)?]),
        }))
    }

    fn call(&mut self, word: WordId, entry: Address) -> Result<(), Halt> {
        self.check_room(1)?;
        let callee = self.procedure_of(word, entry);
        let inputs = self.pass.recursions[callee.index() - 1].inputs();
        let lacking = if self.state.procedure == ProcId::MAIN {
            inputs.saturating_sub(self.state.data.len())
        } else {
            0
        };
        if lacking > 0 && !self.pass.findings.has_short_call {
            self.pass.findings.has_short_call = true;
            self.pass.findings.has_grown = true;
        }
        let start = self.reach(inputs - lacking)?;
        let mut arguments = vec![
            if lacking > 0 {
                Expr::Const(-(lacking as i32))
            } else {
                self.true_depth(Stack::Data, start).expr
            },
            self.true_depth(Stack::Returns, self.state.depth(Stack::Returns) + 1)
                .expr,
        ];
        arguments.extend(std::iter::repeat_n(Expr::Const(0), lacking));
        arguments.extend(self.state.data.drain(start..).map(|item| item.expr));
        self.protect_from_callee();

        let outputs = self.pass.findings.effects[&entry].outputs;
        let result = match outputs {
            Some(1..) => Some(self.temporary()),
            _ => None,
        };
        self.steps.push(Step::Call {
            callee,
            arguments,
            result,
        });
        self.line = None;
        // A word that never returns overflows the return stack, or never stops, before it gets here.
        let outputs = outputs.ok_or(Fault::ReturnOverflow)?;
        for place in lacking..outputs {
            let item = match result {
                Some(result) if place == 0 => Item::variable(result),
                _ => {
                    let passed = self.pass.blocks.variables.result(place);
                    self.captured(Item::variable(passed))
                }
            };
            self.push(item);
        }
        Ok(())
    }

    fn protect_from_callee(&mut self) {
        let variables = &self.pass.blocks.variables;
        let is_at_risk = |expr: &Expr| {
            expr.reads(|read| variables.is_global(read)) || expr.contains(|part| matches!(part, Expr::Sense(_)))
        };
        let at_risk: Vec<_> = self
            .state
            .items()
            .map(|item| item.expr.clone())
            .filter(is_at_risk)
            .collect();
        self.protect(|expr| at_risk.contains(expr));
    }

    fn procedure_of(&mut self, word: WordId, entry: Address) -> ProcId {
        let pass = &mut *self.pass;
        if let Some(known) = pass.recursions.iter().position(|it| it.entry == entry) {
            return ProcId(known as u32 + 1);
        }
        let procedure = ProcId(pass.recursions.len() as u32 + 1);
        let inputs = pass.findings.effects.entry(entry).or_default().inputs;
        let names = ["below".to_owned(), "returns".to_owned()]
            .into_iter()
            .chain((1..=inputs).map(|it| format!("x{it}")));
        let parameters: Vec<_> = names
            .enumerate()
            .map(|(place, name)| pass.blocks.variables.parameter(procedure, place, &name))
            .collect();
        let start = State {
            procedure,
            pc: entry,
            frames: Vec::new(),
            data: parameters[Stack::BOTH.len()..]
                .iter()
                .copied()
                .map(Item::variable)
                .collect(),
            returns: Vec::new(),
            span: self.state.span,
            coin: None,
        };
        let start = pass.blocks.arrive(None, start);
        pass.recursions.push(Recursion {
            word,
            entry,
            start,
            parameters,
        });
        procedure
    }

    fn leave_recursion(&mut self) -> Result<Exit, Halt> {
        let recursion = self.recursion().ok_or(Fault::ReturnUnderflow)?;
        let Recursion { word, entry, .. } = *recursion;
        let inputs = recursion.inputs();
        let left = std::mem::take(&mut self.state.data);
        let effect = self.pass.findings.effects.entry(entry).or_default();
        match effect.outputs {
            _ if effect.inputs != inputs => return Err(Halt::Stale),
            None => {
                effect.outputs = Some(left.len());
                self.pass.findings.has_grown = true;
            }
            Some(outputs) if outputs != left.len() => return Err(self.uneven(word)),
            Some(_) => {}
        }
        for (place, item) in left.iter().enumerate().skip(1) {
            self.steps.push(Step::Assign(
                self.pass.blocks.variables.result(place),
                item.expr.clone(),
            ));
        }
        Ok(Exit::Return(
            left.into_iter().next().map_or(Expr::Const(0), |item| item.expr),
        ))
    }
}
