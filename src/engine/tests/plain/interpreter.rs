//! Runs the syntax tree in small steps. A state is the list of what is left to do, with the values and the world.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use crate::construct::Builtin;
use crate::engine::Task;
use crate::goal::{Situation, Watch, Word};
use crate::ir::ErrorKind;
use crate::language::Language;
use crate::language::common::ast::{
    self, Branch, Expr, ExprKind, Name, Operator, Procedure, Script, Statement, StatementKind,
};
use crate::robot::{Command, Feature, Sensor};
use crate::scale::scale;
use crate::text::{Line, Span};
use crate::world::{Floor, Mark, Robot};

/// As good as no bound, and safe to multiply.
const HUGE: i128 = 1 << 62;

/// A part of the tree, told from others by where it lies.
struct At<'a, T: ?Sized>(&'a T);

impl<T: ?Sized> Clone for At<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for At<'_, T> {}

impl<T: ?Sized> PartialEq for At<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T: ?Sized> Eq for At<'_, T> {}

impl<T: ?Sized> Hash for At<'_, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job<'a> {
    Run(At<'a, [Statement]>),
    /// The statement's value has been worked out.
    Finish(At<'a, Statement>),
    Evaluate(At<'a, Expr>),
    /// The expression's parts have been worked out.
    Apply(At<'a, Expr>),
    Try {
        statement: At<'a, Statement>,
        branch: usize,
    },
    Choose {
        statement: At<'a, Statement>,
        branch: usize,
    },
    /// Stands below all the jobs of a loop. `passes` are those left if its count is fixed, and those made if not.
    Loop {
        statement: At<'a, Statement>,
        passes: i128,
    },
    /// The loop's condition or count has been worked out.
    Test,
    /// Stands below all the jobs of a call.
    Called {
        caller_line: Line,
    },
    Forget(&'a str),
}

type Variables<'a> = BTreeMap<&'a str, i128>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State<'a> {
    jobs: Vec<Job<'a>>,
    values: Vec<i128>,
    /// The top level's, then those of each open call.
    scopes: Vec<Variables<'a>>,
    line: Line,
    robot: Robot,
    floor: Vec<u64>,
    tally: Vec<i32>,
}

impl State<'_> {
    pub(super) fn depth(&self) -> usize {
        self.scopes.len()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::engine::tests) struct Fault {
    pub(in crate::engine::tests) kind: ErrorKind,
    pub(in crate::engine::tests) line: Line,
}

/// Why a stretch ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pause {
    Toss,
    /// A loop starts a pass, or a call starts. `level` is its place in the list of jobs.
    Pass {
        level: usize,
        is_counted: bool,
        loop_line: Option<Line>,
    },
    End {
        meets_goal: bool,
    },
    Error(Fault),
}

/// What happens from one pause to the next.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) pause: Pause,
    /// Every loop or call at this level or above has been left.
    pub(super) left_from: usize,
    /// The line of the first overflow.
    pub(super) overflow: Option<Line>,
    /// Whether the goal fails at its start or after any command in it.
    pub(super) lapses: bool,
}

pub(super) struct Interpreter<'a> {
    task: Task<'a>,
    language: Language,
    procedures: Vec<&'a Procedure>,
    watch: Watch,
    floor: Floor<'a>,
    pub(super) state: State<'a>,
    stretch: Stretch,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(task: Task<'a>, script: &'a Script) -> Self {
        let mut procedures = Vec::new();
        ast::walk(&script.body, &mut |statement| {
            if let StatementKind::Procedure(procedure) = &statement.kind {
                procedures.push(procedure);
            }
        });
        let (watch, mut floor) = (
            Watch::deciding(task.goal, task.program, task.world),
            Floor::new(task.world),
        );
        floor.track_everywhere(Mark::White);
        floor.track_everywhere(Mark::Black);
        let state = State {
            jobs: vec![Job::Run(At(&script.body))],
            values: Vec::new(),
            scopes: vec![Variables::new()],
            line: Line(1),
            robot: task.world.start,
            tally: watch.start(&mut floor),
            floor: floor.changes().to_vec(),
        };
        let stretch = Stretch {
            pause: Pause::Toss,
            left_from: 0,
            overflow: None,
            lapses: false,
        };
        Self {
            task,
            language: task.program.language(),
            procedures,
            watch,
            floor,
            state,
            stretch,
        }
    }

    /// Runs on from `state`, which takes `coin` if it stands at a toss.
    pub(super) fn run(&mut self, coin: Option<bool>) -> Stretch {
        self.floor.restore(self.state.floor.iter().copied());
        self.state.values.extend(coin.map(i128::from));
        self.stretch = Stretch {
            pause: Pause::Toss,
            left_from: usize::MAX,
            overflow: None,
            lapses: !self.meets_goal(),
        };
        let pause = loop {
            if let Err(pause) = self.step() {
                break pause;
            }
        };
        self.state.floor = self.floor.changes().to_vec();
        self.state.robot.bumped &= self.watch.sees_bumps;
        Stretch { pause, ..self.stretch }
    }

    fn step(&mut self) -> Result<(), Pause> {
        let Some(job) = self.state.jobs.pop() else {
            return Err(self.end());
        };
        match job {
            Job::Run(At([])) => {}
            Job::Run(At([first, rest @ ..])) => {
                if !rest.is_empty() {
                    self.plan([Job::Run(At(rest))]);
                }
                self.start(first)?;
            }
            Job::Finish(At(statement)) => self.finish(statement)?,
            Job::Evaluate(At(expr)) => self.evaluate(expr)?,
            Job::Apply(At(expr)) => self.apply(expr)?,
            Job::Try { statement, branch } => match branches(statement.0).get(branch) {
                Some(Branch { span, condition, .. }) => {
                    self.go_to(*span);
                    self.plan([Job::Evaluate(At(condition)), Job::Choose { statement, branch }]);
                }
                None => {
                    if let StatementKind::If {
                        otherwise: Some(block), ..
                    } = &statement.0.kind
                    {
                        self.plan([Job::Run(At(block))]);
                    }
                }
            },
            Job::Choose { statement, branch } if self.pop() == 0 => {
                self.plan([Job::Try {
                    statement,
                    branch: branch + 1,
                }]);
            }
            Job::Choose { statement, branch } => self.plan([Job::Run(At(&branches(statement.0)[branch].body))]),
            Job::Loop {
                statement: At(statement),
                ..
            } => return Err(self.start_pass(job, statement)),
            Job::Test => self.test(),
            Job::Called { .. } => {
                self.state.jobs.push(job);
                self.return_with(0)?;
            }
            Job::Forget(name) => {
                self.scope().remove(name);
            }
        }
        Ok(())
    }

    /// Puts `jobs` first, in their order.
    fn plan<const N: usize>(&mut self, jobs: [Job<'a>; N]) {
        self.state.jobs.extend(jobs.into_iter().rev());
    }

    fn start(&mut self, statement: &'a Statement) -> Result<(), Pause> {
        self.go_to(statement.span);
        match &statement.kind {
            StatementKind::Do(value)
            | StatementKind::Assign(_, value)
            | StatementKind::Declare(_, Some(value))
            | StatementKind::Return(Some(value)) => self.plan([Job::Evaluate(At(value)), Job::Finish(At(statement))]),
            StatementKind::Declare(_, None) | StatementKind::Return(None) => {
                self.state.values.push(0);
                self.finish(statement)?;
            }
            StatementKind::Speak(text) => self.say(Word::from_text(text)),
            StatementKind::If { .. } => self.plan([Job::Try {
                statement: At(statement),
                branch: 0,
            }]),
            StatementKind::Repeat { count: Some(count), .. } if self.is_counted(statement) => {
                self.plan([Job::Evaluate(At(count)), Job::Finish(At(statement))]);
            }
            StatementKind::Repeat { .. } | StatementKind::While { .. } => {
                self.plan([Job::Loop {
                    statement: At(statement),
                    passes: 0,
                }]);
            }
            StatementKind::For { start, .. } => {
                self.plan([Job::Finish(At(statement))]);
                match &start.kind {
                    StatementKind::Declare(_, Some(value)) => self.plan([Job::Evaluate(At(value))]),
                    _ => {
                        self.state.values.push(0);
                        if !matches!(start.kind, StatementKind::Declare(..)) {
                            self.start(start)?;
                        }
                    }
                }
            }
            StatementKind::Break => {
                let is_boundary = |job: &Job<'_>| matches!(job, Job::Loop { .. } | Job::Called { .. });
                if let Some(level) = self.state.jobs.iter().rposition(is_boundary)
                    && matches!(self.state.jobs[level], Job::Loop { .. })
                {
                    self.leave(level);
                }
            }
            StatementKind::End => return Err(self.end()),
            StatementKind::Procedure(_) => {}
        }
        Ok(())
    }

    fn finish(&mut self, statement: &'a Statement) -> Result<(), Pause> {
        let value = self.pop();
        match &statement.kind {
            StatementKind::Assign(name, _) => *self.variable(name)? = value,
            StatementKind::Declare(name, _) => {
                self.scope().entry(&name.key).or_insert(value);
            }
            StatementKind::Return(_) => self.return_with(value)?,
            StatementKind::Repeat { .. } => self.plan([Job::Loop {
                statement: At(statement),
                passes: value,
            }]),
            StatementKind::For { start, .. } => {
                if let StatementKind::Declare(name, _) = &start.kind {
                    if self.scope().contains_key(name.key.as_str()) {
                        return Ok(());
                    }
                    self.scope().insert(&name.key, value);
                    self.plan([Job::Forget(&name.key)]);
                }
                self.plan([Job::Loop {
                    statement: At(statement),
                    passes: 0,
                }]);
            }
            _ => {}
        }
        Ok(())
    }

    /// ROBO works a count out once. GoDonnie does so before each pass, which comes to the same if it is all numbers.
    fn is_counted(&self, statement: &Statement) -> bool {
        let StatementKind::Repeat { count: Some(count), .. } = &statement.kind else {
            return false;
        };
        self.language == Language::Robo
            || !count.contains(|part| matches!(part, ExprKind::Variable(_) | ExprKind::Builtin(..)))
    }

    fn start_pass(&mut self, job: Job<'a>, statement: &'a Statement) -> Pause {
        let (level, is_counted) = (self.state.jobs.len(), self.is_counted(statement));
        self.go_to(statement.span);
        self.plan([Job::Test, job]);
        match statement.expressions().next() {
            Some(test) if !is_counted => self.plan([Job::Evaluate(At(test))]),
            _ => self.state.values.push(1),
        }
        Pause::Pass {
            level,
            is_counted,
            loop_line: Some(self.state.line),
        }
    }

    fn test(&mut self) {
        let (value, level) = (self.pop(), self.state.jobs.len() - 1);
        let Job::Loop { statement, passes } = self.state.jobs[level] else {
            unreachable!("a test follows its loop")
        };
        let (goes_on, passes) = match statement.0.kind {
            _ if self.is_counted(statement.0) => (passes > 0, passes - 1),
            StatementKind::Repeat { count: Some(_), .. } => (passes < value, passes + 1),
            _ => (value != 0, 0),
        };
        self.state.jobs[level] = Job::Loop { statement, passes };
        match &statement.0.kind {
            _ if !goes_on => self.leave(level),
            StatementKind::For { body, step, .. } => {
                self.plan([Job::Run(At(body)), Job::Run(At(std::slice::from_ref(step)))]);
            }
            StatementKind::Repeat { body, .. } | StatementKind::While { body, .. } => self.plan([Job::Run(At(body))]),
            _ => unreachable!("only loops are tested"),
        }
    }

    fn leave(&mut self, level: usize) {
        self.state.jobs.truncate(level);
        self.stretch.left_from = self.stretch.left_from.min(level);
    }

    fn return_with(&mut self, value: i128) -> Result<(), Pause> {
        let Some(level) = self
            .state
            .jobs
            .iter()
            .rposition(|job| matches!(job, Job::Called { .. }))
        else {
            return Err(self.end());
        };
        if let Job::Called { caller_line } = self.state.jobs[level] {
            self.state.line = caller_line;
        }
        self.leave(level);
        self.state.scopes.pop();
        self.state.values.push(value);
        Ok(())
    }

    fn evaluate(&mut self, expr: &'a Expr) -> Result<(), Pause> {
        let parts: Vec<&Expr> = match &expr.kind {
            ExprKind::Number(_) | ExprKind::Variable(_) => Vec::new(),
            ExprKind::Call(_, arguments) => arguments.iter().collect(),
            ExprKind::Builtin(_, argument) => argument.as_deref().into_iter().collect(),
            ExprKind::Negate(inner) | ExprKind::Not(inner) => vec![inner],
            ExprKind::Binary(_, left, right) => vec![left, right],
        };
        if parts.is_empty() {
            return self.apply(expr);
        }
        self.plan([Job::Apply(At(expr))]);
        self.state
            .jobs
            .extend(parts.into_iter().rev().map(|part| Job::Evaluate(At(part))));
        Ok(())
    }

    fn apply(&mut self, expr: &'a Expr) -> Result<(), Pause> {
        let value = match &expr.kind {
            ExprKind::Number(number) => (*number).into(),
            ExprKind::Variable(name) => *self.variable(name)?,
            ExprKind::Call(name, arguments) => return Err(self.call(name, arguments.len())),
            ExprKind::Builtin(Builtin::FlipCoin, _) => return Err(Pause::Toss),
            ExprKind::Builtin(builtin, argument) => {
                let count = if argument.is_some() { self.pop() } else { 1 };
                self.builtin(*builtin, count)
            }
            ExprKind::Negate(_) => {
                let value = self.pop();
                self.checked(-value)
            }
            ExprKind::Not(_) => (self.pop() == 0).into(),
            ExprKind::Binary(operator, ..) => {
                let (right, left) = (self.pop(), self.pop());
                self.operate(*operator, left, right)?
            }
        };
        self.state.values.push(value);
        Ok(())
    }

    fn operate(&mut self, operator: Operator, left: i128, right: i128) -> Result<i128, Pause> {
        Ok(match operator {
            Operator::Add => self.checked(left + right),
            Operator::Subtract => self.checked(left - right),
            Operator::Multiply => self.checked(left * right),
            Operator::Divide if right != 0 => left / right,
            Operator::Divide if self.language == Language::Robo => 0,
            Operator::Divide => return Err(self.error(ErrorKind::DivisionByZero)),
            Operator::Compare(comparison) => comparison.holds(left, right).into(),
            Operator::And => (left != 0 && right != 0).into(),
            Operator::Or => (left != 0 || right != 0).into(),
        })
    }

    fn checked(&mut self, value: i128) -> i128 {
        if value.abs() > scale().max_int.into() {
            self.stretch.overflow.get_or_insert(self.state.line);
        }
        value.clamp(-HUGE, HUGE)
    }

    fn call(&mut self, name: &Name, arity: usize) -> Pause {
        let is_meant = |it: &&&Procedure| it.name.key == name.key && it.parameters.len() == arity;
        let procedure = *self.procedures.iter().find(is_meant).expect("the program compiles");
        let arguments = self.state.values.split_off(self.state.values.len() - arity);
        self.state.scopes.push(
            procedure
                .parameters
                .iter()
                .map(|it| it.key.as_str())
                .zip(arguments)
                .collect(),
        );
        let level = self.state.jobs.len();
        self.plan([
            Job::Run(At(&procedure.body)),
            Job::Called {
                caller_line: self.state.line,
            },
        ]);
        Pause::Pass {
            level,
            is_counted: false,
            loop_line: None,
        }
    }

    fn builtin(&mut self, builtin: Builtin, count: i128) -> i128 {
        let is_robo = self.language == Language::Robo;
        let steps = count.clamp(-1_000_000, 1_000_000) as i32;
        let sensor = match builtin {
            Builtin::Drive(gear) => return self.obey(Command::Drive(gear, if is_robo { steps } else { steps.max(0) })),
            Builtin::Go(point) => return self.obey(Command::Go(point, steps)),
            Builtin::Brush(brush) => return self.obey(Command::Brush(brush)),
            Builtin::Grip(grip) => return self.obey(Command::Grip(grip)),
            Builtin::Turn(rotation) => {
                let degrees = if is_robo { count * 90 } else { count };
                self.obey(Command::Rotate(rotation, (degrees % 360) as i32));
                return count;
            }
            Builtin::Say => {
                self.say(Word::from_text(&count.to_string()));
                return 0;
            }
            Builtin::Truth(truth) => return truth.into(),
            Builtin::Look(side, feature @ (Feature::Obstacle | Feature::Beacon)) => Sensor::Is(side, feature),
            Builtin::Look(side, feature) => Sensor::Run(side, feature),
            Builtin::Distance(bearing) => Sensor::Distance(bearing),
            Builtin::Position(Some(axis)) => Sensor::Position(axis),
            Builtin::Objects(colour) => Sensor::Objects(colour),
            _ => {
                self.watch.ran(&mut self.state.tally, builtin);
                return 0;
            }
        };
        self.state.robot.sense(sensor, &self.floor).unwrap().into()
    }

    fn obey(&mut self, command: Command<i32>) -> i128 {
        let (State { robot, tally, .. }, watch) = (&mut self.state, &self.watch);
        let before = robot.heading;
        let effect = robot
            .obey(command, &mut self.floor, |floor, cell| {
                watch.entered(tally, floor, cell)
            })
            .unwrap();
        watch.acted(tally, command, effect, before, robot);
        self.stretch.lapses |= !self.meets_goal();
        effect.value.into()
    }

    fn say(&mut self, word: Word) {
        self.watch.said(&mut self.state.tally, || word.clone());
        self.stretch.lapses |= !self.meets_goal();
    }

    fn meets_goal(&self) -> bool {
        self.watch
            .is_met(Situation {
                robot: &self.state.robot,
                floor: &self.floor,
                tally: &self.state.tally,
            })
            .unwrap()
    }

    fn scope(&mut self) -> &mut Variables<'a> {
        self.state.scopes.last_mut().unwrap()
    }

    /// In ROBO, all but a procedure's parameters are global and start at 0.
    fn variable(&mut self, name: &'a Name) -> Result<&mut i128, Pause> {
        let (key, missing) = (name.key.as_str(), self.error(ErrorKind::UndeclaredVariable));
        if self.language == Language::Robo && !self.scope().contains_key(key) {
            return Ok(self.state.scopes[0].entry(key).or_default());
        }
        self.scope().get_mut(key).ok_or(missing)
    }

    fn pop(&mut self) -> i128 {
        self.state.values.pop().unwrap()
    }

    fn go_to(&mut self, span: Span) {
        self.state.line = self.task.program.source().line_of(span);
    }

    fn end(&self) -> Pause {
        Pause::End {
            meets_goal: self.meets_goal(),
        }
    }

    fn error(&self, kind: ErrorKind) -> Pause {
        Pause::Error(Fault {
            kind,
            line: self.state.line,
        })
    }
}

fn branches(statement: &Statement) -> &[Branch] {
    if let StatementKind::If { branches, .. } = &statement.kind {
        branches
    } else {
        &[]
    }
}
