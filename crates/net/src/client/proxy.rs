//! Choosing the proxy for a URL, in the same way for both clients.

use std::fmt;
use std::net::IpAddr;

use alight_core::{Error, ErrorKind};
use ipnet::IpNet;
use url::{Host, Url};

use crate::http::Proxy;

#[derive(Debug, PartialEq)]
pub(super) enum Route {
    Direct,
    Via(Url),
    /// No variable is set, so the client asks the system.
    System,
}

impl Route {
    pub(super) fn needs_tls(&self, url: &Url) -> bool {
        url.scheme() == "https" || matches!(self, Self::Via(proxy) if proxy.scheme() == "https")
    }
}

pub(super) enum Proxies {
    None,
    Fixed(Url),
    Environment { http: Option<String>, https: Option<String>, exceptions: String },
}

impl Proxies {
    pub(super) fn new(proxy: &Proxy) -> Result<Self, Error> {
        Ok(match proxy {
            Proxy::None => Self::None,
            Proxy::Url(url) => Self::Fixed(parse(url)?),
            Proxy::System => Self::from_variables(|name| std::env::var(name).ok()),
        })
    }

    fn from_variables(read: impl Fn(&str) -> Option<String>) -> Self {
        let read = |name: &str| {
            let spellings = [read(name), read(&name.to_ascii_uppercase())];
            spellings.into_iter().flatten().find(|value| !value.trim().is_empty())
        };
        let [http, https] =
            ["http_proxy", "https_proxy"].map(|name| read(name).or(read("all_proxy")));
        Self::Environment { http, https, exceptions: read("no_proxy").unwrap_or_default() }
    }

    /// A proxy that cannot be used is an error: going round it could be against the user's will.
    pub(super) fn route(&self, url: &Url) -> Result<Route, Error> {
        match self {
            Self::None => Ok(Route::Direct),
            Self::Fixed(proxy) => Ok(Route::Via(proxy.clone())),
            Self::Environment { exceptions, .. } if is_exempt(url, exceptions) => Ok(Route::Direct),
            Self::Environment { http: None, https: None, .. } => Ok(Route::System),
            Self::Environment { http, https, .. } => {
                let proxy = if url.scheme() == "https" { https } else { http };
                proxy.as_ref().map_or(Ok(Route::Direct), |proxy| parse(proxy).map(Route::Via))
            }
        }
    }
}

fn parse(text: &str) -> Result<Url, Error> {
    let scheme = if text.contains("://") { "" } else { "http://" };
    let fault = match Url::parse(&format!("{scheme}{}", text.trim())) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => return Ok(url),
        Ok(_) => "only http and https proxies are supported".into(),
        Err(fault) => fault.to_string(),
    };
    Err(Error::new(ErrorKind::InvalidInput, format!("the proxy's URL cannot be used: {fault}")))
}

fn is_exempt(url: &Url, exceptions: &str) -> bool {
    let address = match url.host() {
        Some(Host::Ipv4(address)) => Some(IpAddr::from(address)),
        Some(Host::Ipv6(address)) => Some(IpAddr::from(address)),
        _ => None,
    };
    let always = ["localhost", "127.0.0.0/8", "::1"];
    exceptions.split([',', ' ']).chain(always).any(|rule| match address {
        _ if rule == "*" => true,
        Some(address) => {
            rule.trim_matches(['[', ']']).parse() == Ok(address)
                || rule.parse::<IpNet>().is_ok_and(|network| network.contains(&address))
        }
        None => {
            let domain = rule.trim_start_matches(['*', '.']).to_ascii_lowercase();
            let rest = url.host_str().and_then(|host| host.strip_suffix(&domain));
            !domain.is_empty() && rest.is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        }
    })
}

// A proxy's URL may hold a password.
impl fmt::Debug for Proxies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proxies").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route(variables: &[(&str, &str)], url: &str) -> Result<Route, Error> {
        let read = |name: &str| Some(variables.iter().find(|pair| pair.0 == name)?.1.to_owned());
        Proxies::from_variables(read).route(&url.parse().unwrap())
    }

    fn via(url: &str) -> Route {
        Route::Via(url.parse().unwrap())
    }

    #[test]
    fn the_scheme_picks_the_variable() {
        let set = [("HTTPS_PROXY", "secure:1"), ("all_proxy", "http://any:2"), ("http_proxy", "")];
        assert_eq!(route(&set, "https://example.org").unwrap(), via("http://secure:1"));
        assert_eq!(route(&set, "http://example.org").unwrap(), via("http://any:2"));
        assert_eq!(route(&set[..1], "http://example.org").unwrap(), Route::Direct);
        assert_eq!(route(&[], "http://example.org").unwrap(), Route::System);
    }

    #[test]
    fn exceptions_and_loopback_go_direct() {
        let set = [("all_proxy", "proxy:1"), ("no_proxy", ".Example.org, 192.0.2.0/24,")];
        let is_direct = |host| route(&set, &format!("http://{host}")).unwrap() == Route::Direct;
        let direct =
            ["example.org", "a.example.org", "192.0.2.7", "localhost", "127.0.0.9", "[::1]"];
        assert_eq!(direct.map(is_direct), [true; 6]);
        assert_eq!(["notexample.org", "198.51.100.1", "other.org."].map(is_direct), [false; 3]);
    }

    #[test]
    fn a_proxy_that_cannot_be_used_is_not_bypassed() {
        let error = route(&[("all_proxy", "socks5://me:s3cret@proxy")], "http://example.org");
        assert_eq!(
            error.unwrap_err().message(),
            "the proxy's URL cannot be used: only http and https proxies are supported"
        );
    }
}
