//! The limit that `--stack` sets.

use super::call::Call;
use super::stack::Stack;
use super::values::Values;
use crate::engine::Limits;
use crate::languages::ml1::environment::{NameEnvironment, VariableStore};
use std::rc::Rc;

/// Each so many bytes of the limit let an argument be forwarded through one more call.
const BYTES_PER_FORWARD: usize = 64 << 10;
const MIN_FORWARDING_DEPTH: usize = 256;

#[derive(Clone, Debug)]
pub struct StorageLimit {
    max_bytes: usize,
    /// An upper bound on the bytes of definitions that have been replaced but are still running.
    replaced_bytes: usize,
}

impl StorageLimit {
    pub fn new(max_bytes: usize) -> Self {
        Self {
            max_bytes,
            replaced_bytes: 0,
        }
    }

    pub fn add_replaced(&mut self, bytes: usize) {
        self.replaced_bytes += bytes;
    }

    /// Whether the process may use `bytes` in all, while `calls` are running.
    #[inline]
    pub fn allows(&mut self, bytes: usize, calls: &[Call]) -> bool {
        self.has_room_for(bytes) || self.allows_after_recount(bytes, calls)
    }

    /// Whether it may without a recount.
    #[inline]
    pub fn has_room_for(&self, bytes: usize) -> bool {
        bytes.saturating_add(self.replaced_bytes) <= self.max_bytes
    }

    /// A recount is slow, so it succeeds only if it leaves a margin. Otherwise every step near the
    /// limit would recount.
    #[cold]
    fn allows_after_recount(&mut self, bytes: usize, calls: &[Call]) -> bool {
        let mut counted = foldhash::HashSet::default();
        let running = calls
            .iter()
            .map(|call| &call.definition)
            .filter(|definition| {
                !definition.is_built_in() && counted.insert(Rc::as_ptr(definition))
            });
        let running_bytes = running.map(|definition| definition.memory_size()).sum();
        self.replaced_bytes = self.replaced_bytes.min(running_bytes);
        bytes.saturating_add(self.replaced_bytes) <= self.max_bytes - self.max_bytes / 64
    }
}

/// The bytes that count against the limit.
#[inline]
pub fn storage_used(
    stack: &Stack,
    values: &Values,
    environment: &NameEnvironment,
    variables: &VariableStore,
) -> usize {
    stack.memory_size() + values.operands.len() + environment.bytes + variables.memory_size()
}

/// How many calls an argument may be forwarded through, unevaluated.
///
/// It is evaluated again through each of them, so an endless recursion that forwards one would take
/// quadratic time to fill the stack.
#[inline]
pub fn max_forwarding_depth(limits: &Limits) -> usize {
    (limits.stack / BYTES_PER_FORWARD).max(MIN_FORWARDING_DEPTH)
}
