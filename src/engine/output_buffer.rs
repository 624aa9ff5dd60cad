//! Finished output on its way to the host.

use super::excerpt;

/// How much output gathers before it is handed over.
pub const FLUSH_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, Default)]
pub struct OutputBuffer {
    /// Some is kept after it is sent, so that a return can show its result.
    recent: Vec<u8>,
    sent: usize,
    /// How many bytes came before the recent ones.
    dropped: u64,
}

impl OutputBuffer {
    #[inline]
    pub fn write(&mut self, text: &[u8]) {
        self.recent.extend_from_slice(text);
    }

    /// The bytes of output so far.
    #[inline]
    pub fn total(&self) -> u64 {
        self.dropped + self.recent.len() as u64
    }

    pub fn recent(&self) -> &[u8] {
        &self.recent
    }

    #[inline]
    pub fn unsent(&self) -> &[u8] {
        &self.recent[self.sent..]
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.unsent().len() > FLUSH_BYTES
    }

    pub fn mark_sent(&mut self) {
        let old = self.recent.len() - excerpt::tail(&self.recent).len();
        if old > 4 * excerpt::MAX_SHOWN_BYTES {
            self.dropped += self.recent.drain(..old).len() as u64;
        }
        self.sent = self.recent.len();
    }

    /// What has been written since the total was `start`, or the end of that if it is long.
    pub fn since(&self, start: u64, spell: impl FnOnce(&[u8]) -> String) -> String {
        excerpt::result(
            &self.recent,
            self.total().saturating_sub(start) as usize,
            spell,
        )
    }
}
