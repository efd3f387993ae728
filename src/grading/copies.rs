//! Finds programs that are the same but for layout, comments and names. It only points; no grade depends on it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashMap;

use crate::ir::{BinaryOp, Code, Expr, NodeId, Op, Row, Speech, Var, VarKind};
use crate::text::Source;

/// Commands, tests, sensors, sums and uses of a variable. Anyone might write a program with fewer.
const FEWEST_PARTS: usize = 8;
/// The same, in characters other than spaces, for a text that does not compile.
const FEWEST_CHARACTERS: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(u64);

/// The places in the class of students who handed in one program.
pub(crate) type Copies = Vec<usize>;

pub(super) fn among(fingerprints: impl Iterator<Item = Option<Fingerprint>>, programs: usize) -> Vec<Copies> {
    let mut groups = FxHashMap::<_, Copies>::default();
    for (place, fingerprint) in fingerprints.enumerate() {
        if let Some(fingerprint) = fingerprint {
            groups.entry(fingerprint).or_default().push(place);
        }
    }
    let is_the_usual_answer = |size: usize| size > 10 || (size >= 5 && size * 4 > programs);
    let mut copies: Vec<_> = groups
        .into_values()
        .filter(|it| it.len() > 1 && !is_the_usual_answer(it.len()))
        .collect();
    copies.sort();
    copies
}

impl Fingerprint {
    pub(super) fn of_text(source: &Source) -> Option<Self> {
        let text: String = source.text().split_whitespace().collect();
        let mut hasher = DefaultHasher::new();
        text.to_lowercase().hash(&mut hasher);
        (text.len() >= FEWEST_CHARACTERS).then(|| Self(hasher.finish()))
    }

    /// Numbers the nodes and the variables in the order that a walk from the start meets them.
    pub(super) fn of_code(code: &Code) -> Option<Self> {
        let mut walk = Walk {
            code,
            hasher: DefaultHasher::new(),
            nodes: Vec::new(),
            node_numbers: vec![None; code.nodes.len()],
            variable_numbers: FxHashMap::default(),
            parts: 0,
        };
        walk.node(code.start());
        let mut done = 0;
        while let Some(&node) = walk.nodes.get(done) {
            walk.op(&code[node].op);
            done += 1;
        }
        (walk.parts >= FEWEST_PARTS).then(|| Self(walk.hasher.finish()))
    }
}

struct Walk<'c> {
    code: &'c Code,
    hasher: DefaultHasher,
    nodes: Vec<NodeId>,
    node_numbers: Vec<Option<usize>>,
    variable_numbers: FxHashMap<Var, usize>,
    parts: usize,
}

impl Walk<'_> {
    fn op(&mut self, op: &Op) {
        discriminant(op).hash(&mut self.hasher);
        match op {
            Op::Act { command, .. } => command.map(|_| ()).hash(&mut self.hasher),
            Op::Say {
                speech: Speech::Text(text),
                ..
            } => text.hash(&mut self.hasher),
            Op::Note { about, .. } => about.hash(&mut self.hasher),
            Op::Call(call) => {
                self.node(self.code[call.callee].entry);
                for &parameter in &self.code[call.callee].parameters {
                    self.variable(parameter);
                }
            }
            _ => {}
        }
        self.parts += usize::from(matches!(
            op,
            Op::Act { .. } | Op::Say { .. } | Op::Note { .. } | Op::Call(_) | Op::Branch { .. } | Op::Toss { .. }
        ));
        for expr in op.expressions() {
            self.expr(expr);
        }
        if let Some(target) = op.target() {
            self.variable(target);
        }
        for next in op.successors() {
            self.node(next);
        }
    }

    /// Returns whether it has a part that the pupil wrote.
    fn expr(&mut self, expr: &Expr) -> bool {
        discriminant(expr).hash(&mut self.hasher);
        match expr {
            Expr::Const(value) => value.hash(&mut self.hasher),
            Expr::Reach => {}
            Expr::Var(variable) => return self.variable(*variable),
            Expr::Not(inner) | Expr::Wrap(inner) => return self.expr(inner),
            Expr::Element(element) => {
                if let Row::Table(table) = &element.row {
                    table.entries.hash(&mut self.hasher);
                }
                return self.expr(&element.index);
            }
            Expr::Sense(sensor) => {
                sensor.hash(&mut self.hasher);
                self.parts += 1;
                return true;
            }
            Expr::Binary(op, sides) => {
                op.hash(&mut self.hasher);
                let is_written = self.expr(&sides[0]) | self.expr(&sides[1]);
                let is_sum = matches!(
                    op,
                    BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide
                );
                self.parts += usize::from(is_written && is_sum);
                return is_written;
            }
        }
        false
    }

    /// Returns whether the pupil named it.
    fn variable(&mut self, variable: Var) -> bool {
        let next = self.variable_numbers.len();
        self.variable_numbers
            .entry(variable)
            .or_insert(next)
            .hash(&mut self.hasher);
        let is_named = self.code[variable].kind == VarKind::Named;
        self.parts += usize::from(is_named);
        is_named
    }

    fn node(&mut self, node: NodeId) {
        let number = self.node_numbers[node.index()].get_or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len()
        });
        number.hash(&mut self.hasher);
    }
}
