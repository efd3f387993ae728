//! Rewrites runaway counters so that a program has finitely many states, and the same behaviour.
//!
//! Take a group of counters (see `counters`) whose exact value nothing needs.
//!
//! - If nothing reads it, it is **dropped**: no branch and no command can depend on it.
//! - If its shifts all go one way, say up, it is **capped** at a K beyond every value that it is compared with, and
//!   beyond the longest possible move if it is a count of steps. For e ≥ 0, min(K, min(K, w) + e) = min(K, w + e), so
//!   each variable always holds min(K, its true value). Every comparison and every move treats K as it treats anything
//!   above K. So the two programs go step for step alike.
//! - If it is only read modulo some period, as a count of turns is, it may be **wrapped** to its remainder. A model
//!   shows each quarter turn, so only a slice does that.
//!
//! That is, alike with no bound on numbers: what is lost is the counter's own overflow. Whoever uses the rewritten code
//! must show that such an overflow is excused, or that it cannot come. [`Finite::swing`] is what that takes.

use fixedbitset::FixedBitSet;

use super::counters::{Counters, Group};
use crate::ir::{BinaryOp, Code, Comparison, Expr, NodeId, Op, Speech, Var};
use crate::scale::scale;

/// Whether the question being asked depends on the numbers that the program outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Output {
    Observed,
    Ignored,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Relaxation {
    Dropped,
    /// Goes no further than `bound`: `op` is `Min` for a rising counter and `Max` for a falling one.
    Capped {
        op: BinaryOp,
        bound: Expr,
    },
    Wrapped {
        period: i32,
    },
}

#[derive(Clone)]
pub(crate) struct Finite {
    /// Has the same nodes and variables as the code that it came from.
    pub(crate) code: Code,
    /// What was done to each variable.
    pub(crate) relaxed: Vec<Option<Relaxation>>,
    /// For each node, the most that it moves a rewritten counter on, as against resetting it.
    pub(super) swings: Vec<u64>,
    /// The counters that can run away, and could not be rewritten.
    pub(super) runaways: Vec<Var>,
    /// No value of a rewritten counter is further from 0 than this, plus the swings of the run so far.
    pub(crate) largest_start: u64,
}

impl Finite {
    pub(crate) fn of(original: &Code, output: Output) -> Self {
        Self::relaxing(original, output, |group| {
            relaxation(group).filter(|_| group.period.is_none())
        })
    }

    pub(crate) fn exact(original: &Code) -> Self {
        Self::relaxing(original, Output::Observed, |_| None)
    }

    /// For code with no calls: rewrites counters only if the text shows that their overflow would be excused.
    pub(crate) fn if_excused(original: &Code, output: Output) -> Self {
        let finite = Self::of(original, output);
        // No node is run twice between two heads.
        let room = (scale().max_int as u64).saturating_sub(finite.largest_start);
        let passes = room.checked_div(finite.swings.iter().sum()).unwrap_or(u64::MAX);
        if passes > scale().excusing_passes {
            finite
        } else {
            Self::exact(original)
        }
    }

    pub(super) fn wrapping(original: &Code, output: Output) -> Self {
        Self::relaxing(original, output, relaxation)
    }

    fn relaxing(original: &Code, output: Output, relaxation: impl Fn(Group) -> Option<Relaxation>) -> Self {
        let counters = Counters::of(original, output);
        let relaxed: Vec<_> = original
            .vars()
            .map(|variable| relaxation(counters.group(variable)))
            .collect();
        let rewritten = original.vars().filter(|variable| relaxed[variable.index()].is_some());
        let starts = rewritten
            .map(|variable| counters.group(variable))
            .map(|it| it.largest_reset + it.largest_shift);
        let largest_start = starts.max().unwrap_or(0) as u64;

        let store = |target: Var, value: &mut Expr| match &relaxed[target.index()] {
            Some(Relaxation::Dropped) => *value = Expr::Const(0),
            Some(Relaxation::Capped { op, bound }) => *value = Expr::binary(*op, value.clone(), bound.clone()),
            Some(Relaxation::Wrapped { period }) => *value = residue(value, *period),
            None => {}
        };
        let is_inexact = |value: &Expr| counters.base(value).is_some_and(|base| relaxed[base.index()].is_some());
        let mut code = original.clone();
        for node in &mut code.nodes {
            match &mut node.op {
                Op::Assign { target, value, .. } => store(*target, value),
                Op::Call(call) => {
                    let parameters = &original[call.callee].parameters;
                    for (&parameter, value) in parameters.iter().zip(&mut call.arguments) {
                        store(parameter, value);
                    }
                }
                Op::Say { speech, .. } if matches!(&speech, Speech::Number(value) if is_inexact(value)) => {
                    *speech = Speech::Untracked
                }
                Op::Note { value, .. } if value.as_ref().is_some_and(is_inexact) => *value = None,
                _ => {}
            }
        }
        let mut swings = vec![0; code.nodes.len()];
        for shift in original.assignments().filter(|it| is_inexact(it.value)) {
            swings[shift.node.index()] = swings[shift.node.index()].max(counters.swing(shift.value) as u64);
        }
        let runs_away = |variable: &Var| relaxed[variable.index()].is_none() && counters.group(*variable).can_run_away;
        Self {
            runaways: original.vars().filter(runs_away).collect(),
            code,
            relaxed,
            swings,
            largest_start,
        }
    }

    /// Whether any counter was rewritten.
    pub(crate) fn leaves_out_counters(&self) -> bool {
        self.relaxed.iter().any(Option::is_some)
    }

    /// Whether each counter that was rewritten is one that steers.
    pub(crate) fn caps_only(&self) -> bool {
        self.relaxed
            .iter()
            .flatten()
            .all(|relaxation| matches!(relaxation, Relaxation::Capped { .. }))
    }

    pub(crate) fn swing(&self, node: NodeId) -> u64 {
        self.swings[node.index()]
    }

    /// No counter that was rewritten overflows in fewer steps than this.
    pub(crate) fn exact_steps(&self) -> u64 {
        let room = (scale().max_int as u64).saturating_sub(self.largest_start);
        self.swings
            .iter()
            .max()
            .and_then(|&largest| room.checked_div(largest))
            .unwrap_or(u64::MAX)
    }
}

/// The one counter of a program that goes both up and down without bound, and that is only compared with small values.
pub(crate) struct Walker {
    pub(crate) counter: Var,
    /// Beyond this magnitude it is never reset to, and every comparison with it comes out the same.
    pub(crate) threshold: i64,
    /// How far a sum can be from it.
    pub(crate) swing: i64,
    /// The nodes that move it on.
    pub(crate) shifts: FixedBitSet,
    /// The nodes that give it a value afresh.
    pub(crate) resets: FixedBitSet,
}

impl Walker {
    pub(crate) fn of(code: &Code, output: Output) -> Option<Self> {
        let counters = Counters::of(code, output);
        let mut runaways = code.vars().filter(|&variable| counters.group(variable).can_run_away);
        let (Some(counter), None) = (runaways.next(), runaways.next()) else {
            return None;
        };
        let group = counters.group(counter);
        let mut shifts = FixedBitSet::with_capacity(code.nodes.len());
        let mut resets = shifts.clone();
        for store in code.assignments().filter(|it| it.target == counter) {
            if counters.base(store.value).is_some() {
                shifts.insert(store.node.index());
            } else {
                resets.insert(store.node.index());
            }
        }
        (!group.is_exact && group.counts_steps.is_none() && group.period.is_none()).then(|| Self {
            counter,
            threshold: group.largest_reset.max(group.compared_within.unwrap_or(0)),
            swing: group.largest_shift,
            shifts,
            resets,
        })
    }
}

/// From 0 up to `period`. It must not go below 0 where the true value does not.
fn residue(value: &Expr, period: i32) -> Expr {
    let periods = |count| Expr::binary(BinaryOp::Multiply, count, Expr::Const(period));
    let quotient = Expr::binary(BinaryOp::Divide, value.clone(), Expr::Const(period));
    let remainder = Expr::binary(BinaryOp::Subtract, value.clone(), periods(quotient));
    let is_negative = Expr::compare(Comparison::Less, remainder.clone(), Expr::Const(0));
    Expr::binary(BinaryOp::Add, remainder, periods(is_negative))
}

fn relaxation(group: Group) -> Option<Relaxation> {
    if group.is_exact || !group.can_run_away {
        return None;
    }
    if let Some(period) = group.period {
        let is_only_so = group.compared_within.is_none() && group.counts_steps.is_none();
        return is_only_so.then_some(Relaxation::Wrapped { period: period as i32 });
    }
    let compared = group.compared_within.map(|within| Expr::Const(within as i32));
    let beyond_reach = group.counts_steps.map(|margin| match margin {
        0 => Expr::Reach,
        _ => Expr::binary(BinaryOp::Add, Expr::Reach, Expr::Const(margin as i32)),
    });
    let magnitude = match (compared, beyond_reach) {
        (None, None) => return Some(Relaxation::Dropped),
        _ if group.rises && group.falls => return None,
        (Some(only), None) | (None, Some(only)) => only,
        (Some(compared), Some(beyond_reach)) => Expr::binary(BinaryOp::Max, compared, beyond_reach),
    };
    Some(if group.falls {
        Relaxation::Capped {
            op: BinaryOp::Max,
            bound: Expr::binary(BinaryOp::Subtract, Expr::Const(0), magnitude),
        }
    } else {
        Relaxation::Capped {
            op: BinaryOp::Min,
            bound: magnitude,
        }
    })
}
