//! Forgetting what the engine itself holds, on the caller's word or the system's.

use super::Machine;
use super::activity::Activity;
use super::job::Stage;
use crate::cache::Digest;
use crate::engine::plan::SourceKey;

impl Machine {
    /// Makes every running load of a source begin again, with nothing that it has learnt so far.
    pub(crate) fn invalidate(&mut self, digest: Digest) {
        let kept = self.kept.remove_source(digest);
        self.discard(Some(kept));
        let keys: Vec<_> =
            self.sources.keys().copied().filter(|key| key.key.source() == digest).collect();
        keys.iter().for_each(|&key| self.reset_source(key));
        let affected = self
            .jobs
            .iter()
            .filter(|(_, job)| job.load.route.is_some() && keys.contains(&job.load.source_key()));
        let mut jobs: Vec<_> = affected.map(|(&id, _)| id).collect();
        jobs.sort_unstable();
        for id in jobs {
            self.stop_preview(id);
            let Some(job) = self.jobs.get_mut(&id) else { continue };
            let (activity, old) =
                (std::mem::take(&mut job.activity), (job.cached.take(), job.unreachable.take()));
            (job.too_short, job.refetched) = (0, false);
            self.abandon(activity);
            self.discard(Some(old));
            self.wait_for(id, Stage::Version);
        }
    }

    fn reset_source(&mut self, key: SourceKey) {
        let Some(source) = self.sources.get_mut(&key) else { return };
        (source.record, source.stored, source.has_read_record) = (None, None, true);
        let original = source.original.take();
        if let Activity::Running(cancel) = &source.activity {
            source.fetch_is_outdated = true;
            let cancel = cancel.clone();
            self.cancel(cancel);
        }
        self.discard(original);
    }

    /// The disk cache is about to be emptied, so running loads must store their record anew.
    pub(crate) fn forget_stored(&mut self) {
        let keys: Vec<_> = self.sources.keys().copied().collect();
        self.sources.values_mut().for_each(|source| source.stored = None);
        keys.into_iter().for_each(|key| self.serve_all(key, false));
    }

    pub(crate) fn drop_kept_downloads(&mut self) {
        let kept = self.kept.trim_to(0);
        self.discard(Some(kept));
    }
}
