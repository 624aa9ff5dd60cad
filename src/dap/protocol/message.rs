//! Requests, responses and events.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// A response may have no body.
pub type Body = Option<Value>;

/// What was read from the editor.
pub type Message = Result<Request, Malformed>;

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Request {
    pub seq: u64,
    pub command: String,
    #[serde(default)]
    pub arguments: Value,
}

/// A message that is not a request. It is answered as well as it can be addressed.
#[derive(Debug, PartialEq)]
pub struct Malformed {
    pub request: Request,
    pub cause: String,
}

/// Why a request was refused, in words for the user.
#[derive(Debug)]
pub struct RequestError(pub String);

/// A message to the editor, which has yet to be numbered.
pub enum Outgoing {
    Response {
        request_seq: u64,
        command: String,
        result: Result<Body, RequestError>,
    },
    Event(&'static str, Body),
}

impl Request {
    pub fn parse(bytes: &[u8]) -> Message {
        let message: Value = serde_json::from_slice(bytes)
            .map_err(|error| Malformed::new(format!("the message is not JSON: {error}")))?;
        let request = Self {
            seq: message["seq"].as_u64().unwrap_or_default(),
            command: message["command"].as_str().unwrap_or_default().into(),
            arguments: Value::Null,
        };
        let parsed = match message["type"] == "request" {
            true => serde_json::from_value(message).map_err(|error| error.to_string()),
            false => Err("its `type` is not \"request\"".into()),
        };
        parsed.map_err(|cause| Malformed {
            request,
            cause: format!("the message is not a request: {cause}"),
        })
    }

    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, RequestError> {
        let none = json!({});
        let given = Some(&self.arguments).filter(|it| !it.is_null());
        T::deserialize(given.unwrap_or(&none))
            .map_err(|error| RequestError(format!("bad arguments for `{}`: {error}", self.command)))
    }
}

impl Malformed {
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            request: Request::default(),
            cause: cause.into(),
        }
    }
}

impl From<&str> for RequestError {
    fn from(cause: &str) -> Self {
        Self(cause.into())
    }
}

impl Outgoing {
    /// The message with its header.
    pub fn frame(self, seq: u64) -> String {
        let (mut message, body) = match self {
            Self::Event(event, body) => (json!({"type": "event", "event": event}), body),
            Self::Response {
                request_seq,
                command,
                result,
            } => {
                let mut response = json!({
                    "type": "response",
                    "request_seq": request_seq,
                    "command": command,
                    "success": result.is_ok(),
                });
                let body = result.unwrap_or_else(|RequestError(cause)| {
                    response["message"] = json!(cause);
                    // An editor shows a value's error in the value's place.
                    let shows_user = command != "evaluate";
                    Some(json!({"error": {"id": 1, "format": cause, "showUser": shows_user}}))
                });
                (response, body)
            }
        };
        message["seq"] = seq.into();
        if let Some(body) = body {
            message["body"] = body;
        }
        let text = message.to_string();
        format!("Content-Length: {}\r\n\r\n{text}", text.len())
    }
}
