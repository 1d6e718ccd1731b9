//! A stand-in for Trino on loopback, which answers as a test tells it to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::{Value, json};

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The statement that it posts, or asks for a page of.
    pub sql: String,
    /// 0 for the post.
    pub page: usize,
    /// How often this page of this statement was asked for before.
    pub attempt: usize,
    pub authorization: Option<String>,
}

pub enum Reply {
    /// The last page.
    Rows(Value),
    /// A page with these rows, and more to come.
    More(Value),
    /// A page that sends the client on to this URL.
    Onward(String),
    Error(&'static str, String),
    /// A status, more lines of the head, and a body.
    Http(u16, &'static str, String),
    HangUp,
}

pub struct Mock {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Mock {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + 'static) -> Mock {
        Mock::listen(None, answer)
    }

    /// Also gives, as PEM, the new authority that signed its certificate.
    pub fn start_with_tls(answer: impl Fn(&Request) -> Reply + Send + 'static) -> (Mock, String) {
        let mut authority = CertificateParams::default();
        authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        authority
            .distinguished_name
            .push(DnType::CommonName, "test authority");
        let authority =
            CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
        let key = KeyPair::generate().unwrap();
        let certificate = CertificateParams::new(["127.0.0.1".to_owned()])
            .unwrap()
            .signed_by(&key, &authority)
            .unwrap();
        #[expect(deprecated, reason = "the client uses ring too")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(
                vec![certificate.der().clone()],
                PrivatePkcs8KeyDer::from(key.serialize_der()).into(),
            );
        (
            Mock::listen(Some(Arc::new(config.unwrap())), answer),
            authority.pem(),
        )
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }

    fn listen(
        tls: Option<Arc<ServerConfig>>,
        answer: impl Fn(&Request) -> Reply + Send + 'static,
    ) -> Mock {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!(
            "http{}://{}",
            if tls.is_some() { "s" } else { "" },
            listener.local_addr().unwrap()
        );
        let mock = Mock {
            url: url.clone(),
            requests: Arc::default(),
        };
        let own = Mock {
            url,
            requests: mock.requests.clone(),
        };
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                // A client may hang up at any time.
                let _ = match &tls {
                    Some(tls) => own.serve(
                        StreamOwned::new(ServerConnection::new(tls.clone()).unwrap(), stream),
                        &answer,
                    ),
                    None => own.serve(stream, &answer),
                };
            }
        });
        mock
    }

    fn serve(
        &self,
        stream: impl Read + Write,
        answer: &impl Fn(&Request) -> Reply,
    ) -> io::Result<()> {
        let mut stream = BufReader::new(stream);
        let (request, id) = self.read(&mut stream)?;
        let page = |mut page: Value| {
            page["id"] = id.to_string().into();
            (200, "", page.to_string())
        };
        let (status, head, body) = match answer(&request) {
            Reply::Rows(rows) => page(json!({"data": rows})),
            Reply::More(rows) => page(
                json!({"data": rows, "nextUri": format!("{}/{id}/{}", self.url, request.page + 1)}),
            ),
            Reply::Onward(url) => page(json!({"nextUri": url})),
            Reply::Error(name, message) => {
                page(json!({"error": {"errorName": name, "message": message}}))
            }
            Reply::Http(status, head, body) => (status, head, body),
            Reply::HangUp => return Ok(()),
        };
        let length = body.len();
        let response = format!(
            "HTTP/1.1 {status} -\r\n{head}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        stream.get_mut().write_all(response.as_bytes())?;
        stream.get_mut().flush()
    }

    /// The request, and its place in the log, from which the next page finds its statement.
    fn read(&self, stream: &mut impl BufRead) -> io::Result<(Request, usize)> {
        let lines = stream
            .by_ref()
            .lines()
            .take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
        let mut head = Vec::new();
        for line in lines {
            head.push(line?);
        }
        let header = |name: &str| {
            let mut headers = head.iter().filter_map(|line| line.split_once(": "));
            headers
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
                .map(|(_, value)| value.to_owned())
        };
        let mut request = Request {
            authorization: header("authorization"),
            ..Request::default()
        };
        stream
            .take(header("content-length").map_or(0, |it| it.parse().unwrap()))
            .read_to_string(&mut request.sql)?;
        let mut log = self.requests.lock().unwrap();
        let first = head.first().ok_or(io::ErrorKind::UnexpectedEof)?;
        if let ["GET", "", id, page, ..] = first.split([' ', '/']).collect::<Vec<_>>()[..] {
            (request.sql, request.page) = (
                log[id.parse::<usize>().unwrap()].sql.clone(),
                page.parse().unwrap(),
            );
        }
        request.attempt = log
            .iter()
            .filter(|it| (&it.sql, it.page) == (&request.sql, request.page))
            .count();
        log.push(request.clone());
        Ok((request, log.len() - 1))
    }
}
