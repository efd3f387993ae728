//! Runs a program once, as written, and records what happens.

use super::lap::{Visited, sample_loop};
use super::machine::{Machine, Observer};
use super::runner::{Runner, Stop};
use crate::engine::{
    Coins, Deed, Ending, Event, Gap, LimitKind, Limits, Loop, Said, Scenery, Seen, Task, Tosses, Touched, Trace,
    shortest_period,
};
use crate::goal::{Miss, Shortfall, Watch, Word};
use crate::program::NodeId;
use crate::random::Random;
use crate::robot::Command;
use crate::syntax::Builtin;
use crate::world::{Cell, Effect, Floor, Mark};

/// A seeded run is given up after so many tosses.
const MOST_TOSSES: usize = 2_000_000;

/// `task` must be on a single map. `stops` says that the run is known not to be endless.
pub(in crate::engine) fn replay(
    task: Task<'_>,
    tosses: &Tosses<'_>,
    most_events: usize,
    limits: Limits,
    stops: bool,
) -> Trace {
    let watch = Watch::explaining(task.goal, task.program, task.world, stops);
    let mut machine = Machine::new(&task.program.code, &watch, Floor::new(task.world));
    let mut runner = Runner::new(limits, stops);
    let mut recorder = Recorder::new(task, most_events);
    let (script, mut random) = match *tosses {
        Tosses::Scripted(script) => (Some(script), None),
        Tosses::Seeded(seed) => (None, Some(Random::seeded(seed))),
    };
    let trap = script.and_then(|script| script.trap.as_ref());
    let mut coins = Vec::new();
    let ending = loop {
        match runner.run(&mut machine, &mut recorder).unwrap_or(Stop::Paused) {
            Stop::Toss
                if coins.len() == MOST_TOSSES && script.is_none()
                    || machine.effort() > limits.steps.saturating_mul(2) =>
            {
                break Ending::Limit(limits.reached(LimitKind::Steps));
            }
            Stop::Toss => {
                if trap.is_some_and(|trap| trap.first_coin == coins.len()) {
                    recorder.enter_loop(&machine);
                }
                let scripted = script.and_then(|script| script.coins.0.get(coins.len()).copied());
                let Some(coin) = scripted.or_else(|| random.as_mut().map(Random::coin)) else {
                    break trap.map_or(Ending::OutOfCoins, |trap| Ending::Endless(trap.repeats.clone()));
                };
                recorder.record(&machine, || Deed::Tossed(coin));
                coins.push(coin);
                machine.toss(coin);
            }
            Stop::End => {
                recorder.judge(&machine);
                break Ending::End;
            }
            Stop::Error(kind) => break Ending::Error(machine.error(kind)),
            Stop::Endless { lap, growing } => {
                recorder.enter_loop(&machine);
                (0..lap).try_for_each(|_| machine.step(&mut recorder)).unwrap_or_default();
                recorder.start_loop_sooner();
                let growing = growing.map(|variable| machine.code[variable].name.clone());
                break Ending::Endless(Loop { growing, ..Loop::through(machine.code, &recorder.visited.0) });
            }
            Stop::Trapped => {
                recorder.enter_loop(&machine);
                break Ending::Endless(sample_loop(&mut machine.clone()));
            }
            Stop::Limit(kind) => break Ending::Limit(limits.reached(kind)),
            Stop::Paused => break Ending::OutOfCoins,
        }
    };
    let Recorder { events, gap, loop_start, said, misses, advice, .. } = recorder;
    let floor = scenery(&machine.floor);
    Trace { events, gap, loop_start, ending, coins: Coins(coins), robot: machine.robot, said, misses, advice, floor }
}

pub(super) fn scenery(floor: &Floor<'_>) -> Scenery {
    Scenery { beacons: floor.beacons().collect(), paint: floor.painted().collect() }
}

struct Recorder<'a> {
    task: Task<'a>,
    room: usize,
    events: Vec<Event>,
    gap: Option<Gap>,
    loop_start: Option<usize>,
    entered: Vec<Cell>,
    visited: Visited,
    said: Said,
    misses: Vec<Miss>,
    advice: Option<Shortfall>,
}

impl<'a> Recorder<'a> {
    fn new(task: Task<'a>, room: usize) -> Self {
        Self {
            task,
            room,
            events: Vec::new(),
            gap: None,
            loop_start: None,
            entered: Vec::new(),
            visited: Visited::default(),
            said: Said::default(),
            misses: Vec::new(),
            advice: None,
        }
    }

    fn record(&mut self, machine: &Machine<'_>, deed: impl FnOnce() -> Deed) {
        if self.events.len() - self.loop_start.unwrap_or(0) < self.room {
            self.events.push(Event { line: machine.code[machine.pc].line, deed: deed(), robot: machine.robot });
        } else {
            let gap = self.gap.get_or_insert(Gap { before: self.events.len(), events: 0 });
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

    fn enter_loop(&mut self, machine: &Machine<'_>) {
        self.loop_start = Some(self.events.len());
        if self.task.allows_endless() {
            self.judge(machine);
        }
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
        let mut phases = 0..if was_cut { lap.len() } else { 1 };
        if let Some((phase, repeated)) = phases.find_map(|phase| {
            Some((phase, repeats_a_lap(phase))).filter(|&(_, repeated)| !was_cut || repeated >= lap.len())
        }) && !lap.is_empty()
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

    fn judge(&mut self, machine: &Machine<'_>) {
        if let Some(goal) = self.task.goal {
            (self.misses, self.advice) =
                goal.misses(self.task.program, machine.watch, machine.situation(), &self.said.words);
        }
    }
}

impl Observer for Recorder<'_> {
    fn reached(&mut self, node: NodeId) {
        if self.loop_start.is_some() {
            self.visited.reached(node);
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
        let touch = |&cell| Touched { cell, paint: floor.paint(cell), has_beacon: floor.has(Mark::Beacon, cell) };
        self.record(machine, || Deed::Acted { command, effect, touched: cells.iter().map(touch).collect() });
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
                        .map(|it| Seen { colour: objects[it.object].colour, degrees: it.degrees(), steps: it.steps })
                        .collect(),
                )
            }
            _ => Deed::Noted { about, value },
        });
    }

    fn skipped(&mut self, machine: &Machine<'_>, passes: u64, is_silent: bool) {
        self.said.is_cut |= !is_silent;
        self.record(machine, || Deed::Skipped(passes));
    }
}
