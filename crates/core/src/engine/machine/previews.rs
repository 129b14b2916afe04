//! Rough pictures from a download in progress.

use super::Machine;
use super::activity::{Activity, Step};
use crate::bytes::Bytes;
use crate::engine::plan::{JobId, PartId, Permit, SourceKey, Work};
use crate::engine::queue::Lane;
use crate::image::Image;
use crate::target::Notice;

/// One preview decodes at a time, and only the newest bytes wait for the next.
#[derive(Default)]
pub(super) struct Preview {
    bytes: Option<Bytes>,
    activity: Activity,
}

impl Machine {
    pub(crate) fn wants_previews(&self, key: SourceKey) -> bool {
        let jobs = self.waiting_jobs(key);
        jobs.iter().filter_map(|id| self.jobs.get(id)).any(|job| job.preview.is_some())
    }

    pub(crate) fn offer_preview(&mut self, key: SourceKey, bytes: &Bytes) {
        for id in self.waiting_jobs(key) {
            if let Some(preview) = self.preview(id) {
                preview.bytes = Some(bytes.clone());
                self.queue_preview(id);
            }
        }
    }

    fn queue_preview(&mut self, id: JobId) {
        let Some(job) = self.jobs.get_mut(&id) else { return };
        let priority = job.priority();
        if let Some(preview) =
            job.preview.as_mut().filter(|p| p.bytes.is_some() && p.activity.is_idle())
        {
            let place = self.scheduler.enqueue(Lane::Frames, priority, id.0, Step::Preview(id), 0);
            preview.activity = Activity::Queued(place);
        }
    }

    pub(super) fn start_preview(&mut self, id: JobId, running: Activity) -> Option<Work> {
        let job = self.jobs.get_mut(&id)?;
        let preview = job.preview.as_mut()?;
        let bytes = preview.bytes.take()?;
        preview.activity = running;
        Some(Work::Preview(id, job.load.clone(), bytes))
    }

    pub(crate) fn previewed(&mut self, permit: &Permit, id: JobId, image: Option<&Image>) {
        let is_wanted = self.finish(permit);
        let Some(preview) = self.preview(id).filter(|_| is_wanted) else { return };
        preview.activity = Activity::Idle;
        self.queue_preview(id);
        for PartId { seat, index } in self.full_parts(id) {
            let wants_it = self.requests.get(&seat).is_some_and(|request| {
                request.shown.is_none() && request.spec.parts[index].options.previews == Some(true)
            });
            if let Some(image) = image.filter(|_| wants_it) {
                self.notify(seat, Notice::Preview(image.clone()));
            }
        }
    }

    pub(super) fn stop_preview(&mut self, id: JobId) {
        if let Some(preview) = self.preview(id).map(std::mem::take) {
            self.abandon(preview.activity);
        }
    }

    /// The job's subscribers, thumbnails aside.
    pub(super) fn full_parts(&self, id: JobId) -> Vec<PartId> {
        let parts = self.jobs.get(&id).into_iter().flat_map(|job| job.subscribers.iter());
        let is_full = |part: &PartId| {
            self.requests.get(&part.seat).is_some_and(|r| !r.spec.parts[part.index].is_thumbnail)
        };
        parts.filter(is_full).collect()
    }

    fn preview(&mut self, id: JobId) -> Option<&mut Preview> {
        self.jobs.get_mut(&id)?.preview.as_mut()
    }
}
