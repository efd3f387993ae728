//! Runs marked code a node at a time, with no shortcut, and notes each moment.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::agents::{self, Pause};
use super::machine::{Halt, Machine};
use super::recorder::Recorder;
use crate::engine::{Binding, Ending, Happening, Invocation, Limits, Loop, Moment, Moments, Reading, Script, Task};
use crate::goal::Watch;
use crate::ir::{Code, Expr, Milestone, NodeId, Op, Var, VarKind};
use crate::random::Random;
use crate::robot::Sensor;
use crate::text::Line;
use crate::world::{Floor, Robot};

const MOST_VARIABLES: usize = 24;
const MOST_CALLS: usize = 4;
/// A state of more words than this is not looked at for a repeat.
const LARGEST_STATE: usize = 400;

/// `task` has a program with all its marks, on a single map. The coins are the script's, and then the seed's.
pub(in crate::engine) fn step_through<'p>(task: Task<'p>, script: &Script, seed: u64, most: usize) -> Moments<'p> {
    let code = &task.program.code;
    let watch = Watch::explaining(task.goal, task.program, task.world, false);
    let mut machine = Machine::new(code, &watch, Floor::new(task.world));
    let mut recorder = Recorder::new(task, usize::MAX);
    let schedule = code.agents.as_ref().map(|_| first_turns(task, script, most));
    let mut turns = schedule.iter().flat_map(|it| it.turns.iter().enumerate());
    let repeats_from = schedule.as_ref().and_then(|it| Some(it.trap.as_ref()?.first_coin));
    let mut notebook = Notebook::new(code);
    let mut supply = CoinSupply {
        script,
        random: Random::seeded(seed),
        place: 0,
    };
    let mut seen = FxHashMap::default();
    let (mut ending, mut loop_start, mut lap_start) = (None, None, None);
    while ending.is_none() && notebook.moments.len() < most {
        let at = machine.pc;
        if let Op::Head { .. } = code[at].op
            && schedule.is_none()
            && let Some(state) = State::of(&machine, supply.place)
            && let Some(earlier) = seen.insert(state, notebook.moments.len())
        {
            (ending, loop_start) = (Some(Ending::Endless(Loop::default())), Some(earlier));
            break;
        }
        let happening = notebook.before(&machine);
        match machine.step(&mut recorder) {
            Ok(()) => {}
            Err(Halt::Toss) => {
                let coin = supply.toss();
                recorder.tossed(&machine, coin);
                machine.toss(coin);
            }
            Err(Halt::End) => ending = Some(Ending::End),
            Err(Halt::Error(kind)) => ending = Some(Ending::Error(machine.error(kind))),
            Err(halt @ Halt::Choice) if matches!(Pause::of(&machine, halt), Ok(Pause::Turn(_))) => {
                notebook.finish_statement(machine.robot);
                let Some((place, &agent)) = turns.next() else {
                    loop_start = lap_start;
                    ending = lap_start.map(|_| Ending::Endless(Loop::default()));
                    break;
                };
                if repeats_from == Some(place) {
                    lap_start = Some(notebook.moments.len());
                }
                recorder.start_turn(&machine, agent);
                agents::give_turn(&mut machine, agent);
            }
            Err(Halt::Undecided(_) | Halt::Choice) => break,
        }
        if ending.is_none() {
            let deed = recorder.events.pop().map(Happening::Did);
            if let Some(happening) = deed.or(happening).or_else(|| notebook.after(at, &machine)) {
                // A return is told where it leads, since one that is not written has no line.
                let place = if let Happening::Returned { .. } = happening {
                    notebook.last_call
                } else {
                    at
                };
                notebook.note(code[place].line, happening, machine.robot);
            }
        }
    }
    if ending == Some(Ending::End) {
        notebook.finish_statement(machine.robot);
    }
    Moments {
        list: notebook.moments,
        loop_start,
        meets_goal: ending == Some(Ending::End) && machine.meets_goal() == Ok(true),
        ending,
    }
}

/// A schedule of about `most` turns, at most, that starts as `script` does.
fn first_turns(task: Task<'_>, script: &Script, most: usize) -> Script {
    if script.trap.is_some() {
        return script.clone();
    }
    let most = most as u64;
    agents::complete(
        task,
        &script.turns,
        Limits::default().with(Some(1000 * most), Some(10 * most), None),
    )
    .unwrap_or_default()
}

struct CoinSupply<'s> {
    script: &'s Script,
    random: Random,
    /// Of the next coin. It goes back where the script's coins repeat.
    place: usize,
}

impl CoinSupply<'_> {
    fn toss(&mut self) -> bool {
        let coins = &self.script.coins.0;
        let coin = coins.get(self.place).copied().unwrap_or_else(|| self.random.coin());
        self.place += 1;
        if let Some(trap) = &self.script.trap
            && self.place == coins.len()
        {
            self.place = trap.first_coin;
        }
        coin
    }
}

/// All that decides how the run goes on.
#[derive(PartialEq, Eq, Hash)]
struct State {
    pc: NodeId,
    robot: Robot,
    numbers: Vec<i64>,
    floor: Vec<u64>,
    next_coin: usize,
}

impl State {
    fn of(machine: &Machine<'_>, next_coin: usize) -> Option<Self> {
        let floor = machine.floor.changes();
        (machine.vars.len() + machine.stack.len() + floor.len() <= LARGEST_STATE).then(|| Self {
            pc: machine.pc,
            robot: machine.robot,
            numbers: [&machine.vars[..], &machine.stack].concat(),
            floor: floor.to_vec(),
            next_coin,
        })
    }
}

/// Keeps its own calls and variables, since the machine forgets those that it will not need.
struct Notebook<'p> {
    code: &'p Code,
    moments: Vec<Moment<'p>>,
    globals: BTreeMap<Var, i64>,
    /// The top level comes first.
    frames: Vec<Frame<'p>>,
    readings: Vec<Reading>,
    /// The line of a statement that has started, and shown nothing yet.
    silent_statement: Option<Line>,
    /// The call that has last returned.
    last_call: NodeId,
}

#[derive(Default)]
struct Frame<'p> {
    call: Option<(NodeId, Invocation<'p>)>,
    locals: BTreeMap<Var, i64>,
    /// By the head of each loop.
    passes: FxHashMap<NodeId, u64>,
}

impl<'p> Notebook<'p> {
    fn new(code: &'p Code) -> Self {
        Self {
            code,
            moments: Vec::new(),
            globals: BTreeMap::new(),
            frames: vec![Frame::default()],
            readings: Vec::new(),
            silent_statement: None,
            last_call: NodeId::default(),
        }
    }

    fn frame(&mut self) -> &mut Frame<'p> {
        self.frames.last_mut().expect("the top level never returns")
    }

    /// What the next node will do, where that can be told only before it runs.
    fn before(&mut self, machine: &Machine<'_>) -> Option<Happening<'p>> {
        let node = &self.code[machine.pc];
        match &node.op {
            Op::Mark { milestone, next } => match milestone {
                Milestone::Statement | Milestone::Rule => {
                    self.finish_statement(machine.robot);
                    self.silent_statement = Some(node.line);
                    self.readings.clear();
                    None
                }
                Milestone::Condition { text, holds } => Some(Happening::Tested {
                    condition: text,
                    holds: *holds,
                    readings: std::mem::take(&mut self.readings),
                }),
                Milestone::Loop => {
                    self.frame().passes.remove(next);
                    None
                }
                Milestone::Pass => {
                    let passes = self.frame().passes.entry(node.enclosing_loop?).or_default();
                    *passes += 1;
                    Some(Happening::StartedPass(*passes))
                }
            },
            Op::Head { .. } if self.silent_statement != Some(node.line) => {
                self.finish_statement(machine.robot);
                None
            }
            Op::Branch { condition, .. } => {
                self.read_sensors(condition, machine);
                None
            }
            Op::Return(value) => self.returning(machine.evaluate(value).ok()?),
            _ => None,
        }
    }

    /// What the node `at` has just done.
    fn after(&mut self, at: NodeId, machine: &Machine<'_>) -> Option<Happening<'p>> {
        let code = self.code;
        let value = |variable: Var| machine.vars[variable.index()];
        match &code[at].op {
            &Op::Assign { target, .. } if code[target].kind == VarKind::Named => {
                let is_global = code[target].owner.is_none();
                let scope = if is_global {
                    &mut self.globals
                } else {
                    &mut self.frame().locals
                };
                scope.insert(target, value(target));
                Some(Happening::Stored(self.binding(target, value(target))))
            }
            Op::Call(call) => {
                let callee = &code[call.callee];
                let invocation = Invocation {
                    procedure: &callee.name,
                    arguments: callee
                        .parameters
                        .iter()
                        .map(|&it| self.binding(it, value(it)))
                        .collect(),
                };
                self.frames.push(Frame {
                    call: Some((at, invocation.clone())),
                    locals: callee.parameters.iter().map(|&it| (it, value(it))).collect(),
                    passes: FxHashMap::default(),
                });
                Some(Happening::Called(invocation))
            }
            _ => None,
        }
    }

    /// A call that had nothing left to do returns with the one that it made.
    fn returning(&mut self, value: i64) -> Option<Happening<'p>> {
        loop {
            let (at, invocation) = self.frame().call.take()?;
            let call = self.code.call_at(at)?;
            self.frames.pop();
            self.last_call = at;
            if call.next.is_some() {
                return Some(Happening::Returned {
                    from: invocation.procedure,
                    value: call.result.map(|_| value),
                });
            }
        }
    }

    fn read_sensors(&mut self, condition: &Expr, machine: &Machine<'_>) {
        condition.walk(&mut |part| {
            if let &Expr::Sense(sensor) = part
                && !matches!(sensor, Sensor::Is(..))
                && let Ok(value) = machine.evaluate(part)
            {
                let sensor = sensor.into();
                self.readings.push(Reading { sensor, value });
            }
        });
        self.readings.dedup();
    }

    fn binding(&self, variable: Var, value: i64) -> Binding<'p> {
        let name = &self.code[variable].name;
        Binding { name, value }
    }

    fn finish_statement(&mut self, robot: Robot) {
        if let Some(line) = self.silent_statement {
            self.note(line, Happening::WentOn, robot);
        }
    }

    fn note(&mut self, line: Line, happening: Happening<'p>, robot: Robot) {
        self.silent_statement = None;
        let locals = self.frames.last().into_iter().flat_map(|frame| &frame.locals);
        let variables = locals.chain(&self.globals).take(MOST_VARIABLES);
        let innermost = &self.frames[self.frames.len().saturating_sub(MOST_CALLS)..];
        self.moments.push(Moment {
            line,
            happening,
            robot,
            variables: variables
                .map(|(&variable, &value)| self.binding(variable, value))
                .collect(),
            calls: innermost
                .iter()
                .filter_map(|frame| Some(frame.call.as_ref()?.1.clone()))
                .collect(),
            open_calls: self.frames.len() - 1,
        });
    }
}
