//! What a platform changes in a builder once the app has made its choices.

use std::sync::Arc;
use std::time::Duration;

use alight_core::{Encoder, Renderer};
use alight_decode::{DefaultRenderer, LosslessEncoder};
use alight_net::Transport;

use super::Builder;
use crate::fetchers::HttpClient;

impl Builder {
    /// Puts something around the two parts that make finished images.
    pub(crate) fn wrap_image_makers(
        mut self,
        wrap_renderer: impl FnOnce(Arc<dyn Renderer>) -> Arc<dyn Renderer>,
        wrap_encoder: impl FnOnce(Arc<dyn Encoder>) -> Arc<dyn Encoder>,
    ) -> Self {
        let encoder = self.encoder.take().unwrap_or_else(|| Arc::new(LosslessEncoder::default()));
        self.encoder = Some(wrap_encoder(encoder));
        self.renderer = Some(wrap_renderer(Arc::new(DefaultRenderer::default())));
        self
    }

    /// Checks the files behind a burst of memory hits together, `delay` after the first.
    pub(crate) fn postpone_local_checks(mut self, delay: Duration) -> Self {
        self.settings.local_check_delay = delay;
        self
    }

    /// Uses `transport`, unless the app chose a client, or an option that only a built-in client
    /// might carry out, such as a proxy or a root certificate.
    pub(crate) fn default_transport(mut self, transport: Arc<dyn Transport>) -> Self {
        if !self.http_options.needs_built_in_client() {
            self.http_client.get_or_insert(HttpClient::Custom(transport));
        }
        self
    }
}
