//! A layer on ureq's sockets that keeps the time of a frozen process out of the read timeout.

use std::time::Instant;

use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};
use ureq::{Error, Timeout};

use crate::patience::Patience;

/// Puts [`Patient`] on top of each new socket.
#[derive(Debug)]
pub(super) struct PatientConnector;

/// A socket that waits for input in the ticks of a [`Patience`].
#[derive(Debug)]
pub(super) struct Patient<T>(T);

impl<T: Transport> Connector<T> for PatientConnector {
    type Out = Patient<T>;

    fn connect(
        &self,
        _: &ConnectionDetails,
        inner: Option<T>,
    ) -> Result<Option<Patient<T>>, Error> {
        Ok(inner.map(Patient))
    }
}

impl<T: Transport> Transport for Patient<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        self.0.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        // A handshake has a deadline, which would start again with each tick.
        let Some(per_read) = timeout.per_read.filter(|_| timeout.after.is_not_happening()) else {
            return self.0.await_input(timeout);
        };
        let mut patience = Patience::new(*per_read);
        let tick = NextTimeout { per_read: Some(patience.tick().into()), ..timeout };
        loop {
            let start = Instant::now();
            match self.0.await_input(tick) {
                Err(Error::Timeout(Timeout::PerRead))
                    if !patience.runs_out_after(start.elapsed()) => {}
                outcome => return outcome,
            }
        }
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}
