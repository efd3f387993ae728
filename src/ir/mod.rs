//! The one form that every program takes, and what can be known of it without a map. Nothing here knows a language.

pub(crate) mod analysis;
mod builder;
mod calls;
mod code;
mod comparison;
mod controller;
mod expr;
mod ids;

pub(crate) use builder::{Builder, Marks};
pub use code::ErrorKind;
pub(crate) use code::{
    Assignment, Call, Choice, Chosen, Code, Emission, Head, Milestone, Node, Op, Procedure, Speech, VarKind,
};
pub(crate) use comparison::Comparison;
pub(crate) use controller::{Controller, Input, Interface, Message, Output, Symbol};
pub(crate) use expr::{BinaryOp, Expr, UNBOUNDED};
pub(crate) use ids::{NodeId, ProcId, Var};
