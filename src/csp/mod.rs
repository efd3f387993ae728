//! CSPm: writing models, and checking them.
//!
//! `check` knows CSPm and nothing of robots. It shares no code with `emit` or with the native engine's rules, which is
//! why its agreement with them means something.

pub(crate) mod check;
pub(crate) mod controller;
pub(crate) mod emit;
pub(crate) mod own_questions;
