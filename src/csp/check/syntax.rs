//! The syntax tree of the subset of CSPm.

use crate::text::Line;

#[derive(Default)]
pub(super) struct File<'s> {
    pub(super) definitions: Vec<Definition<'s>>,
    pub(super) tags: Vec<TagDeclaration<'s>>,
    pub(super) annotations: Vec<Annotation<'s>>,
    pub(super) assertions: Vec<Assertion<Term<'s>>>,
}

impl<'s> File<'s> {
    /// Each constant, and each function with all its clauses.
    pub(super) fn grouped_definitions(&self) -> Vec<&[Definition<'s>]> {
        let is_next_clause = |one: &Definition<'s>, next: &Definition<'s>| {
            one.name == next.name && one.parameters.is_some() && next.parameters.is_some()
        };
        self.definitions.chunk_by(is_next_clause).collect()
    }
}

/// `name :: Eq a => (a) -> Bool`.
#[derive(Clone)]
pub(super) struct Annotation<'s> {
    pub(super) name: &'s str,
    pub(super) line: Line,
    pub(super) constraints: Vec<Constraint<'s>>,
    pub(super) written: WrittenType<'s>,
}

#[derive(Clone)]
pub(super) struct Constraint<'s> {
    pub(super) class: Class,
    pub(super) variable: &'s str,
}

/// What can be done with the values of a type. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Any,
    /// Put in a set.
    Set,
    Eq,
    Ord,
}

#[derive(Clone)]
pub(super) enum WrittenType<'s> {
    Name(&'s str),
    Made(Shape<'s>, Vec<WrittenType<'s>>),
}

/// How a type is made from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape<'s> {
    Int,
    Bool,
    Proc,
    Event,
    Datatype(&'s str),
    Set,
    Sequence,
    Map,
    Tuple,
    /// The arguments, then the result.
    Function,
    /// What still lacks a field: that field, and what it is with it.
    Dotable,
    /// Whole values joined by dots, such as `1.2`.
    Dots,
}

/// A constant, or one clause of a function.
pub(super) struct Definition<'s> {
    pub(super) name: &'s str,
    pub(super) line: Line,
    pub(super) parameters: Option<Vec<Pattern<'s>>>,
    pub(super) body: Term<'s>,
}

/// A channel, or a constructor of a datatype.
pub(super) struct TagDeclaration<'s> {
    pub(super) name: &'s str,
    pub(super) line: Line,
    /// `None` for a channel.
    pub(super) datatype: Option<&'s str>,
    /// Whether it is the first constructor of its declaration.
    pub(super) opens_datatype: bool,
    /// The set that each field's values come from.
    pub(super) fields: Vec<Term<'s>>,
}

#[derive(Clone)]
pub(super) struct Assertion<P> {
    pub(super) line: Line,
    pub(super) is_negated: bool,
    pub(super) claim: Claim<P>,
}

#[derive(Clone)]
pub(super) enum Claim<P> {
    Refines {
        specification: P,
        model: Semantics,
        implementation: P,
    },
    DivergenceFree(P),
    DeadlockFree(P, Semantics),
    Deterministic(P, Semantics),
    HasTrace {
        process: P,
        model: Semantics,
        trace: P,
    },
}

impl<P> Claim<P> {
    pub(super) fn try_map<Q, E>(&self, mut convert: impl FnMut(&P) -> Result<Q, E>) -> Result<Claim<Q>, E> {
        Ok(match self {
            Self::Refines {
                specification,
                model,
                implementation,
            } => Claim::Refines {
                specification: convert(specification)?,
                model: *model,
                implementation: convert(implementation)?,
            },
            Self::DivergenceFree(process) => Claim::DivergenceFree(convert(process)?),
            Self::DeadlockFree(process, model) => Claim::DeadlockFree(convert(process)?, *model),
            Self::Deterministic(process, model) => Claim::Deterministic(convert(process)?, *model),
            Self::HasTrace { process, model, trace } => Claim::HasTrace {
                process: convert(process)?,
                model: *model,
                trace: convert(trace)?,
            },
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Semantics {
    Traces,
    Failures,
    FailuresDivergences,
}

#[derive(Clone)]
pub(super) enum Pattern<'s> {
    /// Binds the name, unless it is that of a constructor or a truth value, which it then matches.
    Name(&'s str),
    Anything,
    Integer(i32),
    Tuple(Vec<Pattern<'s>>),
    /// A constructor or a channel that has one field, and the pattern of that field.
    Tagged(&'s str, Box<Pattern<'s>>),
}

#[derive(Clone)]
pub(super) struct Term<'s> {
    pub(super) line: Line,
    pub(super) form: Form<'s>,
}

#[derive(Clone)]
pub(super) enum Form<'s> {
    Integer(i32),
    Name(&'s str),
    Apply(Box<Term<'s>>, Vec<Term<'s>>),
    Operation(Operation, Vec<Term<'s>>),
    /// The element, then the generators and conditions.
    Comprehension(Collection, Box<Term<'s>>, Vec<Qualifier<'s>>),
    Let(Vec<(Pattern<'s>, Term<'s>)>, Box<Term<'s>>),
    Lambda(Vec<Pattern<'s>>, Box<Term<'s>>),
    /// The event, then the process.
    Prefix(Box<[Term<'s>; 2]>),
    Input(Box<Input<'s>>),
    Sequential(Box<[Term<'s>; 2]>),
    InternalChoice(Box<[Term<'s>; 2]>),
    /// `[] x : S @ process`, or the same with `|~|`.
    Replicated(Choice, Vec<Qualifier<'s>>, Box<Term<'s>>),
}

/// A name that no model can have. After an input, it stands for the event so far.
pub(super) const EVENT_SO_FAR: &str = "?";

/// `Union`, by a name that no model can define anew.
pub(super) const UNION_OF_ALL: &str = "#Union";

/// `event?pattern:among`, and all that follows it.
#[derive(Clone)]
pub(super) struct Input<'s> {
    pub(super) event: Term<'s>,
    pub(super) pattern: Pattern<'s>,
    pub(super) among: Option<Term<'s>>,
    /// The last input takes all the fields that are left.
    pub(super) is_last: bool,
    /// A prefix or another input, of [`EVENT_SO_FAR`].
    pub(super) then: Term<'s>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Internal,
    External,
}

/// A form that binds no name and delays nothing but its own operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    If,
    And,
    Or,
    Not,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Concatenate,
    Dot,
    Tuple,
    Literal(Collection),
    Range(Collection),
    /// Keys and values in turn.
    Map,
    /// `{| channel |}`.
    Productions,
    Length,
    Guard,
    ExternalChoice,
    /// Among a set of processes, which are delayed if the choice is internal.
    ChoiceAmong(Choice),
    Hide,
    /// Hides all but the events given.
    Project,
    /// The process, then sets of pairs.
    Rename,
    /// One process, the events that they share, and the other.
    Parallel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Collection {
    Set,
    Sequence,
}

/// With a pattern, a generator; without, a condition.
#[derive(Clone)]
pub(super) struct Qualifier<'s> {
    pub(super) pattern: Option<Pattern<'s>>,
    pub(super) term: Term<'s>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Builtin {
    Member,
    Union,
    Inter,
    Diff,
    Card,
    Empty,
    Powerset,
    Seq,
    Head,
    Tail,
    Null,
    MapLookup,
    MapMember,
    MapUpdate,
    MapDelete,
    MapFromList,
    MapToList,
    Length,
    Elem,
    SetOf,
    UnionOfAll,
    Concat,
    Run,
    Chaos,
}

impl Builtin {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "member" => Self::Member,
            "union" => Self::Union,
            "inter" => Self::Inter,
            "diff" => Self::Diff,
            "card" => Self::Card,
            "empty" => Self::Empty,
            "Set" => Self::Powerset,
            "seq" => Self::Seq,
            "head" => Self::Head,
            "tail" => Self::Tail,
            "null" => Self::Null,
            "mapLookup" => Self::MapLookup,
            "mapMember" => Self::MapMember,
            "mapUpdate" => Self::MapUpdate,
            "mapDelete" => Self::MapDelete,
            "mapFromList" => Self::MapFromList,
            "mapToList" => Self::MapToList,
            "length" => Self::Length,
            "elem" => Self::Elem,
            "set" => Self::SetOf,
            "Union" | UNION_OF_ALL => Self::UnionOfAll,
            "concat" => Self::Concat,
            "RUN" => Self::Run,
            "CHAOS" => Self::Chaos,
            _ => return None,
        })
    }
}
