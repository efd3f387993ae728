//! A controller that drives the robot. An instant is a reaction to the sensors, one to the clock, and then the motors.

use std::collections::BTreeSet;

use super::registers::{Registers, equals};
use super::step::{Stepper, Surroundings};
use crate::construct::{Builtin, Construct, Control};
use crate::ir::{Builder, Code, Comparison, ErrorKind, Expr, Op, Var};
use crate::language::Compiled;
use crate::language::rs::design::{Design, FieldId, Occasion, SignalId, Term};
use crate::language::rs::flow::Flow;
use crate::language::rs::syntax::Kind;
use crate::robot::{Bearing, Command, Feature, Gear, Rotation, Sensor, Side};
use crate::text::words::closest;
use crate::text::{Diagnostic, Problem, Source, phrase};

const SENSORS: [&str; 2] = ["sIV", "sense"];
const CLOCK: &str = "tick";
const ENDS: [&str; 2] = ["fim", "finish"];

struct Motor {
    names: [&'static str; 2],
    settings: [Setting; 3],
}

struct Setting {
    names: [&'static str; 2],
    command: Option<Command<i32>>,
}

/// In the order in which they work.
const MOTORS: [Motor; 2] = [
    Motor {
        names: ["virar", "turn"],
        settings: [
            Setting {
                names: ["esq", "left"],
                command: Some(Command::Turn(Rotation::Left, 1)),
            },
            Setting {
                names: ["dir", "right"],
                command: Some(Command::Turn(Rotation::Right, 1)),
            },
            Setting {
                names: ["desl", "straight"],
                command: None,
            },
        ],
    },
    Motor {
        names: ["andar", "move"],
        settings: [
            Setting {
                names: ["frente", "forward"],
                command: Some(Command::Drive(Gear::Forward, 1)),
            },
            Setting {
                names: ["tras", "back"],
                command: Some(Command::Drive(Gear::Backward, 1)),
            },
            Setting {
                names: ["parado", "stop"],
                command: None,
            },
        ],
    },
];

fn readings() -> [Expr; 6] {
    let ahead = || Expr::Sense(Sensor::Is(Side::Front, Feature::Obstacle));
    let blocked = |bearing| Expr::Sense(Sensor::Blocked(bearing));
    let beacon = |side| Expr::Sense(Sensor::BeaconInSight(side));
    [
        Expr::any([ahead(), blocked(Bearing::FrontLeft)]),
        Expr::any([ahead(), blocked(Bearing::FrontRight)]),
        blocked(Bearing::Back),
        Expr::any([Side::Front, Side::Left, Side::Right].map(beacon)),
        beacon(Side::Front),
        beacon(Side::Right),
    ]
}

pub(in crate::language::rs) fn robot(
    design: &Design<'_>,
    flow: &Flow,
    source: &Source,
    builder: Builder,
) -> Result<Compiled, Diagnostic> {
    let input = |names: &[&str], fields| {
        design
            .of_kind(Kind::Input)
            .find(|&id| names.contains(&design[id].name) && design[id].fields.len() == fields)
    };
    let sensors = input(&SENSORS, readings().len());
    let clock = input(&[CLOCK], 0);
    let stepper = Stepper {
        registers: Registers::new(design, builder),
        flow,
        surroundings: Surroundings::Robot(
            design
                .of_kind(Kind::Output)
                .filter(|&id| is_obeyed(design, id))
                .collect(),
        ),
    };
    let code = stepper.react_for_ever(source, |stepper, top| {
        let awaits_clock = stepper.registers.scratch("awaits_tick");
        if let (Some(clock), Some(_)) = (clock, sensors) {
            let otherwise = stepper.registers.builder.label();
            stepper.registers.builder.unless(Expr::Var(awaits_clock), otherwise);
            stepper.registers.builder.assign(awaits_clock, Expr::Const(0));
            stepper.step(Occasion::Input(clock));
            stepper.registers.builder.jump(top);
            stepper.registers.builder.join(otherwise);
        }
        stepper.drive();
        if let Some(sensors) = sensors {
            stepper.sense(sensors);
            stepper.registers.builder.assign(awaits_clock, Expr::Const(1));
        }
        if let Some(first) = sensors.or(clock) {
            stepper.step(Occasion::Input(first));
        }
    })?;
    let mut warnings = misfits(design, source, [sensors, clock]);
    warnings.extend(misspelt_variables(design, source));
    Ok(Compiled {
        constructs: constructs(design, &code),
        warnings,
        code,
    })
}

/// An output is known by what follows its last underscore.
fn role<'d>(design: &Design<'d>, output: SignalId) -> &'d str {
    design[output].name.rsplit('_').next().unwrap_or_default()
}

fn drives(design: &Design<'_>, output: SignalId, motor: &Motor) -> bool {
    motor.names.contains(&role(design, output)) && design[output].fields.len() == 1
}

fn ends_the_run(design: &Design<'_>, output: SignalId) -> bool {
    ENDS.contains(&role(design, output))
}

fn is_obeyed(design: &Design<'_>, output: SignalId) -> bool {
    ends_the_run(design, output) || MOTORS.iter().any(|motor| drives(design, output, motor))
}

/// Warns of each signal that has one of the robot's names, and is not connected to it.
fn misfits(design: &Design<'_>, source: &Source, sent: [Option<SignalId>; 2]) -> Vec<Diagnostic> {
    let warn =
        |id: SignalId, message| source.warning(source.span_of(design[id].name), Problem::new("wrong-fields", message));
    let mut warnings = Vec::new();
    for id in design.of_kind(Kind::Input).filter(|&id| !sent.contains(&Some(id))) {
        if SENSORS.contains(&design[id].name) {
            warnings.push(warn(id, phrase!(
                "On a map this is never sent. The sensors send one signal, with six fields: E, D, T, S, D1 and D2.",
                "Em um mapa isto nunca é enviado. Os sensores enviam um só sinal, com seis campos: E, D, T, S, D1 e D2."
            )));
        } else if design[id].name == CLOCK {
            warnings.push(warn(
                id,
                phrase!(
                    "On a map this is never sent. The clock's signal has no field.",
                    "Em um mapa isto nunca é enviado. O sinal do relógio não tem campos."
                ),
            ));
        }
    }
    for id in design.of_kind(Kind::Output).filter(|&id| !is_obeyed(design, id)) {
        if MOTORS.iter().any(|motor| motor.names.contains(&role(design, id))) {
            warnings.push(warn(
                id,
                phrase!(
                    "On a map this moves nothing. A motor's signal has one field.",
                    "Em um mapa isto não move nada. O sinal de um motor tem um só campo."
                ),
            ));
        }
    }
    warnings
}

/// Any lower-case name is a constant, so a slip in a variable's name is no error.
fn misspelt_variables(design: &Design<'_>, source: &Source) -> Vec<Diagnostic> {
    let warn = |name: &&str| {
        let meant = closest(name, design.of_kind(Kind::Variable).map(|id| design[id].name))?;
        let message = phrase!(
            "\"{name}\" is no variable of this module, so it is taken as a constant.",
            "\"{name}\" não é variável deste módulo, por isso vale como constante."
        );
        Some(source.warning(
            source.span_of(name),
            Problem::new("constant-like-a-variable", message).suggesting(Some(meant)),
        ))
    };
    design.symbols.iter().filter_map(warn).collect()
}

impl Stepper<'_> {
    /// Only what some rule reads, so that a family is split no further than it need be.
    fn sense(&mut self, signal: SignalId) {
        for (place, reading) in readings().into_iter().enumerate() {
            let mut is_read = false;
            for rule in &self.registers.design.rules {
                rule.each_term(&mut |term| is_read |= *term == Term::Field(FieldId { signal, place }));
            }
            if is_read {
                let field = self.registers.input_field(place);
                self.registers.builder.assign(field, reading);
            }
        }
    }

    fn drive(&mut self) {
        let design = self.registers.design;
        let orders = MOTORS.each_ref().map(|motor| self.registers.scratch(motor.names[1]));
        let ends = self.registers.scratch("ends");
        for variable in orders.into_iter().chain([ends]) {
            self.registers.builder.assign(variable, Expr::Const(0));
        }
        self.end_instant(|stepper, id, values| {
            if ends_the_run(design, id) {
                stepper.registers.builder.assign(ends, Expr::Const(1));
            }
            for (motor, order) in MOTORS.iter().zip(orders).filter(|(motor, _)| drives(design, id, motor)) {
                stepper.set_motor(motor, order, id, &values[0]);
            }
        });
        for (motor, order) in MOTORS.iter().zip(orders) {
            let Some(first) = design.of_kind(Kind::Output).find(|&id| drives(design, id, motor)) else {
                continue;
            };
            self.registers.builder.line = design.line_that_writes(first);
            for (setting, number) in motor.settings.iter().zip(1..) {
                if let Some(command) = setting.command
                    && !self.codes_of(setting).is_empty()
                {
                    let command = command.map(|&count| Expr::Const(count));
                    self.registers.when(equals(order, number), |registers| {
                        registers.builder.start_statement(registers.builder.line);
                        registers.builder.emit(|next| Op::Act {
                            command,
                            result: None,
                            next,
                        });
                    });
                }
            }
        }
        if let Some(first) = design.of_kind(Kind::Output).find(|&id| ends_the_run(design, id)) {
            self.registers.builder.line = design.line_that_writes(first);
            self.registers
                .when(Expr::Var(ends), |registers| registers.builder.emit(|_| Op::End));
        }
        self.use_line_of_inputs();
    }

    /// `order` holds the number of a setting, from 1.
    fn set_motor(&mut self, motor: &Motor, order: Var, output: SignalId, value: &Expr) {
        let after = self.registers.builder.label();
        if self.flow.may_be_symbol(FieldId {
            signal: output,
            place: 0,
        }) {
            for (setting, number) in motor.settings.iter().zip(1..) {
                let is_code = |code| Expr::compare(Comparison::Equal, value.clone(), Expr::Const(code));
                self.registers.when(
                    Expr::any(self.codes_of(setting).into_iter().map(is_code)),
                    |registers| {
                        registers.fail_if(
                            Expr::all([Expr::Var(order), equals(order, number).negation()]),
                            ErrorKind::Clash,
                            Some(output),
                        );
                        registers.builder.assign(order, Expr::Const(number));
                        registers.builder.jump(after);
                    },
                );
            }
        }
        self.registers
            .fail_if(Expr::Const(1), ErrorKind::UnknownMove, Some(output));
        self.registers.builder.join(after);
    }

    fn codes_of(&self, setting: &Setting) -> Vec<i32> {
        let symbols = self.registers.design.symbols.iter().zip(&self.flow.codes);
        symbols
            .filter(|(name, _)| setting.names.contains(name))
            .map(|(_, &code)| code)
            .collect()
    }
}

fn constructs(design: &Design<'_>, code: &Code) -> BTreeSet<Construct> {
    let mut constructs: BTreeSet<_> = code.commands().map(Builtin::from).map(Construct::Builtin).collect();
    if code.tosses() {
        constructs.insert(Construct::Builtin(Builtin::FlipCoin));
    }
    for expr in code.nodes.iter().flat_map(|node| node.op.expressions()) {
        expr.walk(&mut |part| {
            if let Expr::Sense(sensor) = part {
                constructs.insert(Construct::Builtin(Builtin::from(*sensor)));
            }
        });
    }
    if design.rules.iter().any(|rule| rule.written.is_case) {
        constructs.insert(Construct::Control(Control::If));
    }
    if design.of_kind(Kind::Variable).next().is_some() {
        constructs.insert(Construct::Control(Control::Variable));
    }
    constructs
}
