//! Writes a program, a map and a goal as one sequential CSPm model.

mod agents;
mod commands;
mod expression;
mod goal;
mod library;
mod names;
mod notation;
mod processes;
mod program;
mod questions;
mod signals;
mod storage;
mod world;

use std::fmt::Write;

pub(crate) use questions::{Comparing, Question};

use crate::goal::{Goal, Watch, for_goal};
use crate::ir::analysis::{Finite, Output};
use crate::ir::{Controller, ErrorKind, Op};
use crate::program::Program;
use crate::text::words::joined;
use crate::world::World;
use goal::Tracking;
use library::Library;
use names::Texts;
use notation::comment;
use program::{LineEvents, ProgramWriter};
use signals::Channels;

const PRELUDE: [&str; 6] = [
    include_str!("../../../csp-prelude/memory.csp"),
    include_str!("../../../csp-prelude/arithmetic.csp"),
    include_str!("../../../csp-prelude/floor.csp"),
    include_str!("../../../csp-prelude/sensors.csp"),
    include_str!("../../../csp-prelude/commands.csp"),
    include_str!("../../../csp-prelude/goal.csp"),
];
const CONTROLLER: &str = include_str!("../../../csp-prelude/controller.csp");
const FAMILY: &str = include_str!("../../../csp-prelude/family.csp");
const VARIATION: &str = include_str!("../../../csp-prelude/variation.csp");
const COMPASS: &str = include_str!("../../../csp-prelude/compass.csp");
const UNGUARDED: &str = include_str!("../../../csp-prelude/unguarded.csp");
const ENDING: &str = include_str!("../../../csp-prelude/ending.csp");
const OUTCOME: &str = include_str!("../../../csp-prelude/outcome.csp");
const OBSERVE_OUTPUT: &str = include_str!("../../../csp-prelude/observe-output.csp");
const OBSERVE_POSITION: &str = include_str!("../../../csp-prelude/observe-position.csp");

/// So that one file of questions can name a line, however short the program is.
const LEAST_LAST_LINE: usize = 999;

const MAP_TITLE: &str = "The map";
const GOAL_TITLE: &str = "The goal, and what is kept of a run";
const OBSERVED_TITLE: &str = "What is observed";
const VARIATION_TITLE: &str = "What varies";
const PRELUDE_TITLE: &str = "The prelude: the rules of the robot";

pub(crate) struct Model {
    pub(crate) text: String,
    /// Its assertions, if it is about one program.
    pub(crate) questions: Vec<Question>,
    /// For each of its programs, whether a counter is dropped or capped, so that its overflow is not in the model.
    pub(crate) leaves_out_counters: Vec<bool>,
}

/// The events that carry values, which a model has only on request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Observed {
    pub(crate) output: bool,
    pub(crate) position: bool,
}

/// What a model needs for questions other than ours.
pub(crate) struct Opening<'a> {
    pub(crate) observed: Observed,
    /// The definitions by these names are kept.
    pub(crate) names: Vec<&'a str>,
}

pub(crate) fn model(program: &Program, world: &World, goal: Option<&Goal>) -> Model {
    open_model(program, world, goal, None)
}

/// With an `opening`, `program` must have its statements marked.
pub(crate) fn open_model(
    program: &Program,
    world: &World,
    goal: Option<&Goal>,
    opening: Option<&Opening<'_>>,
) -> Model {
    let program = &*for_goal(program, goal);
    let observed = opening.map(|it| it.observed).unwrap_or_default();
    let (watch, agents) = (Watch::deciding(goal, program, world), program.code.agents.as_ref());
    let finite = match (agents, observed.output) {
        (Some(_), _) => Finite::exact(&program.code),
        (None, true) => Finite::of(&program.code, Output::Observed),
        (None, false) => Finite::of(&program.code, watch.output()),
    };
    let texts = Texts::of([&finite.code]);
    let judges_endless = goal.is_some_and(|goal| goal.allows_endless);
    let questions = Question::all_for(goal, &program.code);

    let mut text = header(&[program], world, goal);
    let lines = if opening.is_some() || agents.is_some() {
        LineEvents::AtMarks
    } else {
        LineEvents::EveryStep
    };
    let body = ProgramWriter::new(program, &finite, &texts, &watch, "", judges_endless).write(lines);
    if let Some(agents) = agents {
        section(
            &mut text,
            "The agents",
            &agents::declarations(agents, &program.code, &texts, opening.is_some()),
        );
    }
    section(&mut text, "The program", &(texts.listing() + &body));
    section(
        &mut text,
        "The questions",
        &questions::about_one(&questions, &program.code),
    );
    let tracking = Tracking {
        programs: &[program],
        watch: &watch,
        texts: &texts,
        // Remembering a bump costs nothing where there is only one run, and lets its end be compared in full.
        keeps_bumps: watch.sees_bumps || !program.code.has_several_runs(),
        keeps_output: false,
        shows_circles: opening.is_some(),
    };
    add_definitions(&mut text, world, goal, &tracking, ENDING, opening);
    Model {
        text,
        questions,
        leaves_out_counters: vec![finite.leaves_out_counters()],
    }
}

/// A name that a controller gives, and the one that stands in for it in its model.
pub(super) struct StandIn {
    pub(super) name: String,
    pub(super) wanted: String,
}

/// For its inputs, then its outputs, and then its constants.
pub(super) fn stand_ins(Controller { interface, .. }: &Controller) -> Vec<StandIn> {
    let stand_in = |name, wanted: &String| StandIn {
        name,
        wanted: if wanted.is_ascii() && !wanted.starts_with('_') {
            wanted.clone()
        } else {
            format!("x_{}", names::ascii(wanted))
        },
    };
    let inputs = interface
        .inputs
        .iter()
        .enumerate()
        .map(|(place, it)| stand_in(signals::input(place), &it.name));
    let outputs = interface
        .outputs
        .iter()
        .enumerate()
        .map(|(place, it)| stand_in(signals::output(place), &it.name));
    let symbols = interface
        .symbols
        .iter()
        .enumerate()
        .map(|(place, it)| stand_in(signals::symbol(place), &it.name));
    inputs.chain(outputs).chain(symbols).collect()
}

/// With stand-ins for its names. The prelude's definitions by the `kept` names are kept.
pub(super) fn controller_model(program: &Program, controller: &Controller, kept: &[&str]) -> Model {
    let (finite, watch) = (Finite::if_excused(&controller.code, Output::Observed), Watch::nothing());
    let (texts, channels) = (Texts::of([]), Channels::of(&controller.interface, &finite.code));
    let mut writer = ProgramWriter::new(program, &finite, &texts, &watch, "", false);
    writer.channels = Some(&channels);

    let mut text = heading_of(&[program]);
    section(&mut text, "The signals", &channels.declarations());
    section(&mut text, "The program", &writer.write(LineEvents::AtMarks));
    section(&mut text, "The questions", &questions::about_a_controller());
    let last_line = format!("LAST_LINE = {}\n", last_line(program));
    let errors = errors(|kind| ErrorKind::OF_CONTROLLERS.contains(&kind));
    let mut library = Library::default();
    for part in [CONTROLLER, &errors, &last_line]
        .into_iter()
        .chain(PRELUDE.into_iter().take(2))
    {
        library.add(PRELUDE_TITLE, part);
    }
    library.take(library::names(&text).chain(kept.iter().copied()).chain(["line"]));
    section(&mut text, "The prelude", &library.text(PRELUDE_TITLE));
    Model {
        text,
        questions: questions::OF_A_CONTROLLER.to_vec(),
        leaves_out_counters: vec![finite.leaves_out_counters()],
    }
}

/// The datatype of the errors that every model has, and of the others that are needed.
fn errors(is_needed: impl Fn(ErrorKind) -> bool) -> String {
    let (usual, others) = ErrorKind::ALL.split_at(3);
    let kinds = usual.iter().chain(others.iter().filter(|&&kind| is_needed(kind)));
    format!(
        "datatype Error = {}\n",
        joined(kinds.map(|kind| kind.name_in_models()), " | ")
    )
}

fn last_line(program: &Program) -> usize {
    program.source().text().lines().count().max(LEAST_LAST_LINE)
}

/// A model whose first two assertions say that each program does all that the other does.
pub(crate) fn comparison(programs: [&Program; 2], world: &World, goal: Option<&Goal>, comparing: Comparing) -> Model {
    let by_outcome = comparing == Comparing::Outcomes;
    let output = if by_outcome { Output::Observed } else { Output::Ignored };
    let finites = programs.map(|program| Finite::of(&program.code, output));
    let texts = Texts::of(finites.iter().map(|finite| &finite.code));
    let mut watch = Watch::nothing();
    watch.sees_all_paint = by_outcome;

    let mut text = header(&programs, world, None) + &texts.listing();
    for ((program, finite), name) in programs.iter().zip(&finites).zip(["A", "B"]) {
        let body = ProgramWriter::new(program, finite, &texts, &watch, &format!("{name}_"), false)
            .write(LineEvents::EveryStep);
        section(&mut text, &format!("Program {name}"), &body);
    }
    section(
        &mut text,
        "The questions",
        &questions::about_two(comparing, programs.map(|program| &program.code)),
    );
    let tracking = Tracking {
        programs: &programs,
        watch: &watch,
        texts: &texts,
        keeps_bumps: false,
        keeps_output: by_outcome,
        shows_circles: !by_outcome,
    };
    add_definitions(&mut text, world, goal, &tracking, OUTCOME, None);
    Model {
        text,
        questions: Vec::new(),
        leaves_out_counters: finites.iter().map(Finite::leaves_out_counters).collect(),
    }
}

fn heading_of(programs: &[&Program]) -> String {
    let mut header = comment("A sequential CSPm model, written by robo2csp.");
    for program in programs {
        header += &comment(&format!(
            "Program: {} ({})",
            program.source().name(),
            program.language().name()
        ));
    }
    header
}

fn header(programs: &[&Program], world: &World, goal: Option<&Goal>) -> String {
    let mut header = heading_of(programs);
    header += &comment(&format!("Map:     {}", world.name()));
    if let Some(goal) = goal {
        header += &comment(&format!("Goal:    {}", goal.name()));
    }
    header
}

/// Adds all that `text` needs of the map, the goal and the prelude.
fn add_definitions(
    text: &mut String,
    world: &World,
    goal: Option<&Goal>,
    tracking: &Tracking<'_>,
    ending: &str,
    opening: Option<&Opening<'_>>,
) {
    let observed = opening.map(|opening| opening.observed).unwrap_or_default();
    let map = world::constants(world, goal, observed.position);
    let kept = tracking.constants(world);
    let last_line = last_line(tracking.programs[0]);
    let open = format!("channel pass\nLAST_LINE = {last_line}\n");
    let errors = errors(|wanted| {
        let mut nodes = tracking.programs.iter().flat_map(|program| &program.code.nodes);
        nodes.any(|node| matches!(node.op, Op::Fail { kind, .. } if kind == wanted))
    });
    let mut library = Library::default();
    library.add(MAP_TITLE, &map);
    if world.body.guards.is_empty() && world.body.start_clearance == 0 {
        library.add(MAP_TITLE, UNGUARDED);
        // Further questions may turn the robot any way.
        if opening.is_none()
            && world.start.heading.compass().is_some()
            && tracking
                .programs
                .iter()
                .all(|program| program.code.keeps_to_right_angles())
        {
            library.add(MAP_TITLE, COMPASS);
        }
    }
    if opening.is_some() {
        library.add(GOAL_TITLE, &open);
    }
    library.add(GOAL_TITLE, &kept);
    if observed.output {
        library.add(OBSERVED_TITLE, OBSERVE_OUTPUT);
    }
    if observed.position {
        library.add(OBSERVED_TITLE, OBSERVE_POSITION);
    }
    if !world.family.variations.is_empty() {
        library.add(VARIATION_TITLE, VARIATION);
    }
    library.add(PRELUDE_TITLE, &errors);
    for part in PRELUDE {
        library.add(PRELUDE_TITLE, part);
    }
    if !world.family.is_single_map() {
        library.add(PRELUDE_TITLE, FAMILY);
    }
    library.add(PRELUDE_TITLE, ending);
    library.take_channels();
    library.take(library::names(text).chain(opening.iter().flat_map(|opening| opening.names.iter().copied())));

    section(text, MAP_TITLE, &(world::picture(world) + &library.text(MAP_TITLE)));
    for title in [GOAL_TITLE, OBSERVED_TITLE, VARIATION_TITLE, PRELUDE_TITLE] {
        section(text, title, &library.text(title));
    }
}

pub(crate) fn heading(title: &str) -> String {
    format!("\n{}\n-- {title}\n", "-".repeat(100))
}

fn section(text: &mut String, title: &str, body: &str) {
    if !body.is_empty() {
        let _ = write!(text, "{}{body}", heading(title));
    }
}
