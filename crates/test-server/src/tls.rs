//! HTTPS, with a certificate made on the spot.

use std::sync::Arc;

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::exchange::Exchange;
use crate::server::Server;

/// A self-signed certificate and its key.
#[derive(Clone, Debug)]
pub struct Identity {
    /// The certificate in PEM, for a client to trust.
    pub pem: String,
    /// The same in DER.
    pub der: Vec<u8>,
    /// For a server of another kind.
    pub config: Arc<ServerConfig>,
}

impl Identity {
    /// A new certificate for one host name or address.
    pub fn new(host: &str) -> Self {
        let made = rcgen::generate_simple_self_signed([host.to_owned()]).expect("a certificate");
        let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
        #[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .and_then(|builder| {
                builder
                    .with_no_client_auth()
                    .with_single_cert(vec![made.cert.der().clone()], key.into())
            })
            .expect("TLS settings");
        Self { pem: made.cert.pem(), der: made.cert.der().to_vec(), config: Arc::new(config) }
    }
}

impl Server {
    /// As [`start`](Self::start), under TLS.
    pub fn start_tls(
        identity: &Identity,
        route: impl Fn(&mut Exchange) + Send + Sync + 'static,
    ) -> Self {
        let config = identity.config.clone();
        Self::listen("https", Arc::new(route), move |socket| {
            let session = ServerConnection::new(config.clone()).expect("a TLS session");
            Box::new(StreamOwned::new(session, socket))
        })
    }
}
