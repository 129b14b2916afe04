//! The work of the decoding threads.

use std::sync::Arc;

use super::{Driver, Thread};
use crate::bytes::Bytes;
use crate::decode::DecodeRequest;
use crate::engine::plan::{Input, JobId, Load, Original, Permit, Rendered};
use crate::error::Error;
use crate::image::{Origin, Playhead};
use crate::options::Output;
use crate::target::Seat;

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
            .sharing(self.decode_memory.clone(), permit.cancel.clone())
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
                    let reworked = self
                        .pipeline
                        .rework(image, &self.decode_request(Vec::new().into(), load, permit))?;
                    Ok(Rendered::Image(reworked.with_origin(Origin::Local), image.size()))
                }
            });
        self.send(Thread::Worker, |machine| machine.decoded(permit, job, input, result.as_ref()));
    }

    fn decode_original(
        &self,
        permit: &Permit,
        load: &Load,
        original: &Original,
    ) -> Result<Rendered, Error> {
        let is_prefix = original.record.remainder.is_some();
        if is_prefix && !self.pipeline.prefix_suffices(&original.bytes, &load.decode) {
            return Ok(Rendered::NeedsMore);
        }
        let request = self.decode_request(original.bytes.clone(), load, permit);
        let verifies = load.output == Output::Bytes
            || original.origin == Origin::Remote
            || (original.origin == Origin::Local && load.disk.stores_original(true));
        let request = request
            .with_prefix(is_prefix)
            .with_file(original.file.clone())
            .with_verifying(verifies);
        request.check_cancelled()?;
        let image = self.pipeline.run(&request.with_all_received(!original.may_be_cut))?;
        let source_size = image.source_info().map_or(image.size(), |info| info.size);
        Ok(Rendered::Image(image.with_origin(original.origin), source_size))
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
        seat: Seat,
        mut playhead: Playhead,
    ) {
        let frame = tracing::trace_span!("frame").in_scope(|| playhead.next().transpose());
        let frame = frame.as_ref().map(Option::as_ref).map_err(|error| {
            tracing::warn!(%error, "an animation ends at a frame that does not decode");
        });
        let mut playhead = Some(playhead);
        self.send(Thread::Worker, |machine| {
            machine.frame_decoded(permit, seat, &mut playhead, frame)
        });
    }
}
