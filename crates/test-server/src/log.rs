//! What a server has seen.

use crate::request::Request;

/// The routes add to it, and the test waits on it.
#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) requests: Vec<Request>,
    pub(crate) connections: usize,
    pub(crate) hang_ups: usize,
    pub(crate) bytes_sent: usize,
}
