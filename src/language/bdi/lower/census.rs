//! What a system needs, as found by lowering it. It only grows, and a pass that adds to it is made again.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Census {
    /// The empty string is 0, and the agents' names follow it.
    pub(super) symbols: Numbering<String>,
    pub(super) predicates: Numbering<Predicate>,
    /// The most arguments of a literal, and of an annotation.
    pub(super) arity: i32,
    pub(super) annotation_arity: i32,
    /// The most that a fact can have.
    pub(super) annotations: i32,
    pub(super) reads_annotations: bool,
    pub(super) lists: Lists,
    /// The most values that a frame holds.
    pub(super) slots: i32,
    pub(super) scratch: i32,
    /// The globals that some line keeps from one step to another.
    pub(super) reserved: BTreeSet<usize>,
    /// Those that can be reached.
    pub(super) plans: BTreeSet<usize>,
    pub(super) functions: BTreeSet<usize>,
    /// Those that are used as values.
    pub(super) passed_functions: BTreeSet<usize>,
    pub(super) asks_others: bool,
    pub(super) changes_plans: bool,
    pub(super) adds_plans: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Predicate {
    pub(super) name: String,
    pub(super) arity: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lists {
    #[default]
    None,
    OnlyRanges,
    Any,
}

#[derive(Clone, Default)]
pub(super) struct Numbering<T> {
    pub(super) items: Vec<T>,
    numbers: FxHashMap<T, i32>,
}

impl<T> PartialEq for Numbering<T> {
    fn eq(&self, other: &Self) -> bool {
        self.items.len() == other.items.len()
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub(super) fn number(&mut self, item: T) -> i32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as i32 - 1
        })
    }
}

pub(super) fn raise_to<T: Ord + Copy>(most: &mut T, value: T) {
    *most = value.max(*most);
}
