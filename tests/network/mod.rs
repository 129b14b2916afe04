mod bad_bodies;
mod headers;
mod invalidation;
mod pausing;
mod progress;
mod progressive;
mod retries;
mod revalidation;
mod scheduling;
mod source_info;
mod transports;
#[cfg(feature = "video")]
mod video_ranges;
