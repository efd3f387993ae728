//! Reasons about a loop that brings the world back to where it was, while its variables drift.
//!
//! Guess that each variable changes by the same amount in every lap, so that in lap k it is `value + slope * k`. Run
//! one lap, carrying the slopes along. A sum has the sum of the slopes, and so on; what is not linear is *opaque*, and
//! may be stored but may steer nothing. Each comparison is of a linear function with 0, so it is easy to say for how
//! many laps it keeps its result. A move may have a growing count only if it is already stopped short, and a turn only
//! if it grows by whole circles.
//!
//! If the lap ends in the same world with each variable one slope further, then by induction every lap up to the first
//! changed comparison is the same. If none ever changes, only an overflow could stop the run, and it is endless once
//! that is known to be excused. Otherwise the run may leap straight to the lap that differs or overflows.

use super::machine::{Machine, Observer, Skip, VisibleEffects};
use super::passes::Passes;
use super::snapshot::Snapshot;
use crate::engine::Said;
use crate::goal::Word;
use crate::ir::{BinaryOp, Expr, NodeId, Numbers, Op, Row, Topic, UNBOUNDED, Var, VarKind, wrapped};
use crate::robot::Command;
use crate::scale::scale;
use crate::world::Effect;

const MOST_GUESSES: usize = 4;
const FOR_EVER: u64 = u64::MAX;
/// A longer lap is not leapt over, since that takes a list of its nodes.
const LONGEST_LEAPT_LAP: u64 = 1 << 22;

pub(super) struct Attempt {
    pub(super) drift: Option<Drift>,
    pub(super) cost: u64,
    pub(super) visible: VisibleEffects,
}

pub(super) enum Drift {
    Endless {
        growing: Option<Var>,
    },
    /// Only running on can tell which.
    EndlessOrOverflow,
    Leap(Leap),
}

pub(super) struct Leap {
    skip: Skip,
    slopes: Vec<Slope>,
    passes_per_lap: u64,
}

impl Leap {
    pub(super) fn take(self, machine: &mut Machine<'_>, observer: &mut impl Observer) {
        let laps = self.skip.laps;
        for (value, slope) in machine.vars.iter_mut().zip(self.slopes) {
            *value += slope.unwrap_or(0) * laps as i64;
        }
        machine.leapt = machine
            .leapt
            .saturating_add(laps.saturating_mul(self.skip.nodes.len() as u64));
        machine.passes.add(laps.saturating_mul(self.passes_per_lap));
        observer.skipped(machine, &self.skip);
    }
}

/// The change from one lap to the next, or `None` if opaque.
type Slope = Option<i64>;

#[derive(Clone, Copy)]
struct Linear {
    value: i64,
    slope: Slope,
}

/// The machine was at `earlier`, but for its variables, `lap` steps ago. It is left as it is.
pub(super) fn analyse(machine: &mut Machine<'_>, earlier: &Snapshot, lap: u64) -> Attempt {
    let mut start = Snapshot::default();
    machine.save(&mut start);
    let steps = machine.steps;
    let depth = machine.stack.len();
    let lowest_stack = machine.lowest_stack;
    let live = machine.code.liveness.at(machine.pc);
    let mut guess: Vec<Slope> = vec![None; start.vars.len()];
    for variable in live.iter().map(|variable| variable.index()) {
        guess[variable] = Some(start.vars[variable] - earlier.vars[variable]).filter(|slope| slope.abs() <= UNBOUNDED);
    }
    let mut attempt = Attempt {
        drift: None,
        visible: VisibleEffects::default(),
        cost: 32 + guess.len() as u64,
    };
    for _ in 0..MOST_GUESSES {
        let mut shadow = Slopes::new(machine, guess.clone());
        let closes = (0..lap).all(|_| shadow.step(machine, depth).is_some()) && machine.is_back_at(&start);
        let holds = |variable: usize| {
            let moved = machine.vars[variable] - start.vars[variable];
            guess[variable].is_none_or(|slope| shadow.slopes[variable] == Some(slope) && moved == slope)
        };
        let wrong: Vec<_> = (0..guess.len()).filter(|&variable| !holds(variable)).collect();
        let stack_grows = machine.stack.len() > depth;
        attempt.cost += 2 * (machine.steps - steps);
        machine.restore(&start);
        machine.stack.truncate(depth);
        (machine.steps, machine.lowest_stack) = (steps, lowest_stack);
        if !closes {
            break;
        }
        if wrong.is_empty() {
            attempt.visible = VisibleEffects {
                acts: shadow.effect.is_some(),
                speaks: shadow.has_spoken,
            };
            attempt.drift = shadow.conclude(machine, guess, lap, stack_grows);
            break;
        }
        for variable in wrong {
            guess[variable] = None;
        }
    }
    attempt
}

/// The slopes that go with a machine's values.
struct Slopes {
    slopes: Vec<Slope>,
    saved: Vec<Slope>,
    /// How many laps, this one included, make the same decisions.
    same_for: u64,
    /// How many laps stay within the integers, as far as linear values go.
    fits_for: u64,
    has_opaque_arithmetic: bool,
    has_spoken: bool,
    effect: Option<Effect>,
    nodes: Vec<NodeId>,
    /// Counts from 0 at the start of the lap.
    passes: Passes,
}

impl Observer for Slopes {
    fn acted(&mut self, _: &Machine<'_>, _: Command<i32>, effect: Effect) {
        self.effect = Some(effect);
    }

    fn said(&mut self, _: &Machine<'_>, _: impl Fn() -> Word) {
        self.has_spoken = true;
    }

    fn told(&mut self, _: &Machine<'_>, _: &Topic, _: &[i32]) {
        self.has_spoken = true;
    }
}

impl Slopes {
    fn new(machine: &Machine<'_>, slopes: Vec<Slope>) -> Self {
        let mut passes = Passes::default();
        passes.start_at(machine.code, machine.pc, machine.stack.len());
        Self {
            slopes,
            saved: Vec::new(),
            same_for: FOR_EVER,
            fits_for: FOR_EVER,
            has_opaque_arithmetic: false,
            has_spoken: false,
            effect: None,
            nodes: Vec::new(),
            passes,
        }
    }

    fn conclude(self, machine: &Machine<'_>, slopes: Vec<Slope>, lap: u64, stack_grows: bool) -> Option<Drift> {
        let live = || machine.code.liveness.at(machine.pc).iter().copied();
        let is_linear = !self.has_opaque_arithmetic && live().all(|variable| slopes[variable.index()].is_some());
        let (never_changes, passes_per_lap) = (self.same_for == FOR_EVER, self.passes.open());
        if never_changes && machine.code.numbers == Numbers::Cells {
            return Some(Drift::Endless { growing: None });
        }
        let safe_laps = if is_linear { self.fits_for } else { 0 };
        let passes_before_overflow = machine
            .passes
            .open()
            .saturating_add(safe_laps.saturating_mul(passes_per_lap));
        if never_changes && (machine.has_overflowed() || passes_before_overflow > scale().excusing_passes) {
            let named = || live().filter(|&variable| machine.code[variable].kind == VarKind::Named);
            let steadily = named().find(|variable| slopes[variable.index()].is_some_and(|slope| slope != 0));
            let growing = steadily.or_else(|| named().find(|variable| slopes[variable.index()].is_none()));
            return Some(Drift::Endless { growing });
        }
        let laps = self.same_for.min(self.fits_for).saturating_sub(1);
        let can_leap = is_linear && !stack_grows && lap <= LONGEST_LEAPT_LAP;
        let is_worth_it =
            laps.saturating_mul(lap) >= scale().shortest_leap && (!self.has_spoken || laps > Said::MOST_WORDS as u64);
        if can_leap && is_worth_it {
            let skip = Skip {
                laps,
                nodes: self.nodes,
                is_silent: !self.has_spoken,
            };
            return Some(Drift::Leap(Leap {
                skip,
                slopes,
                passes_per_lap,
            }));
        }
        never_changes.then_some(Drift::EndlessOrOverflow)
    }

    /// Takes a step of the machine and of the slopes. `None` if the step may differ in a way that is not understood.
    fn step(&mut self, machine: &mut Machine<'_>, depth: usize) -> Option<()> {
        let code = machine.code;
        let op = &code[machine.pc].op;
        let values = op
            .expressions()
            .iter()
            .map(|expr| self.evaluate(expr, machine))
            .collect::<Option<Vec<_>>>()?;
        match op {
            Op::Assign { target, .. } => self.slopes[target.index()] = values[0].slope,
            Op::Store(_) if values[0].slope != Some(0) => return None,
            Op::Store(store) => {
                if let Some(variable) = store.array.at(values[0].value) {
                    self.slopes[variable.index()] = values[1].slope;
                }
            }
            Op::Branch { .. } if values[0].slope.is_none() => return None,
            Op::Branch { .. } => self.keep_sign(values[0]),
            Op::Call(call) => {
                self.saved
                    .extend(call.saved.iter().map(|saved| self.slopes[saved.index()]));
                for (parameter, value) in code[call.callee].parameters.iter().zip(&values) {
                    self.slopes[parameter.index()] = value.slope;
                }
            }
            Op::Return(_) => {
                let call = code.call_at(NodeId(*machine.stack.get(depth..)?.last()? as u32))?;
                for saved in call.saved.iter().rev() {
                    self.slopes[saved.index()] = self.saved.pop()?;
                }
                if let Some(result) = call.result {
                    self.slopes[result.index()] = values[0].slope;
                }
            }
            _ => {}
        }
        let from = machine.pc;
        machine.step(self).ok()?;
        self.passes.arrive(code, from, machine.pc, machine.stack.len());
        if self.nodes.len() < LONGEST_LEAPT_LAP as usize {
            self.nodes.push(from);
        }
        if let Op::Act { command, result, .. } = op {
            let slope = self.slope_of_result(command, values.first().copied())?;
            if let Some(result) = result {
                self.slopes[result.index()] = Some(slope);
            }
        }
        Some(())
    }

    /// `None` unless the command does the same in every lap.
    fn slope_of_result(&mut self, command: &Command<Expr>, count: Option<Linear>) -> Option<i64> {
        let Some(Linear { value, slope }) = count else {
            return Some(0);
        };
        let slope = slope?;
        match command {
            Command::Turn(..) => (slope % 4 == 0).then_some(slope),
            Command::Rotate(..) => (slope % 360 == 0).then_some(slope),
            _ => (slope == 0 || (self.effect?.stopped_short && slope.signum() == value.signum())).then_some(0),
        }
    }

    fn evaluate(&mut self, expr: &Expr, machine: &Machine<'_>) -> Option<Linear> {
        Some(match expr {
            Expr::Var(variable) => Linear {
                value: machine.vars[variable.index()],
                slope: self.slopes[variable.index()],
            },
            Expr::Not(inner) => {
                let inner = self.evaluate(inner, machine)?;
                Linear {
                    value: (inner.value == 0).into(),
                    slope: self.truth(inner).slope,
                }
            }
            Expr::Binary(op, sides) => {
                let (left, right) = (self.evaluate(&sides[0], machine)?, self.evaluate(&sides[1], machine)?);
                let value = op.apply(left.value, right.value, machine.max_int)?;
                let slope = self
                    .combine(*op, left, right)
                    .filter(|slope| slope.unsigned_abs() <= UNBOUNDED as u64);
                self.has_opaque_arithmetic |= slope.is_none();
                if let Some(slope) = slope.filter(|&slope| slope != 0) {
                    let room = machine.max_int - value * slope.signum();
                    self.fits_for = self.fits_for.min((room / slope.abs()) as u64 + 1);
                }
                Linear { value, slope }
            }
            Expr::Wrap(inner) => {
                let Linear { value, slope } = self.evaluate(inner, machine)?;
                self.has_opaque_arithmetic |= slope != Some(0);
                Linear {
                    value: wrapped(value),
                    slope: slope.filter(|&slope| slope == 0),
                }
            }
            Expr::Element(element) => {
                let index = self.evaluate(&element.index, machine)?;
                let variable = match element.row {
                    Row::Array(array) => array.at(index.value),
                    Row::Table(_) | Row::Heap => None,
                };
                self.has_opaque_arithmetic |= index.slope != Some(0);
                Linear {
                    value: machine.evaluate(expr).ok()?,
                    slope: match index.slope {
                        Some(0) => variable.map_or(Some(0), |variable| self.slopes[variable.index()]),
                        _ => None,
                    },
                }
            }
            Expr::Const(_) | Expr::Sense(_) | Expr::Reach => Linear {
                value: machine.evaluate(expr).ok()?,
                slope: Some(0),
            },
        })
    }

    fn combine(&mut self, op: BinaryOp, left: Linear, right: Linear) -> Slope {
        let (left_slope, right_slope) = (left.slope?, right.slope?);
        let difference = Linear {
            value: left.value - right.value,
            slope: Some(left_slope - right_slope),
        };
        match op {
            BinaryOp::Add => Some(left_slope + right_slope),
            BinaryOp::Subtract => difference.slope,
            BinaryOp::Multiply if left_slope == 0 => right_slope.checked_mul(left.value),
            BinaryOp::Multiply if right_slope == 0 => left_slope.checked_mul(right.value),
            BinaryOp::Multiply => None,
            BinaryOp::Divide if right_slope != 0 => None,
            BinaryOp::Divide if left_slope == 0 || right.value == 0 => Some(0),
            BinaryOp::Divide if left_slope % right.value != 0 => None,
            BinaryOp::Divide => {
                self.keep_sign(left);
                Some(left_slope / right.value)
            }
            BinaryOp::Min | BinaryOp::Max => {
                self.keep_sign(difference);
                Some(if op.exact(left.value, right.value) == left.value {
                    left_slope
                } else {
                    right_slope
                })
            }
            BinaryOp::FloorDivide | BinaryOp::Modulo | BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor => {
                (left_slope == 0 && right_slope == 0).then_some(0)
            }
            BinaryOp::Compare(_) => self.truth(difference).slope,
            BinaryOp::And | BinaryOp::Or => self.truth(left).slope.and(self.truth(right).slope),
        }
    }

    fn truth(&mut self, number: Linear) -> Linear {
        self.keep_sign(number);
        Linear {
            value: (number.value != 0).into(),
            slope: number.slope.map(|_| 0),
        }
    }

    /// Notes for how many laps `number` stays negative, zero or positive.
    fn keep_sign(&mut self, Linear { value, slope }: Linear) {
        if let Some(slope) = slope.filter(|&slope| slope != 0 && slope.signum() != value.signum()) {
            self.same_for = self
                .same_for
                .min(value.unsigned_abs().div_ceil(slope.unsigned_abs()).max(1));
        }
    }
}
