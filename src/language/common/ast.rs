//! The syntax tree of ROBO and GoDonnie. A node's span is the word or sign that heads it.

use crate::construct::Builtin;
use crate::ir::Comparison;
use crate::text::words::{joined, shortened};
use crate::text::{Diagnostic, Source, Span};

#[derive(Debug)]
pub(crate) struct Script {
    pub(crate) body: Block,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) type Block = Vec<Statement>;

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) span: Span,
    pub(crate) kind: StatementKind,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    /// A command, a call or a sensor, whose value is not kept.
    Do(Expr),
    Assign(Name, Expr),
    Declare(Name, Option<Expr>),
    Speak(String),
    If {
        branches: Vec<Branch>,
        otherwise: Option<Block>,
    },
    Repeat {
        count: Option<Expr>,
        body: Block,
    },
    While {
        condition: Expr,
        body: Block,
    },
    For {
        start: Box<Statement>,
        condition: Expr,
        step: Box<Statement>,
        body: Block,
    },
    Break,
    End,
    Return(Option<Expr>),
    Procedure(Procedure),
}

/// An `if`, or one of the `else if`s that follow it.
#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) span: Span,
    pub(crate) condition: Expr,
    pub(crate) body: Block,
}

#[derive(Debug)]
pub(crate) struct Procedure {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    pub(crate) body: Block,
}

/// A name that the pupil chose.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) span: Span,
    pub(crate) written: String,
    /// Equal for all spellings that the language takes as one name.
    pub(crate) key: String,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) span: Span,
    pub(crate) kind: ExprKind,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Number(i32),
    Variable(Name),
    Call(Name, Vec<Expr>),
    Builtin(Builtin, Option<Box<Expr>>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Compare(Comparison),
    And,
    Or,
}

impl Operator {
    /// Higher binds tighter.
    pub(crate) fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Compare(_) => 3,
            Self::Add | Self::Subtract => 4,
            Self::Multiply | Self::Divide => 5,
        }
    }

    /// Its sign, given how the notation at hand writes "not equal".
    pub(crate) fn sign(self, not_equal: &'static str) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Compare(comparison) => comparison.sign(not_equal),
            Self::And => "and",
            Self::Or => "or",
        }
    }
}

impl Statement {
    /// The blocks and header statements directly inside this one, in the order of the text.
    pub(crate) fn blocks(&self) -> Vec<&[Statement]> {
        match &self.kind {
            StatementKind::If { branches, otherwise } => branches
                .iter()
                .map(|branch| branch.body.as_slice())
                .chain(otherwise.as_deref())
                .collect(),
            StatementKind::Repeat { body, .. } | StatementKind::While { body, .. } => vec![body],
            StatementKind::For { start, step, body, .. } => {
                vec![std::slice::from_ref(start), std::slice::from_ref(step), body]
            }
            StatementKind::Procedure(procedure) => vec![&procedure.body],
            _ => Vec::new(),
        }
    }

    /// The expressions that belong to this statement itself.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let (single, branches): (_, &[Branch]) = match &self.kind {
            StatementKind::Do(value) | StatementKind::Assign(_, value) => (Some(value), &[]),
            StatementKind::While { condition, .. } | StatementKind::For { condition, .. } => (Some(condition), &[]),
            StatementKind::Declare(_, value)
            | StatementKind::Return(value)
            | StatementKind::Repeat { count: value, .. } => (value.as_ref(), &[]),
            StatementKind::If { branches, .. } => (None, branches),
            _ => (None, &[]),
        };
        single
            .into_iter()
            .chain(branches.iter().map(|branch| &branch.condition))
    }
}

/// Visits every statement in `block`, outer ones first, without entering the procedures defined there.
pub(crate) fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        if !matches!(statement.kind, StatementKind::Procedure(_)) {
            for inner in statement.blocks() {
                walk(inner, visit);
            }
        }
    }
}

impl Expr {
    /// Visits this expression and all its parts.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Variable(_) | ExprKind::Builtin(_, None) => {}
            ExprKind::Call(_, arguments) => {
                for argument in arguments {
                    argument.walk(visit);
                }
            }
            ExprKind::Builtin(_, Some(inner)) | ExprKind::Negate(inner) | ExprKind::Not(inner) => inner.walk(visit),
            ExprKind::Binary(_, left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
        }
    }

    /// On one line. No node holds a bracket, so those at either end are put back.
    pub(crate) fn as_written(&self, source: &Source) -> String {
        let mut whole = self.span;
        self.walk(&mut |part| {
            (whole.start, whole.end) = (whole.start.min(part.span.start), whole.end.max(part.span.end));
        });
        let text = joined(source.slice(whole).split_whitespace(), " ");
        let (mut unopened, mut unclosed) = (0, 0);
        for character in text.chars() {
            match character {
                '(' => unclosed += 1,
                ')' if unclosed > 0 => unclosed -= 1,
                ')' => unopened += 1,
                _ => {}
            }
        }
        shortened(&("(".repeat(unopened) + &text + &")".repeat(unclosed)), 80)
    }

    pub(crate) fn contains(&self, test: impl Fn(&ExprKind) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(&part.kind));
        found
    }
}
