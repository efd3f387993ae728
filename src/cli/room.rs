//! The options that raise the bounds of a system of agents.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use super::help::say;
use crate::ir::{Bound, Room};

const MOST: i64 = 10_000;

pub(super) struct RoomOptions(Room);

impl RoomOptions {
    pub(super) fn room(&self) -> Room {
        self.0
    }
}

fn name(bound: Bound) -> &'static str {
    bound.flag().trim_start_matches('-')
}

fn help(bound: Bound) -> &'static str {
    match bound {
        Bound::Beliefs => say!(
            "For each agent: beliefs beyond its first ones",
            "Por agente: crenças além das iniciais"
        ),
        Bound::Objectives => say!(
            "For each agent: objectives beyond its first ones",
            "Por agente: objetivos além dos iniciais"
        ),
        Bound::Events => say!("For each agent: events that wait", "Por agente: eventos à espera"),
        Bound::Intentions => say!(
            "For each agent: intentions at one time",
            "Por agente: intenções ao mesmo tempo"
        ),
        Bound::Frames => say!(
            "For each agent: a plan and its open calls",
            "Por agente: um plano e suas chamadas abertas"
        ),
        Bound::List => say!("For each agent: items in a list", "Por agente: itens de uma lista"),
    }
}

impl Args for RoomOptions {
    fn augment_args(command: Command) -> Command {
        command.args(Bound::ALL.map(|bound| {
            Arg::new(name(bound))
                .long(name(bound))
                .value_name("N")
                .value_parser(clap::value_parser!(u16).range(1..=MOST))
                .help(help(bound))
                .display_order(80)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RoomOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self(Room::default());
        options.update_from_arg_matches(matches)?;
        Ok(options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for bound in Bound::ALL {
            if let Some(&value) = matches.get_one(name(bound)) {
                self.0 = self.0.with(bound, value);
            }
        }
        Ok(())
    }
}
