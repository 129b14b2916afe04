//! Deciding whether a server's certificate is trusted.

use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};

use super::Certificate;

/// Verifies chains as the platform does, and also accepts a server that shows one of the trusted
/// certificates itself. `openssl req -x509` marks those as authorities, which a server's may not be.
#[derive(Debug)]
pub(super) struct Verifier {
    chains: Arc<dyn ServerCertVerifier>,
    trusted: Vec<Certificate>,
    provider: Arc<CryptoProvider>,
}

impl Verifier {
    pub(super) fn new(extra: &[Certificate], provider: Arc<CryptoProvider>) -> Result<Self, Error> {
        // These variables replace the system's store on every platform.
        #[cfg(any(target_os = "macos", windows))]
        if ["SSL_CERT_FILE", "SSL_CERT_DIR"].iter().all(|name| std::env::var_os(name).is_none()) {
            use rustls_platform_verifier::Verifier as Platform;
            let platform = match extra {
                [] => Platform::new(provider.clone())?,
                _ => Platform::new_with_extra_roots(extra.to_vec(), provider.clone())?,
            };
            return Ok(Self { chains: Arc::new(platform), trusted: extra.to_vec(), provider });
        }
        let mut trusted = rustls_native_certs::load_native_certs().certs;
        // What can be read on Android without Java is not the store in use, and may be years old.
        if trusted.is_empty() || cfg!(target_os = "android") {
            trusted.extend_from_slice(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
        }
        trusted.extend_from_slice(extra);
        Ok(Self { chains: verifier_of(&trusted, &provider)?, trusted, provider })
    }

    /// Checks the names and dates of a certificate that is itself trusted.
    fn verify_trusted(
        &self,
        certificate: &Certificate,
        name: &ServerName<'_>,
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let alone = verifier_of(std::slice::from_ref(certificate), &self.provider)?;
        match alone.verify_server_cert(certificate, &[], name, &[], now) {
            // webpki has checked the dates by the time that it raises this, but not the names.
            Err(Error::InvalidCertificate(CertificateError::Other(cause)))
                if matches!(cause.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity)) =>
            {
                verify_server_name(&ParsedCertificate::try_from(certificate)?, name)?;
                Ok(ServerCertVerified::assertion())
            }
            outcome => outcome,
        }
    }
}

fn verifier_of(
    roots: &[Certificate],
    provider: &Arc<CryptoProvider>,
) -> Result<Arc<dyn ServerCertVerifier>, Error> {
    let mut store = RootCertStore::empty();
    store.add_parsable_certificates(roots.iter().cloned());
    match WebPkiServerVerifier::builder_with_provider(store.into(), provider.clone()).build() {
        Ok(verifier) => Ok(verifier),
        Err(cause) => Err(Error::General(cause.to_string())),
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        shown: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let verdict =
            self.chains.verify_server_cert(shown, intermediates, name, ocsp_response, now);
        verdict.or_else(|refusal| match self.trusted.iter().find(|own| own[..] == shown[..]) {
            Some(certificate) => self.verify_trusted(certificate, name, now),
            None => Err(refusal),
        })
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.chains.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.chains.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.chains.supported_verify_schemes()
    }
}
