//! The way of a job: version, stored result, original, decode, memory cache, delivery.

use std::sync::Arc;

use super::Machine;
use super::activity::{Activity, Step};
use super::job::Stage;
use super::request::PartState;
use crate::cancel::Cancel;
use crate::engine::plan::{
    Effect, Input, JobId, Original, PartId, Permit, Rendered, StoredResult, Work,
};
use crate::engine::queue::Lane;
use crate::error::{Error, ErrorKind};
use crate::image::{Image, Origin};
use crate::options::Output;
use crate::record::Record;
use crate::source::SourceKind;

impl Machine {
    pub(super) fn start_job(&mut self, id: JobId) {
        let Some(load) = self.jobs.get(&id).map(|job| job.load.clone()) else { return };
        match &load.source.0 {
            SourceKind::Image(image) => self.decode(id, Input::Image(image.clone())),
            _ => {
                self.use_source(&load);
                self.wait_for(id, Stage::Version);
            }
        }
    }

    pub(super) fn wait_for(&mut self, id: JobId, stage: Stage) {
        if let Some(job) = self.jobs.get_mut(&id) {
            (job.stage, job.activity) = (stage, Activity::Idle);
            self.ask_source(id);
        }
    }

    /// `is_stored` says that results of this version may be on disk.
    pub(super) fn version_known(&mut self, id: JobId, record: &Arc<Record>, is_stored: bool) {
        let Some(job) = self.jobs.get_mut(&id) else { return };
        if let Some(cached) = job.cached.take() {
            self.rechecks.note(&job.load, record.version, self.now);
            let is_unchanged = cached.record().is_some_and(|old| old.version == record.version);
            cached.set_record((is_unchanged && !record.freshness.no_store).then(|| record.clone()));
            if is_unchanged {
                self.store_record(id, record, false);
                self.deliver(id, &cached);
            }
            self.discard(Some(cached));
        }
        match self.jobs.get(&id).map(|job| &job.load) {
            Some(load)
                if is_stored && load.disk.reads_results() && load.output == Output::Image =>
            {
                self.queue_job(id, Lane::Lookups, Step::ReadResult(id, record.clone()), 0);
            }
            _ => self.wait_for(id, Stage::Original),
        }
    }

    pub(crate) fn result_read(
        &mut self,
        permit: &Permit,
        id: JobId,
        record: &Arc<Record>,
        found: Option<&StoredResult>,
    ) {
        match found {
            _ if !self.finish(permit) => {}
            Some(StoredResult::Still(image)) => {
                self.store_record(id, record, false);
                self.publish(id, image, record);
            }
            Some(StoredResult::Animation(bytes)) => {
                let (bytes, record) = (bytes.clone(), record.clone());
                let original = Original {
                    bytes,
                    file: None,
                    record,
                    origin: Origin::ResourceCache,
                    may_be_cut: false,
                };
                self.decode(id, Input::Original(Arc::new(original)));
            }
            None => self.wait_for(id, Stage::Original),
        }
    }

    pub(super) fn decode(&mut self, id: JobId, input: Input) {
        self.stop_preview(id);
        let bytes = match &input {
            Input::Original(original) => original.bytes.len(),
            Input::Image(_) => 0,
        };
        self.queue_job(id, Lane::Decodes, Step::Decode(id, input), bytes);
    }

    pub(crate) fn decoded(
        &mut self,
        permit: &Permit,
        id: JobId,
        input: &Input,
        result: Result<&Rendered, &Error>,
    ) {
        match (result, input) {
            _ if !self.finish(permit) => {}
            (Ok(Rendered::Image(image, source_size)), Input::Original(original)) => {
                self.store(id, original, image, *source_size);
                match self.jobs.get(&id).map(|job| job.load.output) {
                    Some(Output::Bytes) => self.end_job(id, |machine, part| {
                        machine.bytes_done(part, &original.bytes, original.origin);
                    }),
                    _ => self.publish(id, image, &original.record),
                }
            }
            (Ok(Rendered::Image(image, _)), Input::Image(_)) => {
                self.publish(id, image, &Arc::new(Record::of_decoded()))
            }
            (Ok(Rendered::NeedsMore), _) => {
                if let (Some(job), Input::Original(original)) = (self.jobs.get_mut(&id), input) {
                    job.too_short = original.bytes.len();
                }
                self.wait_for(id, Stage::Original);
            }
            (Err(error), Input::Original(original)) if blames_the_bytes(error) => {
                self.bad_bytes(id, original, error)
            }
            (Err(error), _) => self.fail_job(id, error),
        }
    }

    /// Bad bytes are never used again. If they came from the cache, the source gets one more chance.
    fn bad_bytes(&mut self, id: JobId, original: &Arc<Original>, error: &Error) {
        let Some(job) = self.jobs.get_mut(&id) else { return };
        let source = job.load.source_key();
        let was_cached = matches!(original.origin, Origin::DataCache | Origin::ResourceCache)
            || self.sources.get(&source).is_some_and(|source| source.history.was_kept);
        let goes_on = was_cached && !std::mem::replace(&mut job.refetched, true);
        self.reject_original(source, original);
        if goes_on {
            return self.wait_for(id, Stage::Original);
        }
        let was_cut = original.may_be_cut && error.kind() == ErrorKind::Truncated;
        self.fail_job(id, &error.clone().with_temporary(was_cut || error.is_temporary()));
    }

    fn publish(&mut self, id: JobId, image: &Image, record: &Arc<Record>) {
        let Some(job) = self.jobs.get_mut(&id) else { return };
        let cancel = Cancel::default();
        (job.stage, job.activity) =
            (Stage::Publishing(record.clone()), Activity::Running(cancel.clone()));
        if job.fills_memory && !record.freshness.no_store {
            self.effects.push(Effect::Publish(id, cancel, job.load.keys.result, image.clone()));
        } else {
            self.published(id, &cancel, image);
        }
    }

    /// An image counts as cached only once it has a record, so one that was invalidated on its way
    /// into the memory cache is never found there.
    pub(crate) fn published(&mut self, id: JobId, cancel: &Cancel, image: &Image) {
        let Some(job) = self.jobs.get_mut(&id).filter(|_| !cancel.is_raised()) else { return };
        let Stage::Publishing(record) = &job.stage else { return };
        job.activity = Activity::Idle;
        image.set_record(Some(record.clone()));
        self.published += 1;
        if std::mem::take(&mut job.has_latecomer) && !record.never_expires() {
            job.cached = Some(image.clone());
            return self.wait_for(id, Stage::Version);
        }
        self.deliver(id, image);
    }

    fn deliver(&mut self, id: JobId, image: &Image) {
        self.end_job(id, |machine, part| machine.part_done(part, image));
    }

    pub(super) fn fail_job(&mut self, id: JobId, error: &Error) {
        let Some(job) = self.jobs.get(&id) else { return };
        if let Some(cached) = job.cached.as_ref().filter(|_| !error.is_temporary()) {
            cached.set_record(None);
        }
        let error = error.clone().about(&job.load.source);
        self.end_job(id, |machine, part| machine.part_failed(part, &error));
    }

    fn end_job(&mut self, id: JobId, tell: impl Fn(&mut Self, PartId)) {
        for part in self.remove_job(id) {
            // Telling one part of a request may have ended another.
            if matches!(self.state(part), Some(PartState::Loading(job)) if *job == id) {
                tell(self, part);
            }
        }
    }

    fn queue_job(&mut self, id: JobId, lane: Lane, step: Step, bytes: usize) {
        if let Some(job) = self.jobs.get_mut(&id) {
            let place = self.scheduler.enqueue(lane, job.priority(), id.0, step, bytes);
            (job.stage, job.activity) = (Stage::Working, Activity::Queued(place));
        }
    }

    pub(super) fn start_job_step(
        &mut self,
        id: JobId,
        step: Step,
        running: Activity,
    ) -> Option<Work> {
        let job = self.jobs.get_mut(&id)?;
        job.activity = running;
        match step {
            Step::ReadResult(_, record) => Some(Work::ReadResult(id, job.load.clone(), record)),
            Step::Decode(_, input) => Some(Work::Decode(id, job.load.clone(), input)),
            _ => None,
        }
    }
}

fn blames_the_bytes(error: &Error) -> bool {
    use ErrorKind::{Corrupt, NotAPicture, Truncated, Unsupported};
    matches!(error.kind(), NotAPicture | Truncated | Corrupt | Unsupported)
}
