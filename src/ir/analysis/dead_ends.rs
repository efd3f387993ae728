//! What the text says of a run that has no way to an end: which loop it is in, and whether an error can stop it.
//!
//! "No end can be reached" says nothing else by itself. Such a run may still be in a loop that it will leave, and may
//! still stop with an error. It is endless only once it stands in a *final loop*, one that no branch leaves, and that
//! loop is shown to be free of errors.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Exits, Ranges, pace};
use crate::ir::{Code, NodeId, Op};

/// What could stop a run in a final loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hazard {
    None,
    /// Only an overflow, and one that is excused if no variable is past `Scale::largest_start` now.
    SlowOverflow,
    Overflow,
    AnyError,
}

pub(crate) struct FinalLoop {
    /// The head of the loop, or of the procedure that keeps calling itself.
    pub(crate) head: NodeId,
    /// All that a run can still reach.
    pub(crate) nodes: BTreeSet<NodeId>,
    pub(crate) hazard: Hazard,
}

/// Each part is worked out when it is first asked for, since most runs simply end.
pub(crate) struct DeadEnds<'c> {
    code: &'c Code,
    ranges: OnceCell<Ranges>,
    can_fail: OnceCell<bool>,
    exits: OnceCell<Exits>,
    final_loops: RefCell<FxHashMap<NodeId, Option<Rc<FinalLoop>>>>,
}

impl<'c> DeadEnds<'c> {
    pub(crate) fn of(code: &'c Code) -> Self {
        Self {
            code,
            ranges: OnceCell::new(),
            can_fail: OnceCell::new(),
            exits: OnceCell::new(),
            final_loops: RefCell::default(),
        }
    }

    fn ranges(&self) -> &Ranges {
        self.ranges.get_or_init(|| Ranges::of(self.code))
    }

    fn exits(&self) -> &Exits {
        self.exits
            .get_or_init(|| Exits::of(self.code, Some(&Ranges::unbounded(self.code))))
    }

    /// Whether the text leaves room for any error, anywhere.
    pub(crate) fn can_fail(&self) -> bool {
        *self.can_fail.get_or_init(|| {
            let mut ops = self.code.nodes.iter().map(|node| &node.op);
            ops.clone().any(|op| matches!(op, Op::Fail { .. }))
                || (ops.any(|op| self.ranges().can_fail(self.code, op))
                    && !pace::never_overflows(self.code, self.ranges()))
        })
    }

    /// Whether no end can follow the first of `places`, even with no bound on numbers. The others are where its
    /// returns lead, in order.
    pub(crate) fn is_doomed(&self, places: impl IntoIterator<Item = NodeId>) -> bool {
        !self.exits().can_end(places)
    }

    /// The final loop that a doomed run at `places` stands in, if it has got to one.
    pub(crate) fn final_loop(&self, places: impl IntoIterator<Item = NodeId>) -> Option<Rc<FinalLoop>> {
        let mut in_calls = Vec::new();
        for place in places {
            if self.exits().can_return(place) {
                in_calls.push(place);
                continue;
            }
            let mut known = self.final_loops.borrow_mut();
            let found = known
                .entry(place)
                .or_insert_with(|| self.find_final_loop(place).map(Rc::new))
                .clone()?;
            // A call that returns to the head of the loop was made before it, and may do what the loop never does.
            return in_calls
                .iter()
                .all(|place| found.nodes.contains(place))
                .then_some(found);
        }
        None
    }

    /// Whether a return from `places` may bring back values that a recursion has saved.
    pub(crate) fn restores_values(&self, places: impl IntoIterator<Item = NodeId>) -> bool {
        let mut in_calls = places.into_iter().take_while(|&place| self.exits().can_return(place));
        in_calls.any(|place| self.code[self.code[place].procedure].is_recursive)
    }

    fn find_final_loop(&self, anchor: NodeId) -> Option<FinalLoop> {
        let code = self.code;
        let nodes = self.exits().reachable(code, anchor);
        let procedure = code[anchor].procedure;
        let holds_them_all = |&head: &NodeId| {
            let mut own = nodes.iter().filter(|&&node| code[node].procedure == procedure);
            own.all(|&node| code.loops_at(node).any(|around| around == head))
        };
        let calls_itself = || {
            nodes
                .iter()
                .any(|&node| code.call_at(node).is_some_and(|call| call.callee == procedure))
        };
        let head = match code.loops_at(anchor).find(holds_them_all) {
            Some(head) if nodes.contains(&head) => head,
            _ if calls_itself() => code[procedure].entry,
            _ => return None,
        };
        let hazard = if nodes.iter().any(|&node| matches!(code[node].op, Op::Fail { .. })) {
            Hazard::AnyError
        } else if !nodes.iter().any(|&node| self.ranges().can_fail(code, &code[node].op)) {
            Hazard::None
        } else if pace::is_slow(code, self.ranges(), head, &nodes) {
            Hazard::SlowOverflow
        } else {
            Hazard::Overflow
        };
        Some(FinalLoop { head, nodes, hazard })
    }
}
