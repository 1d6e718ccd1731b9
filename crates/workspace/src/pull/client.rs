//! Trino's client protocol: post a statement, then follow `nextUri` until there is none.

use std::cell::Cell;
use std::time::{Duration, Instant};

use backon::{BlockingRetryable, ExponentialBuilder};
use catalog::Name;
use serde::Deserialize;
use serde_json::Value;
use ureq::http::{Request, Response};

use super::Server;

const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);
/// Asking for a page again is safe, so a broken connection is tried this many more times.
const MAX_RECONNECTS: u32 = 3;
/// A statement that a connector never finishes is given up after this many times the wait for one answer.
const TIMEOUTS_A_STATEMENT: u32 = 10;
const MAX_PAGE_BYTES: u64 = 256 << 20;

pub(super) struct Client {
    server: Server,
    agent: ureq::Agent,
}

pub(super) enum Failure {
    /// Trino refused this one statement. `name` is that of its error.
    Refused { name: Name, message: String },
    /// No other statement would fare better.
    Broken(String),
}

/// Why one request gave no page.
enum Setback {
    Busy {
        cause: String,
        retry_after: Duration,
    },
    Disconnected(String),
    Final(String),
}

impl Failure {
    pub(super) fn explain(self, aim: &str) -> String {
        match self {
            Failure::Refused { name, message } => format!("cannot {aim}: {message} ({name})"),
            Failure::Broken(message) => format!("cannot {aim}: {message}"),
        }
    }
}

#[derive(Deserialize)]
pub(super) struct Row(Vec<Value>);

impl Row {
    /// Empty for NULL.
    pub(super) fn text(&self, index: usize) -> &str {
        self.0.get(index).and_then(Value::as_str).unwrap_or("")
    }

    pub(super) fn name(&self, index: usize) -> Name {
        self.text(index).to_lowercase().into()
    }

    pub(super) fn number(&self, index: usize) -> Option<f64> {
        self.0.get(index)?.as_f64()
    }

    pub(super) fn is_true(&self, index: usize) -> bool {
        self.0.get(index) == Some(&Value::Bool(true))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Page {
    /// Every page has one, so other JSON is not taken for an empty result.
    #[serde(rename = "id")]
    _id: String,
    next_uri: Option<String>,
    data: Option<Vec<Row>>,
    error: Option<QueryError>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct QueryError {
    message: Option<String>,
    error_name: String,
}

impl QueryError {
    fn is_about_the_cluster(&self) -> bool {
        // The other shortages, such as a limit on time or memory, concern one statement.
        self.error_name.starts_with("SERVER_")
            || matches!(
                &*self.error_name,
                "NO_NODES_AVAILABLE"
                    | "QUERY_QUEUE_FULL"
                    | "ABANDONED_QUERY"
                    | "ADMINISTRATIVELY_KILLED"
                    | "USER_CANCELED"
            )
    }
}

impl Client {
    pub(super) fn new(server: Server) -> Client {
        Client {
            agent: server.agent(),
            server,
        }
    }

    pub(super) fn query(&self, sql: &str) -> Result<Vec<Row>, Failure> {
        let broken = |message: String| Failure::Broken(self.server.censor(&message));
        let mut page = self
            .page(&self.server.statement_url(), Some(sql))
            .map_err(broken)?;
        let start = Instant::now();
        let mut rows = Vec::new();
        loop {
            if let Some(error) = page.error {
                let message = self
                    .server
                    .censor(error.message.as_deref().unwrap_or("the query failed"));
                return Err(match self.server.censor(&error.error_name) {
                    name if error.is_about_the_cluster() => {
                        Failure::Broken(format!("{message} ({name})"))
                    }
                    name => Failure::Refused {
                        name: name.into(),
                        message,
                    },
                });
            }
            rows.extend(page.data.into_iter().flatten());
            let Some(next) = page.next_uri else {
                return Ok(rows);
            };
            self.server.check_next(&next).map_err(broken)?;
            let limit = self.server.timeout.saturating_mul(TIMEOUTS_A_STATEMENT);
            if start.elapsed() > limit {
                // Trino cancels a statement that nobody asks about any more.
                return Err(Failure::Refused {
                    name: "EXCEEDED_TIME_LIMIT".into(),
                    message: format!("it did not end in {} s", limit.as_secs()),
                });
            }
            page = self.page(&next, None).map_err(broken)?;
        }
    }

    /// Posts `sql`, or else gets the page at `url`. It tries again while the server is busy, up to the timeout.
    fn page(&self, url: &str, sql: Option<&str>) -> Result<Page, String> {
        let start = Instant::now();
        let pauses = ExponentialBuilder::new()
            .with_min_delay(FIRST_PAUSE)
            .with_max_delay(LONGEST_PAUSE)
            .without_max_times();
        let mut reconnects = 0;
        let asked_pause = Cell::new(Duration::ZERO);
        let may_retry = |setback: &Setback| match setback {
            Setback::Busy { retry_after, .. } => {
                asked_pause.set(*retry_after);
                start.elapsed().saturating_add(*retry_after) < self.server.timeout
            }
            // A statement that is posted again could run twice.
            Setback::Disconnected(_) => {
                reconnects += 1;
                sql.is_none() && reconnects <= MAX_RECONNECTS
            }
            Setback::Final(_) => false,
        };
        // The library knows its own pause, and the server may have asked for a longer one.
        let wait_longer = |_: &Setback, pause: Duration| {
            std::thread::sleep(asked_pause.take().saturating_sub(pause))
        };
        let page = (|| self.try_page(url, sql))
            .retry(pauses)
            .when(may_retry)
            .notify(wait_longer)
            .call();
        page.map_err(|setback| match setback {
            Setback::Busy { cause, .. } => format!(
                "{cause}, and would not be ready within {} s",
                self.server.timeout.as_secs()
            ),
            Setback::Disconnected(cause) | Setback::Final(cause) => cause,
        })
    }

    fn try_page(&self, url: &str, sql: Option<&str>) -> Result<Page, Setback> {
        let origin = self.server.origin();
        let response = self.exchange(url, sql).map_err(|error| match error {
            ureq::Error::Timeout(_) => Setback::Final(format!(
                "{origin} gave no answer in {} s",
                self.server.timeout.as_secs()
            )),
            error => Setback::Disconnected(unreachable(&origin, &error)),
        })?;
        match response.status().as_u16() {
            200 if !response.body().is_empty() => serde_json::from_slice(response.body())
                .map_err(|_| Setback::Final(format!("{origin} does not answer as a Trino does"))),
            200 | 429 | 502..=504 => Err(Setback::Busy {
                cause: format!("{origin} answers {}", response.status()),
                retry_after: retry_after(&response).unwrap_or_default(),
            }),
            _ => Err(Setback::Final(refusal(&origin, &response))),
        }
    }

    fn exchange(&self, url: &str, sql: Option<&str>) -> Result<Response<Vec<u8>>, ureq::Error> {
        let mut request = Request::builder()
            .uri(url)
            .header("X-Trino-Source", "sql-lsp")
            // Without this, Trino leaves the precision out of every time and timestamp.
            .header(
                "X-Trino-Client-Capabilities",
                "PARAMETRIC_DATETIME,NUMBER,VARIANT",
            );
        if let Some(user) = &self.server.user {
            request = request.header("X-Trino-User", user);
        }
        if let Some(authorization) = &self.server.authorization {
            request = request.header("Authorization", authorization);
        }
        let response = match sql {
            Some(sql) => self.agent.run(request.method("POST").body(sql)?),
            None => self.agent.run(request.body(())?),
        };
        let (head, mut body) = response?.into_parts();
        Ok(Response::from_parts(
            head,
            body.with_config().limit(MAX_PAGE_BYTES).read_to_vec()?,
        ))
    }
}

fn retry_after(response: &Response<Vec<u8>>) -> Option<Duration> {
    response
        .headers()
        .get("Retry-After")?
        .to_str()
        .ok()?
        .trim()
        .parse()
        .ok()
        .map(Duration::from_secs)
}

fn refusal(origin: &str, response: &Response<Vec<u8>>) -> String {
    let advice = match response.status().as_u16() {
        401 | 403 => "; check --user, and TRINO_PASSWORD or TRINO_TOKEN",
        300..=399 => "; redirects are not followed, so give the final URL",
        _ => "",
    };
    let body = String::from_utf8_lossy(response.body());
    let words = if body.trim().is_empty() || body.contains('<') {
        String::new()
    } else {
        format!(": {}", body.trim())
    };
    format!("{origin} answers {}{advice}{words}", response.status())
}

fn unreachable(origin: &str, error: &ureq::Error) -> String {
    let cause = error.to_string();
    let advice = if cause.contains("UnknownIssuer") {
        "; name its authority with --ca-cert"
    } else {
        ""
    };
    format!("the connection to {origin} failed: {cause}{advice}")
}
