//! The [`Request`] type.

use std::io::BufRead;

/// A request as the server received it.
#[derive(Clone, Debug)]
pub struct Request {
    /// `GET`, or `CONNECT` to a proxy.
    pub method: String,
    /// The target as sent, with its query.
    pub path: String,
    /// Names and values, in order.
    pub headers: Vec<(String, String)>,
    /// How many requests the server had before this one.
    pub index: usize,
    /// How many connections the server had accepted before the one that carried it.
    pub connection: usize,
}

impl Request {
    /// The first header of this name, in any letter case.
    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }

    /// The first byte that `Range` asks for.
    pub fn range_start(&self) -> Option<usize> {
        self.header("range")?.strip_prefix("bytes=")?.split('-').next()?.parse().ok()
    }

    pub(crate) fn read(stream: impl BufRead) -> Option<Self> {
        let mut lines = stream.lines();
        let first = lines.next()?.ok()?;
        let mut words = first.split(' ').map(str::to_owned);
        let method = words.next()?;
        let path = words.next()?;
        let mut headers = Vec::new();
        while let Some((name, value)) = lines.next()?.ok()?.split_once(':') {
            headers.push((name.into(), value.trim().into()));
        }
        Some(Self { method, path, headers, index: 0, connection: 0 })
    }
}
