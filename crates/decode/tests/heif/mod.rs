//! AVIF and HEIC. The containers are written here, around bitstreams from ffmpeg.

mod colours;
mod layouts;
mod writer;
