//! From rules to the IR, once with an adversary's inputs and once with the robot's.

mod open;
mod reaction;
mod registers;
mod robot;
mod step;

pub(super) use open::open;
pub(super) use robot::robot;
