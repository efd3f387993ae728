//! The robot's commands, in the prelude's words.

use crate::ir::Expr;
use crate::robot::{Command, Compass, Gear, Grip, Paint, Rotation};

/// The prelude's process for `command`, up to its memory.
pub(super) fn opening_of(command: &Command<Expr>, count: &str) -> String {
    match command {
        Command::Drive(Gear::Forward, _) => format!("FORWARD({count}, "),
        Command::Drive(Gear::Backward, _) => format!("BACKWARD({count}, "),
        Command::Go(point, _) => format!("GO({}, {count}, ", point_name(*point)),
        Command::Turn(Rotation::Right, _) => format!("RIGHT({count}, "),
        Command::Turn(Rotation::Left, _) => format!("LEFT({count}, "),
        Command::Rotate(Rotation::Right, _) => format!("TURN({count}, "),
        Command::Rotate(Rotation::Left, _) => format!("TURN((-{count}), "),
        Command::Brush(brush) => format!("BRUSH({}, ", brush_name(*brush)),
        Command::Grip(Grip::PickUp) => "PICK_UP(".to_owned(),
        Command::Grip(Grip::PutDown) => "PUT_DOWN(".to_owned(),
        Command::Grip(Grip::EatUp) => "EAT_UP(".to_owned(),
    }
}

/// What `command` will return, from the memory before it.
pub(super) fn result_of(command: &Command<Expr>, count: &str) -> String {
    match command {
        Command::Drive(Gear::Forward, _) => format!("stepsTaken({count}, get(m, Heading), m)"),
        Command::Drive(Gear::Backward, _) => format!("stepsTaken((-{count}), get(m, Heading), m)"),
        Command::Go(point, _) => format!("stepsTaken({count}, {}, m)", point_name(*point)),
        Command::Turn(..) | Command::Rotate(..) => count.to_owned(),
        Command::Brush(brush) => format!("int(get(m, Brush) != {})", brush_name(*brush)),
        Command::Grip(grip) => format!("int(can{grip:?}(m))"),
    }
}

pub(super) fn point_name(point: Compass) -> String {
    format!("{point:?}").to_uppercase()
}

fn brush_name(brush: Option<Paint>) -> &'static str {
    match brush {
        Some(Paint::White) => "WHITE_BRUSH",
        Some(Paint::Black) => "BLACK_BRUSH",
        None => "NO_BRUSH",
    }
}
