//! Finds the tracked image of a request, which is described anew in each pass.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use alight::Request;

use super::tracked_image::TrackedImage;

/// The tracked requests, by the hash of their source.
#[derive(Default)]
pub(super) struct RequestTable {
    buckets: HashMap<u64, Bucket>,
    hasher: RandomState,
}

/// The requests whose sources hash alike. Models cannot be hashed, so all of one type are here. But
/// a pass asks for them in the same order as the last did, so each search goes on from the one before.
#[derive(Default)]
struct Bucket {
    images: Vec<TrackedImage>,
    next: usize,
}

impl RequestTable {
    /// Also says whether it is new.
    pub(super) fn find_or_add(&mut self, request: &Request) -> (&mut TrackedImage, bool) {
        let bucket = self.buckets.entry(self.hasher.hash_one(request.source())).or_default();
        let mut order = (bucket.next..bucket.images.len()).chain(0..bucket.next);
        let found = order.find(|&index| bucket.images[index].request.is_equivalent(request));
        let index = found.unwrap_or(bucket.next);
        if found.is_none() {
            bucket.images.insert(index, TrackedImage::new(request.clone()));
        }
        bucket.next = index + 1;
        (&mut bucket.images[index], found.is_none())
    }

    /// Called at the end of a pass.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&mut TrackedImage) -> bool) {
        self.buckets.retain(|_, bucket| {
            bucket.images.retain_mut(&mut keep);
            bucket.next = 0;
            !bucket.images.is_empty()
        });
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut TrackedImage> {
        self.buckets.values_mut().flat_map(|bucket| &mut bucket.images)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use alight::{Alight, Source};

    use super::*;

    static COMPARISONS: AtomicUsize = AtomicUsize::new(0);

    struct Row(u32);

    impl PartialEq for Row {
        fn eq(&self, other: &Self) -> bool {
            COMPARISONS.fetch_add(1, Ordering::Relaxed);
            self.0 == other.0
        }
    }

    #[test]
    fn bytes_have_a_bucket_each_and_a_repeated_pass_compares_each_model_once() {
        let (alight, mut table) = (Alight::builder().build().unwrap(), RequestTable::default());
        let sources = (0..100).flat_map(|row| [Source::model(Row(row)), Source::bytes(vec![0])]);
        let requests = Vec::from_iter(sources.map(|source| alight.application().load(source)));
        for is_first_pass in [true, false] {
            COMPARISONS.store(0, Ordering::Relaxed);
            assert!(requests.iter().all(|request| table.find_or_add(request).1 == is_first_pass));
            table.retain(|_| true);
        }
        assert_eq!((table.buckets.len(), COMPARISONS.load(Ordering::Relaxed)), (101, 100));
    }
}
