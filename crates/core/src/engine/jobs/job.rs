//! The state of one job.

use std::sync::Arc;

use super::previews::Previews;
use super::subscribers::Subscribers;
use crate::engine::context::Context;
use crate::engine::disk_policy::DiskPolicy;
use crate::engine::ids::JobId;
use crate::engine::load::Load;
use crate::engine::queues::TaskId;
use crate::engine::sources::{Demand, Need, Original};
use crate::image::{Image, Origin, SourceInfo};
use crate::options::Output;
use crate::record::Version;
use crate::version::KnownVersion;

/// Makes one result for every part that wants it.
pub(super) struct Job {
    pub(super) id: JobId,
    pub(super) load: Arc<Load>,
    pub(super) subscribers: Subscribers,
    pub(super) stage: Stage,
    /// This and the next two are what any subscriber so far has asked for.
    pub(super) disk: DiskPolicy,
    pub(super) fills_memory: bool,
    pub(super) previews: Option<Previews>,
    pub(super) attempt: Attempt,
    /// It has begun again because a newer version overtook its own. Only a `download` does so twice.
    pub(super) was_overtaken: bool,
}

/// Where a job is on its way. The [module](super) has the table of transitions.
pub(super) enum Stage {
    AwaitingVersion,
    ReadingResult(TaskId, Arc<KnownVersion>),
    AwaitingOriginal,
    Decoding(TaskId, Input),
    /// This image is on its way into the memory cache.
    Publishing(Image),
    /// The original, from this tier, is on its way to disk.
    Storing(Origin),
    /// Its subscribers have been told, and it is about to leave the table.
    Finished,
}

/// What a decode starts from.
#[derive(Clone)]
pub(crate) enum Input {
    Original(Arc<Original>),
    Image(Image),
}

/// What a decode gave.
pub(crate) enum Rendered {
    Image(Image),
    /// The header told all that the job wants to know.
    SourceInfo(SourceInfo),
    /// The input is a prefix, and this size needs more of it.
    NeedsMore,
}

/// What a job has learnt. All of it is forgotten when the source is invalidated.
#[derive(Default)]
pub(super) struct Attempt {
    /// The result, if the source proves unchanged.
    pub(super) picture: Option<Image>,
    pub(super) stale_pass: StalePass,
    /// Someone joined after a local source was read, so it may have changed before they asked.
    pub(super) has_latecomer: bool,
    /// A damaged cache entry has been replaced once already.
    pub(super) has_refetched: bool,
    /// The version and length of a prefix that proved too short.
    pub(super) too_short: Option<(Version, usize)>,
}

/// A job may run once through the disk cache for a stale picture, before it asks the server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum StalePass {
    #[default]
    NotBegun,
    Running,
    Over,
}

impl Job {
    pub(super) fn new(id: JobId, load: &Arc<Load>) -> Self {
        Self {
            id,
            load: load.clone(),
            subscribers: Subscribers::default(),
            stage: Stage::AwaitingVersion,
            disk: load.disk,
            fills_memory: false,
            previews: None,
            attempt: Attempt::default(),
            was_overtaken: false,
        }
    }

    /// What its source is to know. It follows from the stage, so the two cannot disagree.
    pub(super) fn demand(&self) -> Demand {
        let Attempt { picture, stale_pass, too_short, .. } = &self.attempt;
        let need = match self.stage {
            Stage::AwaitingVersion => Need::Version {
                has_picture: picture.is_some(),
                takes_stale: picture.is_none()
                    && *stale_pass == StalePass::NotBegun
                    && self.subscribers.any_takes_stale(),
            },
            Stage::AwaitingOriginal => Need::Original {
                is_for_stale: *stale_pass == StalePass::Running,
                too_short: *too_short,
            },
            Stage::Storing(_) => Need::Receipt,
            Stage::ReadingResult(..)
            | Stage::Decoding(..)
            | Stage::Publishing(_)
            | Stage::Finished => Need::Nothing,
        };
        Demand {
            load: self.load.clone(),
            need,
            rank: self.subscribers.rank(),
            disk: self.disk,
            wants_previews: self.previews.is_some(),
        }
    }

    /// Whether its result will be right for a part that comes now. The file that it has read may
    /// have changed, and the cache that it is writing to may have been cleared. A picture is checked
    /// again in that case; anything else needs a new job.
    pub(super) fn can_be_joined(&self) -> bool {
        match self.stage {
            Stage::AwaitingVersion | Stage::AwaitingOriginal => true,
            Stage::Storing(_) => false,
            _ => self.load.output == Output::Image || !self.load.is_local(),
        }
    }

    /// The read or decode of its stage.
    fn stage_task(&self) -> Option<TaskId> {
        match self.stage {
            Stage::ReadingResult(task, _) | Stage::Decoding(task, _) => Some(task),
            _ => None,
        }
    }

    pub(super) fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.stage_task().into_iter().chain(self.previews.as_ref().and_then(Previews::task))
    }

    /// Every change of stage comes through here, so that the last one's tasks are stopped.
    pub(super) fn enter(&mut self, stage: Stage, cx: &mut Context) {
        // A task that has reported back is no longer in the queues.
        if let Some(task) = self.stage_task().filter(|&task| cx.queues.contains(task)) {
            cx.cancel_task(task);
        }
        if let Some(previews) = &mut self.previews {
            previews.stop(cx);
        }
        let left = std::mem::replace(&mut self.stage, stage);
        if matches!(left, Stage::Decoding(..) | Stage::Publishing(_)) {
            cx.discard([left]);
        }
    }
}
