//! Rows of numbers that an expression can pick from. An index outside its row reads 0, and a store there does nothing.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Var;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Row {
    Table(Arc<Table>),
    Array(Array),
    /// That of [`super::Agents`].
    Heap,
}

/// Constants, which are no part of a state.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) entries: Vec<i32>,
    /// Of all that can be read from it.
    pub(crate) range: RangeInclusive<i32>,
}

/// Variables in a row, of the kind [`super::VarKind::Element`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Array {
    pub(crate) first: Var,
    pub(crate) length: u32,
}

impl Table {
    pub(crate) fn new(name: &str, entries: Vec<i32>) -> Arc<Self> {
        let all = || entries.iter().copied();
        Arc::new(Self {
            name: name.to_owned(),
            range: all().fold(0, i32::min)..=all().fold(0, i32::max),
            entries,
        })
    }

    #[inline]
    pub(crate) fn at(&self, index: i64) -> i32 {
        let entry = usize::try_from(index).ok().and_then(|index| self.entries.get(index));
        entry.copied().unwrap_or(0)
    }
}

impl Array {
    #[inline]
    pub(crate) fn at(self, index: i64) -> Option<Var> {
        (0..i64::from(self.length))
            .contains(&index)
            .then(|| Var(self.first.0 + index as u32))
    }

    pub(crate) fn variables(self) -> impl Iterator<Item = Var> {
        (self.first.0..self.first.0 + self.length).map(Var)
    }
}
