//! The library `robot`, whose functions mean what ROBO's do.

use super::emitter::{Emitter, Lowered};
use super::layout::Tag;
use super::operands::Operand;
use crate::construct::{Builtin, Construct};
use crate::ir::{Expr, Op, VarKind};
use crate::language::bdi::syntax::Name;
use crate::language::primer::Role;
use crate::robot::Feature::{Beacon, Black, Clear, Obstacle, White};
use crate::robot::Side::{Front, Left, Right};
use crate::robot::{Axis, Command, Compass, Gear, Grip, Paint, Rotation, Sensor};
use crate::text::words::closest;
use crate::text::{Problem, phrase};

const COMMANDS: [(&str, Command<()>); 14] = [
    ("forward", Command::Drive(Gear::Forward, ())),
    ("backward", Command::Drive(Gear::Backward, ())),
    ("north", Command::Go(Compass::North, ())),
    ("east", Command::Go(Compass::East, ())),
    ("south", Command::Go(Compass::South, ())),
    ("west", Command::Go(Compass::West, ())),
    ("left", Command::Turn(Rotation::Left, ())),
    ("right", Command::Turn(Rotation::Right, ())),
    ("paint_white", Command::Brush(Some(Paint::White))),
    ("paint_black", Command::Brush(Some(Paint::Black))),
    ("stop_painting", Command::Brush(None)),
    ("pick_up", Command::Grip(Grip::PickUp)),
    ("put_down", Command::Grip(Grip::PutDown)),
    ("eat_up", Command::Grip(Grip::EatUp)),
];

const SENSORS: [(&str, Sensor); 18] = [
    ("front_is_clear", Sensor::Is(Front, Clear)),
    ("front_is_obstacle", Sensor::Is(Front, Obstacle)),
    ("front_is_beacon", Sensor::Is(Front, Beacon)),
    ("front_is_white", Sensor::Is(Front, White)),
    ("front_is_black", Sensor::Is(Front, Black)),
    ("left_is_clear", Sensor::Is(Left, Clear)),
    ("left_is_obstacle", Sensor::Is(Left, Obstacle)),
    ("left_is_beacon", Sensor::Is(Left, Beacon)),
    ("left_is_white", Sensor::Is(Left, White)),
    ("left_is_black", Sensor::Is(Left, Black)),
    ("right_is_clear", Sensor::Is(Right, Clear)),
    ("right_is_obstacle", Sensor::Is(Right, Obstacle)),
    ("right_is_beacon", Sensor::Is(Right, Beacon)),
    ("right_is_white", Sensor::Is(Right, White)),
    ("right_is_black", Sensor::Is(Right, Black)),
    ("x", Sensor::Position(Axis::X)),
    ("y", Sensor::Position(Axis::Y)),
    ("heading", Sensor::Position(Axis::Angle)),
];

pub(in crate::language::bdi) fn robot_functions() -> impl Iterator<Item = (&'static str, Role)> {
    let commands = COMMANDS.iter().map(|(name, _)| (*name, Role::Command));
    commands.chain(SENSORS.iter().map(|(name, _)| (*name, Role::Sensor)))
}

impl<'s> Emitter<'_, 's> {
    pub(super) fn ask_robot(&mut self, name: Name<'s>, arguments: &[Operand]) -> Lowered<Operand> {
        if let Some(&(_, sensor)) = SENSORS.iter().find(|(known, _)| *known == name) {
            if !arguments.is_empty() {
                return Err(self.wrong_count(name));
            }
            self.constructs.insert(Construct::Builtin(sensor.into()));
            let tag = if matches!(sensor, Sensor::Is(..)) {
                Tag::Truth
            } else {
                Tag::Number
            };
            return Ok(Operand::new(tag, self.hold("reading", Expr::Sense(sensor))));
        }
        let Some((_, command)) = COMMANDS.iter().find(|(known, _)| *known == name) else {
            let message = phrase!(
                "The robot has no function \"{name}\".",
                "O robô não tem uma função \"{name}\"."
            );
            let problem =
                Problem::new("unknown-command", message).suggesting(closest(name, robot_functions().map(|it| it.0)));
            return Err(self.system.source.error_at(name, problem));
        };
        let count = match (arguments, command.count()) {
            ([], _) => Expr::Const(1),
            ([count], Some(())) => self.number(count),
            _ => return Err(self.wrong_count(name)),
        };
        self.note_effect(name);
        self.constructs.insert(Construct::Builtin(Builtin::from(command)));
        let command = command.map(|()| count);
        let result = self.builder.local("result", VarKind::Temporary);
        self.builder.emit(|next| Op::Act {
            command,
            result: Some(result),
            next,
        });
        Ok(Operand::new(Tag::Number, Expr::Var(result)))
    }
}
