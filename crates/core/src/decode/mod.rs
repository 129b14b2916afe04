//! From bytes to an image, in two steps: a [`Decoder`] reads the format, then the [`Renderer`]
//! orients, colours, resizes and transforms. This crate only describes the work.

mod allowance;
mod context;
mod decoded;
mod decoder;
mod downsample;
mod film;
mod options;
mod pipeline;
mod region;
mod request;
mod resources;
mod transform;

pub(crate) use allowance::DecodeMemory;
pub use context::TransformContext;
pub use decoded::{Decoded, DecodedFrame, FrameReader, FrameSource, Layout, Orientation};
pub use decoder::{Decoder, Renderer};
pub use downsample::Downsample;
pub use options::DecodeOptions;
pub use pipeline::Pipeline;
pub use region::Region;
pub use request::DecodeRequest;
pub use transform::{Transform, Transformation};
