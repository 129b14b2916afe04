//! HTTPS, with a certificate made on the spot.

use std::ops::Range;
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
        Self::with(host, |_| {})
    }

    /// As [`new`](Self::new), but marked as an authority, as OpenSSL does by default, and valid
    /// between the starts of these years.
    pub fn authority(host: &str, years: Range<i32>) -> Self {
        Self::with(host, |fields| {
            fields.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
            fields.not_before = rcgen::date_time_ymd(years.start, 1, 1);
            fields.not_after = rcgen::date_time_ymd(years.end, 1, 1);
        })
    }

    fn with(host: &str, edit: impl FnOnce(&mut rcgen::CertificateParams)) -> Self {
        let mut fields = rcgen::CertificateParams::new([host.to_owned()]).expect("a host name");
        edit(&mut fields);
        let key = rcgen::KeyPair::generate().expect("a key");
        let certificate = fields.self_signed(&key).expect("a certificate");
        let key = PrivatePkcs8KeyDer::from(key.serialize_der());
        #[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .and_then(|builder| {
                builder
                    .with_no_client_auth()
                    .with_single_cert(vec![certificate.der().clone()], key.into())
            })
            .expect("TLS settings");
        Self { pem: certificate.pem(), der: certificate.der().to_vec(), config: Arc::new(config) }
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
