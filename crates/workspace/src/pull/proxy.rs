//! The proxy that the environment names for a server, as curl and Python's `requests` read it.
//!
//! ureq's own reading sends `http` URLs to `HTTPS_PROXY`, and misses the hosts of `NO_PROXY` that follow a space.

use ureq::Proxy;
use ureq::http::Uri;

/// `variable` reads the environment. No error quotes the proxy's URL, which may hold a password.
pub(super) fn for_server(
    server: &Uri,
    variable: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>, String> {
    let in_either_case = |name: &str| {
        let set = |name: &str| variable(name).filter(|it| !it.trim().is_empty());
        set(name).or_else(|| set(&name.to_uppercase()))
    };
    if is_exempt(server, &in_either_case("no_proxy").unwrap_or_default()) {
        return Ok(None);
    }
    let own = format!("{}_proxy", server.scheme_str().unwrap_or_default());
    let chosen = [&*own, "all_proxy"]
        .into_iter()
        .find_map(|name| Some((name, in_either_case(name)?)));
    let parse = |(name, url): (&str, String)| {
        Proxy::new(url.trim())
            .map_err(|_| format!("{} is not the URL of a proxy", name.to_uppercase()))
    };
    chosen.map(parse).transpose()
}

/// An entry stands for a host and all below it, on any port unless it names one.
fn is_exempt(server: &Uri, list: &str) -> bool {
    let host = server.host().unwrap_or_default().to_lowercase();
    let with_port = server.port_u16().map(|port| format!("{host}:{port}"));
    list.to_lowercase()
        .split([',', ' '])
        .filter(|it| !it.is_empty())
        .any(|entry| {
            let domain = entry.trim_start_matches(['*', '.']);
            let is_within = |name: &String| name == domain || name.ends_with(&format!(".{domain}"));
            entry == "*" || is_within(&host) || with_port.as_ref().is_some_and(is_within)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_proxied(server: &str, variables: &[(&str, &str)]) -> bool {
        let variable = |name: &str| {
            variables
                .iter()
                .find(|it| it.0 == name)
                .map(|it| it.1.to_owned())
        };
        for_server(&server.parse().unwrap(), variable)
            .unwrap()
            .is_some()
    }

    #[test]
    fn a_variable_is_for_its_own_scheme() {
        let variables = [("HTTPS_PROXY", "http://proxy.invalid")];
        assert!(is_proxied("https://trino.invalid", &variables));
        assert!(!is_proxied("http://trino.invalid", &variables));
    }

    #[test]
    fn an_exempt_domain_covers_its_hosts_and_no_namesake() {
        let variables = [
            ("all_proxy", "proxy.invalid:80"),
            ("NO_PROXY", "localhost, corp.invalid"),
        ];
        assert!(!is_proxied("https://trino.corp.invalid:8443", &variables));
        assert!(is_proxied("https://othercorp.invalid", &variables));
    }
}
