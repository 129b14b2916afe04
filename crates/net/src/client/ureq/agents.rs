//! Making ureq's agents.

use std::fmt;

use alight_core::{Error, ErrorKind};
use ureq::Agent;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    ConnectProxyConnector, Connector, SocksConnector, TcpConnector,
};
use url::{Position, Url};

use super::patient::PatientConnector;
use super::quirks::QuirksConnector;
use crate::client::idle::{IdleClients, LONGEST_WAIT};
use crate::client::proxy::ProxyChoice;
use crate::client::settings::Settings;
use crate::http::HttpRequest;

/// The application's way to get an agent.
pub(super) type MakeAgent = Box<dyn Fn() -> Agent + Send + Sync>;

/// What all exchanges of one transport share. There is one agent for each connection, since ureq
/// can cut off only a whole agent.
pub(super) struct AgentPool {
    pub(super) settings: Settings,
    pub(super) own: Option<MakeAgent>,
    pub(super) idle: IdleClients<Agent>,
}

impl AgentPool {
    pub(super) fn new_agent(&self, url: &Url) -> Result<Agent, Error> {
        if let Some(make) = &self.own {
            return Ok(make());
        }
        let proxy = self.settings.proxy_for(url)?;
        let forward_to =
            forwarding_proxy(&proxy, url).map(|_| url[..Position::BeforePath].to_owned());
        let config = Agent::config_builder().user_agent("").max_idle_age(LONGEST_WAIT);
        let config = match &proxy {
            ProxyChoice::Direct => config.proxy(None),
            ProxyChoice::Via(_) if forward_to.is_some() => config.proxy(None),
            ProxyChoice::System => config,
            ProxyChoice::Via(proxy) => {
                config.proxy(Some(ureq::Proxy::new(proxy.as_str()).map_err(|_| {
                    Error::new(ErrorKind::InvalidInput, "the proxy's URL cannot be used")
                })?))
            }
        };
        let connector =
            ().chain(SocksConnector::default())
                .chain(ConnectProxyConnector::default())
                .chain(TcpConnector::default())
                .chain(PatientConnector);
        #[cfg(feature = "tls")]
        let connector = connector.chain(super::tls::TlsConnector(match proxy.needs_tls(url) {
            true => Some(self.settings.tls.config(&[])?.into()),
            false => None,
        }));
        let connector = connector.chain(QuirksConnector { forward_to });
        Ok(Agent::with_parts(config.build(), connector, DefaultResolver::default()))
    }

    /// The request as an agent must send it: addressed to the proxy if that forwards it. The
    /// connection then puts the origin back.
    pub(super) fn address(&self, request: &HttpRequest) -> Result<HttpRequest, Error> {
        let target = &request.url;
        let mut sent = request.clone();
        if self.own.is_none()
            && let Some(proxy) = forwarding_proxy(&self.settings.proxy_for(target)?, target)
        {
            sent.url = proxy.clone();
            sent.move_credentials_to("Proxy-Authorization");
            sent.add_if_missing("Host", &target[Position::BeforeHost..Position::AfterPort]);
            sent.url.set_path(target.path());
            sent.url.set_query(target.query());
        }
        Ok(sent)
    }
}

/// The proxy that is handed the request itself. HTTPS, and all that goes by SOCKS, has a tunnel instead.
fn forwarding_proxy<'a>(proxy: &'a ProxyChoice, url: &Url) -> Option<&'a Url> {
    match proxy {
        ProxyChoice::Via(proxy) if url.scheme() == "http" && proxy.scheme().starts_with("http") => {
            Some(proxy)
        }
        _ => None,
    }
}

impl fmt::Debug for AgentPool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AgentPool").field("settings", &self.settings).finish_non_exhaustive()
    }
}
