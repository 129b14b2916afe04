//! What a platform changes in a builder once the app has made its choices.

use std::sync::Arc;

use alight_core::{Encoder, Renderer};
use alight_decode::{DefaultRenderer, LosslessEncoder};
use alight_net::{HttpOptions, Transport};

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

    /// Uses `transport`, unless the app chose a client, or an option that only a built-in client
    /// might carry out, such as a proxy or a root certificate.
    pub(crate) fn default_transport(mut self, transport: Arc<dyn Transport>) -> Self {
        let mut portable = HttpOptions::default();
        portable.user_agent.clone_from(&self.http_options.user_agent);
        portable.connect_timeout = self.http_options.connect_timeout;
        portable.read_timeout = self.http_options.read_timeout;
        portable.max_redirects = self.http_options.max_redirects;
        if self.http_options == portable {
            self.http_client.get_or_insert(HttpClient::Custom(transport));
        }
        self
    }
}
