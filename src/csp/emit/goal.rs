//! The goal, as a predicate on the memory and the constants that say what to keep for it.

use super::names::Texts;
use super::notation::{area, cell, cells, integer, map, numbered, sequence};
use super::world::definitions;
use crate::goal::{Atom, Formula, Place, PlaceName, Quantity, Watch};
use crate::ir::Query;
use crate::program::Program;
use crate::robot::Paint;
use crate::world::World;

/// Longer lists of conditions are bracketed in halves, so that no reader needs a deep stack for them.
const LONGEST_CHAIN: usize = 64;

/// What a model keeps of a run, and shows of it.
pub(super) struct Tracking<'a> {
    pub(super) programs: &'a [&'a Program],
    pub(super) watch: &'a Watch,
    pub(super) texts: &'a Texts,
    pub(super) keeps_bumps: bool,
    pub(super) keeps_output: bool,
    pub(super) shows_circles: bool,
}

impl Tracking<'_> {
    pub(super) fn constants(&self, world: &World) -> String {
        let Self { watch, texts, .. } = self;
        let caps = watch
            .counted
            .iter()
            .filter_map(|counted| Some(format!("{} => {}", counter(counted.quantity, watch)?, counted.cap)));
        let routes = watch
            .routes
            .iter()
            .map(|route| numbered(route.iter().map(|stop| area_of(stop, world))));
        let routes = if watch.routes.is_empty() || world.family.variations.places.is_empty() {
            ("ROUTES", sequence(routes))
        } else {
            (
                "noteEntry(m)",
                format!("noteRoutes({}, 0, noteVisit(here(m), m))", sequence(routes)),
            )
        };
        let outputs = watch
            .outputs
            .iter()
            .map(|output| numbered(output.iter().map(|word| texts.word(word))));
        let lines = self
            .programs
            .iter()
            .flat_map(|program| &program.code.nodes)
            .map(|node| node.line.0);
        let kept = definitions([
            ("LAST_LINE", lines.max().unwrap_or(1).to_string()),
            ("LAST_TEXT", texts.count().to_string()),
            ("CAPS", map(caps)),
            routes,
            ("OUTPUTS", sequence(outputs)),
            ("WATCHED_VISITS", cells(watch.visited_cells.iter().copied())),
            ("WATCHED_PAINT", cells(watch.painted_cells.iter().copied())),
            ("WATCHES_ALL_PAINT", watch.sees_all_paint.to_string()),
            ("SENSES_PAINT", self.senses_paint().to_string()),
            ("KEEPS_BUMPS", self.keeps_bumps.to_string()),
            ("KEEPS_OUTPUT", self.keeps_output.to_string()),
            ("SHOWS_CIRCLES", self.shows_circles.to_string()),
            ("REACH", format!("larger(LONGEST_MOVE, {})", watch.reach())),
        ]);
        let holds = formula(&watch.formula, watch, world);
        format!(
            "goalHolds :: ((| Slot => Int |)) -> Bool\ngoalHolds(m) = {holds}\n\n{kept}{}",
            self.idle_notes()
        )
    }

    fn senses_paint(&self) -> bool {
        self.programs.iter().any(|program| program.code.senses_paint())
    }

    /// Stand-ins for the prelude's functions that would keep nothing here.
    fn idle_notes(&self) -> String {
        let (watch, mut idle) = (self.watch, Vec::new());
        if watch.counted.is_empty() {
            idle.extend([
                "tally(quantity, amount, m)",
                "notePaint(amount, m)",
                "noteMove(asked, taken, m)",
            ]);
        }
        if watch.routes.is_empty() && watch.visited_cells.is_empty() && !watch.counts(Quantity::Explored) {
            idle.push("noteEntry(m)");
        }
        if watch.outputs.is_empty() && !self.keeps_output {
            idle.push("noteWord(word, m)");
        }
        if watch.painted_cells.is_empty() && !watch.sees_all_paint && !self.senses_paint() {
            idle.push("paintHere(m)");
        }
        definitions(idle.into_iter().map(|function| (function, "m".to_owned())))
    }
}

fn formula(condition: &Formula, watch: &Watch, world: &World) -> String {
    match condition {
        Formula::Atom(atom) => self::atom(atom, watch, world),
        Formula::Not(inner) => format!("not ({})", formula(inner, watch, world)),
        Formula::All(parts) => chain(parts, "and", watch, world).unwrap_or_else(|| "true".to_owned()),
        Formula::Any(parts) => chain(parts, "or", watch, world).unwrap_or_else(|| "false".to_owned()),
    }
}

fn chain(parts: &[Formula], joiner: &str, watch: &Watch, world: &World) -> Option<String> {
    if parts.len() > LONGEST_CHAIN {
        let (first, second) = parts.split_at(parts.len() / 2);
        return Some(format!(
            "({}) {joiner}\n  ({})",
            chain(first, joiner, watch, world)?,
            chain(second, joiner, watch, world)?
        ));
    }
    let written = |part: &Formula| match part {
        Formula::All(_) | Formula::Any(_) if parts.len() > 1 => format!("({})", formula(part, watch, world)),
        _ => formula(part, watch, world),
    };
    parts
        .iter()
        .map(written)
        .reduce(|all, part| format!("{all} {joiner}\n  {part}"))
}

fn atom(atom: &Atom, watch: &Watch, world: &World) -> String {
    let completed = |route: &[Place]| {
        format!(
            "get(m, Route.{}) == {}",
            watch
                .routes
                .iter()
                .position(|watched| watched == route)
                .unwrap_or_default(),
            route.len()
        )
    };
    match atom {
        Atom::At(place) => match place.area.as_single_cell() {
            Some(only) => format!("here(m) == {}", cell(only)),
            None => format!("inside(here(m), {})", area_of(place, world)),
        },
        Atom::Visited(place) => match place.area.as_single_cell() {
            Some(only) => format!("has(Visited, {}, m)", cell(only)),
            None => completed(std::slice::from_ref(place)),
        },
        Atom::Route(route) => completed(route),
        Atom::Facing(heading) => format!("get(m, Heading) == {}", heading.degrees()),
        Atom::Carrying => "get(m, Carrying) == 1".to_owned(),
        Atom::Bumped => "get(m, Bumped) == 1".to_owned(),
        Atom::Beacon(place) => format!("hasBeaconIn({}, m)", area_of(place, world)),
        Atom::Painted(paint, painted) => format!("has({paint:?}, {}, m)", cell(*painted)),
        Atom::PaintedExactly(picture) => {
            let with = |paint| {
                cells(
                    picture
                        .iter()
                        .filter(|(_, wanted)| **wanted == paint)
                        .map(|(&cell, _)| cell),
                )
            };
            format!(
                "(isDrawn(White, {}, m) and isDrawn(Black, {}, m))",
                with(Paint::White),
                with(Paint::Black)
            )
        }
        Atom::Count(quantity, comparison, bound) => {
            let count = counter(*quantity, watch).map_or_else(
                || "card(cellsWith(Beacon, m))".to_owned(),
                |name| format!("count({name}, m)"),
            );
            format!("{count} {} {}", comparison.sign("!="), integer(*bound))
        }
        Atom::Said(words) => {
            format!(
                "get(m, Output.{}) == {}",
                watch
                    .outputs
                    .iter()
                    .position(|output| output == words)
                    .unwrap_or_default(),
                words.len()
            )
        }
        Atom::Believes(query) => format!("get(m, {}) == 1", belief(query, watch).unwrap_or_default()),
        Atom::Uses(_) => unreachable!("what a program uses is settled before its model is written"),
    }
}

/// The slot that holds 1 once the belief is attested, if the goal still depends on it.
pub(super) fn belief(query: &Query, watch: &Watch) -> Option<String> {
    let place = watch.beliefs.iter().position(|watched| watched == query)?;
    Some(format!("Output.{}", watch.outputs.len() + place))
}

/// A place that varies is read from the memory.
fn area_of(place: &Place, world: &World) -> String {
    let Some(varied) = place.name.given().and_then(|name| world.family.variations.place(name)) else {
        return area(&place.area);
    };
    let margin = if matches!(place.name, PlaceName::Near(_)) {
        world.body.near
    } else {
        0
    };
    format!("pickedArea({}, {margin}, m)", varied.digit)
}

/// The name of the count in the memory. Beacons need none: they are counted on the floor.
pub(super) fn counter(quantity: Quantity, watch: &Watch) -> Option<String> {
    let name = match quantity {
        Quantity::Steps => "Steps",
        Quantity::StepsAsked => "StepsAsked",
        Quantity::PaintUsed(Paint::White) => "WhiteUsed",
        Quantity::PaintUsed(Paint::Black) => "BlackUsed",
        Quantity::Eaten => "Eaten",
        Quantity::PutDown => "PutDown",
        Quantity::Explored => "Explored",
        Quantity::Turns => "Turns",
        Quantity::Runs(_) => {
            let number = watch.counted.iter().position(|counted| counted.quantity == quantity)?;
            return Some(format!("Runs.{number}"));
        }
        Quantity::Beacons => return None,
    };
    Some(name.to_owned())
}
