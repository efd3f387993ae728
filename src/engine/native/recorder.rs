//! Writes down what happens in a run.

use std::sync::Arc;

use super::lap::Visited;
use super::machine::{Machine, Observer, Skip};
use crate::construct::Builtin;
use crate::engine::{Deed, Event, Gap, Holdup, Intake, Printed, Said, Scenery, Seen, Task, Touched, shortest_period};
use crate::goal::{Miss, Shortfall, Word};
use crate::ir::Topic;
use crate::robot::Command;
use crate::text::Line;
use crate::world::{Cell, Effect, Floor, Mark};

pub(super) fn scenery(floor: &Floor<'_>) -> Scenery {
    Scenery {
        beacons: floor.beacons().collect(),
        paint: floor.painted().collect(),
    }
}

pub(super) struct Recorder<'a> {
    task: Task<'a>,
    room: usize,
    pub(super) events: Vec<Event>,
    pub(super) gap: Option<Gap>,
    pub(super) loop_start: Option<usize>,
    entered: Vec<Cell>,
    pub(super) visited: Visited,
    pub(super) said: Said,
    pub(super) printed: Printed,
    /// Whether the coins are spelling a reading, which is told in their place.
    is_reading: bool,
    /// The one whose turn it is.
    agent: Option<Arc<str>>,
    pub(super) holdups: Vec<Holdup>,
    pub(super) misses: Vec<Miss>,
    pub(super) advice: Option<Shortfall>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(task: Task<'a>, room: usize) -> Self {
        Self {
            task,
            room,
            events: Vec::new(),
            gap: None,
            loop_start: None,
            entered: Vec::new(),
            visited: Visited::default(),
            said: Said::default(),
            printed: Printed::default(),
            is_reading: false,
            agent: None,
            holdups: Vec::new(),
            misses: Vec::new(),
            advice: None,
        }
    }

    pub(super) fn record(&mut self, machine: &Machine<'_>, deed: impl FnOnce() -> Deed) {
        if self.events.len() - self.loop_start.unwrap_or(0) < self.room {
            self.events.push(Event {
                line: machine.code[machine.pc].line,
                agent: self.agent.clone(),
                deed: deed(),
                robot: machine.robot,
            });
        } else {
            let gap = self.gap.get_or_insert(Gap {
                before: self.events.len(),
                events: 0,
            });
            gap.events += u64::from(gap.before == self.events.len());
        }
        if self.loop_start.is_some()
            && self.misses.is_empty()
            && self.task.allows_endless()
            && machine.meets_goal() == Ok(false)
        {
            self.judge(machine);
        }
    }

    pub(super) fn tossed(&mut self, machine: &Machine<'_>, coin: bool) {
        if !self.is_reading {
            self.record(machine, || Deed::Tossed(coin));
        }
    }

    pub(super) fn start_turn(&mut self, machine: &Machine<'_>, agent: u8) {
        self.agent = machine
            .code
            .agents
            .as_ref()
            .map(|agents| Arc::clone(&agents.names[usize::from(agent)]));
    }

    fn name_reading(&mut self, name: &str, value: i32) {
        const FARTHEST_BACK: usize = 100;
        for event in self.events.iter_mut().rev().take(FARTHEST_BACK) {
            if let Deed::Read(intake @ Intake { name: None, .. }) = &mut event.deed {
                (intake.name, intake.value) = (Some(name.to_owned()), value);
                return;
            }
        }
    }

    pub(super) fn enter_loop(&mut self, machine: &Machine<'_>) {
        self.loop_start = Some(self.events.len());
        if self.task.allows_endless() {
            self.judge(machine);
        }
    }

    /// Records the `lap` steps that the run repeats for ever from here.
    pub(super) fn record_lap(&mut self, machine: &mut Machine<'_>, lap: u64) {
        self.enter_loop(machine);
        for _ in 0..lap {
            if machine.step(self).is_err() {
                break;
            }
        }
        self.start_loop_sooner();
    }

    /// A cycle is noticed some laps after it begins. This takes those laps out of the record.
    fn start_loop_sooner(&mut self) {
        let Some(start) = self.loop_start else { return };
        let mut lap = self.events.split_off(start);
        lap.truncate(shortest_period(&lap).len());
        let was_cut = self.gap.is_some_and(|gap| gap.before == start);
        let repeats_a_lap = |phase: usize| {
            self.events
                .iter()
                .rev()
                .zip(lap[..phase].iter().rev().chain(lap.iter().rev().cycle()))
                .take_while(|(earlier, later)| earlier == later)
                .count()
        };
        // After a cut, the record may stop at any point of the lap; a whole lap that matches shows which.
        let overlap = if was_cut {
            (0..lap.len())
                .map(|phase| (phase, repeats_a_lap(phase)))
                .find(|&(_, repeated)| repeated >= lap.len())
        } else {
            Some((0, repeats_a_lap(0)))
        };
        if let Some((phase, repeated)) = overlap
            && !lap.is_empty()
            && (was_cut || self.gap.is_none())
        {
            let length = lap.len();
            lap.rotate_left(phase);
            lap.rotate_right(repeated % length);
            self.events.truncate(start - repeated);
            (self.loop_start, self.gap) = (Some(self.events.len()), None);
        }
        self.events.append(&mut lap);
    }

    pub(super) fn judge(&mut self, machine: &Machine<'_>) {
        if let Some(goal) = self.task.goal {
            (self.misses, self.advice) =
                goal.misses(self.task.program, machine.watch, machine.situation(), &self.said.words);
        }
    }
}

impl Observer for Recorder<'_> {
    fn reached(&mut self, machine: &Machine<'_>) {
        if self.loop_start.is_some() {
            self.visited.reached(machine);
        }
    }

    fn entered(&mut self, cell: Cell) {
        self.entered.push(cell);
    }

    fn acted(&mut self, machine: &Machine<'_>, command: Command<i32>, effect: Effect) {
        let Machine { robot, floor, .. } = machine;
        let mut cells = std::mem::take(&mut self.entered);
        match command {
            Command::Grip(_) => cells.push(robot.position.after_stride(robot.heading).cell()),
            Command::Brush(_) => cells.push(robot.cell()),
            _ if robot.brush.is_none() => cells.clear(),
            _ => {}
        }
        let touch = |&cell| Touched {
            cell,
            paint: floor.paint(cell),
            has_beacon: floor.has(Mark::Beacon, cell),
        };
        self.record(machine, || Deed::Acted {
            command,
            effect,
            touched: cells.iter().map(touch).collect(),
        });
        cells.clear();
        self.entered = cells;
    }

    fn said(&mut self, machine: &Machine<'_>, word: impl Fn() -> Word) {
        self.said.push(&word);
        self.record(machine, || Deed::Said(word()));
    }

    fn noted(&mut self, machine: &Machine<'_>, about: Builtin, value: Option<i32>) {
        self.record(machine, || match about {
            Builtin::Scan => {
                let sightings = machine.robot.scan(&machine.floor).unwrap_or_default().into_iter();
                let objects = &machine.floor.world.objects;
                Deed::Scanned(
                    sightings
                        .map(|it| Seen {
                            colour: objects[it.object].colour,
                            degrees: it.degrees(),
                            steps: it.steps,
                        })
                        .collect(),
                )
            }
            _ => Deed::Noted { about, value },
        });
    }

    fn told(&mut self, machine: &Machine<'_>, topic: &Topic, values: &[i32]) {
        match topic {
            Topic::Print(print) => self.printed.push(print, values),
            Topic::ReadingStarts => self.is_reading = true,
            Topic::Reading => {
                self.is_reading = false;
                self.record(machine, || {
                    Deed::Read(Intake {
                        name: None,
                        value: values[0],
                    })
                });
            }
            Topic::ReadingKept(name) if self.gap.is_none() => self.name_reading(name, values[0]),
            Topic::ReadingKept(_) => {}
            Topic::Tale(tale) => {
                if let Some(agents) = &machine.code.agents {
                    self.record(machine, || {
                        Deed::Told(Box::new(agents.narrator.tell(*tale, values, machine.heap.words())))
                    });
                }
            }
            Topic::HeldUp => {
                if let Some(agents) = &machine.code.agents {
                    self.holdups.push(Holdup {
                        agent: agents.names[values[0] as usize].to_string(),
                        line: Line(values[1] as u32),
                        needs: agents.globals[values[2] as usize].clone(),
                        holder: agents.names[values[3] as usize].to_string(),
                    });
                }
            }
        }
    }

    fn skipped(&mut self, machine: &Machine<'_>, skip: &Skip) {
        self.printed.is_cut |= !skip.is_silent;
        self.said.is_cut |= !skip.is_silent;
        self.record(machine, || Deed::Skipped(skip.laps));
    }
}
