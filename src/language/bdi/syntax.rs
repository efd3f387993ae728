//! The tree of a file. Every name is a slice of the source, and so knows its place.

use crate::ir::{BinaryOp, Comparison};

pub(super) type Name<'s> = &'s str;

#[derive(Default)]
pub(super) struct File<'s> {
    /// As `import` names it.
    pub(super) stem: &'s str,
    pub(super) imports: Vec<Name<'s>>,
    pub(super) types: Vec<AgentType<'s>>,
    pub(super) libraries: Vec<Library<'s>>,
    pub(super) environments: Vec<Environment<'s>>,
}

/// A name, perhaps after that of its owner.
#[derive(Clone, Copy)]
pub(super) struct Path<'s> {
    pub(super) owner: Option<Name<'s>>,
    pub(super) name: Name<'s>,
}

#[derive(Default)]
pub(super) struct AgentType<'s> {
    pub(super) name: Name<'s>,
    pub(super) parent: Option<Path<'s>>,
    pub(super) facts: Vec<Literal<'s>>,
    pub(super) rules: Vec<Rule<'s>>,
    pub(super) objectives: Vec<Literal<'s>>,
    pub(super) plans: Vec<Plan<'s>>,
    pub(super) functions: Vec<Function<'s>>,
}

pub(super) struct Library<'s> {
    pub(super) name: Name<'s>,
    pub(super) functions: Vec<Function<'s>>,
}

pub(super) struct Environment<'s> {
    pub(super) name: Name<'s>,
    pub(super) globals: Vec<Assignment<'s>>,
    pub(super) members: Vec<Member<'s>>,
}

pub(super) struct Member<'s> {
    pub(super) kind: Path<'s>,
    pub(super) name: Option<Name<'s>>,
    pub(super) amount: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Literal<'s> {
    /// All of it.
    pub(super) text: &'s str,
    pub(super) name: Name<'s>,
    /// Outside a context, each is a constant or a name.
    pub(super) arguments: Vec<Value<'s>>,
    pub(super) annotations: Vec<Literal<'s>>,
}

pub(super) struct Rule<'s> {
    pub(super) head: Literal<'s>,
    pub(super) body: Vec<Literal<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Change {
    AddBelief,
    RemoveBelief,
    AddObjective,
    RemoveObjective,
}

#[derive(Clone)]
pub(super) struct Trigger<'s> {
    pub(super) change: Change,
    pub(super) literal: Literal<'s>,
}

pub(super) struct Plan<'s> {
    pub(super) label: Option<Name<'s>>,
    pub(super) trigger: Trigger<'s>,
    pub(super) context: Option<Value<'s>>,
    pub(super) body: Vec<Statement<'s>>,
}

pub(super) struct Function<'s> {
    pub(super) name: Name<'s>,
    pub(super) parameters: Vec<Name<'s>>,
    pub(super) body: Vec<Statement<'s>>,
}

pub(super) struct Assignment<'s> {
    pub(super) target: Name<'s>,
    pub(super) value: Value<'s>,
}

pub(super) struct Statement<'s> {
    /// Its first word.
    pub(super) start: &'s str,
    pub(super) action: Action<'s>,
}

pub(super) enum Action<'s> {
    Assign(Assignment<'s>),
    Evaluate(Value<'s>),
    If(Value<'s>, [Vec<Statement<'s>>; 2]),
    While(Value<'s>, Vec<Statement<'s>>),
    /// The target takes each item of the value.
    For(Assignment<'s>, Vec<Statement<'s>>),
    Return(Value<'s>),
    Pass,
}

#[derive(Clone)]
pub(super) enum Value<'s> {
    Number(i32),
    Real(&'s str),
    Truth(bool),
    Text(&'s str),
    Path(Path<'s>),
    List(Vec<Value<'s>>),
    Index(Box<[Value<'s>; 2]>),
    Not(Box<Value<'s>>),
    /// Also `and` and `or`.
    Binary(BinaryOp, Box<[Value<'s>; 2]>),
    /// Each comparison stands between two of the values.
    Chain(Vec<Comparison>, Vec<Value<'s>>),
    Call(Path<'s>, Vec<Value<'s>>),
    /// A call of the built-in function at this path, whose strings have been read.
    Request(Path<'s>, Box<Request<'s>>),
}

#[derive(Clone)]
pub(super) enum Request<'s> {
    Change(Trigger<'s>),
    HasObjective(Literal<'s>),
    AskOne(Literal<'s>),
    AskAll(Literal<'s>),
    AskHow(Trigger<'s>),
    /// By its place among the plans that are written in strings.
    AddPlan(usize),
    RemovePlans(Trigger<'s>),
    RemoveLabelled(Name<'s>),
}

pub(super) fn is_variable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_uppercase() || first == '_')
}

impl Change {
    pub(super) const ALL: [Self; 4] = [
        Self::AddBelief,
        Self::RemoveBelief,
        Self::AddObjective,
        Self::RemoveObjective,
    ];

    pub(super) fn sign(self) -> &'static str {
        ["+b", "-b", "+o", "-o"][self as usize]
    }

    pub(super) fn function(self) -> &'static str {
        ["add_belief", "remove_belief", "add_objective", "remove_objective"][self as usize]
    }
}

impl<'s> Literal<'s> {
    /// Its arguments, and then those of its annotations.
    pub(super) fn all_arguments(&self) -> impl Iterator<Item = &Value<'s>> {
        self.arguments
            .iter()
            .chain(self.annotations.iter().flat_map(|annotation| &annotation.arguments))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name<'s>> {
        self.all_arguments().filter_map(Value::as_name)
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.name == other.name && self.arguments.len() == other.arguments.len()
    }
}

impl<'s> Request<'s> {
    pub(super) fn literal(&self) -> Option<&Literal<'s>> {
        match self {
            Self::HasObjective(literal) | Self::AskOne(literal) | Self::AskAll(literal) => Some(literal),
            Self::Change(trigger) | Self::AskHow(trigger) | Self::RemovePlans(trigger) => Some(&trigger.literal),
            Self::AddPlan(_) | Self::RemoveLabelled(_) => None,
        }
    }

    pub(super) fn is_question(&self) -> bool {
        matches!(self, Self::AskOne(_) | Self::AskAll(_) | Self::AskHow(_))
    }
}

impl<'s> Value<'s> {
    pub(super) fn as_name(&self) -> Option<Name<'s>> {
        match self {
            Self::Path(Path { owner: None, name }) => Some(name),
            _ => None,
        }
    }

    /// Visits this value and all its parts, but for what stands in strings.
    pub(super) fn walk<'v>(&'v self, visit: &mut impl FnMut(&'v Self)) {
        visit(self);
        let parts: &[Self] = match self {
            Self::List(parts) | Self::Chain(_, parts) | Self::Call(_, parts) => parts,
            Self::Index(parts) | Self::Binary(_, parts) => &**parts,
            Self::Not(inner) => std::slice::from_ref(inner),
            _ => &[],
        };
        for part in parts {
            part.walk(visit);
        }
    }

    /// The names of the variables that it may read.
    pub(super) fn each_name(&self, mut visit: impl FnMut(Name<'s>)) {
        self.walk(&mut |part| {
            if let Self::Path(path) | Self::Call(path, _) | Self::Request(path, _) = part {
                visit(path.owner.unwrap_or(path.name));
            }
        });
    }

    pub(super) fn has_a_call(&self) -> bool {
        self.contains(|part| matches!(part, Self::Call(..) | Self::Request(..)))
    }

    pub(super) fn contains(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}

impl<'s> Statement<'s> {
    /// What its own line works out.
    pub(super) fn value(&self) -> Option<&Value<'s>> {
        match &self.action {
            Action::Assign(Assignment { value, .. })
            | Action::For(Assignment { value, .. }, _)
            | Action::Evaluate(value)
            | Action::If(value, _)
            | Action::While(value, _)
            | Action::Return(value) => Some(value),
            Action::Pass => None,
        }
    }

    pub(super) fn target(&self) -> Option<Name<'s>> {
        match &self.action {
            Action::Assign(assignment) | Action::For(assignment, _) => Some(assignment.target),
            _ => None,
        }
    }
}

/// The statements of `body`, with those inside them.
pub(super) fn flattened<'b, 's>(body: &'b [Statement<'s>]) -> Vec<&'b Statement<'s>> {
    let mut all = Vec::new();
    for statement in body {
        all.push(statement);
        match &statement.action {
            Action::If(_, branches) => all.extend(branches.iter().flat_map(|branch| flattened(branch))),
            Action::While(_, inner) | Action::For(_, inner) => all.extend(flattened(inner)),
            _ => {}
        }
    }
    all
}
