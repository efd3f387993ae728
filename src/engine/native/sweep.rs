//! Runs one round of a controller on every input. A round takes its readings, and lasts until it ends or reads again.

use super::machine::{Halt, Machine, Observer};
use super::snapshot::Bookmark;
use crate::engine::{READINGS, Response, Surface, SurfaceAxis, Task};
use crate::goal::Watch;
use crate::ir::{Topic, VarKind};
use crate::world::Floor;

const LONGEST_ROUND: u64 = 1_000_000;
const MOST_STEPS: u64 = 300_000_000;

struct Round {
    axes: Vec<SurfaceAxis>,
    /// How many readings have started.
    started: usize,
    is_reading: bool,
    /// The readings that are not yet kept under a name, each as its axis and its value.
    unnamed: Vec<(usize, i32)>,
}

impl Observer for Round {
    fn told(&mut self, _: &Machine<'_>, topic: &Topic, values: &[i32]) {
        match topic {
            Topic::ReadingStarts => {
                self.started += 1;
                self.is_reading = true;
            }
            Topic::Reading => {
                self.is_reading = false;
                self.unnamed.push((self.started - 1, values[0]));
            }
            Topic::ReadingKept(name) => {
                if let Some((axis, reading)) = self.unnamed.pop() {
                    self.axes[axis].name.get_or_insert_with(|| name.clone());
                    self.axes[axis].is_scaled |= reading != values[0];
                }
            }
            _ => {}
        }
    }
}

/// `None` unless the program takes so many `inputs`, one or two, and tosses no other coin, on a single map.
pub(in crate::engine) fn sweep(task: Task<'_>, inputs: usize, outputs: &[String]) -> Option<Surface> {
    if !(1..=2).contains(&inputs) || !task.world.family.is_single_map() {
        return None;
    }
    let code = &task.program.narrated().code;
    let named = |name| {
        code.vars()
            .find(|&it| code[it].kind == VarKind::Named && code[it].name == name)
    };
    let outputs: Vec<_> = outputs.iter().map(|name| named(name.as_str())).collect::<Option<_>>()?;
    let watch = Watch::deciding(task.goal, task.program, task.world);
    let mut machine = Machine::new(code, &watch, Floor::new(task.world));
    let mut round = Round {
        axes: vec![SurfaceAxis::default(); inputs],
        started: 0,
        is_reading: false,
        unnamed: Vec::new(),
    };
    while round.started == 0 {
        if machine.step(&mut round).is_err() || machine.steps >= LONGEST_ROUND {
            return None;
        }
    }
    let mut start = Bookmark::default();
    machine.mark(&mut start);

    let (mut points, mut answers, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_read_all = false;
    for point in 0..READINGS.pow(inputs as u32) {
        machine.go_back_to(&start);
        (round.started, round.is_reading) = (1, true);
        round.unnamed.clear();
        points.push(match play(&mut machine, &mut round, point) {
            None if round.started > inputs => Response::Answers,
            None if machine.steps < MOST_STEPS => Response::Unfinished,
            Some(Halt::End) if machine.meets_goal().ok()? => Response::Answers,
            Some(Halt::End) => Response::MissesGoal,
            Some(Halt::Error(kind)) => {
                let error = machine.error(kind);
                if !errors.contains(&error) {
                    errors.push(error.clone());
                }
                Response::Fails(errors.iter().position(|known| *known == error)?)
            }
            _ => return None,
        });
        has_read_all |= round.started >= inputs;
        answers.extend(outputs.iter().map(|output| machine.vars[output.index()] as i32));
    }
    (has_read_all && machine.steps < MOST_STEPS).then_some(Surface {
        axes: round.axes,
        points,
        answers,
        errors,
    })
}

/// The bits of `point` are the coins. `None` if the round reads again, or goes on too long.
fn play(machine: &mut Machine<'_>, round: &mut Round, point: usize) -> Option<Halt> {
    let (last_step, mut bits_left) = (machine.steps + LONGEST_ROUND, 8 * round.axes.len());
    while round.started <= round.axes.len() && machine.steps < last_step {
        match machine.step(round) {
            Ok(()) => {}
            Err(Halt::Toss) if round.is_reading => {
                bits_left -= 1;
                machine.toss(point >> bits_left & 1 == 1);
            }
            Err(halt) => return Some(halt),
        }
    }
    None
}
