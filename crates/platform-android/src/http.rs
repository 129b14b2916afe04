//! One HTTP exchange of Java's, as blocking calls.

use alight_core::{Error, ErrorKind, Header};
use jni::objects::{JObjectArray, JString};

use crate::java::{self, Callbacks, Object};

/// A `GET` request on the app's HTTP stack. One thread runs it while another may cancel it.
#[derive(Debug)]
pub struct HttpCall(Object);

/// What a server answers before the body.
#[derive(Debug)]
pub struct ResponseHead {
    /// The HTTP status.
    pub status: u16,
    /// Names with their values.
    pub headers: Vec<(String, String)>,
}

impl HttpCall {
    /// Does no I/O. It fails if the app forbids plain HTTP to this host.
    pub fn new(url: &str, headers: &[Header]) -> Result<Self, Error> {
        let call = java::try_call(|env| {
            let fields = JObjectArray::<JString>::new(env, 2 * headers.len(), JString::null())?;
            let texts = headers.iter().flat_map(|header| [header.name(), header.value()]);
            for (index, text) in texts.enumerate() {
                env.with_local_frame(1, |env| {
                    let text = env.new_string(text)?;
                    fields.set_element(env, index, &text)
                })?;
            }
            let url = env.new_string(url)?;
            let call = Callbacks::new_call(env, &url, &fields)?;
            env.new_global_ref(call)
        });
        call.map(Self).map_err(failure)
    }

    /// Sends the request and waits for the head of the response.
    pub fn execute(&self) -> Result<ResponseHead, Error> {
        let head = java::try_call(|env| {
            let head = Callbacks::execute_call(env, &self.0)?;
            java::texts(env, &head)
        });
        let mut texts = head.map_err(failure)?.into_iter();
        let status = texts.next().and_then(|status| status.parse().ok());
        let status =
            status.ok_or_else(|| Error::new(ErrorKind::Network, "the answer is not HTTP"))?;
        let headers = std::iter::from_fn(|| texts.next().zip(texts.next())).collect();
        Ok(ResponseHead { status, headers })
    }

    /// Waits for the next bytes of the body. `None` after the last.
    pub fn read(&self) -> Result<Option<Vec<u8>>, Error> {
        let chunk = java::try_call(|env| {
            let chunk = Callbacks::read_call(env, &self.0)?;
            (!chunk.is_null()).then(|| env.convert_byte_array(chunk)).transpose()
        });
        chunk.map_err(failure)
    }

    /// Closes the connection, which ends a wait on another thread.
    pub fn cancel(&self) {
        // Nobody waits for this exchange any more.
        let _ = java::try_call(|env| Callbacks::cancel_call(env, &self.0));
    }
}

/// Java's `HttpExchange` words each failure as its kind, a space and a text without the URL.
fn failure(cause: jni::errors::Error) -> Error {
    let jni::errors::Error::CaughtJavaException { name, msg, .. } = cause else {
        return Error::new(ErrorKind::Other, format!("Java cannot be called: {cause}"));
    };
    match msg.split_once(' ') {
        Some(("NETWORK", text)) => Error::new(ErrorKind::Network, text),
        Some(("TIMEOUT", text)) => Error::new(ErrorKind::Timeout, text),
        Some(("TLS", text)) => Error::new(ErrorKind::Tls, text),
        Some(("INVALID_INPUT", text)) => Error::new(ErrorKind::InvalidInput, text),
        Some(("OTHER", text)) => Error::new(ErrorKind::Other, text),
        _ => Error::new(ErrorKind::Other, format!("the HTTP client threw {name}")),
    }
}
