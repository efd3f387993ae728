//! The teacher's pages. Every handler here takes a [`Teacher`](super::caller::Teacher).

pub(super) mod backup;
pub(super) mod class_view;
pub(super) mod downloads;
pub(super) mod exercises;
pub(super) mod hand_ins;
pub(super) mod pupils;
mod standings;
