//! Compiles IF, the loops and their kin into jumps.

use super::dictionary::{Action, Address, Condition, Instruction};
use super::mistakes;
use super::words::{ControlWord, Primitive};
use crate::text::{Problem, Span};

/// The structures that are open in a definition.
#[derive(Default)]
pub(super) struct Structures(Vec<Open>);

struct Open {
    kind: Kind,
    /// Of the jump to be filled in, or of the loop's start.
    address: Address,
    /// The word that opened it.
    span: Span,
    /// The jumps out of a DO loop.
    leaves: Vec<Address>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Forward,
    Begin,
    For,
    Do,
}

/// The code of a definition, and the word that is adding to it.
pub(super) struct Site<'a> {
    pub(super) code: &'a mut Vec<Instruction>,
    pub(super) word: &'a str,
    pub(super) span: Span,
    pub(super) is_prelude: bool,
}

impl Kind {
    fn opener(self) -> &'static str {
        match self {
            Self::Forward => "IF",
            Self::Begin => "BEGIN",
            Self::For => "FOR",
            Self::Do => "DO",
        }
    }

    fn closers(self) -> &'static str {
        match self {
            Self::Forward => "THEN",
            Self::Begin => "UNTIL, REPEAT, AGAIN",
            Self::For => "NEXT",
            Self::Do => "LOOP",
        }
    }
}

impl Site<'_> {
    fn here(&self) -> Address {
        Address(self.code.len())
    }

    pub(super) fn add(&mut self, action: Action) {
        let span = (!self.is_prelude).then_some(self.span);
        self.code.push(Instruction { action, span });
    }

    /// Until it lands, it leads past all code.
    fn jump_ahead(&mut self, condition: Condition) -> Address {
        self.add(Action::Jump(condition, Address(usize::MAX)));
        Address(self.code.len() - 1)
    }

    fn land(&mut self, jump: Address) {
        let here = self.here();
        if let Action::Jump(_, target) = &mut self.code[jump.0].action {
            *target = here;
        }
    }

    fn open(&self, kind: Kind, address: Address) -> Open {
        Open {
            kind,
            address,
            span: self.span,
            leaves: Vec::new(),
        }
    }
}

impl Structures {
    /// The word that opened the innermost one, and what would close it.
    pub(super) fn unclosed(&self) -> Option<(Span, &'static str)> {
        self.0.last().map(|open| (open.span, open.kind.closers()))
    }

    fn close(&mut self, kinds: &[Kind], site: &Site<'_>) -> Result<Open, Problem> {
        let innermost = self.0.pop_if(|open| kinds.contains(&open.kind));
        innermost.ok_or_else(|| mistakes::unopened(site.word, kinds[0].opener()))
    }

    fn open_forward(&mut self, condition: Condition, site: &mut Site<'_>) {
        let jump = site.jump_ahead(condition);
        self.0.push(site.open(Kind::Forward, jump));
    }

    fn jump_back(&mut self, kind: Kind, condition: Condition, site: &mut Site<'_>) -> Result<Open, Problem> {
        let open = self.close(&[kind], site)?;
        site.add(Action::Jump(condition, open.address));
        Ok(open)
    }

    pub(super) fn compile(&mut self, word: ControlWord, site: &mut Site<'_>) -> Result<(), Problem> {
        match word {
            ControlWord::If => self.open_forward(Condition::IsZero, site),
            ControlWord::Ahead => self.open_forward(Condition::Always, site),
            ControlWord::Else => {
                let condition = self.close(&[Kind::Forward], site)?;
                self.open_forward(Condition::Always, site);
                site.land(condition.address);
            }
            ControlWord::Then => {
                let open = self.close(&[Kind::Forward], site)?;
                site.land(open.address);
            }
            ControlWord::Begin => self.0.push(site.open(Kind::Begin, site.here())),
            ControlWord::Until => {
                self.jump_back(Kind::Begin, Condition::IsZero, site)?;
            }
            ControlWord::Again => {
                self.jump_back(Kind::Begin, Condition::Always, site)?;
            }
            ControlWord::While => {
                let start = self.close(&[Kind::Begin, Kind::For], site)?;
                self.open_forward(Condition::IsZero, site);
                self.0.push(start);
            }
            ControlWord::Repeat => {
                self.jump_back(Kind::Begin, Condition::Always, site)?;
                let exit = self.0.pop_if(|open| open.kind == Kind::Forward);
                site.land(exit.ok_or_else(|| mistakes::unopened(site.word, "WHILE"))?.address);
            }
            ControlWord::For => {
                site.add(Action::Primitive(Primitive::ToReturns(1)));
                self.0.push(site.open(Kind::For, site.here()));
            }
            ControlWord::Aft => {
                let start = self.close(&[Kind::For], site)?;
                self.0.push(Open {
                    address: site.here().next(),
                    ..start
                });
                self.open_forward(Condition::Always, site);
            }
            ControlWord::Next => {
                self.jump_back(Kind::For, Condition::Next, site)?;
            }
            ControlWord::Do | ControlWord::MaybeDo => {
                site.add(Action::Primitive(Primitive::ToReturns(2)));
                let mut leaves = Vec::new();
                if word == ControlWord::MaybeDo {
                    leaves.push(site.jump_ahead(Condition::HasNoPass));
                }
                self.0.push(Open {
                    leaves,
                    ..site.open(Kind::Do, site.here())
                });
            }
            ControlWord::Loop => self.end_do(Condition::Loop, site)?,
            ControlWord::PlusLoop => self.end_do(Condition::PlusLoop, site)?,
            ControlWord::Leave => {
                let innermost = self.0.iter_mut().rfind(|open| open.kind == Kind::Do);
                let open = innermost.ok_or_else(|| mistakes::unopened(site.word, "DO"))?;
                open.leaves.push(site.jump_ahead(Condition::Always));
            }
        }
        Ok(())
    }

    fn end_do(&mut self, condition: Condition, site: &mut Site<'_>) -> Result<(), Problem> {
        for leave in self.jump_back(Kind::Do, condition, site)?.leaves {
            site.land(leave);
        }
        site.add(Action::Primitive(Primitive::Unloop));
        Ok(())
    }
}
