//! The one form that every program takes, and what can be known of it without a map. Nothing here knows a language.

mod agents;
pub(crate) mod analysis;
mod builder;
mod calls;
mod code;
mod comparison;
mod controller;
mod error_kind;
mod expr;
mod ids;
mod op;
mod rows;
mod topic;

pub(crate) use agents::{
    Agents, Bound, HeapChange, HeapOp, LARGEST_HEAP, MOST_AGENTS, Narrator, Query, QueryArgument, Room, Turn,
};
pub(crate) use builder::{Brief, Builder, Marks};
pub(crate) use code::{Assignment, Code, Node, Numbers, Procedure, VarKind};
pub(crate) use comparison::Comparison;
pub(crate) use controller::{Controller, Input, Interface, Message, Output, Symbol};
pub use error_kind::ErrorKind;
pub(crate) use expr::{BinaryOp, CELLS, Expr, UNBOUNDED, wrapped};
pub(crate) use ids::{NodeId, ProcId, Var};
pub(crate) use op::{Call, Choice, Chosen, Emission, Head, Milestone, Op, Speech, Store, Telling};
pub(crate) use rows::{Array, Row, Table};
pub(crate) use topic::{Print, Topic};
