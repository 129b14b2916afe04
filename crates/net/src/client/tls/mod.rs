//! The certificates that servers are checked against, and the ciphers.

use std::fmt;
use std::sync::{Arc, OnceLock};

use alight_core::{Error, ErrorKind};
use rustls::RootCertStore;
use rustls::crypto::CryptoProvider;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;

type Certificate = CertificateDer<'static>;

pub(super) struct Roots {
    extra: Vec<Certificate>,
    all: OnceLock<Vec<Certificate>>,
}

impl Roots {
    pub(super) fn new(extra: &[Vec<u8>]) -> Result<Self, Error> {
        let parsed = extra.iter().enumerate().map(|(index, bytes)| {
            parse(bytes).ok_or_else(|| {
                let message =
                    format!("root_certificates[{index}] is not a certificate in PEM or DER");
                Error::new(ErrorKind::InvalidInput, message)
            })
        });
        Ok(Self { extra: parsed.collect::<Result<Vec<_>, _>>()?.concat(), all: OnceLock::new() })
    }

    /// The first call reads the system's store.
    pub(super) fn all(&self) -> &[Certificate] {
        self.all.get_or_init(|| {
            let mut all = rustls_native_certs::load_native_certs().certs;
            // What can be read on Android without Java is not the store in use, and may be years old.
            if all.is_empty() || cfg!(target_os = "android") {
                all.extend_from_slice(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
            }
            all.extend_from_slice(&self.extra);
            all
        })
    }
}

/// The application's choice of ciphers if it installed one, else ring, which is quick to build.
pub(super) fn provider() -> Arc<CryptoProvider> {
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

impl fmt::Debug for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Roots({} extra)", self.extra.len())
    }
}
