//! The JSON of the limit that left an answer open.

use serde::Serialize;

use crate::engine::{Limit, LimitKind};

#[derive(Serialize)]
pub(super) struct JsonLimit {
    kind: LimitKind,
    value: u64,
    flag: Option<&'static str>,
}

impl From<Limit> for JsonLimit {
    fn from(limit: Limit) -> Self {
        Self {
            kind: limit.kind,
            value: limit.value,
            flag: limit.can_be_raised.then(|| limit.kind.flag()),
        }
    }
}
