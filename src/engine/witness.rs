//! A run that shows a failure. Engines give only its coins; the rest is rebuilt by replaying them.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use super::{RunError, Trace};
use crate::ir::{Code, NodeId, Op};
use crate::text::Line;

/// The results of a run's tosses, in order: 1 where `flipCoin` was true.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Coins(pub(crate) Vec<bool>);

impl fmt::Display for Coins {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &coin in &self.0 {
            u8::from(coin).fmt(formatter)?;
        }
        Ok(())
    }
}

impl FromStr for Coins {
    type Err = char;

    fn from_str(text: &str) -> Result<Self, char> {
        let digits = text.chars().filter(|c| !c.is_whitespace());
        digits
            .map(|digit| digit.to_digit(2).map(|bit| bit == 1).ok_or(digit))
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

/// What a run does for ever.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Loop {
    /// Empty if it is not known which loop that is.
    pub(crate) lines: Vec<Line>,
    /// A variable that grows without bound.
    pub(crate) growing: Option<String>,
    /// A procedure that calls itself without ever returning.
    pub(crate) recursing: Option<String>,
    /// Proved by the lack of any way out of these lines, and not by finding the run repeat them.
    pub(crate) has_no_exit: bool,
    /// An end stays within reach, but the run has a chance of moving ever further from it.
    pub(crate) can_turn_back: bool,
}

impl Loop {
    pub(crate) fn through(code: &Code, nodes: &BTreeSet<NodeId>) -> Self {
        let returning: BTreeSet<_> = nodes
            .iter()
            .filter(|&&node| matches!(code[node].op, Op::Return(_)))
            .map(|&node| code[node].procedure)
            .collect();
        let endless_call = nodes
            .iter()
            .filter_map(|&node| code.call_at(node))
            .find(|call| call.is_reentrant && !returning.contains(&call.callee));
        Self {
            lines: nodes
                .iter()
                .map(|&node| code[node].line)
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect(),
            recursing: endless_call.map(|call| code[call.callee].name.clone()),
            ..Self::default()
        }
    }

    pub(crate) fn with_no_exit(code: &Code, nodes: &BTreeSet<NodeId>) -> Self {
        Self {
            has_no_exit: true,
            ..Self::through(code, nodes)
        }
    }
}

/// How to reproduce a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub(crate) coins: Coins,
    /// Set if the run goes on tossing for ever, with no way to an end.
    pub(crate) trap: Option<Box<Trap>>,
    /// A system of agents has these in place of coins.
    pub(crate) turns: Vec<u8>,
}

impl Script {
    pub(crate) fn of_coins(coins: Vec<bool>) -> Self {
        Self {
            coins: Coins(coins),
            ..Self::default()
        }
    }

    /// The `lap`, if it has any turn, then repeats for ever.
    pub(crate) fn of_turns(mut turns: Vec<u8>, lap: Vec<u8>) -> Self {
        let trap = (!lap.is_empty()).then(|| {
            Box::new(Trap {
                first_coin: turns.len(),
                repeats: Loop::default(),
            })
        });
        turns.extend(lap);
        Self {
            coins: Coins::default(),
            trap,
            turns,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Trap {
    /// The coins, or the turns, from this one on lead back to where they start.
    pub(crate) first_coin: usize,
    pub(crate) repeats: Loop,
}

/// How a run stops, or that it does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    End,
    Error(RunError),
    Endless(Loop),
    /// No end can follow, and it is not settled whether the run goes on for ever or stops with an error.
    NoWayOut,
    OutOfCoins,
    Limit(super::Limit),
}

impl Ending {
    /// That of the error, or the first of the loop.
    pub(crate) fn line(&self) -> Option<Line> {
        match self {
            Self::Error(error) => Some(error.line),
            Self::Endless(endless) => endless.lines.first().copied(),
            _ => None,
        }
    }
}

/// A run that shows why a program fails.
#[derive(Clone, Debug)]
pub struct Witness {
    pub(crate) script: Script,
    /// For a family, the text of the member that it runs on.
    pub(crate) member: Option<String>,
    pub(crate) trace: Trace,
}

impl Witness {
    /// The run's tosses as a string of 0 and 1, which `run --coins` takes.
    pub fn coins(&self) -> String {
        self.script.coins.to_string()
    }

    /// For a system of agents, the one that takes each turn, as `run --schedule` takes them.
    pub fn schedule(&self) -> Vec<&str> {
        self.trace
            .turns
            .iter()
            .flat_map(|turns| &turns.agents)
            .map(|agent| &**agent)
            .collect()
    }

    /// The source lines that the run repeats for ever; empty if it stops.
    pub fn loop_lines(&self) -> Vec<u32> {
        self.endless()
            .into_iter()
            .flat_map(|endless| &endless.lines)
            .map(|line| line.0)
            .collect()
    }

    pub(crate) fn endless(&self) -> Option<&Loop> {
        match &self.trace.ending {
            Ending::Endless(endless) => Some(endless),
            _ => None,
        }
    }
}
