//! TLS for ureq's connections. Its own layer takes neither a verifier nor a rustls configuration.

use std::io::{self, Read, Write};
use std::sync::Arc;

use rustls::pki_types::ServerName;
use rustls::{ClientConfig, ClientConnection, StreamOwned};
use ureq::Error;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, Either, LazyBuffers, NextTimeout, Transport,
    TransportAdapter,
};

/// Shakes hands on each connection to an `https` server or proxy. An agent that needs none has no
/// configuration.
#[derive(Debug)]
pub(super) struct TlsConnector(pub(super) Option<Arc<ClientConfig>>);

/// A connection after its handshake. The buffers hold plain text.
pub(super) struct TlsConnection {
    session: StreamOwned<ClientConnection, TransportAdapter>,
    plain: LazyBuffers,
}

impl<T: Transport> Connector<T> for TlsConnector {
    type Out = Either<T, TlsConnection>;

    fn connect(
        &self,
        to: &ConnectionDetails,
        inner: Option<T>,
    ) -> Result<Option<Self::Out>, Error> {
        match (inner, self.0.clone().filter(|_| to.needs_tls())) {
            (Some(inner), Some(config)) => Ok(Some(Either::B(shake_hands(inner, config, to)?))),
            (inner, _) => Ok(inner.map(Either::A)),
        }
    }
}

fn shake_hands(
    inner: impl Transport,
    config: Arc<ClientConfig>,
    to: &ConnectionDetails,
) -> io::Result<TlsConnection> {
    let host = to.uri.host().unwrap_or_default().trim_matches(['[', ']']);
    let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
    let mut client = ClientConnection::new(config, name).map_err(io::Error::other)?;
    let mut socket = TransportAdapter::new(Box::new(inner) as _, to.current_time.clone());
    socket.set_timeout(to.timeout);
    while client.is_handshaking() {
        client.complete_io(&mut socket)?;
    }
    let plain = LazyBuffers::new(to.config.input_buffer_size(), to.config.output_buffer_size());
    Ok(TlsConnection { session: StreamOwned::new(client, socket), plain })
}

impl Transport for TlsConnection {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.plain
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let Self { session, plain } = self;
        session.sock.set_timeout(timeout);
        Ok(session.write_all(&plain.output()[..amount]).and_then(|()| session.flush())?)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        let Self { session, plain } = self;
        session.sock.set_timeout(timeout);
        let length = session.read(plain.input_append_buf())?;
        plain.input_appended(length);
        Ok(length != 0)
    }

    fn is_open(&mut self) -> bool {
        self.session.sock.get_mut().is_open()
    }

    fn is_tls(&self) -> bool {
        true
    }
}

impl std::fmt::Debug for TlsConnection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TlsConnection").finish_non_exhaustive()
    }
}
