//! The rustls configuration of both clients.

mod verifier;

use std::fmt;
use std::sync::Arc;

use alight_core::{Error, ErrorKind};
use parking_lot::Mutex;
use rustls::crypto::CryptoProvider;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

use self::verifier::Verifier;
use super::failure::{self, Phase};
use crate::http::HttpOptions;

type Certificate = CertificateDer<'static>;

/// Makes the configuration when the first secure connection needs it, as that reads the system's store.
pub(super) struct TlsSettings {
    extra_roots: Vec<Certificate>,
    config: Mutex<Option<Arc<ClientConfig>>>,
}

impl TlsSettings {
    pub(super) fn new(options: &HttpOptions) -> Result<Self, Error> {
        let refuse = |message: String| Error::new(ErrorKind::InvalidInput, message);
        let mut extra_roots = Vec::new();
        for (index, bytes) in options.root_certificates.iter().enumerate() {
            extra_roots.extend(parse(bytes).ok_or_else(|| {
                refuse(format!("root_certificates[{index}] is not a certificate in PEM or DER"))
            })?);
        }
        let config = match &options.rustls {
            None => None,
            Some(own) if extra_roots.is_empty() => Some(own.get()),
            Some(_) => {
                let message = "root_certificates cannot be added to your own rustls configuration";
                return Err(refuse(message.into()));
            }
        };
        Ok(Self { extra_roots, config: Mutex::new(config) })
    }

    /// The configuration for a client that speaks these `protocols`, by their ALPN names.
    pub(super) fn config(&self, protocols: &[&[u8]]) -> Result<ClientConfig, Error> {
        let mut shared = self.config.lock();
        let shared = match &mut *shared {
            Some(config) => config,
            none => none.insert(Arc::new(configure(&self.extra_roots).map_err(refused)?)),
        };
        let mut config = ClientConfig::clone(shared);
        config.alpn_protocols = protocols.iter().map(|name| name.to_vec()).collect();
        Ok(config)
    }
}

/// For a client that will make no secure connection, but insists on a configuration.
#[cfg(feature = "reqwest")]
pub(super) fn trusting_nobody() -> Result<ClientConfig, Error> {
    let builder = ClientConfig::builder_with_provider(provider());
    let builder = builder.with_safe_default_protocol_versions().map_err(refused)?;
    Ok(builder.with_root_certificates(RootCertStore::empty()).with_no_client_auth())
}

fn configure(extra_roots: &[Certificate]) -> Result<ClientConfig, rustls::Error> {
    let verifier = Arc::new(Verifier::new(extra_roots, provider())?);
    let builder = ClientConfig::builder_with_provider(provider());
    let builder = builder.with_safe_default_protocol_versions()?;
    Ok(builder.dangerous().with_custom_certificate_verifier(verifier).with_no_client_auth())
}

fn refused(cause: rustls::Error) -> Error {
    failure::broken(Phase::Connecting, cause)
}

/// The application's choice of ciphers if it installed one, else ring, which is quick to build.
fn provider() -> Arc<CryptoProvider> {
    #[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
    let ring = || Arc::new(rustls::crypto::ring::default_provider());
    CryptoProvider::get_default().map_or_else(ring, Arc::clone)
}

fn parse(bytes: &[u8]) -> Option<Vec<Certificate>> {
    let mut found = Certificate::pem_slice_iter(bytes).collect::<Result<Vec<_>, _>>().ok()?;
    if found.is_empty() {
        found.push(bytes.to_vec().into());
    }
    let (_, refused) = RootCertStore::empty().add_parsable_certificates(found.iter().cloned());
    (refused == 0).then_some(found)
}

impl fmt::Debug for TlsSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TlsSettings({} extra roots)", self.extra_roots.len())
    }
}
