//! Runs the IR, a node at a time.

use super::heap::Heap;
use super::passes::Passes;
use crate::construct::Builtin;
use crate::engine::RunError;
use crate::goal::{Situation, Tally, Watch, Word};
use crate::ir::{
    BinaryOp, Call, Code, ErrorKind, Expr, HeapChange, HeapOp, Message, NodeId, Op, Row, Speech, Store, Telling, Topic,
    UNBOUNDED, wrapped,
};
use crate::robot::Command;
use crate::scale::scale;
use crate::world::{Cell, Effect, Floor, Mark, Robot, Undecided};

/// Why a step was not taken. The machine is as it was before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Toss,
    /// Only in the code of a controller or of agents: an adversary chooses, or a bound is passed.
    Choice,
    End,
    Error(ErrorKind),
    Undecided(Undecided),
}

impl From<Undecided> for Halt {
    fn from(undecided: Undecided) -> Self {
        Self::Undecided(undecided)
    }
}

/// Is told what a machine does, just after it does it.
pub(super) trait Observer {
    fn reached(&mut self, _machine: &Machine<'_>) {}
    fn entered(&mut self, _cell: Cell) {}
    fn acted(&mut self, _machine: &Machine<'_>, _command: Command<i32>, _effect: Effect) {}
    fn said(&mut self, _machine: &Machine<'_>, _word: impl Fn() -> Word) {}
    fn noted(&mut self, _machine: &Machine<'_>, _about: Builtin, _value: Option<i32>) {}
    fn told(&mut self, _machine: &Machine<'_>, _topic: &Topic, _values: &[i32]) {}
    fn emitted(&mut self, _output: Message) {}
    /// Passes of a loop were worked out instead of run.
    fn skipped(&mut self, _machine: &Machine<'_>, _skip: &Skip) {}
    /// Whether laps that do these things must be run for it, and never leapt over.
    fn must_see_leap(&self, _: VisibleEffects) -> bool {
        false
    }
    /// Whether it must see such laps even if they go on for ever.
    fn must_see_laps(&self, _: VisibleEffects) -> bool {
        false
    }
    /// Whether the run should stop here for now.
    fn wants_pause(&self) -> bool {
        false
    }
}

impl Observer for () {}

/// Laps that were worked out instead of run.
pub(super) struct Skip {
    pub(super) laps: u64,
    /// The nodes that each of them runs.
    pub(super) nodes: Vec<NodeId>,
    pub(super) is_silent: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct VisibleEffects {
    pub(super) acts: bool,
    pub(super) speaks: bool,
}

#[derive(Clone)]
pub(super) struct Machine<'a> {
    pub(super) code: &'a Code,
    pub(super) watch: &'a Watch,
    reach: i32,
    /// A result of larger magnitude halts the machine.
    pub(super) max_int: i64,
    pub(super) pc: NodeId,
    pub(super) robot: Robot,
    pub(super) vars: Vec<i64>,
    /// For each open call, the values that it saved and then its node.
    pub(super) stack: Vec<i64>,
    /// No snapshot or bookmark keeps it.
    pub(super) heap: Heap,
    pub(super) passes: Passes,
    pub(super) floor: Floor<'a>,
    pub(super) tally: Tally,
    pub(super) steps: u64,
    /// Steps that were worked out instead of run.
    pub(super) leapt: u64,
    /// The least that the stack has been since this was last set.
    pub(super) lowest_stack: usize,
}

impl<'a> Machine<'a> {
    /// A machine at the start of `code`. `floor` may have cells of a family decided.
    pub(super) fn new(code: &'a Code, watch: &'a Watch, mut floor: Floor<'a>) -> Self {
        floor.forget_changes();
        if code.senses_paint() {
            floor.track_everywhere(Mark::White);
            floor.track_everywhere(Mark::Black);
        }
        Self {
            code,
            watch,
            reach: floor.world.reach().max(watch.reach()),
            max_int: scale().max_int,
            pc: code.start(),
            robot: floor.world.start,
            vars: vec![0; code.variables.len()],
            stack: Vec::new(),
            heap: code
                .agents
                .as_ref()
                .map_or_else(Heap::default, |agents| Heap::new(agents.heap_size)),
            passes: Passes::default(),
            tally: watch.start(&mut floor),
            floor,
            steps: 0,
            leapt: 0,
            lowest_stack: 0,
        }
    }

    /// The work done so far, in the unit of the step limit.
    pub(super) fn effort(&self) -> u64 {
        self.steps + self.floor.cells_looked_at() / 2
    }

    /// How long all runs so far have been, in all. It sticks at `u64::MAX`.
    pub(super) fn age(&self) -> u64 {
        self.steps.saturating_add(self.leapt)
    }

    /// Lets the run go on past an overflow, with no bound on its numbers.
    pub(super) fn lift_bound(&mut self) {
        self.max_int = UNBOUNDED;
        self.passes.freeze();
    }

    pub(super) fn has_overflowed(&self) -> bool {
        self.max_int == UNBOUNDED
    }

    /// Makes way for the state of another run.
    pub(super) fn forget_history(&mut self) {
        self.max_int = scale().max_int;
        self.passes.clear();
    }

    pub(super) fn leave_finished_loops(&mut self) {
        self.passes.stand_at(self.code, self.pc, self.stack.len());
    }

    /// The values of the variables that can still be read.
    #[inline]
    pub(super) fn live_values(&self) -> impl Iterator<Item = i64> + Clone {
        let live = self.code.liveness.at(self.pc);
        live.iter().map(|variable| self.vars[variable.index()])
    }

    pub(super) fn situation(&self) -> Situation<'_> {
        Situation {
            robot: &self.robot,
            floor: &self.floor,
            tally: &self.tally,
        }
    }

    pub(super) fn meets_goal(&self) -> Result<bool, Undecided> {
        self.watch.is_met(self.situation())
    }

    #[inline(always)]
    pub(super) fn step(&mut self, observer: &mut impl Observer) -> Result<(), Halt> {
        let code = self.code;
        observer.reached(self);
        self.pc = match &code[self.pc].op {
            Op::Head { next, .. } | Op::Mark { next, .. } => *next,
            Op::Assign { target, value, next } => {
                self.vars[target.index()] = self.evaluate(value)?;
                *next
            }
            Op::Branch {
                condition,
                then,
                otherwise,
            } => {
                if self.evaluate(condition)? != 0 {
                    *then
                } else {
                    *otherwise
                }
            }
            Op::Act { command, result, next } => {
                let command = command.try_map(|count| self.evaluate(count))?;
                let effect = self.act(command.map(|&count| narrowed(count)), observer)?;
                if let Some(result) = result {
                    self.vars[result.index()] = match command {
                        Command::Turn(_, count) | Command::Rotate(_, count) => count,
                        _ => effect.value.into(),
                    };
                }
                *next
            }
            Op::Say { speech, next } => {
                self.say(speech, observer)?;
                *next
            }
            Op::Note { about, value, next } => {
                let value = value.as_ref().map(|value| self.evaluate(value)).transpose()?;
                self.watch.ran(&mut self.tally, *about);
                observer.noted(self, *about, value.map(narrowed));
                *next
            }
            Op::Store(store) => self.store(store)?,
            Op::Tell(telling) => self.tell(telling, observer)?,
            Op::Call(call) => self.call(call)?,
            Op::Return(value) => {
                let value = self.evaluate(value)?;
                self.return_with(value)
            }
            Op::Emit(emission) => {
                let values = emission.values.iter().map(|value| self.evaluate(value).map(narrowed));
                observer.emitted(Message {
                    signal: emission.output,
                    values: values.collect::<Result<_, _>>()?,
                });
                emission.next
            }
            Op::Toss { .. } => return Err(Halt::Toss),
            Op::Heap(change) => self.change_heap(change)?,
            Op::Attest { query, next } => {
                self.watch.attest(&mut self.tally, query);
                *next
            }
            Op::Choose(_) | Op::Turn(_) | Op::Exceed(_) => return Err(Halt::Choice),
            Op::Fail { kind, .. } => return Err(Halt::Error(*kind)),
            Op::End => return Err(Halt::End),
        };
        self.steps += 1;
        Ok(())
    }

    /// Goes past the toss that the machine halted at.
    pub(super) fn toss(&mut self, coin: bool) {
        if let Op::Toss { heads, tails } = self.code[self.pc].op {
            self.pc = if coin { heads } else { tails };
            self.steps += 1;
        }
    }

    /// Goes past the choice that the machine halted at.
    pub(super) fn receive(&mut self, input: &Message) {
        if let Op::Choose(choice) = &self.code[self.pc].op {
            let values = [input.signal as i32]
                .into_iter()
                .chain(input.values.iter().copied())
                .chain(std::iter::repeat(0));
            for (chosen, value) in choice.targets.iter().zip(values) {
                self.vars[chosen.variable.index()] = value.into();
            }
            self.pc = choice.next;
            self.steps += 1;
        }
    }

    #[inline(always)]
    pub(super) fn evaluate(&self, expr: &Expr) -> Result<i64, Halt> {
        match expr {
            Expr::Const(value) => Ok((*value).into()),
            Expr::Var(variable) => Ok(self.vars[variable.index()]),
            Expr::Sense(sensor) => Ok(self.robot.sense(*sensor, &self.floor)?.into()),
            _ => self.evaluate_compound(expr),
        }
    }

    fn evaluate_compound(&self, expr: &Expr) -> Result<i64, Halt> {
        match expr {
            Expr::Const(_) | Expr::Var(_) | Expr::Sense(_) => self.evaluate(expr),
            Expr::Reach => Ok(self.reach.into()),
            Expr::Not(inner) => Ok((self.evaluate(inner)? == 0).into()),
            Expr::Binary(op, sides) => {
                let (left, right) = (self.operand(&sides[0])?, self.operand(&sides[1])?);
                self.apply(*op, left, right)
            }
            Expr::Wrap(inner) => Ok(wrapped(self.evaluate(inner)?)),
            Expr::Element(element) => {
                let index = self.address(&element.index)?;
                Ok(match &element.row {
                    Row::Table(table) => table.at(index).into(),
                    Row::Heap => self.heap.read(index).into(),
                    Row::Array(array) => array.at(index).map_or(0, |variable| self.vars[variable.index()]),
                })
            }
        }
    }

    /// As `evaluate`, with no call for a variable and a constant that are added or multiplied.
    #[inline(always)]
    fn operand(&self, expr: &Expr) -> Result<i64, Halt> {
        if let Expr::Binary(op, sides) = expr
            && let [Expr::Var(variable), Expr::Const(constant)] = **sides
        {
            let (left, right) = (self.vars[variable.index()], constant.into());
            match op {
                BinaryOp::Add => return self.apply(BinaryOp::Add, left, right),
                BinaryOp::Multiply => return self.apply(BinaryOp::Multiply, left, right),
                _ => {}
            }
        }
        self.evaluate(expr)
    }

    /// As `evaluate`, with no call for an operand and its offset. Agents spend most of their time on those.
    #[inline(always)]
    fn address(&self, expr: &Expr) -> Result<i64, Halt> {
        if let Expr::Binary(BinaryOp::Add, sides) = expr
            && let Expr::Const(offset) = sides[1]
        {
            return self.apply(BinaryOp::Add, self.operand(&sides[0])?, offset.into());
        }
        self.evaluate(expr)
    }

    #[inline(always)]
    fn apply(&self, op: BinaryOp, left: i64, right: i64) -> Result<i64, Halt> {
        op.apply(left, right, self.max_int)
            .ok_or(Halt::Error(ErrorKind::Overflow))
    }

    fn store(&mut self, store: &Store) -> Result<NodeId, Halt> {
        let [index, value] = &store.index_and_value;
        let (index, value) = (self.evaluate(index)?, self.evaluate(value)?);
        if let Some(variable) = store.array.at(index) {
            self.vars[variable.index()] = value;
        }
        Ok(store.next)
    }

    fn change_heap(&mut self, HeapChange { op, operands, next }: &HeapChange) -> Result<NodeId, Halt> {
        let (address, second) = (self.address(&operands[0])? as usize, self.evaluate(&operands[1])?);
        match op {
            HeapOp::Write => self.heap.write(address, second as i32),
            HeapOp::Clear => self.heap.clear(address..address + second as usize),
            HeapOp::Copy => {
                let end = second + self.evaluate(&operands[2])?;
                self.heap.copy(address, second as usize..end as usize);
            }
        }
        Ok(*next)
    }

    #[cold]
    fn tell(&mut self, telling: &Telling, observer: &mut impl Observer) -> Result<NodeId, Halt> {
        let values = telling.values.iter().map(|value| self.evaluate(value).map(narrowed));
        observer.told(self, &telling.topic, &values.collect::<Result<Vec<_>, _>>()?);
        Ok(telling.next)
    }

    #[inline]
    fn act(&mut self, command: Command<i32>, observer: &mut impl Observer) -> Result<Effect, Undecided> {
        let before = self.robot.heading;
        let effect = self.robot.obey(command, &mut self.floor, |floor, cell| {
            self.watch.entered(&mut self.tally, floor, cell);
            observer.entered(cell);
        })?;
        self.watch.acted(&mut self.tally, command, effect, before, &self.robot);
        observer.acted(self, command, effect);
        Ok(effect)
    }

    fn say(&mut self, speech: &Speech, observer: &mut impl Observer) -> Result<(), Halt> {
        let number = match speech {
            Speech::Number(value) | Speech::OneOf(value, _) => self.evaluate(value)?,
            Speech::Text(_) | Speech::Untracked => 0,
        };
        let word = || match speech {
            Speech::Text(text) => Word::from_text(text),
            Speech::OneOf(_, texts) => Word::from_text(&texts[number as usize]),
            _ => i32::try_from(number).map_or_else(|_| Word::Text(number.to_string()), Word::Number),
        };
        self.watch.said(&mut self.tally, word);
        observer.said(self, word);
        Ok(())
    }

    fn call(&mut self, call: &Call) -> Result<NodeId, Halt> {
        let (callee, before) = (&self.code[call.callee], self.stack.len());
        if call.next.is_some() {
            self.stack
                .extend(call.saved.iter().map(|saved| self.vars[saved.index()]));
            self.stack.push(self.pc.0.into());
        }
        // The arguments wait on the stack, since they may read the very parameters that they are for.
        for argument in &call.arguments {
            let value = self.evaluate(argument).inspect_err(|_| self.stack.truncate(before))?;
            self.stack.push(value);
        }
        for parameter in callee.parameters.iter().rev() {
            self.vars[parameter.index()] = self.stack.pop().unwrap_or_default();
        }
        Ok(callee.entry)
    }

    pub(super) fn return_with(&mut self, value: i64) -> NodeId {
        let call = self
            .stack
            .pop()
            .and_then(|node| self.code.call_at(NodeId(node as u32)))
            .expect("every return has its call");
        for saved in call.saved.iter().rev() {
            self.vars[saved.index()] = self.stack.pop().unwrap_or_default();
        }
        if let Some(result) = call.result {
            self.vars[result.index()] = value;
        }
        self.lowest_stack = self.lowest_stack.min(self.stack.len());
        call.next.expect("only a call that goes on is put on the stack")
    }

    /// The open calls, innermost first.
    pub(super) fn open_calls(&self) -> impl Iterator<Item = &'a Call> {
        let (code, mut rest) = (self.code, &self.stack[..]);
        std::iter::from_fn(move || {
            let (&node, below) = rest.split_last()?;
            let call = code.call_at(NodeId(node as u32))?;
            rest = &below[..below.len() - call.saved.len()];
            Some(call)
        })
    }

    /// Where the machine is, then where each return will lead.
    pub(super) fn places(&self) -> impl Iterator<Item = NodeId> {
        std::iter::once(self.pc).chain(self.open_calls().filter_map(|call| call.next))
    }

    /// The error that the machine halted with.
    pub(super) fn error(&self, kind: ErrorKind) -> RunError {
        RunError::at(self.code, self.pc, kind)
    }
}

/// A count that moves and turns the robot as `count` does, which may be past an excused overflow.
#[inline]
fn narrowed(count: i64) -> i32 {
    const MANY_CIRCLES: i64 = 360 * 5_000_000;
    if count.abs() <= i32::MAX.into() {
        count as i32
    } else {
        (count.signum() * MANY_CIRCLES + count % 360) as i32
    }
}
