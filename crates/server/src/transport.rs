//! Reads messages from standard input, and mends what tower-lsp would stumble on.
//!
//! Left to itself, it stops for good at one message that does not parse, refuses `"params": null`, and after `exit`
//! waits for the input to close.

use std::io::{self, BufRead, Read};

use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::sync::oneshot;

/// Stands in for a message that does not parse, so that it is answered with an error.
pub(crate) const UNREADABLE: &str = "sql-lsp/unreadable";

/// Stands in for a message past the limit, which is answered at once and passed over unread.
pub(crate) const TOO_LARGE: &str = "sql-lsp/tooLarge";

/// Twice the largest file, as JSON has to escape some of it.
pub(crate) const MAX_MESSAGE_BYTES: u64 = 2 * workspace::MAX_FILE_BYTES;
const MAX_HEADER_BYTES: u64 = 1 << 16;

const BUFFER_BYTES: usize = 1 << 16;

/// The mended messages, and a signal that closes when they end.
pub(crate) fn read_stdin() -> (DuplexStream, oneshot::Receiver<()>) {
    let (reader, mut writer) = tokio::io::duplex(BUFFER_BYTES);
    let (alive, ended) = oneshot::channel::<()>();
    let runtime = tokio::runtime::Handle::current();
    std::thread::spawn(move || {
        let _alive = alive;
        let mut stdin = io::stdin().lock();
        while let Ok(Some(length)) = read_header(&mut stdin) {
            let mut rest = (&mut stdin).take(length);
            let Some(message) = read_message(&mut rest) else {
                break;
            };
            if message["method"] == "exit" {
                break;
            }
            let body = message.to_string();
            let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
            if runtime
                .block_on(writer.write_all(frame.as_bytes()))
                .is_err()
                || io::copy(&mut rest, &mut io::sink()).is_err()
            {
                break;
            }
        }
    });
    (reader, ended)
}

/// The length of the next message. `None` at the end of the input.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = header.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        } else if length.is_some() && header.trim().is_empty() {
            return Ok(length);
        }
    }
}

/// `None` if the input ends first.
fn read_message(input: &mut io::Take<impl Read>) -> Option<Value> {
    if input.limit() > MAX_MESSAGE_BYTES {
        return Some(stand_in(TOO_LARGE));
    }
    let mut body = Vec::new();
    input.read_to_end(&mut body).ok()?;
    (input.limit() == 0).then(|| mend(&body))
}

fn mend(body: &[u8]) -> Value {
    let text = String::from_utf8_lossy(body);
    let parsed = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    let Ok(Value::Object(mut message)) = parsed else {
        return stand_in(UNREADABLE);
    };
    if message
        .get("params")
        .is_some_and(|params| params.is_null() || message.get("method") == Some(&json!("shutdown")))
    {
        message.remove("params");
    }
    let mut message = Value::Object(message);
    if message["method"] == "initialize"
        && let Some(Value::Object(params)) = message.get_mut("params")
    {
        // lsp-types refuses a value of an enumeration that it does not know, where the protocol says to pass over it. It
        // leaves `experimental` alone, so the capabilities travel there.
        let capabilities = params.remove("capabilities");
        params.insert("capabilities".into(), json!({"experimental": capabilities}));
        params.remove("trace");
    }
    let is_valid = match message.get("method") {
        Some(_) => serde::Deserialize::deserialize(&message)
            .is_ok_and(|_: tower_lsp::jsonrpc::Request| true),
        None => serde::Deserialize::deserialize(&message)
            .is_ok_and(|_: tower_lsp::jsonrpc::Response| true),
    };
    if is_valid {
        message
    } else {
        stand_in(UNREADABLE)
    }
}

fn stand_in(method: &str) -> Value {
    json!({"jsonrpc": "2.0", "id": null, "method": method})
}

/// An editor's text may hold half of a UTF-16 pair, which JSON can carry and Rust cannot. U+FFFD is as wide.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        mended.push_str(&rest[..start]);
        rest = &rest[start..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\\uFFFD")),
            _ => (rest.ceil_char_boundary(2), None),
        };
        mended.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_a_surrogate_pair_becomes_one_character() {
        let message = mend(
            br#"{"jsonrpc": "2.0", "method": "m", "params": ["\ud83d \ud83d\ude00 \\ud83d"]}"#,
        );
        assert_eq!(message["params"][0], "\u{FFFD} 😀 \\ud83d");
    }

    #[test]
    fn stray_lines_and_a_cut_frame_are_no_messages() {
        let mut input = &b"hello\r\n\r\ncontent-length: 2\r\nContent-Type: x\r\n\r\n{}Content-Length: 9\r\n\r\n{"[..];
        assert_eq!(read_header(&mut input).unwrap(), Some(2));
        assert!(read_message(&mut (&mut input).take(2)).is_some());
        assert_eq!(read_header(&mut input).unwrap(), Some(9));
        assert_eq!(read_message(&mut (&mut input).take(9)), None);
    }
}
