use alight_core::{Body, BodyInfo, ErrorKind, FetchRequest, Freshness, Limits};
use futures_executor::block_on;

fn info(length: u64, token: Option<&str>) -> BodyInfo {
    let mut info = BodyInfo::default();
    (info.length, info.resume_token) = (Some(length), token.map(Into::into));
    info
}

fn interrupted(token: Option<&str>) -> Body {
    let mut body = Body::default();
    body.begin(info(6, token)).unwrap();
    body.append(b"abc").unwrap();
    body.interrupt()
}

#[test]
fn an_interrupted_body_goes_on_from_its_kept_bytes_only_when_asked() {
    let mut resumed = interrupted(Some("v1"));
    let point = resumed.resume_point().unwrap();
    assert_eq!((point.offset, point.length, point.token.as_str()), (3, Some(6), "v1"));
    resumed.resume(info(6, Some("v1"))).unwrap();
    resumed.append(b"def").unwrap();
    assert_eq!(resumed.bytes(), b"abcdef");

    let mut unaware = interrupted(Some("v1"));
    unaware.append(b"xyz").unwrap();
    assert_eq!(unaware.bytes(), b"xyz");
}

#[test]
fn kept_bytes_need_a_token_and_outlast_an_attempt_that_received_nothing() {
    assert_eq!(interrupted(None).resume_point(), None);
    assert_eq!(interrupted(Some("v1")).interrupt().resume_point().unwrap().offset, 3);
}

#[test]
fn the_limit_holds_whether_the_length_is_declared_streamed_or_set() {
    let mut limits = Limits::default();
    limits.body_bytes = 4;
    let mut body = Body::new(limits);
    body.append(b"abcd").unwrap();
    let errors =
        [body.append(b"e"), body.begin(info(5, None)), body.set(vec![0; 5], Freshness::default())];
    assert_eq!(errors.map(|result| result.unwrap_err().kind()), [ErrorKind::Limit; 3]);
}

#[test]
fn a_request_never_prints_its_secrets() {
    let request = FetchRequest::new("https://me:s3cret@example.org/?s3cret")
        .with_header(("Authorization", "s3cret"));
    assert!(!format!("{request:?} {:?}", block_on(request.headers())).contains("s3cret"));
}
