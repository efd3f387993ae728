//! A program with one counter that walks up and down without bound.
//!
//! Far from 0, no comparison tells the counter's values apart. So there the run is a finite chain of *phases*, each a
//! state less its counter, whose edges add to it. `phases` says where that chain takes the counter in the long run.
//! `near` lists the states that are not so far out.

mod near;
mod phases;

pub(super) use near::Near;
