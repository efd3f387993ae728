//! Processes, and their transitions by CSP's operational semantics.

use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::evaluate::Evaluator;
use super::fault::{Fault, Reason};
use super::value::{Closure, ProcessId, Value};

pub(super) const STOP: ProcessId = ProcessId(0);
pub(super) const SKIP: ProcessId = ProcessId(1);

/// A state here takes about as much memory as this many of the native engine's, and counts so toward the limit.
const STATE_WEIGHT: u64 = 5;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Process {
    Stop,
    Skip,
    /// An event that lacks a field takes it as input.
    Prefix(Value, Closure),
    Choice(Rc<[Closure]>),
    ChoiceOver(Rc<[Value]>, Closure),
    Sequential(ProcessId, Closure),
    /// With the number of the hidden set.
    Hide(ProcessId, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EventId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    Event(EventId),
    /// ✓
    Tick,
    /// A τ that was this event before it was hidden.
    Hidden(EventId),
    Tau,
}

impl Label {
    pub(super) fn is_internal(self) -> bool {
        matches!(self, Self::Hidden(_) | Self::Tau)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub(super) label: Label,
    pub(super) target: ProcessId,
}

/// Gives equal processes one number.
pub(super) struct Processes {
    all: Vec<Process>,
    numbers: HashTable<(u64, u32)>,
    transitions: Vec<Option<Rc<[Transition]>>>,
    hidden_sets: Vec<Rc<[Value]>>,
    pub(super) events: Vec<Value>,
    event_numbers: FxHashMap<Value, EventId>,
    room: u64,
}

impl Processes {
    pub(super) fn new(most_states: u64) -> Self {
        Self {
            all: vec![Process::Stop, Process::Skip],
            numbers: HashTable::new(),
            transitions: vec![None; 2],
            hidden_sets: Vec::new(),
            events: Vec::new(),
            event_numbers: FxHashMap::default(),
            room: most_states,
        }
    }

    pub(super) fn get(&self, id: ProcessId) -> &Process {
        &self.all[id.0 as usize]
    }

    pub(super) fn intern(&mut self, process: Process) -> Result<ProcessId, Fault> {
        let hash = FxBuildHasher.hash_one(&process);
        if let Some(&(_, number)) =
            self.numbers.find(hash, |&(known, number)| known == hash && self.all[number as usize] == process)
        {
            return Ok(ProcessId(number));
        }
        if let Process::Prefix(_, then) = &process {
            let weight = STATE_WEIGHT + then.captured.iter().map(Value::size).sum::<usize>() as u64 / 4;
            self.room = self.room.checked_sub(weight).ok_or(Fault::TooManyStates)?;
        } else if matches!(process, Process::Choice(_) | Process::ChoiceOver(..)) {
            self.room = self.room.checked_sub(STATE_WEIGHT).ok_or(Fault::TooManyStates)?;
        }
        let number = self.all.len() as u32;
        self.numbers.insert_unique(hash, (hash, number), |&(hash, _)| hash);
        self.all.push(process);
        self.transitions.push(None);
        Ok(ProcessId(number))
    }

    pub(super) fn hide(&mut self, process: ProcessId, events: Rc<[Value]>) -> Result<ProcessId, Fault> {
        let set = self.hidden_sets.iter().position(|known| *known == events).unwrap_or_else(|| {
            self.hidden_sets.push(events);
            self.hidden_sets.len() - 1
        });
        self.intern(Process::Hide(process, set as u32))
    }

    fn event(&mut self, event: Value) -> Label {
        Label::Event(*self.event_numbers.entry(event).or_insert_with_key(|event| {
            self.events.push(event.clone());
            EventId(self.events.len() as u32 - 1)
        }))
    }
}

impl Evaluator<'_> {
    pub(super) fn process_of(&mut self, closure: &Closure, argument: Option<Value>) -> Result<ProcessId, Fault> {
        let line = self.code.functions[closure.function as usize].line;
        self.apply(closure, argument)?.process().map_err(|reason| reason.at(line))
    }

    pub(super) fn transitions(&mut self, id: ProcessId) -> Result<Rc<[Transition]>, Fault> {
        if let Some(known) = &self.processes.transitions[id.0 as usize] {
            return Ok(Rc::clone(known));
        }
        let silent = |target| Transition { label: Label::Tau, target };
        let transitions: Rc<[_]> = match self.processes.get(id).clone() {
            Process::Stop => Rc::new([]),
            Process::Skip => Rc::new([Transition { label: Label::Tick, target: STOP }]),
            Process::Prefix(event, then) => self.perform(event, &then)?,
            Process::Choice(branches) => {
                branches.iter().map(|branch| self.process_of(branch, None).map(silent)).collect::<Result<_, _>>()?
            }
            Process::ChoiceOver(members, branch) => members
                .iter()
                .map(|member| self.process_of(&branch, Some(member.clone())).map(silent))
                .collect::<Result<_, _>>()?,
            Process::Sequential(first, then) => {
                let inner = self.transitions(first)?;
                let carry_on = |&Transition { label, target }| match label {
                    Label::Tick => self.process_of(&then, None).map(silent),
                    _ => Ok(Transition {
                        label,
                        target: self.processes.intern(Process::Sequential(target, then.clone()))?,
                    }),
                };
                inner.iter().map(carry_on).collect::<Result<_, _>>()?
            }
            Process::Hide(process, set) => {
                let inner = self.transitions(process)?;
                let processes = &mut self.processes;
                let conceal = |&Transition { label, target }| {
                    let is_hidden = |event: EventId| {
                        processes.hidden_sets[set as usize].binary_search(&processes.events[event.0 as usize]).is_ok()
                    };
                    let label = match label {
                        Label::Event(event) if is_hidden(event) => Label::Hidden(event),
                        other => other,
                    };
                    Ok(Transition { label, target: processes.intern(Process::Hide(target, set))? })
                };
                inner.iter().map(conceal).collect::<Result<_, Fault>>()?
            }
        };
        self.processes.transitions[id.0 as usize] = Some(Rc::clone(&transitions));
        Ok(transitions)
    }

    fn perform(&mut self, event: Value, then: &Closure) -> Result<Rc<[Transition]>, Fault> {
        let function = &self.code.functions[then.function as usize];
        let (line, takes_input) = (function.line, function.arity == 1);
        let inputs = match self.next_field(&event, line)? {
            Some(set) if takes_input => {
                set.members().map_err(|reason| reason.at(line))?.iter().cloned().map(Some).collect()
            }
            None if !takes_input => vec![None],
            _ => return Err(Reason::WrongType.at(line)),
        };
        let transition = |input: Option<Value>| {
            let event = input.clone().map_or_else(|| Ok(event.clone()), |input| self.dot(&event, input, line))?;
            let is_event = matches!(event, Value::Dotted(tag, _) if self.code.tags[tag as usize].is_channel);
            if !is_event || self.next_field(&event, line)?.is_some() {
                return Err(Reason::WrongType.at(line));
            }
            Ok(Transition { label: self.processes.event(event), target: self.process_of(then, input)? })
        };
        inputs.into_iter().map(transition).collect()
    }
}
