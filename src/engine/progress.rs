//! What a check is busy with, for another thread to show.

use std::sync::{Arc, Mutex};

use super::Method;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub(crate) method: Method,
    /// States or cases so far, or 0 if they are not counted.
    pub(crate) states: u64,
}

/// By default nobody watches it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Progress(Option<Arc<Mutex<Option<Stage>>>>);

impl Progress {
    pub(crate) fn watched() -> Self {
        Self(Some(Arc::default()))
    }

    pub(crate) fn stage(&self) -> Option<Stage> {
        *self.0.as_ref()?.lock().ok()?
    }

    pub(crate) fn start(&self, method: Method) {
        self.update(|stage| *stage = Some(Stage { method, states: 0 }));
    }

    pub(crate) fn count(&self, states: u64) {
        self.update(|stage| *stage = stage.map(|stage| Stage { states, ..stage }));
    }

    fn update(&self, change: impl FnOnce(&mut Option<Stage>)) {
        if let Some(Ok(mut stage)) = self.0.as_ref().map(|shared| shared.lock()) {
            change(&mut stage);
        }
    }
}
