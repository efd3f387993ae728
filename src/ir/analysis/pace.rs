//! Shows that the numbers in a final loop grow too slowly to overflow before that would be excused.
//!
//! Let no variable be past `Scale::largest_start`. An assignment either adds to its own variable, or replaces it. The
//! text says how often each can run in one pass. So over the passes that it takes to excuse an overflow, a variable
//! stays within the largest value that replaces it, plus all that can be added to it. These bounds depend on each
//! other. If they settle, and every operation on them fits the integers, then nothing overflows so soon.
//!
//! The same bounds a whole run, taken as one pass that starts from 0.

use std::collections::BTreeSet;

use super::{Range, Ranges};
use crate::graph::Graph;
use crate::ir::{Assignment, BinaryOp, Code, Expr, Head, NodeId, Op, Var};
use crate::scale::scale;

/// Bounds that still rise after this many rounds are taken to rise for ever.
const MOST_ROUNDS: usize = 8;

/// `nodes` are all that can be reached in the loop at `head`.
pub(super) fn is_slow(code: &Code, ranges: &Ranges, head: NodeId, nodes: &BTreeSet<NodeId>) -> bool {
    // The pass that is under way, and the one in which the overflow would come, count too.
    let passes = (scale().excusing_passes + 2) as f64;
    fits(
        &Rates::of(code, ranges, Some(head), nodes),
        nodes,
        scale().largest_start as f64,
        passes,
    )
}

/// Whether the counts of its loops keep every number of every run within the integers.
pub(super) fn never_overflows(code: &Code, ranges: &Ranges) -> bool {
    let nodes = code.node_ids().collect();
    fits(&Rates::of(code, ranges, None, &nodes), &nodes, 0.0, 1.0)
}

fn fits(rates: &Rates<'_>, nodes: &BTreeSet<NodeId>, largest_start: f64, passes: f64) -> bool {
    let Rates { code, ranges, .. } = *rates;
    let is_checked = |node: &NodeId| nodes.contains(node) && !code.counts_a_pass(&code[*node].op);
    let assignments: Vec<_> = code.assignments().filter(|it| is_checked(&it.node)).collect();
    let ceilings: Vec<_> = code.vars().map(|variable| ranges.ceiling(variable)).collect();
    let mut starts: Vec<_> = ceilings.iter().map(|ceiling| ceiling.min(largest_start)).collect();
    for &node in nodes {
        if let (Some(result), Op::Act { .. } | Op::Call(_)) = (code[node].op.target(), &code[node].op) {
            starts[result.index()] = ceilings[result.index()];
        }
        for element in code[node].op.stored() {
            starts[element.index()] = ceilings[element.index()];
        }
    }
    let mut bounds = Bounds {
        ranges,
        variables: starts.clone(),
    };
    for _ in 0..MOST_ROUNDS {
        let (mut replaced, mut added) = (starts.clone(), vec![0.0; starts.len()]);
        for assignment in &assignments {
            let target = assignment.target.index();
            match bounds.increment(assignment.value, assignment.target) {
                Some(0.0) => {}
                Some(increment) if rates.head.is_none() && runs_once_per_reset(code, assignment) => {
                    added[target] += increment
                }
                Some(increment) => added[target] += passes * rates.of_node(assignment.node) * increment,
                None => replaced[target] = replaced[target].max(bounds.magnitude(assignment.value)),
            }
        }
        let next: Vec<_> = (0..starts.len())
            .map(|it| (replaced[it] + added[it]).min(ceilings[it]))
            .collect();
        if next == bounds.variables {
            let checked = nodes.iter().filter(|node| is_checked(node));
            return checked
                .flat_map(|&node| code[node].op.expressions())
                .all(|expr| bounds.fits(expr));
        }
        bounds.variables = next;
    }
    false
}

/// Whether the variable is always given a new value before `shift` adds to it again.
fn runs_once_per_reset(code: &Code, shift: &Assignment<'_>) -> bool {
    const LARGEST_PROGRAM: usize = 2000;
    let (variable, procedure) = (shift.target, code[shift.node].procedure);
    if code.nodes.len() > LARGEST_PROGRAM
        || code[procedure].is_recursive
        || code.liveness.at(code[procedure].entry).contains(&variable)
        || code
            .assignments()
            .any(|it| it.target == variable && code[it.node].procedure != procedure)
    {
        return false;
    }
    let resets = |node: NodeId| matches!(&code[node].op, Op::Assign { target, value: Expr::Const(_), .. } if *target == variable);
    let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(code[shift.node].op.successors()));
    while let Some(node) = pending.pop() {
        if !resets(node) && seen.insert(node) {
            pending.extend(code[node].op.successors());
        }
    }
    !seen.contains(&shift.node)
}

/// How often each node can run in one pass of a loop.
struct Rates<'a> {
    code: &'a Code,
    ranges: &'a Ranges,
    /// `None` for the whole program.
    head: Option<NodeId>,
    /// How often each procedure can be called.
    calls: Vec<f64>,
}

impl<'a> Rates<'a> {
    fn of(code: &'a Code, ranges: &'a Ranges, head: Option<NodeId>, nodes: &BTreeSet<NodeId>) -> Self {
        let mut rates = Self {
            code,
            ranges,
            head,
            calls: vec![0.0; code.procedures.len()],
        };
        rates.calls[code[head.unwrap_or(code.start())].procedure.index()] = 1.0;
        let callees_first = code.call_graph().components();
        let mut calls: Vec<_> = code.calls().filter(|(node, _)| nodes.contains(node)).collect();
        calls.sort_by_key(|(node, call)| (callees_first[code[*node].procedure.index()], call.is_reentrant));
        for (node, call) in calls.into_iter().rev() {
            let rate = if call.is_reentrant {
                f64::INFINITY
            } else {
                rates.of_node(node)
            };
            rates.calls[call.callee.index()] += rate;
        }
        rates
    }

    fn of_node(&self, node: NodeId) -> f64 {
        let inner_loops = self.code.loops_at(node).take_while(|&head| Some(head) != self.head);
        let passes: f64 = inner_loops.map(|head| self.most_passes(head)).product();
        passes * self.calls[self.code[node].procedure.index()]
    }

    /// At least 1.
    fn most_passes(&self, head: NodeId) -> f64 {
        if let Op::Head {
            head: Head::Counted,
            next,
            ..
        } = self.code[head].op
            && let Op::Branch {
                condition: Expr::Binary(_, sides),
                ..
            } = &self.code[next].op
            && let Expr::Var(counter) = sides[0]
        {
            return self.ranges.highest(counter).max(1.0);
        }
        f64::INFINITY
    }
}

/// The largest magnitude of each variable.
struct Bounds<'a> {
    ranges: &'a Ranges,
    variables: Vec<f64>,
}

impl Bounds<'_> {
    fn magnitude(&self, expr: &Expr) -> f64 {
        match expr {
            Expr::Var(variable) => self.variables[variable.index()],
            Expr::Binary(op, sides) => {
                let [left, right] = sides.each_ref().map(|side| self.magnitude(side));
                match (op, &sides[1]) {
                    (BinaryOp::Add | BinaryOp::Subtract, _) => left + right,
                    (BinaryOp::Multiply, _) if left == 0.0 || right == 0.0 => 0.0,
                    (BinaryOp::Multiply, _) => left * right,
                    (BinaryOp::Divide, Expr::Const(_)) => left / right.max(1.0),
                    (BinaryOp::Divide | BinaryOp::FloorDivide, _) => left,
                    (BinaryOp::Modulo, _) => right,
                    (BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor, _) => Range::CELL.magnitude() as f64,
                    (BinaryOp::Min | BinaryOp::Max, _) => left.max(right),
                    (BinaryOp::Compare(_) | BinaryOp::And | BinaryOp::Or, _) => 1.0,
                }
            }
            _ => self.ranges.value(expr).magnitude() as f64,
        }
    }

    /// If `value` is `own` plus or minus something, the most that this can be.
    fn increment(&self, value: &Expr, own: Var) -> Option<f64> {
        let beside = |base, amount| Some(self.increment(base, own)? + self.magnitude(amount));
        match value {
            Expr::Var(variable) if *variable == own => Some(0.0),
            Expr::Binary(BinaryOp::Add, sides) => beside(&sides[0], &sides[1]).or_else(|| beside(&sides[1], &sides[0])),
            Expr::Binary(BinaryOp::Subtract, sides) => beside(&sides[0], &sides[1]),
            _ => None,
        }
    }

    fn fits(&self, expr: &Expr) -> bool {
        !expr.contains(|part| matches!(part, Expr::Binary(..)) && self.magnitude(part) > scale().max_int as f64)
    }
}
