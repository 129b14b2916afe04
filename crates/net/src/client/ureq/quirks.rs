//! A layer on ureq's connections, for two things that it does unlike a browser.
//!
//! It takes a reset for the end of a body that has no length, and it asks a proxy for a tunnel even
//! for plain HTTP, which most proxies refuse.

use std::io::{self, ErrorKind};

use ureq::Error;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

/// Puts [`Quirks`] on top of each new connection.
#[derive(Debug)]
pub(super) struct QuirksConnector {
    /// Set when the connection goes to a proxy, which must be told the origin in each request line.
    pub(super) forward_to: Option<String>,
}

/// A connection that reports a reset as an error, and can address a proxy.
#[derive(Debug)]
pub(super) struct Quirks<T> {
    inner: T,
    forward_to: Option<String>,
}

impl<T: Transport> Connector<T> for QuirksConnector {
    type Out = Quirks<T>;

    fn connect(&self, _: &ConnectionDetails, inner: Option<T>) -> Result<Option<Quirks<T>>, Error> {
        Ok(inner.map(|inner| Quirks { inner, forward_to: self.forward_to.clone() }))
    }
}

impl<T: Transport> Transport for Quirks<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let output = self.inner.buffers().output();
        let room = output.len();
        let after_method = output[..amount].strip_prefix(b"GET ");
        let Some((origin, rest)) = self.forward_to.as_ref().zip(after_method) else {
            return self.inner.transmit_output(amount, timeout);
        };
        [b"GET ", origin.as_bytes(), rest].concat().chunks(room).try_for_each(|piece| {
            self.inner.buffers().output()[..piece.len()].copy_from_slice(piece);
            self.inner.transmit_output(piece.len(), timeout)
        })
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.inner.await_input(timeout).map_err(|error| match error {
            Error::Io(cause)
                if matches!(
                    cause.kind(),
                    ErrorKind::ConnectionReset | ErrorKind::ConnectionAborted
                ) =>
            {
                Error::Io(io::Error::new(ErrorKind::BrokenPipe, cause))
            }
            other => other,
        })
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
