//! Where a Trino is, and what may be sent there.

use std::net::IpAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use base64::Engine;
use ureq::http::Uri;
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};

use crate::{Error, disk};

/// It has no `Debug`, so that it cannot be logged.
pub enum Credentials {
    None,
    Password(String),
    Token(String),
}

pub struct Server {
    uri: Uri,
    /// `None` leaves it to the server, which takes the token's principal.
    pub(super) user: Option<String>,
    proxy: Option<ureq::Proxy>,
    /// The value of that header.
    pub(super) authorization: Option<String>,
    secrets: Vec<String>,
    roots: RootCerts,
    /// How long to wait for one answer, retries included.
    pub(super) timeout: Duration,
}

fn is_loopback(uri: &Uri) -> bool {
    let host = uri.host().unwrap_or("").trim_matches(['[', ']']);
    host.eq_ignore_ascii_case("localhost")
        || host
            .parse::<IpAddr>()
            .is_ok_and(|address| address.is_loopback())
}

fn is_encrypted(uri: &Uri) -> bool {
    uri.scheme_str() == Some("https")
}

/// No error quotes the text, which may hold a password.
fn parse_url(text: &str) -> Result<Uri, String> {
    let uri = text
        .parse::<Uri>()
        .ok()
        .filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
    match uri {
        _ if text.contains('@') => {
            Err("a URL must hold no user or password: use --user and TRINO_PASSWORD".into())
        }
        Some(uri) if uri.host().is_some_and(|host| !host.is_empty()) => Ok(uri),
        _ => Err("a server's URL looks like https://trino.example.com:8443".into()),
    }
}

fn origin(uri: &Uri) -> String {
    let port = uri
        .port_u16()
        .unwrap_or(if is_encrypted(uri) { 443 } else { 80 });
    format!(
        "{}://{}:{port}",
        uri.scheme_str().unwrap_or(""),
        uri.host().unwrap_or("").to_lowercase()
    )
}

impl Server {
    pub fn new(
        url: &str,
        user: Option<&str>,
        credentials: Credentials,
        timeout: Duration,
    ) -> Result<Server, String> {
        let uri = parse_url(url.trim())?;
        if uri.query().is_some() {
            return Err("a server's URL takes no parameters".into());
        }
        let is_printable =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        if !user.is_none_or(is_printable) {
            return Err("a user's name must be printable ASCII".into());
        }
        let (authorization, secrets) = match credentials {
            Credentials::None => (None, Vec::new()),
            Credentials::Password(_) if user.is_some_and(|it| it.contains(':')) => {
                return Err("a user with a password cannot have `:` in the name".into());
            }
            Credentials::Password(password) => {
                let user = user.unwrap_or_default();
                let encoded =
                    base64::engine::general_purpose::STANDARD.encode(format!("{user}:{password}"));
                (Some(format!("Basic {encoded}")), vec![encoded, password])
            }
            Credentials::Token(token) if !is_printable(token.trim()) => {
                return Err("a token must be printable ASCII".into());
            }
            Credentials::Token(token) => (
                Some(format!("Bearer {}", token.trim())),
                vec![token.trim().to_owned()],
            ),
        };
        if authorization.is_some() && !is_encrypted(&uri) && !is_loopback(&uri) {
            return Err(format!(
                "a password or token would go to {} unencrypted: use https",
                origin(&uri)
            ));
        }
        // A proxy would carry the request off this machine.
        let proxy = match is_loopback(&uri) {
            true => None,
            false => super::proxy::for_server(&uri, |name| std::env::var(name).ok())?,
        };
        Ok(Server {
            uri,
            proxy,
            user: user.map(str::to_owned),
            authorization,
            secrets,
            roots: RootCerts::WebPki,
            timeout,
        })
    }

    /// Trusts the authorities in a PEM file, in place of the public ones.
    pub fn trust(&mut self, path: &Path) -> Result<(), Error> {
        let certificate = |item| {
            if let Ok(PemItem::Certificate(it)) = item {
                Some(it)
            } else {
                None
            }
        };
        let certificates: Vec<_> = parse_pem(disk::read(path)?.text.as_bytes())
            .filter_map(certificate)
            .collect();
        if certificates.is_empty() {
            return Err(Error::new(path, "it holds no certificate in PEM format"));
        }
        self.roots = RootCerts::new_with_certs(&certificates);
        Ok(())
    }

    pub(super) fn origin(&self) -> String {
        origin(&self.uri)
    }

    pub(super) fn statement_url(&self) -> String {
        format!(
            "{}/v1/statement",
            self.uri.to_string().trim_end_matches('/')
        )
    }

    pub(super) fn agent(&self) -> ureq::Agent {
        #[expect(
            deprecated,
            reason = "ring has no post-quantum key exchange, but builds far faster than aws-lc"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder()
            .root_certs(self.roots.clone())
            .unversioned_rustls_crypto_provider(provider);
        let config = ureq::Agent::config_builder()
            .tls_config(tls.build())
            .http_status_as_error(false)
            .max_redirects(0)
            .user_agent(concat!("sql-lsp/", env!("CARGO_PKG_VERSION")))
            .proxy(self.proxy.clone())
            .timeout_global(Some(self.timeout));
        config.build().into()
    }

    /// Refuses a `nextUri` that would take the credentials elsewhere, or the answers out of TLS.
    pub(super) fn check_next(&self, url: &str) -> Result<(), String> {
        let next = parse_url(url).map_err(|_| "the server's `nextUri` is not a plain HTTP URL")?;
        let is_guarded =
            self.authorization.is_some() || is_encrypted(&self.uri) && !is_encrypted(&next);
        match origin(&next) {
            other if is_guarded && other != self.origin() => Err(format!(
                "the server sends us on to {other}, which is not the server that was named; behind a proxy, Trino \
                 needs `http-server.process-forwarded=true`"
            )),
            _ => Ok(()),
        }
    }

    /// A server's words, short and without any secret that it may have echoed.
    pub(super) fn censor(&self, text: &str) -> String {
        let censored = self
            .secrets
            .iter()
            .fold(text.to_owned(), |text, secret| text.replace(secret, "***"));
        censored
            .trim()
            .lines()
            .next()
            .unwrap_or("")
            .chars()
            .take(300)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn server(url: &str, credentials: Credentials) -> Result<Server, String> {
        Server::new(url, Some("ann"), credentials, Duration::from_secs(1))
    }

    #[test]
    fn a_secret_needs_tls_beyond_loopback() {
        let takes = |url| server(url, Credentials::Token("t".into())).is_ok();
        for url in [
            "http://localhost:8080",
            "http://127.0.0.2",
            "http://[::1]:80/",
            "https://trino.invalid",
        ] {
            assert!(takes(url), "{url}");
        }
        for url in [
            "http://trino.invalid",
            "http://localhost.invalid",
            "http://127.0.0.1.invalid",
            "localhost:80",
        ] {
            assert!(!takes(url), "{url}");
        }
        assert!(server("http://trino.invalid", Credentials::None).is_ok());
    }

    #[test]
    fn a_secret_stays_with_the_named_server() {
        let named = server("https://trino.invalid", Credentials::Password("p".into())).unwrap();
        assert_eq!(
            named.check_next("https://TRINO.invalid:443/v1/statement/1"),
            Ok(())
        );
        for url in [
            "http://trino.invalid/1",
            "https://other.invalid/1",
            "https://trino.invalid:8443/1",
            "/1",
        ] {
            assert!(named.check_next(url).is_err(), "{url}");
        }
    }

    #[test]
    fn a_password_in_the_url_is_refused_and_not_shown() {
        let error = server("https://ann:hunter2@trino.invalid", Credentials::None)
            .err()
            .unwrap();
        assert!(error.contains("TRINO_PASSWORD") && !error.contains("hunter2"));
    }
}
