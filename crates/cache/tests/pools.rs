use alight_cache::SizedPool;
use alight_core::BufferPool;

fn stocked(pool: SizedPool, sizes: &[usize]) -> SizedPool {
    pool.set_capacity(1_000);
    sizes.iter().for_each(|&size| pool.give(Vec::with_capacity(size)));
    pool
}

fn take(pool: &SizedPool, size: usize) -> Option<usize> {
    pool.take(size).map(|buffer| buffer.capacity())
}

#[test]
fn the_smallest_buffer_that_fits_is_handed_out() {
    let pool = stocked(SizedPool::for_pixels(), &[300, 100, 200, 200]);
    assert_eq!([150; 4].map(|size| take(&pool, size)), [Some(200), Some(200), Some(300), None]);
    assert_eq!(pool.bytes(), 100);
}

#[test]
fn pixels_never_get_more_than_eight_times_their_need() {
    let pool = stocked(SizedPool::for_pixels(), &[80]);
    assert_eq!([9, 10].map(|size| take(&pool, size)), [None, Some(80)]);
}

#[test]
fn bytes_mind_the_factor_only_when_over_half_full() {
    let pool = stocked(SizedPool::for_bytes(), &[400, 400]);
    assert_eq!([1, 50, 1].map(|size| take(&pool, size)), [None, Some(400), Some(400)]);
}

#[test]
fn a_buffer_that_is_too_large_is_refused_and_evicts_nothing() {
    assert_eq!(stocked(SizedPool::for_pixels(), &[1_000, 1_001]).bytes(), 1_000);
    assert_eq!(stocked(SizedPool::for_bytes(), &[500, 501]).bytes(), 500);
}

#[test]
fn the_oldest_buffer_is_evicted_first() {
    let pool = stocked(SizedPool::for_pixels(), &[300, 500, 100, 200]);
    assert_eq!(pool.bytes(), 800);
    pool.trim_to(500);
    assert_eq!(pool.bytes(), 300);
    pool.set_capacity(250);
    assert_eq!(take(&pool, 100), Some(200));
}
