//! A target that notes every call.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::error::Error;
use crate::fetch::Progress;
use crate::image::Image;
use crate::options::Transition;
use crate::target::{Binding, Target};

/// One call to a [`RecordingTarget`], named as the [`Target`] method is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TargetEvent {
    /// With the placeholder.
    Started(Option<Image>),
    /// With how far the download is.
    Progress(Progress),
    /// With the rough picture.
    Preview(Image),
    /// With the picture, and whether a transition came with it.
    Ready(Image, bool),
    /// With the frame.
    Frame(Image),
    /// An animation came to rest.
    AnimationEnd,
    /// With the error, and the picture to show.
    Failed(Error, Option<Image>),
    /// With the placeholder.
    Cleared(Option<Image>),
    /// The host started.
    HostStart,
    /// The host stopped.
    HostStop,
    /// The host was destroyed.
    HostDestroy,
}

impl TargetEvent {
    /// The method's name without `on_`, such as `"ready"`, for short assertions.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Started(_) => "started",
            Self::Progress(_) => "progress",
            Self::Preview(_) => "preview",
            Self::Ready(..) => "ready",
            Self::Frame(_) => "frame",
            Self::AnimationEnd => "animation_end",
            Self::Failed(..) => "failed",
            Self::Cleared(_) => "cleared",
            Self::HostStart => "host_start",
            Self::HostStop => "host_stop",
            Self::HostDestroy => "host_destroy",
        }
    }
}

/// A [`Target`] that notes every call. The notes hold their images, so take them before asserting
/// that memory was released.
#[derive(Debug, Default)]
pub struct RecordingTarget {
    binding: Binding,
    events: Mutex<Vec<TargetEvent>>,
    shown: Mutex<Option<Image>>,
}

impl RecordingTarget {
    /// A target that loads at the picture's own size until its binding is given another.
    pub fn new() -> Arc<Self> {
        Arc::default()
    }

    /// The calls since the last take.
    pub fn take_events(&self) -> Vec<TargetEvent> {
        std::mem::take(&mut self.events.lock())
    }

    /// The [names](TargetEvent::name) of the calls since the last take, without those about progress.
    pub fn take_names(&self) -> Vec<&'static str> {
        self.take_events()
            .iter()
            .map(TargetEvent::name)
            .filter(|&name| name != "progress")
            .collect()
    }

    /// What a screen would show now.
    pub fn shown(&self) -> Option<Image> {
        self.shown.lock().clone()
    }

    fn note(&self, event: TargetEvent) {
        use TargetEvent::{Cleared, Failed, Frame, Preview, Ready, Started};
        match &event {
            Started(image) | Failed(_, image) | Cleared(image) => self.show(image.clone()),
            Preview(image) | Ready(image, _) | Frame(image) => self.show(Some(image.clone())),
            _ => {}
        }
        self.events.lock().push(event);
    }
}

impl Target for RecordingTarget {
    fn binding(&self) -> &Binding {
        &self.binding
    }

    fn show(&self, image: Option<Image>) {
        let _earlier = std::mem::replace(&mut *self.shown.lock(), image);
    }

    fn on_started(&self, placeholder: Option<Image>) {
        self.note(TargetEvent::Started(placeholder));
    }

    fn on_progress(&self, progress: Progress) {
        self.note(TargetEvent::Progress(progress));
    }

    fn on_preview(&self, image: Image) {
        self.note(TargetEvent::Preview(image));
    }

    fn on_ready(&self, image: Image, transition: Option<Arc<dyn Transition>>) {
        self.note(TargetEvent::Ready(image, transition.is_some()));
    }

    fn on_frame(&self, image: Image) {
        self.note(TargetEvent::Frame(image));
    }

    fn on_animation_end(&self) {
        self.note(TargetEvent::AnimationEnd);
    }

    fn on_failed(&self, error: &Error, picture: Option<Image>) {
        self.note(TargetEvent::Failed(error.clone(), picture));
    }

    fn on_cleared(&self, placeholder: Option<Image>) {
        self.note(TargetEvent::Cleared(placeholder));
    }

    fn on_host_start(&self) {
        self.note(TargetEvent::HostStart);
    }

    fn on_host_stop(&self) {
        self.note(TargetEvent::HostStop);
    }

    fn on_host_destroy(&self) {
        self.note(TargetEvent::HostDestroy);
    }
}
