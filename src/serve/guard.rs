//! Keeps other web pages away from the desk, and the desk's pages away from the network.

use axum::extract::{Request, State};
use axum::http::header::{self, HeaderMap, HeaderValue};
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' data:; connect-src 'self'; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// For the report, which carries its own style and may come from a project that someone else made.
pub(super) const REPORT_POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

pub(super) async fn guard(State(port): State<u16>, request: Request, next: Next) -> Response {
    let mut response = if is_own(request.headers(), request.method(), port) {
        next.run(request).await
    } else {
        (
            StatusCode::FORBIDDEN,
            format!("The desk answers only its own page, at http://127.0.0.1:{port}/"),
        )
            .into_response()
    };
    let headers = response.headers_mut();
    headers.entry(header::CONTENT_SECURITY_POLICY).or_insert(HeaderValue::from_static(POLICY));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    headers.insert("cross-origin-resource-policy", HeaderValue::from_static("same-origin"));
    response
}

/// A foreign `Host` is another site's name pointed at this machine, and a foreign `Origin` another
/// site's script. Another site may only link to the desk.
fn is_own(headers: &HeaderMap, method: &Method, port: u16) -> bool {
    let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
    let is_here = |authority: &str| {
        let (host, named_port) = authority.rsplit_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
            && named_port.parse() == Ok(port)
    };
    let follows_link = method == Method::GET && text("sec-fetch-dest") == Some("document");
    text("host").is_some_and(is_here)
        && text("origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_here))
        && (follows_link
            || text("sec-fetch-site").is_none_or(|site| matches!(site, "same-origin" | "none")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepts(headers: &[(&'static str, &'static str)]) -> bool {
        let map = headers
            .iter()
            .map(|&(name, value)| (name.parse().unwrap(), HeaderValue::from_static(value)));
        is_own(&map.collect(), &Method::POST, 8000)
    }

    #[test]
    fn only_the_desk_s_own_host_and_origin_are_accepted() {
        let host = ("host", "127.0.0.1:8000");
        assert!(
            accepts(&[host])
                && accepts(&[("host", "localhost:8000"), ("origin", "http://localhost:8000")])
        );
        assert!(
            !accepts(&[])
                && !accepts(&[("host", "example.org:8000")])
                && !accepts(&[("host", "localhost")])
        );
        for origin in ["http://example.org", "http://127.0.0.1:8001", "null", ""] {
            assert!(!accepts(&[host, ("origin", origin)]), "{origin}");
        }
        assert!(!accepts(&[host, ("sec-fetch-site", "cross-site")]));
    }
}
