//! Java's `HeaderProvider`.

use std::sync::Arc;
use std::thread;

use alight_core::{Error, ErrorKind, Header, HeaderProvider, Source, async_trait};
use futures_channel::oneshot;

use super::thrown_by;
use crate::java::{self, Callbacks, Object};

/// Its identity is read once, when the request begins.
pub(crate) struct JavaHeaderProvider {
    pub(crate) identity: String,
    pub(crate) provider: Arc<Object>,
}

#[async_trait]
impl HeaderProvider for JavaHeaderProvider {
    fn identity(&self) -> String {
        self.identity.clone()
    }

    /// Java may block, as to refresh a token, so it gets a thread. A failure is worth a retry.
    async fn headers(&self, _: &Source) -> Result<Vec<Header>, Error> {
        let (sender, receiver) = oneshot::channel();
        let provider = self.provider.clone();
        let ask = move || {
            let _ = sender.send(java::try_call(|env| {
                let fields = Callbacks::provide_headers(env, &*provider)?;
                java::texts(env, &fields)
            }));
        };
        // If there is no thread to be had, the sender is dropped.
        let _ = thread::Builder::new().name("alight-headers".into()).spawn(ask);
        let fields = match receiver.await {
            Ok(fields) => fields.map_err(|cause| thrown_by("the header provider", cause)),
            Err(_) => Err(Error::new(ErrorKind::Other, "the header provider has no thread")),
        };
        let fields = fields.map_err(|error| error.with_temporary(true))?;
        Ok(fields.as_chunks().0.iter().map(|[name, value]| Header::new(name, value)).collect())
    }
}
