//! From bytes to an image, in two steps: a [`Decoder`] reads the format, then the [`Renderer`]
//! orients, colours, resizes and transforms. This crate only describes the work.

mod context;
mod decoded;
mod decoder;
mod downsample;
mod encoded_animation;
mod excerpt;
mod options;
mod pipeline;
mod region;
mod request;
mod reservation;
mod resources;
mod transform;

pub use context::TransformContext;
pub use decoded::{Decoded, DecodedFrame, FrameReader, FrameSource, Layout, Orientation};
pub use decoder::{Decoder, Renderer};
pub use downsample::Downsample;
pub use excerpt::{Excerpt, Needed};
pub use options::DecodeOptions;
pub use pipeline::Pipeline;
pub use region::Region;
pub use request::DecodeRequest;
pub(crate) use reservation::DecodeMemory;
pub use transform::{Transform, Transformation};
