//! Which calls are recorded: whole layers from the outermost in, and then the first of the next.

use foldhash::HashSet;

/// The step at which a call was first seen, and its level.
pub type CallKey = (u64, usize);

/// By default, none.
#[derive(Default)]
pub struct Selection {
    pub whole_depth: usize,
    /// How many more calls there is room for.
    room: usize,
    /// How many of those may be in the first layer that is not whole.
    room_in_last_layer: usize,
    spared: HashSet<CallKey>,
}

impl Selection {
    /// At most `max_calls`, beside those that are `spared`.
    pub fn new(calls_by_depth: &[u64], max_calls: usize, spared: HashSet<CallKey>) -> Self {
        let mut left = max_calls as u64;
        let fits = |&&calls: &&u64| left.checked_sub(calls).map(|it| left = it).is_some();
        let whole_depth = calls_by_depth.iter().take_while(fits).count();
        Self {
            whole_depth,
            room: max_calls,
            room_in_last_layer: left as usize,
            spared,
        }
    }

    /// Asked once of each call, in order.
    pub fn admits(&mut self, depth: usize, key: CallKey) -> bool {
        let is_in_last_layer = depth == self.whole_depth && self.room_in_last_layer > 0;
        if self.room > 0 && (depth < self.whole_depth || is_in_last_layer) {
            self.room -= 1;
            self.room_in_last_layer -= usize::from(is_in_last_layer);
            return true;
        }
        self.spared.contains(&key)
    }
}
