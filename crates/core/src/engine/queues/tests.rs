use super::*;
use crate::cache::{CacheKey, Digest};

type Letters = Queues<char, ()>;

fn queues(change: impl FnOnce(&mut Concurrency)) -> Letters {
    let mut limits = Concurrency { decodes: 2, ..Concurrency::default() };
    change(&mut limits);
    Queues::new(limits, 256)
}

/// Queues one task for each letter. Capitals are for the screen, and the others preloads.
fn add(queues: &mut Letters, letters: &str, lane: impl Fn(char) -> Lane) -> Vec<TaskId> {
    let rank = |letter: char| if letter.is_uppercase() { Rank::Normal } else { Rank::Preload };
    letters.chars().map(|letter| queues.enqueue(letter, lane(letter), rank(letter), 0)).collect()
}

fn decode(_: char) -> Lane {
    Lane::Decodes { input_bytes: 0 }
}

/// The letter names the origin.
fn download(letter: char) -> Lane {
    Lane::Downloads(letter.to_lowercase().to_string().into())
}

fn key(byte: u8) -> CacheKey {
    CacheKey::new(Digest::from_bytes([byte; 16]), Digest::from_bytes([0; 16]))
}

fn claim(held: usize, awaited: usize) -> Claim {
    Claim { held, awaited, rank: Rank::Normal, age: 0 }
}

fn start_all(queues: &mut Letters) -> (String, Vec<Permit>) {
    let started = std::iter::from_fn(|| queues.start_next()).unzip();
    queues.check_invariants();
    started
}

#[test]
fn tasks_start_by_rank_and_then_by_age_and_can_be_moved_or_withdrawn() {
    let mut queues = queues(|limits| limits.disk_reads = 9);
    let tasks = add(&mut queues, "abCDe", |_| Lane::CacheReads);
    queues.set_rank(tasks[4], Rank::High);
    assert!(queues.cancel(tasks[2]).is_none());
    assert_eq!(start_all(&mut queues).0, "eDab");
}

#[test]
fn preloads_leave_the_last_place_of_every_lane_to_the_screen() {
    let lanes: [fn(char) -> Lane; 4] =
        [decode, download, |_| Lane::CacheReads, |_| Lane::Originals];
    for lane in lanes {
        let mut queues = queues(|limits| limits.downloads_per_origin = 2);
        add(&mut queues, "aaa", lane);
        assert_eq!(start_all(&mut queues).0, "a");
        add(&mut queues, "AA", lane);
        assert_eq!(start_all(&mut queues).0, "A");
    }
}

#[test]
fn a_full_origin_is_passed_over_until_it_has_room() {
    let mut queues = queues(|limits| limits.downloads_per_origin = 2);
    add(&mut queues, "AAAB", download);
    let (started, permits) = start_all(&mut queues);
    assert_eq!(started, "AAB");
    queues.finish(&permits[0]);
    assert_eq!(start_all(&mut queues).0, "A");
}

#[test]
fn the_last_connections_go_to_origins_with_nothing_running() {
    let mut queues = queues(|limits| (limits.downloads, limits.downloads_per_origin) = (8, 4));
    add(&mut queues, "AAAABBBBCCDE", download);
    assert_eq!(start_all(&mut queues).0, "AAAABBCD");
}

#[test]
fn a_multiplexing_origin_takes_one_connection_until_it_stops_multiplexing() {
    let mut queues = queues(|_| {});
    queues.set_multiplexing(&"a".into(), true);
    add(&mut queues, &"A".repeat(120), download);
    add(&mut queues, "BB", download);
    let (started, permits) = start_all(&mut queues);
    assert_eq!(started, "A".repeat(100) + "BB");
    queues.set_multiplexing(&"a".into(), false);
    permits[5..].iter().for_each(|permit| queues.finish(permit));
    assert_eq!(start_all(&mut queues).0, "A");
}

#[test]
fn a_decode_backlog_holds_only_the_fetches_of_its_own_rank_and_below() {
    for (waiting, started) in [("z", "A"), ("Z", "")] {
        let mut queues = queues(|_| {});
        add(&mut queues, "XY", decode);
        start_all(&mut queues);
        add(&mut queues, waiting, |_| Lane::Decodes { input_bytes: 32 << 20 });
        add(&mut queues, "Ab", download);
        assert_eq!(start_all(&mut queues).0, started);
    }
}

#[test]
fn one_background_decode_is_interrupted_for_each_that_waits_for_the_screen() {
    let mut queues = queues(|limits| limits.decodes = 3);
    add(&mut queues, "ab", decode);
    let (_, background) = start_all(&mut queues);
    add(&mut queues, "CD", decode);
    assert_eq!(start_all(&mut queues).0, "C");
    assert_eq!(std::iter::from_fn(|| queues.interrupt_next()).count(), 1);
    assert_eq!(
        [&background[0], &background[1]].map(|permit| permit.cancel.is_raised()),
        [false, true]
    );
}

#[test]
fn a_frame_starts_while_all_decoders_are_busy_but_a_second_does_not() {
    let mut queues = queues(|_| {});
    add(&mut queues, "ABC", decode);
    start_all(&mut queues);
    add(&mut queues, "FG", |_| Lane::Frames);
    assert_eq!(start_all(&mut queues).0, "F");
}

#[test]
fn a_body_that_waits_is_admitted_when_memory_is_freed_and_is_not_overtaken() {
    let mut bodies = queues(|_| {}).bodies;
    bodies.set(key(1), claim(150, 0));
    bodies.set(key(2), claim(0, 150));
    assert_eq!(bodies.next_admitted(), None);
    assert_eq!([50, 5].map(|bytes| bodies.has_room(key(3), bytes, Rank::Normal)), [false, true]);
    bodies.set(key(1), claim(0, 0));
    assert_eq!((bodies.next_admitted(), bodies.used()), (Some(key(2)), 0));
}

#[test]
fn writes_run_one_at_a_time_and_hold_preloads_back_when_they_pile_up() {
    let mut queues = queues(|_| {});
    queues.writes.push((), 40 << 20);
    queues.writes.push((), 0);
    add(&mut queues, "aB", download);
    assert_eq!([queues.writes.start_next(), queues.writes.start_next()], [Some(()), None]);
    assert_eq!(start_all(&mut queues).0, "B");
    queues.writes.finish();
    assert_eq!(start_all(&mut queues).0, "a");
}

#[test]
fn a_small_body_does_not_wait_behind_a_large_one() {
    let mut bodies = queues(|_| {}).bodies;
    bodies.set(key(1), claim(150, 0));
    bodies.set(key(2), claim(0, 150));
    bodies.set(key(3), claim(0, 5));
    assert_eq!(bodies.next_admitted(), Some(key(3)));
}
