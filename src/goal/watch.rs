//! Follows a run for a goal. It keeps only what the goal asks about, and stops each count just past the largest bound
//! on it, so a goal never makes a finite problem infinite. `csp-prelude/goal.csp` does the same in CSPm.

use super::picture::paint_faults;
use super::{Atom, Formula, Goal, Place, Quantity, Word};
use crate::construct::Builtin;
use crate::ir::Query;
use crate::ir::analysis::{Asked, Output};
use crate::program::Program;
use crate::robot::{Command, Grip, Heading, MAX_INT};
use crate::world::{Cell, Effect, Floor, Mark, Robot, Undecided, World};

/// What a run has done so far: a count for each of [`Watch::counted`], then progress on each route and each output,
/// and 1 for each belief that is attested.
pub(crate) type Tally = Vec<i32>;

/// Progress on an output that the run has departed from.
const OFF_SCRIPT: i32 = -1;

/// How far past its bounds a count is followed when the aim is to say what it came to.
const EXPLANATION_MARGIN: i32 = 100_000;

#[derive(Clone, Copy)]
pub(crate) struct Counted {
    pub(crate) quantity: Quantity,
    pub(crate) cap: i32,
}

#[derive(Clone)]
pub(crate) struct Watch {
    /// The goal, with what the program's text settles worked in.
    pub(crate) formula: Formula,
    pub(crate) counted: Vec<Counted>,
    /// A visit to a place of several cells is a route with one stop.
    pub(crate) routes: Vec<Vec<Place>>,
    pub(crate) outputs: Vec<Vec<Word>>,
    pub(crate) beliefs: Vec<Query>,
    pub(crate) visited_cells: Vec<Cell>,
    pub(crate) painted_cells: Vec<Cell>,
    pub(crate) sees_all_paint: bool,
    pub(crate) sees_bumps: bool,
    beacons_at_start: i32,
}

/// A moment of a run.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub(crate) robot: &'a Robot,
    pub(crate) floor: &'a Floor<'a>,
    pub(crate) tally: &'a [i32],
}

impl Watch {
    /// Watches for nothing, and is always satisfied.
    pub(crate) fn nothing() -> Self {
        Self {
            formula: Formula::constant(true),
            counted: Vec::new(),
            routes: Vec::new(),
            outputs: Vec::new(),
            beliefs: Vec::new(),
            visited_cells: Vec::new(),
            painted_cells: Vec::new(),
            sees_all_paint: false,
            sees_bumps: false,
            beacons_at_start: 0,
        }
    }

    /// Watches as little as will decide `goal` for `program`.
    pub(crate) fn deciding(goal: Option<&Goal>, program: &Program, world: &World) -> Self {
        let settled = |atom: &Atom| {
            if let Atom::Uses(construct) = atom {
                Some(program.uses(*construct))
            } else {
                None
            }
        };
        let requirements = goal.into_iter().flat_map(|goal| &goal.requirements);
        let formula = Formula::All(
            requirements
                .map(|requirement| requirement.formula.simplified(&settled))
                .collect(),
        );
        Self::of_formula(formula.simplified(&|_| None), world)
    }

    pub(crate) fn of_formula(formula: Formula, world: &World) -> Self {
        let mut watch = Self::nothing();
        for atom in formula.atoms() {
            watch.follow(atom, 0, world);
        }
        Self { formula, ..watch }
    }

    /// Watches all that an explanation may mention, the whole floor included. For a run that is known to stop, counts
    /// are followed well past their bounds.
    pub(crate) fn explaining(goal: Option<&Goal>, program: &Program, world: &World, stops: bool) -> Self {
        let mut watch = Self {
            formula: Self::deciding(goal, program, world).formula,
            sees_all_paint: true,
            ..Self::nothing()
        };
        let formulas = goal.into_iter().flat_map(|goal| {
            goal.requirements
                .iter()
                .map(|it| &it.formula)
                .chain(&goal.hint_premises)
        });
        for atom in formulas.flat_map(Formula::atoms) {
            watch.follow(atom, if stops { EXPLANATION_MARGIN } else { 0 }, world);
        }
        watch
    }

    fn follow(&mut self, atom: &Atom, margin: i32, world: &World) {
        match atom {
            Atom::Visited(place) => match place.area.as_single_cell() {
                Some(cell) => self.visited_cells.push(cell),
                None => add_once(&mut self.routes, std::slice::from_ref(place)),
            },
            Atom::Route(places) => add_once(&mut self.routes, places),
            Atom::Said(words) => add_once(&mut self.outputs, words),
            Atom::Believes(query) => self.beliefs.push(Query::clone(query)),
            Atom::Painted(_, cell) => self.painted_cells.push(*cell),
            Atom::PaintedExactly(_) => self.sees_all_paint = true,
            Atom::Bumped => self.sees_bumps = true,
            Atom::Count(Quantity::Beacons, ..) => {
                self.beacons_at_start = world.beacons_at_start();
                self.count_up_to(Quantity::Eaten, MAX_INT);
            }
            Atom::Count(quantity, _, bound) => self.count_up_to(*quantity, bound.saturating_add(margin + 1).max(1)),
            Atom::At(_) | Atom::Facing(_) | Atom::Carrying | Atom::Beacon(_) | Atom::Uses(_) => {}
        }
    }

    fn count_up_to(&mut self, quantity: Quantity, cap: i32) {
        match self.counted.iter_mut().find(|counted| counted.quantity == quantity) {
            Some(counted) => counted.cap = counted.cap.max(cap),
            None => self.counted.push(Counted { quantity, cap }),
        }
    }

    /// Whether states need anything for this watch that they would not hold anyway.
    pub(crate) fn adds_to_states(&self) -> bool {
        self.sees_all_paint
            || self.sees_bumps
            || self.tally_len() + self.visited_cells.len() + self.painted_cells.len() > 0
    }

    pub(crate) fn output(&self) -> Output {
        if self.outputs.is_empty() {
            Output::Ignored
        } else {
            Output::Observed
        }
    }

    pub(crate) fn asked(&self) -> Asked {
        let is_note = |quantity| matches!(quantity, Quantity::Runs(command) if !command.acts_on_the_world());
        Asked {
            output: self.output(),
            robot: self.formula.atoms().iter().any(|atom| !matches!(atom, Atom::Said(_))),
            notes: self.counted.iter().any(|counted| is_note(counted.quantity)),
        }
    }

    pub(crate) fn counts(&self, quantity: Quantity) -> bool {
        self.counted.iter().any(|counted| counted.quantity == quantity)
    }

    /// A count of steps that fills, in one move, every tally that counts steps asked for.
    pub(crate) fn reach(&self) -> i32 {
        let asked = self
            .counted
            .iter()
            .filter(|counted| matches!(counted.quantity, Quantity::StepsAsked | Quantity::PaintUsed(_)));
        asked.map(|counted| counted.cap).max().unwrap_or(0)
    }

    fn tally_len(&self) -> usize {
        self.counted.len() + self.routes.len() + self.outputs.len() + self.beliefs.len()
    }

    /// Makes `floor` keep what the goal asks about, and returns the tally of a run that has not moved yet.
    pub(crate) fn start(&self, floor: &mut Floor<'_>) -> Tally {
        for mark in [Mark::White, Mark::Black] {
            for &cell in &self.painted_cells {
                floor.track(mark, cell);
            }
            if self.sees_all_paint {
                floor.track_everywhere(mark);
            }
        }
        for &cell in &self.visited_cells {
            floor.track(Mark::Visited, cell);
        }
        if self.counts(Quantity::Explored) {
            floor.track_everywhere(Mark::Visited);
        }
        let mut tally = vec![0; self.tally_len()];
        let start = floor.world.start.cell();
        self.entered(&mut tally, floor, start);
        tally
    }

    #[inline]
    pub(crate) fn entered(&self, tally: &mut [i32], floor: &mut Floor<'_>, cell: Cell) {
        if !tally.is_empty() {
            self.add(tally, |quantity| {
                (quantity == Quantity::Explored && !floor.has(Mark::Visited, cell)).into()
            });
            for (route, progress) in self.routes.iter().zip(&mut tally[self.counted.len()..]) {
                *progress += i32::from(
                    route
                        .get(*progress as usize)
                        .is_some_and(|next| next.area.contains(cell)),
                );
            }
        }
        floor.set(Mark::Visited, cell, true);
    }

    /// `robot` is as the command left it, and faced `before`.
    #[inline]
    pub(crate) fn acted(
        &self,
        tally: &mut [i32],
        command: Command<i32>,
        effect: Effect,
        before: Heading,
        robot: &Robot,
    ) {
        let brush = robot.brush;
        self.add(tally, |quantity| match (quantity, command) {
            (Quantity::Steps, _) if command.moves() => effect.value,
            (Quantity::StepsAsked, Command::Drive(_, asked) | Command::Go(_, asked)) => asked.abs(),
            (Quantity::PaintUsed(paint), Command::Drive(_, asked) | Command::Go(_, asked)) if brush == Some(paint) => {
                asked.abs()
            }
            (Quantity::PaintUsed(paint), Command::Brush(_)) => (brush == Some(paint)).into(),
            (Quantity::Eaten, Command::Grip(Grip::EatUp)) | (Quantity::PutDown, Command::Grip(Grip::PutDown)) => {
                effect.value
            }
            (Quantity::Turns, Command::Turn(..) | Command::Rotate(..)) => 1,
            (Quantity::Turns, _) => (robot.heading != before).into(),
            (Quantity::Runs(counted), _) => (counted == Builtin::from(&command)).into(),
            _ => 0,
        });
    }

    /// For a command that leaves the world alone.
    #[inline]
    pub(crate) fn ran(&self, tally: &mut [i32], command: Builtin) {
        self.add(tally, |quantity| (quantity == Quantity::Runs(command)).into());
    }

    #[inline]
    fn add(&self, tally: &mut [i32], amount: impl Fn(Quantity) -> i32) {
        for (counted, count) in self.counted.iter().zip(tally) {
            *count = count.saturating_add(amount(counted.quantity)).min(counted.cap);
        }
    }

    pub(crate) fn said(&self, tally: &mut [i32], word: impl Fn() -> Word) {
        self.ran(tally, Builtin::Say);
        for (output, progress) in self
            .outputs
            .iter()
            .zip(&mut tally[self.counted.len() + self.routes.len()..])
        {
            *progress = if output.get(*progress as usize) == Some(&word()) {
                *progress + 1
            } else {
                OFF_SCRIPT
            };
        }
    }

    pub(crate) fn attest(&self, tally: &mut [i32], query: &Query) {
        if let Some(slot) = self.slot_of(query) {
            tally[slot] = 1;
        }
    }

    fn slot_of(&self, query: &Query) -> Option<usize> {
        let place = self.beliefs.iter().position(|watched| watched == query)?;
        Some(self.tally_len() - self.beliefs.len() + place)
    }

    pub(crate) fn is_met(&self, now: Situation<'_>) -> Result<bool, Undecided> {
        self.formula.holds(&mut |atom| self.holds(atom, now))
    }

    /// For any atom that is watched. `uses` is never among them.
    pub(super) fn holds(&self, atom: &Atom, now: Situation<'_>) -> Result<bool, Undecided> {
        let Situation { robot, floor, tally } = now;
        Ok(match atom {
            Atom::At(place) => place.area.contains(robot.cell()),
            Atom::Visited(place) => match place.area.as_single_cell() {
                Some(cell) => floor.has(Mark::Visited, cell),
                None => self.progress(std::slice::from_ref(place), tally) == 1,
            },
            Atom::Route(places) => self.progress(places, tally) == places.len(),
            Atom::Facing(heading) => robot.heading == *heading,
            Atom::Carrying => robot.carrying,
            Atom::Bumped => robot.bumped,
            Atom::Beacon(place) => {
                return place
                    .area
                    .cells()
                    .map(|cell| floor.has_beacon(cell))
                    .find(|found| *found != Ok(false))
                    .unwrap_or(Ok(false));
            }
            Atom::Painted(paint, cell) => floor.has((*paint).into(), *cell),
            Atom::PaintedExactly(picture) => match paint_faults(picture, floor).next() {
                // In a family, the fault stands only once its cell is known to be no wall.
                Some(fault) => floor.is_solid(fault.cell)?,
                None => true,
            },
            Atom::Count(quantity, comparison, bound) => comparison.holds(self.count(*quantity, now), *bound),
            Atom::Said(words) => {
                let slot = self.outputs.iter().position(|output| output == words);
                slot.is_some_and(|slot| tally[self.counted.len() + self.routes.len() + slot] == words.len() as i32)
            }
            Atom::Believes(query) => self.slot_of(query).is_some_and(|slot| tally[slot] == 1),
            Atom::Uses(_) => unreachable!("what a program uses is settled before it runs"),
        })
    }

    pub(super) fn progress(&self, route: &[Place], tally: &[i32]) -> usize {
        self.routes
            .iter()
            .position(|watched| watched == route)
            .map_or(0, |slot| tally[self.counted.len() + slot] as usize)
    }

    pub(super) fn count(&self, quantity: Quantity, now: Situation<'_>) -> i32 {
        match quantity {
            Quantity::Beacons => {
                self.beacons_at_start - self.count(Quantity::Eaten, now) - i32::from(now.robot.carrying)
            }
            _ => self
                .counted
                .iter()
                .position(|counted| counted.quantity == quantity)
                .map_or(0, |slot| now.tally[slot]),
        }
    }
}

fn add_once<T: Clone + PartialEq>(lists: &mut Vec<Vec<T>>, list: &[T]) {
    if !lists.iter().any(|known| known == list) {
        lists.push(list.to_vec());
    }
}
