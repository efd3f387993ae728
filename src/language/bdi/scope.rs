//! The locals of a plan or a function.

use super::syntax::{Function, Literal, Name, Plan, Statement, Value, flattened};
use super::system::{Home, System};
use crate::ir::BinaryOp;

pub(super) const BUILT_IN: [&str; 3] = ["print", "range", "len"];

pub(super) struct Scope<'s> {
    pub(super) home: Home,
    pub(super) locals: Vec<Name<'s>>,
    /// So many of the first are given by the caller or by the trigger.
    pub(super) parameters: usize,
}

impl<'s> Scope<'s> {
    pub(super) fn empty(home: Home) -> Self {
        Self {
            home,
            locals: Vec::new(),
            parameters: 0,
        }
    }

    pub(super) fn of_function(system: &System<'s>, home: Home, function: &Function<'s>) -> Self {
        let mut scope = Self {
            home,
            locals: function.parameters.clone(),
            parameters: function.parameters.len(),
        };
        scope.add_those_of(system, &function.body);
        scope
    }

    /// A name in lower case is a parameter of the trigger only if the plan reads it.
    pub(super) fn of_plan(system: &System<'s>, home: Home, plan: &Plan<'s>) -> Self {
        let (mut scope, mut read) = (Self::empty(home), Vec::new());
        for value in flattened(&plan.body).into_iter().filter_map(Statement::value) {
            value.each_name(|name| read.push(name));
        }
        if let Some(context) = &plan.context {
            scope.read_in_context(system, context, &mut read);
        }
        for name in plan.trigger.literal.names() {
            let is_taken =
                system.global(name).is_some() || system.agent(name).is_some() || system.library(name).is_some();
            let is_read = read.contains(&name) && !is_taken && !scope.names_a_function(system, name);
            if system.is_logic_variable(name) || is_read {
                scope.add(name);
            }
        }
        scope.parameters = scope.locals.len();
        if let Some(context) = &plan.context {
            context.each_name(|name| scope.add_if_logic_variable(system, name));
        }
        scope.add_those_of(system, &plan.body);
        scope
    }

    /// A bare argument of a query is no reading, since it may just as well be a constant.
    fn read_in_context(&self, system: &System<'s>, context: &Value<'s>, read: &mut Vec<Name<'s>>) {
        match (context, self.as_query(system, context)) {
            (Value::Binary(BinaryOp::And | BinaryOp::Or, sides), _) => {
                for side in sides.iter() {
                    self.read_in_context(system, side, read);
                }
            }
            (Value::Not(inner), _) => self.read_in_context(system, inner, read),
            (Value::Path(_), _) | (_, None) => context.each_name(|name| read.push(name)),
            (_, Some(query)) => {
                for argument in query.all_arguments().filter(|argument| argument.as_name().is_none()) {
                    argument.each_name(|name| read.push(name));
                }
            }
        }
    }

    fn add_those_of(&mut self, system: &System<'s>, body: &[Statement<'s>]) {
        for statement in flattened(body) {
            if let Some(target) = statement.target().filter(|target| system.global(target).is_none()) {
                self.add(target);
            }
            let Some(value) = statement.value() else { continue };
            value.walk(&mut |part| {
                if let Value::Request(_, request) = part {
                    for name in request.literal().into_iter().flat_map(Literal::names) {
                        self.add_if_logic_variable(system, name);
                    }
                }
            });
        }
    }

    fn add_if_logic_variable(&mut self, system: &System<'s>, name: Name<'s>) {
        if system.is_logic_variable(name) && system.global(name).is_none() && system.library(name).is_none() {
            self.add(name);
        }
    }

    fn add(&mut self, name: Name<'s>) {
        if self.slot(name).is_none() {
            self.locals.push(name);
        }
    }

    pub(super) fn slot(&self, name: &str) -> Option<usize> {
        self.locals.iter().position(|local| *local == name)
    }

    pub(super) fn global(&self, system: &System<'s>, name: &str) -> Option<usize> {
        system.global(name).filter(|_| self.slot(name).is_none())
    }

    fn names_a_function(&self, system: &System<'s>, name: &str) -> bool {
        BUILT_IN.contains(&name) || system.knows_function(self.home, name)
    }

    /// In a context, a name or a call that is no variable or function asks the agent's beliefs.
    pub(super) fn as_query(&self, system: &System<'s>, value: &Value<'s>) -> Option<Literal<'s>> {
        if let Value::Index(parts) = value {
            let mut query = self.as_query(system, &parts[0])?;
            query.annotations.push(as_literal(&parts[1])?);
            return Some(query);
        }
        let query = as_literal(value)?;
        let is_variable = self
            .slot(query.name)
            .or(system.global(query.name))
            .or(system.agent(query.name))
            .is_some();
        (!is_variable && !self.names_a_function(system, query.name)).then_some(query)
    }
}

fn as_literal<'s>(value: &Value<'s>) -> Option<Literal<'s>> {
    let (path, arguments) = match value {
        Value::Path(path) => (path, Vec::new()),
        Value::Call(path, arguments) => (path, arguments.clone()),
        _ => return None,
    };
    path.owner.is_none().then(|| Literal {
        text: path.name,
        name: path.name,
        arguments,
        annotations: Vec::new(),
    })
}
