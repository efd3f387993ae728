//! The start of a run, statement by statement, for someone who steps through it.

use super::{Ending, Event};
use crate::construct::Builtin;
use crate::text::Line;
use crate::world::Robot;

pub(crate) struct Moments<'p> {
    pub(crate) list: Vec<Moment<'p>>,
    /// The moments from this one on repeat for ever.
    pub(crate) loop_start: Option<usize>,
    /// `None` if the run was not followed to its end or round a loop.
    pub(crate) ending: Option<Ending>,
    /// Whether it has ended with the goal met.
    pub(crate) meets_goal: bool,
}

/// How things stand just after something has happened.
pub(crate) struct Moment<'p> {
    pub(crate) line: Line,
    pub(crate) happening: Happening<'p>,
    pub(crate) robot: Robot,
    /// Those that the running procedure can see, and that have been given a value.
    pub(crate) variables: Vec<Binding<'p>>,
    /// The innermost of the open calls, outermost first.
    pub(crate) calls: Vec<Invocation<'p>>,
    pub(crate) open_calls: usize,
}

pub(crate) enum Happening<'p> {
    Did(Event),
    Tested {
        condition: &'p str,
        holds: bool,
        readings: Vec<Reading>,
    },
    /// Passes count from 1.
    StartedPass(u64),
    Stored(Binding<'p>),
    Called(Invocation<'p>),
    Returned {
        from: &'p str,
        value: Option<i64>,
    },
    /// A statement that did none of these, such as a `break`.
    WentOn,
}

#[derive(Clone, Copy)]
pub(crate) struct Binding<'p> {
    pub(crate) name: &'p str,
    pub(crate) value: i64,
}

#[derive(Clone)]
pub(crate) struct Invocation<'p> {
    pub(crate) procedure: &'p str,
    pub(crate) arguments: Vec<Binding<'p>>,
}

/// What a sensor that measures gave.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Reading {
    pub(crate) sensor: Builtin,
    pub(crate) value: i64,
}
