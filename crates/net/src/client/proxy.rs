//! Choosing the proxy for a URL, in the same way for both clients.

use std::fmt;
use std::net::Ipv6Addr;

use alight_core::{Error, ErrorKind};
use proxyvars::NoProxy;
use url::{Position, Url};

use crate::http::Proxy;

/// How one URL is reached.
#[derive(Debug, PartialEq)]
pub(super) enum ProxyChoice {
    Direct,
    Via(Url),
    /// No variable is set, so the client asks the system.
    System,
}

impl ProxyChoice {
    pub(super) fn needs_tls(&self, url: &Url) -> bool {
        url.scheme() == "https" || matches!(self, Self::Via(proxy) if proxy.scheme() == "https")
    }
}

/// The [`Proxy`] option, with the environment as it was when the transport was made.
pub(super) enum Proxies {
    None,
    Fixed(Url),
    Environment { http: Option<String>, https: Option<String>, exceptions: NoProxy },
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
        let exceptions = exceptions(&read("no_proxy").unwrap_or_default());
        Self::Environment { http, https, exceptions }
    }

    /// A proxy that cannot be used is an error: going round it could be against the user's will.
    pub(super) fn choose(&self, url: &Url) -> Result<ProxyChoice, Error> {
        match self {
            Self::None => Ok(ProxyChoice::Direct),
            Self::Fixed(proxy) => Ok(ProxyChoice::Via(proxy.clone())),
            Self::Environment { exceptions, .. }
                if exceptions.matches(&url[..Position::BeforePath]) =>
            {
                Ok(ProxyChoice::Direct)
            }
            Self::Environment { http: None, https: None, .. } => Ok(ProxyChoice::System),
            Self::Environment { http, https, .. } => {
                let proxy = if url.scheme() == "https" { https } else { http };
                proxy
                    .as_ref()
                    .map_or(Ok(ProxyChoice::Direct), |proxy| parse(proxy).map(ProxyChoice::Via))
            }
        }
    }
}

fn parse(text: &str) -> Result<Url, Error> {
    const SOCKS: [&str; 4] = ["socks4", "socks4a", "socks5", "socks5h"];
    let scheme = if text.contains("://") { "" } else { "http://" };
    let fault = match Url::parse(&format!("{scheme}{}", text.trim())) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => return Ok(url),
        Ok(mut url) if SOCKS.contains(&url.scheme()) => {
            match url.set_port(url.port().or(Some(1080))) {
                Ok(()) => return Ok(url),
                Err(()) => "it has no host".into(),
            }
        }
        Ok(_) => format!("its scheme is none of http, https, {}", SOCKS.join(", ")),
        Err(fault) => fault.to_string(),
    };
    Err(Error::new(ErrorKind::InvalidInput, format!("the proxy's URL cannot be used: {fault}")))
}

/// The matcher for `no_proxy`, which also exempts loopback. The rules are first respelled so that they
/// mean what they do to curl: in any letter case, and with `.example.org` covering `example.org`.
fn exceptions(rules: &str) -> NoProxy {
    let respell = |rule: &str| match rule.parse::<Ipv6Addr>() {
        Ok(address) => format!("[{address}]"),
        Err(_) if rule == "*" => rule.into(),
        Err(_) => rule.trim_start_matches(['*', '.']).to_ascii_lowercase(),
    };
    rules.split([',', ' ']).chain(["localhost"]).map(respell).collect::<Vec<_>>().join(",").into()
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

    fn choose(variables: &[(&str, &str)], url: &str) -> Result<ProxyChoice, Error> {
        let read = |name: &str| Some(variables.iter().find(|pair| pair.0 == name)?.1.to_owned());
        Proxies::from_variables(read).choose(&url.parse().unwrap())
    }

    fn via(url: &str) -> ProxyChoice {
        ProxyChoice::Via(url.parse().unwrap())
    }

    #[test]
    fn the_scheme_picks_the_variable() {
        let set = [("HTTPS_PROXY", "secure:1"), ("all_proxy", "http://any:2"), ("http_proxy", "")];
        assert_eq!(choose(&set, "https://example.org").unwrap(), via("http://secure:1"));
        assert_eq!(choose(&set, "http://example.org").unwrap(), via("http://any:2"));
        assert_eq!(choose(&set[..1], "http://example.org").unwrap(), ProxyChoice::Direct);
        assert_eq!(choose(&[], "http://example.org").unwrap(), ProxyChoice::System);
    }

    #[test]
    fn exceptions_and_loopback_go_direct() {
        let set = [("all_proxy", "proxy:1"), ("no_proxy", ".Example.org, 192.0.2.0/24,")];
        let is_direct =
            |host| choose(&set, &format!("http://{host}")).unwrap() == ProxyChoice::Direct;
        let direct =
            ["example.org", "a.example.org", "192.0.2.7", "localhost", "127.0.0.9", "[::1]"];
        assert_eq!(direct.map(is_direct), [true; 6]);
        assert_eq!(["notexample.org", "198.51.100.1", "other.org."].map(is_direct), [false; 3]);
    }

    #[test]
    fn an_exception_may_name_a_port() {
        let rules = "example.org:8080 192.0.2.7:81,[2001:db8::1]:82,2001:db8::2,*.example.net:80";
        let set = [("all_proxy", "socks5h://proxy"), ("no_proxy", rules)];
        let choice = |host| choose(&set, &format!("http://{host}")).unwrap();
        for host in [
            "a.example.org:8080",
            "192.0.2.7:81",
            "[2001:db8::1]:82",
            "[2001:db8::2]",
            "a.example.net",
        ] {
            assert_eq!(choice(host), ProxyChoice::Direct, "{host}");
        }
        for host in ["example.org", "192.0.2.7", "[2001:db8::1]", "a.example.net:81"] {
            assert_eq!(choice(host), via("socks5h://proxy:1080"), "{host}");
        }
        let all = [set[0], ("no_proxy", "*")];
        assert_eq!(choose(&all, "http://192.0.2.7").unwrap(), ProxyChoice::Direct);
    }

    #[test]
    fn a_proxy_that_cannot_be_used_is_not_bypassed() {
        let error = choose(&[("all_proxy", "ftp://me:s3cret@proxy")], "http://example.org");
        assert_eq!(
            error.unwrap_err().message(),
            "the proxy's URL cannot be used: its scheme is none of http, https, socks4, socks4a, socks5, socks5h"
        );
    }
}
