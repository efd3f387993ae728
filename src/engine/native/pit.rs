//! A pit: states that a run can enter and never leave, and that it then visits again and again, tossing as it goes.

use super::lap::{GoalKeeper, Visited};
use super::search::Search;
use crate::engine::{Coins, EndlessRuns, Loop, Script, Trap};
use crate::graph::{Graph, Vertex};
use crate::ir::VarKind;
use crate::ir::analysis::Finite;
use crate::scale::scale;
use crate::world::Undecided;

#[derive(Clone, Copy)]
struct Edge {
    from: Vertex,
    coin: bool,
}

pub(super) struct Pit {
    pub(super) states: Vec<Vertex>,
    /// Where the goal does not hold, if it is judged in endless runs.
    lapse: Option<Edge>,
}

impl Pit {
    pub(super) fn all(search: &mut Search<'_>, endless: EndlessRuns) -> Result<Vec<Self>, Undecided> {
        let settling = search.chain.reaching_a_leaf();
        let mut pits = Vec::new();
        if settling.is_full() {
            return Ok(pits);
        }
        for states in search.chain.traps(|vertex| !settling[vertex as usize]) {
            let mut pit = Self { states, lapse: None };
            if endless == EndlessRuns::Judged {
                pit.lapse = pit.first_lapse(search)?;
            }
            pits.push(pit);
        }
        Ok(pits)
    }

    pub(super) fn has_lapse(&self) -> bool {
        self.lapse.is_some()
    }

    fn edges(&self) -> impl Iterator<Item = Edge> {
        self.states
            .iter()
            .flat_map(|&from| [false, true].map(|coin| Edge { from, coin }))
    }

    fn first_lapse(&self, search: &mut Search<'_>) -> Result<Option<Edge>, Undecided> {
        // Every moment in a pit follows some command in it, unless it has none: then the first state stands for all.
        search.go_to(self.states[0]);
        let mut keeper = GoalKeeper::from(&search.machine);
        for edge in self.edges() {
            search.rerun(edge.from, edge.coin, &mut keeper)?;
            if !keeper.0? {
                return Ok(Some(edge));
            }
        }
        Ok(None)
    }

    /// The coins into the pit, and once round a cycle in it.
    pub(super) fn script(&self, search: &mut Search<'_>, left_out: Option<&Finite>) -> Result<Script, Undecided> {
        let chain = &search.chain;
        let way = |from, to| chain.coins_along(&chain.shortest_path(from, |vertex| vertex == to).unwrap_or_default());
        let entry = self.lapse.map_or(self.states[0], |lapse| lapse.from);
        let mut coins = [search.opening, &way(chain.root, entry)].concat();
        let first_coin = coins.len();
        match self.lapse {
            Some(Edge { coin, .. }) => {
                coins.push(coin);
                coins.extend(way(chain.next[entry as usize][usize::from(coin)], entry));
            }
            None => coins.extend(chain.coins_along(&chain.shortest_cycle(entry).unwrap_or_default())),
        }
        let trap = Trap {
            first_coin,
            repeats: self.describe(search, left_out)?,
        };
        Ok(Script {
            coins: Coins(coins),
            trap: Some(Box::new(trap)),
            ..Script::default()
        })
    }

    fn describe(&self, search: &mut Search<'_>, left_out: Option<&Finite>) -> Result<Loop, Undecided> {
        search.go_to(self.states[0]);
        // A search may stop before it has seen all of so large a pit, and must then tell the same story.
        if self.states.len() as u64 >= scale().first_round
            && let Some(final_loop) = search.runner.final_loop(&search.machine)
        {
            return Ok(Loop::with_no_exit(search.machine.code, &final_loop.nodes));
        }
        let mut visited = Visited::default();
        for edge in self.edges() {
            search.rerun(edge.from, edge.coin, &mut visited)?;
        }
        let growing = left_out.and_then(|finite| growing_counter(finite, &visited));
        Ok(Loop {
            growing,
            ..Loop::through(search.machine.code, &visited.nodes())
        })
    }
}

/// A counter that the nodes `visited` shift and never reset.
fn growing_counter(finite: &Finite, visited: &Visited) -> Option<String> {
    let code = &finite.code;
    let assignments = || {
        code.assignments()
            .filter(|assignment| visited.contains(assignment.node))
    };
    let growing = assignments().map(|assignment| assignment.target).find(|&target| {
        let mut stores = assignments().filter(|assignment| assignment.target == target);
        code[target].kind == VarKind::Named
            && finite.relaxed[target.index()].is_some()
            && stores.all(|store| finite.swing(store.node) > 0)
    });
    growing.map(|variable| code[variable].name.clone())
}
