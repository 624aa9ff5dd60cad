//! Points for the languages' own tests, which cannot import the debugger.

use crate::engine::{
    Change, Event, EventKind, MacroEngine, MemoryHost, Observer, PointKind, RunState,
};

pub const BREAK: PointKind = PointKind::Break {
    condition_item: None,
};
pub const WATCH: PointKind = PointKind::Watch;

/// Pauses where the debugger would: on entry to a name, or at the step after a change to it.
struct Point {
    kind: PointKind,
    name: Vec<u8>,
    item: Vec<u8>,
    has_changed: bool,
}

impl Observer for Point {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        let PointKind::Break { condition_item } = self.kind else {
            return std::mem::take(&mut self.has_changed);
        };
        event.kind() == EventKind::Enter
            && event.name() == self.name
            && condition_item.is_none_or(|number| event.item_is(number, &self.item))
    }

    fn on_change(&mut self, name: &[u8], _: Change) {
        self.has_changed |= name == self.name;
    }
}

/// The engine at each stop for a point that is set before anything is defined.
pub fn engines_at_stops<E: MacroEngine>(
    (mut engine, mut host): (E, MemoryHost),
    kind: PointKind,
    name: &str,
    item: &str,
) -> Vec<E> {
    assert_eq!(engine.check_point(kind, name), Ok(()));
    let mut point = Point {
        kind,
        name: engine.to_internal(name),
        item: engine.to_internal(item),
        has_changed: false,
    };
    let mut stops = Vec::new();
    while engine.run(&mut host, &mut point).unwrap() == RunState::Paused {
        stops.push(engine.clone());
    }
    stops
}
