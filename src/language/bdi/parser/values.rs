//! Expressions, with Python's precedence.

use super::cursor::{Parsed, Parser};
use crate::ir::{BinaryOp, Comparison};
use crate::language::bdi::lexer::Kind;
use crate::language::bdi::syntax::Value;
use crate::text::{Problem, phrase};

const COMPARISONS: [Comparison; 6] = [
    Comparison::Equal,
    Comparison::NotEqual,
    Comparison::Less,
    Comparison::AtMost,
    Comparison::Greater,
    Comparison::AtLeast,
];

impl<'s> Parser<'_, 's> {
    pub(super) fn value(&mut self) -> Parsed<Value<'s>> {
        self.joined(&[("or", BinaryOp::Or)], |parser| {
            parser.joined(&[("and", BinaryOp::And)], Self::negation)
        })
    }

    fn joined(&mut self, signs: &[(&str, BinaryOp)], part: fn(&mut Self) -> Parsed<Value<'s>>) -> Parsed<Value<'s>> {
        let outer = self.depth;
        let mut whole = part(self)?;
        while let Some(&(_, op)) = signs.iter().find(|(sign, _)| self.accept(sign)) {
            self.deepen()?;
            whole = Value::Binary(op, Box::new([whole, part(self)?]));
        }
        self.depth = outer;
        Ok(whole)
    }

    fn negation(&mut self) -> Parsed<Value<'s>> {
        if self.accept("not") {
            return Ok(Value::Not(Box::new(self.nested(Self::negation)?)));
        }
        let (mut comparisons, mut values) = (Vec::new(), vec![self.sum()?]);
        while let Some(comparison) = COMPARISONS.into_iter().find(|it| self.accept(it.sign("!="))) {
            comparisons.push(comparison);
            values.push(if self.ahead(0) == "not" {
                self.nested(Self::negation)?
            } else {
                self.sum()?
            });
        }
        Ok(if comparisons.is_empty() {
            values.remove(0)
        } else {
            Value::Chain(comparisons, values)
        })
    }

    fn sum(&mut self) -> Parsed<Value<'s>> {
        self.joined(&[("+", BinaryOp::Add), ("-", BinaryOp::Subtract)], |parser| {
            let signs = [
                ("*", BinaryOp::Multiply),
                ("/", BinaryOp::FloorDivide),
                ("%", BinaryOp::Modulo),
            ];
            parser.joined(&signs, Self::signed)
        })
    }

    fn signed(&mut self) -> Parsed<Value<'s>> {
        if !self.accept("-") {
            return self.nested(Self::indexed);
        }
        Ok(match self.nested(Self::signed)? {
            Value::Number(number) => Value::Number(-number),
            other => Value::Binary(BinaryOp::Subtract, Box::new([Value::Number(0), other])),
        })
    }

    /// In a context, the same brackets hold a query's annotations, so they may have several.
    fn indexed(&mut self) -> Parsed<Value<'s>> {
        let mut whole = self.primary()?;
        while self.accept("[") {
            loop {
                self.deepen()?;
                whole = Value::Index(Box::new([whole, self.value()?]));
                if !self.accept(",") {
                    break;
                }
            }
            self.expect("]")?;
        }
        Ok(whole)
    }

    fn primary(&mut self) -> Parsed<Value<'s>> {
        if let Some(constant) = self.constant()? {
            return Ok(constant);
        }
        if self.accept("[") {
            return self.listed("]", Self::value).map(Value::List);
        }
        if self.accept("(") {
            let inner = self.value()?;
            self.expect(")")?;
            return Ok(inner);
        }
        if self.tokens.front().is_none_or(|token| token.kind != Kind::Word) {
            return Err(self.expected(phrase!("a value", "um valor")));
        }
        let path = self.path()?;
        if !self.accept("(") {
            return Ok(Value::Path(path));
        }
        match self.request(path.name)? {
            Some(request) => Ok(Value::Request(path, Box::new(request))),
            None => Ok(Value::Call(path, self.listed(")", Self::value)?)),
        }
    }

    pub(super) fn constant(&mut self) -> Parsed<Option<Value<'s>>> {
        if let Some(digits) = self.take(Kind::Number) {
            let most = i32::MAX;
            let message = phrase!("This number is larger than {most}.", "Este número é maior que {most}.");
            let too_large = |_| self.source.error_at(digits, Problem::new("number-too-large", message));
            return digits
                .parse()
                .map(|number| Some(Value::Number(number)))
                .map_err(too_large);
        }
        for (word, truth) in [("true", true), ("True", true), ("false", false), ("False", false)] {
            if self.accept(word) {
                return Ok(Some(Value::Truth(truth)));
            }
        }
        Ok(self
            .take(Kind::Real)
            .map(Value::Real)
            .or_else(|| self.take(Kind::Text).map(Value::Text)))
    }
}
