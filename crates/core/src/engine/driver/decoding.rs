//! The work of the decoding threads.

use std::sync::Arc;

use super::{Driver, Thread};
use crate::bytes::Bytes;
use crate::decode::DecodeRequest;
use crate::engine::animations::FrameOrder;
use crate::engine::ids::{JobId, PlaybackId};
use crate::engine::jobs::{Input, Rendered};
use crate::engine::load::Load;
use crate::engine::queues::Permit;
use crate::engine::sources::Original;
use crate::error::Error;
use crate::image::Origin;
use crate::options::Output;

impl Driver {
    pub(super) fn decode_request(
        &self,
        bytes: Bytes,
        load: &Load,
        permit: &Permit,
    ) -> DecodeRequest {
        DecodeRequest::new(bytes, load.decode.clone())
            .with_limits(self.settings.limits)
            .with_pool(self.memory.pixels.clone())
            .sharing(self.decode_memory.clone(), permit.cancel.clone(), permit.rank.is_background())
    }

    pub(super) fn decode(
        self: &Arc<Self>,
        permit: &Permit,
        job: JobId,
        load: &Load,
        input: &Input,
    ) {
        let result =
            tracing::debug_span!("decode", source = %load.source).in_scope(|| match input {
                Input::Original(original) => self.decode_original(permit, load, original),
                Input::Image(image) => {
                    let request = self.decode_request(Vec::new().into(), load, permit);
                    Ok(Rendered::Image(
                        self.pipeline.rework(image, &request)?.with_origin(Origin::Local),
                    ))
                }
            });
        let result = result.map(|rendered| match (load.output, &rendered) {
            (Output::SourceInfo, Rendered::Image(image)) => {
                image.source_info().cloned().map_or(rendered, Rendered::SourceInfo)
            }
            _ => rendered,
        });
        self.send(Thread::Worker, |machine| machine.decoded(permit, job, &result));
    }

    fn decode_original(
        &self,
        permit: &Permit,
        load: &Load,
        original: &Original,
    ) -> Result<Rendered, Error> {
        let content = &original.content;
        if load.output == Output::SourceInfo
            && let Some(info) = self.pipeline.probe(&content.bytes)
        {
            return Ok(Rendered::SourceInfo(info));
        }
        let is_prefix = content.remainder.is_some();
        if is_prefix && !self.pipeline.prefix_suffices(&content.bytes, &load.decode) {
            return Ok(Rendered::NeedsMore);
        }
        let is_vouched_for = load.output != Output::Image
            || original.origin == Origin::Remote
            || (original.origin == Origin::Local && load.disk.stores_original(true));
        let verifies = is_vouched_for && !self.postpones_verifying(load, &content.bytes);
        let request = (self.decode_request(content.bytes.clone(), load, permit))
            .with_prefix(is_prefix)
            .with_file(content.file.clone())
            .with_excerpt(content.ranges.as_ref().map(|ranges| ranges.excerpt.clone()))
            .with_verifying(verifies)
            .with_all_received(!content.may_be_cut && !is_prefix);
        request.check_cancelled()?;
        Ok(Rendered::Image(self.pipeline.run(&request)?.with_origin(original.origin)))
    }

    pub(super) fn preview(
        self: &Arc<Self>,
        permit: &Permit,
        job: JobId,
        load: &Load,
        bytes: Bytes,
    ) {
        let image = tracing::debug_span!("preview", source = %load.source)
            .in_scope(|| {
                self.pipeline.preview(&self.decode_request(bytes, load, permit).with_prefix(true))
            })
            .map(|image| image.with_origin(Origin::Remote));
        self.send(Thread::Worker, |machine| machine.previewed(permit, job, image.as_ref()));
    }

    pub(super) fn next_frame(
        self: &Arc<Self>,
        permit: &Permit,
        playback: PlaybackId,
        order: FrameOrder,
    ) {
        let mut outcome = tracing::trace_span!("frame").in_scope(|| order.run());
        self.send(Thread::Worker, |machine| machine.frame_decoded(permit, playback, &mut outcome));
    }
}
