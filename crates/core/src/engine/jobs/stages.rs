//! The way of a job: version, stored result, original, decode, memory cache, delivery.

use std::sync::Arc;

use super::Outbox;
use super::job::{Attempt, Input, Job, Rendered, Stage, StalePass};
use super::messages::JobNews;
use crate::engine::context::Context;
use crate::engine::disk_policy::StillResult;
use crate::engine::effect::{Effect, StoredResult};
use crate::engine::ids::Owner;
use crate::engine::queues::Lane;
use crate::engine::sources::{Answer, Content, Original, ResultOnDisk, SourceOrder, VersionAnswer};
use crate::error::{Error, ErrorKind};
use crate::image::{Image, Origin, ResultIdentity};
use crate::options::Output;
use crate::version::{AgeRule, KnownVersion};

impl Job {
    pub(super) fn handle_answer(&mut self, answer: Answer, out: &mut Outbox, cx: &mut Context) {
        match answer {
            Answer::Version(answer) => self.version_known(answer, out, cx),
            Answer::Original(original) => self.decode(Input::Original(original), cx),
            Answer::Stored => {
                let Stage::Storing(origin) = self.stage else {
                    unreachable!("only a download asks for a receipt")
                };
                self.finish(JobNews::Stored(origin), out, cx);
            }
            Answer::SourceInfo(info) => self.finish(JobNews::SourceInfo(info), out, cx),
            Answer::Failed(error) => self.fail(&error, out, cx),
            Answer::Restart => self.restart(cx),
            Answer::Progress(progress) => out.tell_all(self, &JobNews::Progress(progress)),
            Answer::Prefix(bytes) => {
                let previews = self
                    .previews
                    .as_mut()
                    .expect("only a job that wants previews is sent a prefix");
                previews.offer(bytes, self.id, self.subscribers.rank(), cx);
            }
        }
    }

    fn version_known(&mut self, answer: VersionAnswer, out: &mut Outbox, cx: &mut Context) {
        debug_assert!(matches!(self.stage, Stage::AwaitingVersion), "a version came unasked");
        let VersionAnswer { version, is_stale, result } = answer;
        self.attempt.stale_pass = if is_stale { StalePass::Running } else { StalePass::Over };
        if let Some(picture) = self.attempt.picture.take() {
            version.note_recheck(cx.now);
            if picture.identity().is_some_and(|old| Arc::ptr_eq(&old.version, &version)) {
                return self.finish(JobNews::Picture(picture), out, cx);
            }
            cx.discard([picture]);
        }
        match result {
            ResultOnDisk::No => self.enter(Stage::AwaitingOriginal, cx),
            ResultOnDisk::Queued(result) => self.use_stored_result(&result, &version, out, cx),
            ResultOnDisk::Maybe => {
                let task = cx.queues.enqueue(
                    Owner::Job(self.id),
                    Lane::CacheReads,
                    self.subscribers.rank(),
                    self.id.0,
                );
                self.enter(Stage::ReadingResult(task, version), cx);
            }
        }
    }

    pub(super) fn result_read(
        &mut self,
        found: Option<&StoredResult>,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        let Stage::ReadingResult(_, version) = &self.stage else {
            unreachable!("the task is that of its stage")
        };
        match found {
            Some(result) => self.use_stored_result(result, &version.clone(), out, cx),
            None => self.enter(Stage::AwaitingOriginal, cx),
        }
    }

    fn use_stored_result(
        &mut self,
        result: &StoredResult,
        version: &Arc<KnownVersion>,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        if self.restart_if_overtaken(version, cx) {
            return;
        }
        match result {
            StoredResult::Still(image) => {
                self.publish(image.clone().with_origin(Origin::ResourceCache), version, out, cx)
            }
            StoredResult::Animation(bytes) => {
                let original = Original::new(
                    Content::whole(bytes.clone()),
                    version.clone(),
                    Origin::ResourceCache,
                );
                self.decode(Input::Original(Arc::new(original)), cx);
            }
        }
    }

    pub(super) fn decode(&mut self, input: Input, cx: &mut Context) {
        let input_bytes = match &input {
            Input::Original(original) => original.content.memory_bytes,
            Input::Image(_) => 0,
        };
        let lane = Lane::Decodes { input_bytes };
        let task = cx.queues.enqueue(Owner::Job(self.id), lane, self.subscribers.rank(), self.id.0);
        self.enter(Stage::Decoding(task, input), cx);
    }

    /// `was_interrupted` says that the decode was told to give way to a more urgent one.
    pub(super) fn decoded(
        &mut self,
        result: &Result<Rendered, Error>,
        was_interrupted: bool,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        let Stage::Decoding(_, input) = &self.stage else {
            unreachable!("the task is that of its stage")
        };
        match (result, input.clone()) {
            (Err(_), input) if was_interrupted => self.decode(input, cx),
            (Ok(Rendered::SourceInfo(info)), _) => {
                self.finish(JobNews::SourceInfo(info.clone()), out, cx)
            }
            (Ok(Rendered::Image(image)), Input::Original(original)) => {
                self.original_decoded(&original, image, out, cx)
            }
            (Ok(Rendered::Image(image)), Input::Image(_)) => {
                self.publish(image.clone(), &Arc::new(KnownVersion::constant()), out, cx)
            }
            (Ok(Rendered::NeedsMore), Input::Original(original)) => {
                self.attempt.too_short = Some((original.version.id, original.content.bytes.len()));
                self.enter(Stage::AwaitingOriginal, cx);
            }
            (Ok(Rendered::NeedsMore), Input::Image(_)) => {
                unreachable!("an image is never a prefix")
            }
            (Err(error), Input::Original(original)) if error.blames_the_bytes() => {
                self.bad_bytes(original, error, out, cx)
            }
            (Err(error), _) => self.fail(error, out, cx),
        }
    }

    fn original_decoded(
        &mut self,
        original: &Arc<Original>,
        image: &Image,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        if self.restart_if_overtaken(&original.version, cx) {
            return;
        }
        if !original.version.is_retired() {
            out.order(
                self,
                SourceOrder::Decoded(original.clone(), self.result_to_store(original, image)),
            );
        }
        match self.load.output {
            Output::Image => self.publish(image.clone(), &original.version, out, cx),
            Output::Bytes => self.finish(
                JobNews::Bytes(original.content.bytes.clone(), original.origin),
                out,
                cx,
            ),
            Output::SourceInfo => unreachable!("its decode gives no image"),
            Output::Stored => self.enter(Stage::Storing(original.origin), cx),
        }
    }

    fn result_to_store(&self, original: &Original, image: &Image) -> Option<StoredResult> {
        if self.load.output != Output::Image || original.origin == Origin::ResourceCache {
            return None;
        }
        let is_local = self.load.is_local();
        if image.animation().is_some() {
            let is_stored = self.disk.stores_animation(is_local) && original.is_whole();
            return is_stored.then(|| StoredResult::Animation(original.content.bytes.clone()));
        }
        let still = StillResult {
            size: image.size(),
            source_size: image.source_info().map_or(image.size(), |info| info.size),
            options: &self.load.decode,
            is_local,
            has_no_original: original.content.is_only_a_start(),
        };
        self.disk.stores_still(&still).then(|| StoredResult::Still(image.unleased()))
    }

    /// Bad bytes are never used again. If they came from a cache, the source gets one more chance.
    fn bad_bytes(
        &mut self,
        original: Arc<Original>,
        error: &Error,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        let was_cut = original.content.may_be_cut && error.kind() == ErrorKind::Truncated;
        let goes_on =
            original.is_from_a_cache() && !std::mem::replace(&mut self.attempt.has_refetched, true);
        out.order(self, SourceOrder::Reject(original));
        match goes_on {
            true => self.enter(Stage::AwaitingOriginal, cx),
            false => {
                self.fail(&error.clone().with_temporary(was_cut || error.is_temporary()), out, cx)
            }
        }
    }

    fn publish(
        &mut self,
        image: Image,
        version: &Arc<KnownVersion>,
        out: &mut Outbox,
        cx: &mut Context,
    ) {
        let key = self.load.keys.result;
        let image = image.with_identity(ResultIdentity { key, version: version.clone() });
        self.enter(Stage::Publishing(image.clone()), cx);
        match self.fills_memory && !version.is_no_store() {
            true => cx.emit(Effect::Publish(self.id, key, image)),
            false => self.published(&image, out, cx),
        }
    }

    /// `image` is the memory cache's handle to the picture, if it went there.
    pub(super) fn published(&mut self, image: &Image, out: &mut Outbox, cx: &mut Context) {
        let is_stale = |version: &KnownVersion| {
            !version.inspect(|validity| validity.is_fresh(cx.now, AgeRule::default(), true))
        };
        let has_latecomer = std::mem::take(&mut self.attempt.has_latecomer);
        if self.attempt.stale_pass == StalePass::Running {
            self.attempt.stale_pass = StalePass::Over;
            out.tell_those_who_take_stale(self, image);
        } else if has_latecomer
            && self.load.fetch.is_some()
            && image.identity().is_some_and(|identity| is_stale(&identity.version))
        {
            out.order(self, SourceOrder::Recheck);
        } else {
            return self.finish(JobNews::Picture(image.clone()), out, cx);
        }
        self.attempt.picture = Some(image.clone());
        self.enter(Stage::AwaitingVersion, cx);
    }

    /// No older version is served once a newer one is known. But a source that changes faster than
    /// it decodes must still give a picture, so an image is made again only once.
    fn restart_if_overtaken(&mut self, version: &KnownVersion, cx: &mut Context) -> bool {
        let may_go_on = self.was_overtaken && self.load.output != Output::Stored;
        let restarts = version.is_retired() && !may_go_on;
        if restarts {
            self.was_overtaken = true;
            self.restart(cx);
        }
        restarts
    }

    fn restart(&mut self, cx: &mut Context) {
        cx.discard(std::mem::take(&mut self.attempt).picture);
        self.enter(Stage::AwaitingVersion, cx);
    }

    /// Whatever keeps a stale picture from showing, the job goes on to ask the source.
    fn fail(&mut self, error: &Error, out: &mut Outbox, cx: &mut Context) {
        let Attempt { stale_pass, picture, .. } = &mut self.attempt;
        if *stale_pass == StalePass::Running {
            *stale_pass = StalePass::Over;
            return self.enter(Stage::AwaitingVersion, cx);
        }
        if let Some(identity) = picture.as_ref().and_then(Image::identity) {
            identity.version.note_recheck(cx.now);
        }
        let error = error.clone().about(&self.load.source);
        let error = if self.load.is_local() { error } else { error.of_remote_source() };
        self.finish(JobNews::Failed(error), out, cx);
    }

    fn finish(&mut self, news: JobNews, out: &mut Outbox, cx: &mut Context) {
        out.tell_all(self, &news);
        cx.discard([news]);
        self.enter(Stage::Finished, cx);
    }
}
