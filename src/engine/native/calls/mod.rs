//! Summaries of calls: what a procedure does from a state, whatever lies below it on the stack.

mod chances;
mod graph;
mod pending;

pub(super) use graph::CallGraph;
