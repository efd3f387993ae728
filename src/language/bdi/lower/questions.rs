//! Questions. The search is written at the question, and runs on the asker's frame in the turn of the one who answers.

use super::bases::{Copied, Quoted};
use super::emitter::{Emitter, Lowered};
use super::layout::{PEER, PLACE, SCALAR, STATUS, Status, Tag};
use super::matching::Unfolding;
use super::operands::Operand;
use super::shorthand::{at, equal, less};
use super::story::Part;
use crate::ir::{Bound, ErrorKind, Expr};
use crate::language::bdi::syntax::{Literal, Request};
use crate::text::{Phrase, phrase};

impl<'s> Emitter<'_, 's> {
    /// With no name before it, the question is answered within the step.
    pub(super) fn ask(&mut self, request: &Request<'s>, agent: &Expr, is_sent: bool) -> Lowered<Operand> {
        let (answer, line) = (self.temporary(), self.builder.line);
        let text = || Part::Text(request.literal().map_or("", |literal| literal.text).to_owned());
        if !is_sent {
            self.search(request, agent, &answer)?;
            self.tell(
                [
                    "asks itself about {}, and answers {}",
                    "pergunta a si mesmo sobre {} e responde {}",
                ],
                vec![text(), Part::Value(answer.clone())],
            );
            return Ok(Operand::at(answer));
        }
        self.census.asks_others = true;
        let (search, back) = (self.new_place(), self.new_place());
        let question = self.append(&self.intentions(agent));
        self.write(&question + STATUS, Status::Asked);
        self.write(&question + PEER, self.agent());
        self.write(self.layout.within(agent, self.layout.has_mail), 1);
        self.write(self.field(STATUS), Status::Waiting);
        self.write(self.field(PEER), agent);
        self.write(self.field(PLACE), search);
        self.tell(
            ["asks {} about {}", "pergunta a {} sobre {}"],
            vec![Part::Agent(agent.clone()), text()],
        );
        self.builder.jump(self.exits.step_is_over);

        self.define(search, line);
        self.search(request, &self.agent(), &answer)?;
        self.write(self.field(STATUS), Status::Answered);
        self.write(self.field(PEER), 0);
        self.write(self.field(PLACE), back);
        self.tell(
            ["answers {} to the question {}", "responde {} à pergunta {}"],
            vec![Part::Value(answer.clone()), text()],
        );
        self.builder.jump(self.exits.search_is_over);

        self.define(back, line);
        Ok(Operand::at(answer))
    }

    fn search(&mut self, request: &Request<'s>, agent: &Expr, answer: &Expr) -> Lowered {
        self.put_scalar(answer, &Operand::new(Tag::Truth, 0));
        match request {
            Request::AskOne(literal) => self.find_one(literal, agent, answer),
            Request::AskAll(literal) => self.find_all(literal, agent, answer),
            _ => self.teach(request, agent, answer),
        }
    }

    /// In a question, a variable that holds `false` is free again. Also gives, for each, whether it is free.
    pub(super) fn question(&mut self, literal: &Literal<'s>) -> Lowered<(Quoted<'s>, Vec<Expr>)> {
        let quoted = self.quoted(literal)?;
        let mut are_free = Vec::new();
        for Copied { cell, .. } in &quoted.variables {
            let is_false = Operand::scalar_at(cell).is_same_as(&Operand::new(Tag::Truth, 0));
            self.when(is_false, |this| this.write(cell, Tag::Unbound));
            are_free.push(self.hold("is_free", at(cell).negation()));
        }
        Ok((quoted, are_free))
    }

    fn find_one(&mut self, literal: &Literal<'s>, agent: &Expr, answer: &Expr) -> Lowered {
        let (Quoted { pattern, variables }, are_free) = self.question(literal)?;
        let done = self.builder.label();
        for (variable, is_free) in variables.iter().zip(&are_free) {
            self.when(is_free.clone(), |this| this.write(&variable.slot, Tag::Truth));
        }
        self.solve(&pattern, agent, &Unfolding::default(), done)?;
        for (variable, is_free) in variables.iter().zip(are_free) {
            self.when(is_free, |this| this.copy(&variable.slot, &variable.cell, SCALAR));
        }
        self.write(answer + 1, 1);
        self.builder.join(done);
        Ok(())
    }

    fn find_all(&mut self, literal: &Literal<'s>, agent: &Expr, answer: &Expr) -> Lowered {
        let (Quoted { pattern, variables }, are_free) = self.question(literal)?;
        let words = phrase!(
            "ask_all needs exactly one variable with no value, besides _",
            "ask_all precisa de exatamente uma variável sem valor, além de _"
        );
        if variables.is_empty() {
            return Err(self.mistake(
                literal.text,
                "no-free-variable",
                Phrase::new(|lang| format!("{}.", words.get(lang))),
            ));
        }
        let free = are_free.iter().fold(Expr::Const(0), |count, is_free| count + is_free);
        self.require(equal(free, 1), ErrorKind::WrongType, words);
        self.allow_lists();
        let done = self.builder.label();
        let length = at(answer + 1);
        let retry = self.solve(&pattern, agent, &Unfolding::default(), done)?;
        self.require_room(less(&length, self.builder.brief.room.of(Bound::List)), Bound::List);
        self.put_scalar(answer, &Operand::new(Tag::List, &length + 1));
        for (variable, is_free) in variables.iter().zip(are_free) {
            self.when(is_free, |this| {
                this.copy(length.clone() * SCALAR + answer, &variable.cell, SCALAR)
            });
        }
        self.builder.jump(retry);
        self.builder.current = done;
        Ok(())
    }
}
