//! What the app has done with an animation, through Java's `Animatable`.

/// | From | `start` | `stop` | The last frame | The first frame is loaded |
/// |---|---|---|---|---|
/// | `Playing` | | `Stopped` | `Ended` | |
/// | `Stopped` | `Playing` | | `Ended` | |
/// | `Ended` | `Rewinding` | | | |
/// | `Rewinding` | | `Rewinding`, to stop | | `Playing` or `Stopped` |
///
/// A new request begins as `Playing`, and a still picture stays so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Playback {
    #[default]
    Playing,
    Stopped,
    Ended,
    /// The picture is being loaded again, of which Java hears nothing but its frames.
    Rewinding {
        then_plays: bool,
    },
}

impl Playback {
    pub(super) fn after_start_or_stop(self, starts: bool) -> Self {
        match self {
            Self::Playing | Self::Stopped if starts => Self::Playing,
            Self::Playing | Self::Stopped => Self::Stopped,
            Self::Ended if !starts => Self::Ended,
            Self::Ended | Self::Rewinding { .. } => Self::Rewinding { then_plays: starts },
        }
    }

    /// The state once a picture arrives that was not on show.
    pub(super) fn after_picture(self) -> Self {
        match self {
            Self::Stopped | Self::Rewinding { then_plays: false } => Self::Stopped,
            _ => Self::Playing,
        }
    }

    pub(super) fn is_running(self) -> bool {
        matches!(self, Self::Playing | Self::Rewinding { then_plays: true })
    }

    pub(super) fn is_rewinding(self) -> bool {
        matches!(self, Self::Rewinding { .. })
    }
}
