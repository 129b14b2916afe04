//! Undoing Brotli.

use alight_core::Error;
use brotli_decompressor::{BrotliDecompressStream, BrotliResult, BrotliState, StandardAlloc};

use super::Sink;
use super::stage::damaged;

/// One Brotli stream, as far as it has come.
pub(in crate::http) struct Brotli {
    state: BrotliState<StandardAlloc, StandardAlloc, StandardAlloc>,
    has_ended: bool,
}

impl Brotli {
    /// It is strict, which keeps a stream from asking for a window of over 16 MiB.
    pub(super) fn new() -> Self {
        let allocator = StandardAlloc::default;
        Self {
            state: BrotliState::new_strict(allocator(), allocator(), allocator()),
            has_ended: false,
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub(super) fn push(&mut self, bytes: &[u8], sink: Sink) -> Result<(), Error> {
        let mut output = vec![0; 32 << 10];
        let mut unread = bytes.len();
        let mut read = 0;
        while !self.has_ended {
            let mut room = output.len();
            let mut written = 0;
            let result = BrotliDecompressStream(
                &mut unread,
                &mut read,
                bytes,
                &mut room,
                &mut written,
                &mut output,
                &mut 0,
                &mut self.state,
            );
            sink(&output[..written])?;
            match result {
                BrotliResult::ResultSuccess => self.has_ended = true,
                BrotliResult::NeedsMoreOutput => {}
                BrotliResult::NeedsMoreInput => break,
                BrotliResult::ResultFailure => return Err(damaged()),
            }
        }
        Ok(())
    }
}
