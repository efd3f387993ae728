//! Leaves out of the code whatever steers nothing that is asked.
//!
//! What is asked always includes every toss, call, end and error, and every loop that might not stop. A variable
//! *steers* if something asked reads it, or if it flows into one that steers. So does the robot. A branch is *idle* if
//! its two ways meet again with nothing asked between, and with only counted loops: it is then passed over. The slice
//! tosses, calls, fails and ends just when the program does, and the goal sees the same in both.
//!
//! An operation that might overflow is kept, with all that it reads. But under an idle branch, a shift of a counter that
//! `finite` drops need not be: its swing is charged to the branch, as if both ways were taken.
//!
//! A branch on a counter that still runs away can be made a *guess*. It is then a toss in form, which an adversary calls.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::{Finite, Output, Ranges, Relaxation};
use crate::ir::{Code, Expr, Head, Milestone, NodeId, Op, Var};

/// Branches that span more nodes are never idle, which keeps the analysis linear.
const LARGEST_REGION: usize = 200;
const MOST_ROUNDS: usize = 50;

/// What a goal can see.
#[derive(Clone, Copy)]
pub(crate) struct Asked {
    pub(crate) output: Output,
    pub(crate) robot: bool,
    /// Whether it counts any command that leaves the world alone.
    pub(crate) notes: bool,
}

pub(crate) struct Slice {
    pub(crate) finite: Finite,
    /// The tosses that stand for a branch, by node.
    pub(crate) guesses: FixedBitSet,
    /// Whether it has fewer states than `Finite` alone would leave.
    pub(crate) is_smaller: bool,
}

/// What lies between a branch and the node at which its ways meet.
struct Region {
    nodes: Vec<NodeId>,
    join: NodeId,
}

impl Slice {
    pub(crate) fn of(code: &Code, asked: Asked) -> Self {
        let sliced = |waives_shifts| Relevance::of(code, asked, waives_shifts)?.slice();
        sliced(true).or_else(|| sliced(false)).unwrap_or_else(|| Self {
            finite: Finite::of(code, asked.output),
            guesses: FixedBitSet::new(),
            is_smaller: false,
        })
    }

    /// The slice of `code` with guesses, if this one has a branch that needs it.
    pub(crate) fn guessing(&self, code: &Code, asked: Asked) -> Option<Self> {
        let (mut code, ranges) = (code.clone(), Ranges::of(code));
        let mut guesses = FixedBitSet::with_capacity(code.nodes.len());
        let is_runaway = |part: &Expr| matches!(part, Expr::Var(read) if self.finite.runaways.contains(read));
        for (index, sliced) in self.finite.code.nodes.iter().enumerate() {
            if let Op::Branch {
                condition,
                then,
                otherwise,
            } = &sliced.op
                && condition.contains(is_runaway)
                && !ranges.can_overflow(condition)
            {
                code.nodes[index].op = Op::Toss {
                    heads: *then,
                    tails: *otherwise,
                };
                guesses.insert(index);
            }
        }
        if guesses.is_clear() {
            return None;
        }
        let slice = Self::of(&code, asked);
        slice.finite.runaways.is_empty().then_some(Self { guesses, ..slice })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    None,
    /// Only to tell whether something overflows.
    Checked,
    Steers,
}

struct Relevance<'c> {
    code: &'c Code,
    asked: Asked,
    waives_shifts: bool,
    ranges: Ranges,
    regions: Vec<Option<Region>>,
    nodes: Vec<Need>,
    variables: Vec<Need>,
    needs_robot: bool,
}

impl<'c> Relevance<'c> {
    /// `None` if it does not settle soon.
    fn of(code: &'c Code, asked: Asked, waives_shifts: bool) -> Option<Self> {
        let mut relevance = Self {
            code,
            asked,
            waives_shifts,
            ranges: Ranges::of(code),
            regions: code.node_ids().map(|node| region(code, node)).collect(),
            nodes: vec![Need::None; code.nodes.len()],
            variables: vec![Need::None; code.variables.len()],
            needs_robot: asked.robot,
        };
        for _ in 0..MOST_ROUNDS {
            let nodes = relevance.nodes.clone();
            let variables = relevance.variables.clone();
            let needs_robot = relevance.needs_robot;
            for node in code.node_ids().rev() {
                relevance.update(node);
            }
            if nodes == relevance.nodes && variables == relevance.variables && needs_robot == relevance.needs_robot {
                return Some(relevance);
            }
        }
        None
    }

    fn update(&mut self, node: NodeId) {
        let (code, op) = (self.code, &self.code[node].op);
        let may_fail = self.ranges.can_fail(code, op);
        let if_so = |steers| if steers { Need::Steers } else { Need::None };
        let need = match op {
            Op::Head {
                head: Head::Counted, ..
            }
            | Op::Mark { .. }
            | Op::Tell(_) => Need::None,
            Op::Assign { target, .. } => self.variables[target.index()],
            Op::Say { .. } => if_so(self.asked.output == Output::Observed || self.asked.notes),
            Op::Note { .. } => if_so(self.asked.notes),
            Op::Act { result, .. } => {
                self.needs_robot |=
                    may_fail || result.is_some_and(|result| self.variables[result.index()] > Need::None);
                if_so(self.needs_robot)
            }
            Op::Branch { .. } => {
                let is_idle = |region: &Region| region.nodes.iter().all(|&inner| self.can_be_passed_over(inner));
                if_so(may_fail || !self.regions[node.index()].as_ref().is_some_and(is_idle))
            }
            _ => Need::Steers,
        };
        let checked = |need: Need, may_fail| if may_fail { need.max(Need::Checked) } else { need };
        self.nodes[node.index()] = checked(need, may_fail);
        for (index, expr) in op.expressions().iter().enumerate() {
            let need = match op {
                Op::Call(call) => {
                    let parameter = code[call.callee].parameters[index];
                    checked(self.variables[parameter.index()], self.ranges.can_overflow(expr))
                }
                _ => self.nodes[node.index()],
            };
            expr.each_variable(|read| self.variables[read.index()] = self.variables[read.index()].max(need));
            self.needs_robot |= need > Need::None && expr.contains(|part| matches!(part, Expr::Sense(_)));
        }
    }

    fn can_be_passed_over(&self, node: NodeId) -> bool {
        match self.nodes[node.index()] {
            Need::None => true,
            Need::Checked => self.waives_shifts && matches!(self.code[node].op, Op::Assign { .. }),
            Need::Steers => false,
        }
    }

    /// `None` if a shift was waived that could not be.
    fn slice(&self) -> Option<Slice> {
        let is_unneeded = |variable: Var| self.variables[variable.index()] == Need::None;
        let mut code = self.code.clone();
        for (index, node) in code.nodes.iter_mut().enumerate() {
            match &mut node.op {
                Op::Call(call) => {
                    for (&parameter, argument) in self.code[call.callee].parameters.iter().zip(&mut call.arguments) {
                        if is_unneeded(parameter) && !self.ranges.can_overflow(argument) {
                            *argument = Expr::Const(0);
                        }
                    }
                }
                Op::Head { .. } => {}
                _ if self.nodes[index] > Need::None => {}
                Op::Branch { .. } => {
                    node.op = Op::Mark {
                        milestone: Milestone::Statement,
                        next: self.regions[index].as_ref()?.join,
                    }
                }
                op => {
                    node.op = Op::Mark {
                        milestone: Milestone::Statement,
                        next: op.successors().next()?,
                    }
                }
            }
        }
        let mut finite = Finite::wrapping(&code, self.asked.output);
        let own_swings = finite.swings.clone();
        let idle = self
            .regions
            .iter()
            .enumerate()
            .filter(|(index, _)| self.nodes[*index] == Need::None);
        for (index, region) in idle.filter_map(|(index, region)| Some((index, region.as_ref()?))) {
            let has_loop = region
                .nodes
                .iter()
                .any(|&node| matches!(code[node].op, Op::Head { .. }));
            for &waived in region.nodes.iter().filter(|node| self.nodes[node.index()] > Need::None) {
                if has_loop || finite.relaxed[code[waived].op.target()?.index()] != Some(Relaxation::Dropped) {
                    return None;
                }
                finite.swings[index] += own_swings[waived.index()];
            }
        }
        let was_live = |variable| code.node_ids().any(|node| code.liveness.at(node).contains(&variable));
        let is_smaller = code.vars().any(|variable| is_unneeded(variable) && was_live(variable))
            || (!self.needs_robot && self.code.commands().next().is_some())
            || code.senses_paint() != self.code.senses_paint()
            || finite.relaxed != Finite::of(self.code, self.asked.output).relaxed;
        Some(Slice {
            finite,
            guesses: FixedBitSet::new(),
            is_smaller,
        })
    }
}

/// Nodes are numbered as the text runs, so the ways meet where only one is left to follow.
fn region(code: &Code, branch: NodeId) -> Option<Region> {
    let Op::Branch { then, otherwise, .. } = code[branch].op else {
        return None;
    };
    let is_guarded =
        |&head: &NodeId| matches!(code[head].op, Op::Head { head: Head::Counted, next, .. } if next == branch);
    let mut nodes = Vec::from_iter(code[branch].enclosing_loop.filter(is_guarded));
    let mut ahead = BTreeSet::from([then, otherwise]);
    while ahead.len() > 1 {
        let next = *ahead.iter().find(|&&node| node > branch)?;
        if nodes.len() == LARGEST_REGION {
            return None;
        }
        ahead.remove(&next);
        nodes.push(next);
        ahead.extend(code[next].op.successors().filter(|node| !nodes.contains(node)));
    }
    Some(Region {
        nodes,
        join: ahead.pop_first()?,
    })
}
