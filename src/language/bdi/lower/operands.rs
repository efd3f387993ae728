//! Values as the code holds them, and what can be done with any of them.

use super::census::Lists;
use super::emitter::Emitter;
use super::layout::{SCALAR, Tag};
use super::shorthand::{at, at_most, equal, less};
use crate::construct::{Builtin, Construct};
use crate::ir::{ErrorKind, Expr, Op, Speech};
use crate::text::phrase;

#[derive(Clone)]
pub(super) struct Operand {
    pub(super) tag: Expr,
    pub(super) payload: Expr,
    /// Its address, if it may be a list.
    pub(super) home: Option<Expr>,
}

impl Operand {
    pub(super) fn new(tag: Tag, payload: impl Into<Expr>) -> Self {
        Self {
            tag: tag.into(),
            payload: payload.into(),
            home: None,
        }
    }

    pub(super) fn at(address: Expr) -> Self {
        Self {
            home: Some(address.clone()),
            ..Self::scalar_at(&address)
        }
    }

    pub(super) fn scalar_at(address: &Expr) -> Self {
        Self {
            tag: at(address),
            payload: at(address + 1),
            home: None,
        }
    }

    pub(super) fn is(&self, tag: Tag) -> Expr {
        equal(&self.tag, tag)
    }

    pub(super) fn is_list(&self) -> Expr {
        at_most(Tag::List, &self.tag)
    }

    /// Of a list, only its kind and its length are compared.
    pub(super) fn is_same_as(&self, other: &Self) -> Expr {
        Expr::all([equal(&self.tag, &other.tag), equal(&self.payload, &other.payload)])
    }
}

impl Emitter<'_, '_> {
    fn may_be_list(&self, value: &Operand) -> bool {
        self.census.lists != Lists::None && value.home.is_some() && value.is_list() != Expr::Const(0)
    }

    /// Into a slot or a global.
    pub(super) fn put(&mut self, address: &Expr, value: &Operand) {
        if let Some(home) = &value.home {
            return self.copy(address, home, self.layout.value);
        }
        self.put_scalar(address, value);
        if self.layout.value > SCALAR {
            self.clear(address + SCALAR, self.layout.value - SCALAR);
        }
    }

    pub(super) fn put_scalar(&mut self, address: &Expr, value: &Operand) {
        self.write(address + 1, &value.payload);
        self.write(address, &value.tag);
    }

    /// The same value, where no call or question can change it.
    pub(super) fn kept(&mut self, value: Operand) -> Operand {
        if let (Expr::Const(_), Expr::Const(_), None) = (&value.tag, &value.payload, &value.home) {
            return value;
        }
        let slot = self.temporary();
        self.put(&slot, &value);
        let kept = Operand::at(slot);
        if let Expr::Const(_) = value.tag {
            Operand { tag: value.tag, ..kept }
        } else {
            kept
        }
    }

    pub(super) fn number(&mut self, value: &Operand) -> Expr {
        let cause = phrase!(
            "a value that is no number is used as one",
            "um valor que não é número é usado como tal"
        );
        self.require(value.is(Tag::Number), ErrorKind::WrongType, cause);
        value.payload.clone()
    }

    /// Gives its length.
    pub(super) fn list(&mut self, value: &Operand) -> Expr {
        let cause = phrase!(
            "a value that is no list is used as one",
            "um valor que não é lista é usado como tal"
        );
        self.require(value.is_list(), ErrorKind::WrongType, cause);
        value.payload.clone()
    }

    /// `index` is within the list.
    pub(super) fn item(&mut self, list: &Operand, index: &Expr) -> Operand {
        let first = list.home.as_ref().map_or(Expr::Const(0), |home| home + SCALAR);
        let tag = self.variable("tag", Tag::Number);
        let payload = self.variable("item", 0);
        self.when(list.is(Tag::Range), |this| this.set(payload, at(&first) + index));
        self.when(list.is(Tag::List), |this| {
            let item = Operand::scalar_at(&(index.clone() * SCALAR + &first));
            this.set(tag, item.tag);
            this.set(payload, item.payload);
        });
        Operand {
            tag: Expr::Var(tag),
            payload: Expr::Var(payload),
            home: None,
        }
    }

    pub(super) fn are_equal(&mut self, left: &Operand, right: &Operand) -> Expr {
        if !self.may_be_list(left) || !self.may_be_list(right) {
            return left.is_same_as(right);
        }
        let verdict = self.variable("are_equal", left.is_same_as(right));
        self.when(Expr::all([left.is_list(), right.is_list()]), |this| {
            this.set(verdict, equal(&left.payload, &right.payload));
            // A difference cuts the count to 0.
            this.each(&(Expr::Var(verdict) * &left.payload), |this, index| {
                let same = this.item(left, &index).is_same_as(&this.item(right, &index));
                this.set(verdict, same);
            });
        });
        Expr::Var(verdict)
    }

    /// A list is said item by item.
    pub(super) fn say(&mut self, value: &Operand) {
        self.constructs.insert(Construct::Builtin(Builtin::Say));
        if !self.may_be_list(value) {
            return self.say_scalar(value);
        }
        self.when(value.is_list().negation(), |this| this.say_scalar(value));
        self.when(value.is_list(), |this| {
            this.each(&value.payload, |this, index| {
                let item = this.item(value, &index);
                this.say_scalar(&item);
            });
        });
    }

    fn say_scalar(&mut self, value: &Operand) {
        let cause = phrase!("a function is printed", "uma função é impressa");
        self.require(less(&value.tag, Tag::Function), ErrorKind::WrongType, cause);
        let [no, yes] = ["false", "true"].map(|word| self.symbol(word));
        let speeches = [
            (Tag::Number, Speech::Number(value.payload.clone())),
            (
                Tag::Truth,
                Speech::OneOf(value.payload.clone() * (yes - no) + no, self.words.clone()),
            ),
            (Tag::Text, Speech::OneOf(value.payload.clone(), self.words.clone())),
        ];
        for (tag, speech) in speeches {
            self.when(value.is(tag), |this| this.builder.emit(|next| Op::Say { speech, next }));
        }
    }
}
